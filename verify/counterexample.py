"""An instance with what a method gave for it and a better answer: all that a reader needs."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..problems.core.instance import Instance
from ..problems.core.solution import Answer
from ..problems.names import from_json
from ..solving.attempt import Attempt
from ..solving.display import Displayed
from ..solving.reference import Reference
from .judge import KINDS, Judgement

Value = int | Fraction
Call = tuple[Instance, Fraction | None]  # an instance and its ε

_MOST_PLACES = 40


def _as_decimal(value: Fraction, places: int) -> Decimal | Fraction:
    """A target's float is shown as it would print it. A third has no such form."""
    for digits in range(_MOST_PLACES):
        if (shifted := value * 10**digits).denominator == 1:
            return Decimal(f"{shifted}e-{digits + places}")
    return value


@dataclass(frozen=True)
class Counterexample(Displayed):
    """In a hunt it may also be just the worst case, of kind `worst`, which breaks no claim."""

    kind: str
    instance: Instance
    eps: Fraction | None
    got: Answer | None
    got_value: Value | None
    better: Answer | None
    better_value: int | None
    reported: Value | None = None  # where that differs from the answer's value
    reason: str = ""
    ratio: Fraction | None = None
    optimal: bool = False  # whether `better` is proved optimal
    confirmed: bool | None = None  # whether a fresh process failed too; None if none was asked
    earlier_calls: tuple[Call, ...] = ()  # it fails only in a process that has answered these

    @staticmethod
    def of(
        instance: Instance,
        eps: Fraction | None,
        attempt: Attempt,
        known: Reference,
        found: Judgement,
    ) -> "Counterexample":
        bare = attempt.answer is None
        return Counterexample(
            found.kind or "worst",
            instance,
            eps,
            attempt.answer,
            attempt.reported if bare else attempt.value,
            known.answer,
            known.value,
            None if bare or attempt.reported == attempt.value else attempt.reported,
            found.reason,
            found.ratio,
            known.optimum is not None,
        )

    def shown(self, value: Value | None) -> Any:
        if isinstance(value, int):
            return self.instance.in_user_units(value)
        places = self.instance.units.places(self.instance.value_dimension)
        return None if value is None else _as_decimal(value, places)

    @property
    def unbounded(self) -> bool:
        """Whether it is worse than the better answer by no finite ratio."""
        return self.kind in ("suboptimal", "ratio") and self.ratio is None

    @property
    def summary(self) -> str:
        parts = [KINDS.get(self.kind, "the worst case found")]
        if self.reason:
            parts.append(self.reason)
        if self.reported is not None:
            parts.append(f"it reported {self.shown(self.reported)}")
        count = len(self.earlier_calls)
        after = f", after {count:,} earlier call{'s' * (count > 1)} in the same process"
        return ": ".join(parts) + after * (count > 0)

    def to_json(self) -> dict[str, Any]:
        key = self.instance.answer_key
        got = {"value": self.shown(self.got_value), key: self.got}
        if self.reported is not None:
            got["reported"] = self.shown(self.reported)
        document: dict[str, Any] = {
            "kind": self.kind,
            "instance": self.instance.to_json(),
            "eps": self.eps,
            "got": got,
            "better": {
                "value": self.shown(self.better_value),
                key: self.better,
                "optimal": self.optimal,
            },
            "ratio": self.ratio,
            "reason": self.reason,
        }
        if self.confirmed is not None:
            document["confirmed"] = self.confirmed
        if self.earlier_calls:
            document["earlier_calls"] = [
                {"instance": instance.to_json(), "eps": eps and str(eps)}
                for instance, eps in self.earlier_calls
            ]
        return document

    @staticmethod
    def from_json(document: Mapping[str, Any]) -> "Counterexample":
        instance, got, better = from_json(document["instance"]), document["got"], document["better"]
        places = instance.units.places(instance.value_dimension)

        def value(number: Any) -> Any:
            if number is None or isinstance(number, str | Fraction):
                return None if number is None else Fraction(number)
            exact = Fraction(str(number)) * 10**places
            return int(exact) if exact.denominator == 1 else exact

        eps, ratio = (
            None if document[k] is None else Fraction(document[k]) for k in ("eps", "ratio")
        )
        return Counterexample(
            document["kind"],
            instance,
            eps,
            got[instance.answer_key],
            value(got["value"]),
            better[instance.answer_key],
            value(better["value"]),
            value(got.get("reported")),
            document["reason"],
            ratio,
            better["optimal"],
            document.get("confirmed"),
            tuple(
                (from_json(call["instance"]), call["eps"] and Fraction(call["eps"]))
                for call in document.get("earlier_calls", ())
            ),
        )
