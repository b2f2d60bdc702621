"""What is known of an optimum: a schedule in hand at one end, and a proof at the other."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..models.methods import ENGINES
from ..problems.core.answers import Answer
from ..problems.core.instance import Bound as Bound
from ..problems.core.instance import Instance
from ..problems.core.method import Method
from ..problems.core.units import Value
from .attempt import Attempt
from .registry import is_sound

ORACLE = "exhaustive"
PUBLISHED = "published"


class SourcedAttempt(NamedTuple):
    """`source` is empty for an attempt that offers only its schedule, and proves nothing."""

    source: str
    attempt: Attempt


def source_of(method: Method, solver: str) -> str:
    """Methods that share code or a solver are one source. `solver` runs the MILP models."""
    if method.engine == "milp" and solver.lower() == "cpsat":
        return "cpsat"
    if method.engine or not is_sound(method):
        return method.engine
    return method.name if method.name in ("exact", ORACLE) else ""


@dataclass(slots=True)
class Reference:
    value: Value | None  # of the best feasible answer in hand
    answer: Answer | None
    bound: Bound  # proved by the oracle, or by two independent sources
    firm_bound: Bound  # proved by the oracle, or by two different solvers
    infeasible: bool

    @staticmethod
    def exact(instance: Instance, optimum: Value | None) -> "Reference":
        """From the oracle's value alone. Its schedule is fetched if a witness is needed."""
        bound = _infinite(instance) if optimum is None else optimum
        return Reference(optimum, None, bound, bound, optimum is None)

    @property
    def optimum(self) -> Value | None:
        return self.value if self.value == self.bound else None


def _infinite(instance: Instance) -> float:
    return -math.inf if instance.maximise else math.inf


def asserted_bound(instance: Instance, attempt: Attempt) -> Bound | None:
    """The bound that an exact method asserts, unless it contradicts itself."""
    if attempt.state == "stopped":
        return attempt.bound
    if attempt.state != "finished":
        return None
    if attempt.infeasible:
        return _infinite(instance)
    if attempt.answer is None and attempt.reported is not None:
        return attempt.reported
    return attempt.value if attempt.consistent else None


def establish(instance: Instance, evidence: Iterable[SourcedAttempt]) -> Reference:
    """A source whose bound any schedule beats is refuted, and none of its bounds count."""
    sign = -1 if instance.maximise else 1
    listed = list(evidence)
    answers = [(sign * x.value, k) for k, (_, x) in enumerate(listed) if x.value is not None]
    best = listed[min(answers)[1]].attempt if answers else Attempt()
    bounds: dict[str, Bound] = {}
    for source, attempt in listed:
        if source and (said := asserted_bound(instance, attempt)) is not None:
            bounds[source] = max(bounds.get(source, -math.inf), sign * said)
    if best.value is not None:
        bounds = {source: bound for source, bound in bounds.items() if bound <= sign * best.value}
    alone = max(sign * instance.trivial_bound, bounds.get(ORACLE, -math.inf))

    def seconded(asserted: Iterable[Bound]) -> Bound:
        return sign * max([alone, *sorted(asserted)[-2:-1]])

    solvers = [bounds[engine] for engine in ENGINES if engine in bounds]
    bound = seconded(bounds.values())
    return Reference(
        best.value, best.answer, bound, seconded(solvers), bound == _infinite(instance)
    )
