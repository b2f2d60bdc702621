"""What a chunk found, in a form that adds up, stays small, and can be stored."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...problems.core import exact_json

Key = tuple[str, ...]


@dataclass
class Tally:
    done: int = 0  # instances
    stop: bool = False  # nothing after this chunk counts
    sums: dict[Key, int | Fraction] = field(default_factory=dict)
    peaks: dict[Key, tuple[Fraction, Any]] = field(default_factory=dict)  # with an example each
    facts: dict[Key, Any] = field(default_factory=dict)  # the first that is recorded under a key

    def add(self, *key: str, amount: int | Fraction = 1) -> None:
        self.sums[key] = self.sums.get(key, 0) + amount

    def count(self, *key: str) -> int:
        return int(self.sums.get(key, 0))

    def raise_peak(
        self, key: Key, value: Fraction, example: Callable[[], Any] = lambda: None
    ) -> None:
        peak = self.peaks.get(key)
        # Nearly every ratio is the one shared 1, and fractions compare slowly.
        if peak is None or (value is not peak[0] and value > peak[0]):
            self.peaks[key] = value, example()

    def peak(self, *key: str) -> Fraction | None:
        return self.peaks[key][0] if key in self.peaks else None

    def below(self, table: dict[Key, Any], *prefix: str) -> Iterator[tuple[str, Any]]:
        """The entries whose key is the prefix and one more part, by that part."""
        return ((key[-1], value) for key, value in table.items() if key[:-1] == prefix)

    def absorb(self, later: "Tally") -> None:
        """Earlier chunks win ties, so the total depends only on the order of the chunks."""
        self.done += later.done
        self.stop = later.stop
        for key, amount in later.sums.items():
            self.add(*key, amount=amount)
        for key, peak in later.peaks.items():
            if key not in self.peaks or peak[0] > self.peaks[key][0]:
                self.peaks[key] = peak
        self.facts |= {key: x for key, x in later.facts.items() if key not in self.facts}

    def to_text(self) -> str:
        stored: dict[str, Any] = {"sums": self.sums, "peaks": self.peaks, "firsts": self.facts}
        tables = {name: list(table.items()) for name, table in stored.items()}
        return exact_json.dumps({"done": self.done, "stop": self.stop, **tables})

    @staticmethod
    def from_text(text: str) -> "Tally":
        data = exact_json.loads(text)
        return Tally(
            data["done"],
            data["stop"],
            {tuple(key): Fraction(x) if isinstance(x, str) else x for key, x in data["sums"]},
            {tuple(key): (Fraction(value), example) for key, (value, example) in data["peaks"]},
            {tuple(key): example for key, example in data["firsts"]},
        )
