"""What a problem's folder registers: methods, the claims inside them, and the papers' faults."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..problems.claim import EXACT, Claim
from ..problems.instance import Instance
from ..problems.method import Lazy, Method, always
from ..problems.solution import Solution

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


@dataclass(frozen=True)
class Fault:
    """A place where a paper fails as printed. A Solution is judged against `claim` and `eps`."""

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


@dataclass(frozen=True)
class Core:
    """An instance with most decisions made, whose answers are answers of the original.

    No answer that goes against those decisions is better than `outside`.
    """

    instance: Instance
    outside: int | None


def _no_faults() -> list[Fault]:
    return []


@dataclass(frozen=True)
class Catalogue:
    methods: Sequence[Method]
    claims: Sequence[InnerClaim] = ()
    faults: Callable[[], Sequence[Fault]] = _no_faults
    # Seconds that `auto` gives a search with no useful bound on its time, before a solver.
    patience: float | None = None
    # core(instance, value): the decisions that every answer better than `value` shares;
    # for None, a guess at them.
    core: Callable[[Any, int | None], Core] | None = None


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
