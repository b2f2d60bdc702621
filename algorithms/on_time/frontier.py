"""A set of partial choices, each a (time, gain) pair; here as a short list of Python integers."""

from bisect import bisect_left
from typing import NamedTuple, Protocol, Self


class Hope(NamedTuple):
    """A pair is worth keeping if gain ≥ `gain` and gain·2**bits − price·time ≥ `score`."""

    gain: int
    bits: int
    price: int
    score: int


class Frontier(Protocol):
    @property
    def size_in_bytes(self) -> int:
        """Zero when there is no pair."""

    def moved(self, latest: int, length: int, weight: int) -> Self:
        """The pairs with time ≤ `latest`, after a job of this length and weight."""

    def merged(self, other: Self) -> Self: ...

    def pruned(self, hope: Hope) -> Self:
        """At least the pairs worth keeping."""

    def branched(self, latest: int, length: int, weight: int, hope: Hope) -> Self:
        """Merged with itself moved, and pruned."""

    def has(self, time: int, gain: int) -> bool: ...

    def best(self) -> tuple[int, int]: ...


class CrowdedError(Exception):
    """The list has grown to where arrays are quicker."""


class ListFrontier:
    """Undominated pairs as (time, −gain), so that plain sorting puts the better first."""

    __slots__ = ("pairs",)
    CROWD = 150

    def __init__(self, pairs: list[tuple[int, int]]) -> None:
        self.pairs = pairs

    @property
    def size_in_bytes(self) -> int:
        return 128 * len(self.pairs)

    def moved(self, latest: int, length: int, weight: int) -> "ListFrontier":
        return ListFrontier([(t + length, loss - weight) for t, loss in self.pairs if t <= latest])

    def merged(self, other: "ListFrontier") -> "ListFrontier":
        kept, least = [], 1
        for pair in sorted(self.pairs + other.pairs):
            if pair[1] < least:
                kept.append(pair)
                least = pair[1]
        if len(kept) > self.CROWD:
            raise CrowdedError
        return ListFrontier(kept)

    def pruned(self, hope: Hope) -> "ListFrontier":
        gain, bits, price, score = hope
        return ListFrontier(
            [x for x in self.pairs if -x[1] >= gain and (-x[1] << bits) - price * x[0] >= score]
        )

    def branched(self, latest: int, length: int, weight: int, hope: Hope) -> "ListFrontier":
        gain, bits, price, score = hope
        pairs = self.pairs + [(t + length, loss - weight) for t, loss in self.pairs if t <= latest]
        pairs.sort()
        kept, least = [], 1 - gain
        for pair in pairs:
            if pair[1] < least:
                time, least = pair
                if (-least << bits) - price * time >= score:
                    kept.append(pair)
        if len(kept) > self.CROWD:
            raise CrowdedError
        return ListFrontier(kept)

    def has(self, time: int, gain: int) -> bool:
        position = bisect_left(self.pairs, (time, -gain))
        return position < len(self.pairs) and self.pairs[position] == (time, -gain)

    def best(self) -> tuple[int, int]:
        return self.pairs[-1][0], -self.pairs[-1][1]
