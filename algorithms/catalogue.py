"""What a problem's folder registers: methods, the claims inside them, and the papers' faults."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any

from ..problems.core.answers import Answer
from ..problems.core.claim import EXACT, Claim
from ..problems.core.instance import Instance
from ..problems.core.method import Lazy, Method, always
from ..problems.core.solution import Solution

OWN = "schedcheck"


@dataclass(frozen=True)
class InnerClaim:
    """A statement about a step of a method.

    `breach(instance, optimum, eps)` says how it fails on a feasible instance, or returns None.
    """

    problem: str
    name: str
    statement: str
    breach: Callable[[Any, int, Fraction], str | None]
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Finding:
    """What a step that returns no schedule gave, and whether that keeps its claim."""

    text: str
    sound: bool


# Runs a procedure on the counterexample. It may ask for the proven optimum of any instance.
Replay = Callable[[Any, Callable[[Instance], int]], Solution | Finding]


class Grade(StrEnum):
    """How much an erratum says against its paper, from most to least."""

    FAULT = "fault"
    PSEUDOCODE = "pseudocode only"
    PROOF = "proof only"
    MISPRINT = "probable misprint"
    READING = "our reading"

    @property
    def meaning(self) -> str:
        return {
            Grade.FAULT: "The statement fails, and the paper does not give the repair",
            Grade.PSEUDOCODE: "The pseudocode fails, but the paper's prose has the step right",
            Grade.PROOF: "A step of a proof fails, and the theorem stands",
            Grade.MISPRINT: "The paper itself suggests that something else was meant",
            Grade.READING: "Not the paper's fault: it fails only on a reading that the paper "
            "does not require",
        }[self]


@dataclass(frozen=True)
class Remark:
    """An erratum that has no counterexample to replay."""

    id: str
    paper: str
    grade: Grade
    statement: str
    cause: str
    repair: str
    note: str


@dataclass(frozen=True)
class Fault:
    """An erratum with a counterexample.

    If `printed` or `repaired` returns a Solution, it is judged against `claim` and `eps`.
    `note` gives the reason for the grade, with what can be said on the authors' behalf.
    """

    id: str
    paper: str
    statement: str
    cause: str
    repair: str
    instance: Instance
    printed: Replay
    repaired: Replay
    claim: Claim = EXACT
    eps: Fraction | None = None
    _: KW_ONLY
    grade: Grade
    note: str


@dataclass(frozen=True)
class Core:
    """A small instance of the jobs that a bound leaves open, so that a solver has less to decide.

    No answer of the original is better than both the core's optimum and `outside`. `lift` turns
    an answer of the core into one of the original, which is as good unless it breaks a constraint
    that the core leaves out. `broken` gives the numbers of those constraints.
    `start` holds an answer and a bound of the original, which the reduction gave on its way.
    """

    instance: Instance
    outside: int
    lift: Callable[[Answer], Answer]
    broken: Callable[[Answer], set[int]]
    start: Solution


def _no_faults() -> list[Fault]:
    return []


@dataclass(frozen=True)
class Catalogue:
    methods: Sequence[Method]
    claims: Sequence[InnerClaim] = ()
    faults: Callable[[], Sequence[Fault]] = _no_faults
    # Where `exact` may take exponential time: the seconds that `auto` gives it before a solver.
    patience: float | None = None
    # core(instance, value, constraints) keeps some optimum, if that is better than `value`, and
    # at least those constraints. If the value is None, it guesses which jobs to fix.
    core: Callable[[Any, int | None, set[int]], Core | None] | None = None


def functions_of(package: str) -> Callable[[str], Lazy]:
    """Turns "module.function" into that function of the package, loaded when first called."""

    def lazy(path: str) -> Lazy:
        module, _, function = path.rpartition(".")
        return Lazy(f"{package}.{module}", function)

    return lazy


def methods_from(
    source: str,
    problem: str,
    package: str,
    needs: tuple[str, ...] = (),
    quick_on: Callable[[Any], bool] = always,
) -> Callable[..., Method]:
    """Makes methods from (name, claim, "module.function", complexity), with these defaults."""

    def method(name: str, claim: Claim, path: str, complexity: str, **changes: Any) -> Method:
        options: dict[str, Any] = {"needs": needs, "quick_on": quick_on, **changes}
        return Method(
            problem, name, claim, functions_of(package)(path), source, complexity, **options
        )

    return method
