"""An instance with what a method gave for it and a better answer: all that a reader needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..problems.core.answers import Answer
from ..problems.core.instance import Instance
from ..problems.core.problem import Problem
from ..problems.core.units import Value
from ..problems.names import instance_from
from ..solving.attempt import Attempt
from ..solving.display import Displayed
from ..solving.reference import Reference
from .judge import KINDS, Judgement
from .lemmas.schedules import every_optimal

Call = tuple[Instance, Fraction | None]  # an instance and its ε


@dataclass(frozen=True)
class Counterexample(Displayed):
    """In a hunt it may also be just the worst case, of kind `worst`, which breaks no claim."""

    kind: str
    instance: Instance
    eps: Fraction | None
    got: Answer | None
    got_value: Value | None
    better: Answer | None
    better_value: Value | None
    reported: Value | None = None  # where that differs from the answer's value
    reason: str = ""
    ratio: Fraction | None = None
    optimal: bool = False  # whether `better` is proved optimal
    confirmed: bool | None = None  # whether a fresh process failed too; None if none was asked
    earlier_calls: tuple[Call, ...] = ()  # it fails only in a process that has answered these
    optimal_schedules: tuple[Answer, ...] = ()  # all of them, for a lemma
    # By name, those of a model's solution that is too good.
    variables: dict[str, Value] | None = field(default=None, hash=False, kw_only=True)

    @staticmethod
    def of(
        instance: Instance,
        eps: Fraction | None,
        attempt: Attempt,
        known: Reference,
        found: Judgement,
    ) -> "Counterexample":
        bare, optimum = attempt.answer is None, known.optimum
        listed = found.kind == "lemma" and optimum is not None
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
            optimum is not None,
            optimal_schedules=every_optimal(instance, optimum or 0) if listed else (),
        )

    def shown(self, value: Value | None) -> Any:
        return None if value is None else self.instance.in_user_units(value)

    @property
    def unbounded(self) -> bool:
        """Whether its ratio would divide by 0: the optimum, or its own value when maximising."""
        worse = self.kind in ("suboptimal", "ratio")
        return worse and self.ratio is None and 0 in (self.got_value, self.better_value)

    @property
    def why_unbounded(self) -> str:
        """What is 0 where the ratio would divide by it."""
        if self.got_value is None:
            return "its bound is infinite, so no ratio can hold"
        if self.got_value == 0 or (self.better_value or 0) > 0:
            return f"its value is {self.shown(self.got_value)}, so no ratio can hold"
        return f"{'optimum' if self.optimal else 'best known value'} 0, so no ratio can hold"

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
        got = {"value": self.shown(self.got_value), **self.instance.answer_json(self.got)}
        if self.reported is not None:
            got["reported"] = self.shown(self.reported)
        if self.variables is not None:
            got["variables"] = self.variables
        document: dict[str, Any] = {
            "kind": self.kind,
            "instance": self.instance.to_json(),
            "eps": self.eps,
            "got": got,
            "better": {
                "value": self.shown(self.better_value),
                **self.instance.answer_json(self.better),
                "optimal": self.optimal,
            },
            "ratio": self.ratio,
            "reason": self.reason,
        }
        if self.optimal_schedules:
            document["optimal_schedules"] = [
                *map(self.instance.answer_json, self.optimal_schedules)
            ]
        if self.confirmed is not None:
            document["confirmed"] = self.confirmed
        if self.earlier_calls:
            document["earlier_calls"] = [
                {"instance": instance.to_json(), "eps": eps and str(eps)}
                for instance, eps in self.earlier_calls
            ]
        return document

    @staticmethod
    def from_json(document: Mapping[str, Any], problem: Problem | None = None) -> "Counterexample":
        instance = instance_from(document["instance"], problem)
        got, better = document["got"], document["better"]

        def value(number: Any) -> Value | None:
            if number is None:
                return None
            return instance.units.internal(str(number), instance.value_dimension)

        eps, ratio = (
            None if document[k] is None else Fraction(document[k]) for k in ("eps", "ratio")
        )
        variables = got.get("variables") and {
            name: Fraction(x) if isinstance(x, str) else x for name, x in got["variables"].items()
        }
        return Counterexample(
            document["kind"],
            instance,
            eps,
            instance.answer_from_json(got),
            value(got["value"]),
            instance.answer_from_json(better),
            value(better["value"]),
            value(got.get("reported")),
            document["reason"],
            ratio,
            better["optimal"],
            document.get("confirmed"),
            tuple(
                (instance_from(call["instance"], problem), call["eps"] and Fraction(call["eps"]))
                for call in document.get("earlier_calls", ())
            ),
            tuple(
                instance.answer_from_json(x) or [] for x in document.get("optimal_schedules", ())
            ),
            variables=variables,
        )
