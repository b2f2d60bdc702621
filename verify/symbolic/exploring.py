"""Following every feasible branch of a function, with a replay on plain numbers for each path."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..targets.loading import describe
from .number import EXACT_DIVISION, value_at
from .path import Doubt, Path
from .solver import Solver
from .terms import All, Atom, Point
from .watching import Outcome, Watcher

# Gives a Number as it is, or its value at one point. A traced function gets its numbers through it.
Lift = Callable[[Any], Any]
Traced = Callable[[Lift], Any]
Prefix = tuple[Atom, ...]


class DoubtError(Exception):
    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt)
        self.doubt = doubt


class Run(NamedTuple):
    """One path. Unless there is a doubt, `result` is right for every point of it."""

    point: Point
    atoms: Prefix
    result: Any
    doubt: Doubt | None
    forks: list[Prefix]  # the other sides of its new branches
    odd: bool = False  # the run on plain numbers failed, or went otherwise


def symbolic(number: Any) -> Any:
    return number


def at(point: Point) -> Lift:
    return lambda number: value_at(number, point)


def _agree(plain: Any, result: Any, point: Point, rounding: bool) -> bool:
    if isinstance(plain, list | tuple):
        alike = isinstance(result, list | tuple) and len(plain) == len(result)
        return alike and all(_agree(*x, point, rounding) for x in zip(plain, result, strict=True))
    value = value_at(result, point)
    if rounding and isinstance(plain, Fraction) and isinstance(value, Fraction):
        return abs(plain - value) <= abs(value) / 10**12
    return bool(plain == value)


def _difference(plain: Outcome, outcome: Outcome, path: Path) -> str:
    """How the two runs differ, which shows that a number was used in a way that went unseen."""
    for k, raised in enumerate(outcome.raised):
        if k >= len(plain.raised) or raised[:2] != plain.raised[k][:2]:
            return f"it meets a {raised.kind} on symbolic numbers alone ({raised.place})"
    for raised in plain.raised[len(outcome.raised) :]:
        return f"it meets a {raised.kind} on plain numbers alone ({raised.place})"
    if outcome.error:
        return f"on symbolic numbers alone it fails with {describe(outcome.error)}"
    if not _agree(plain.result, outcome.result, path.point, EXACT_DIVISION in path.assumed):
        return "its result on plain numbers differs from that on symbolic ones"
    return ""


class Explorer:
    """The solver holds the region to explore. `assumed` gathers what the paths took for granted."""

    def __init__(
        self, watcher: Watcher, solver: Solver, least: Mapping[str, int], few: int
    ) -> None:
        self.watcher, self.solver, self._least, self._few = watcher, solver, least, few
        self.assumed: set[str] = set()
        self.paths = 0

    def run(self, function: Traced, prefix: Sequence[Atom]) -> Run | None:
        """A path that starts with these branches; None if there is none."""
        if (point := self.solver.point(prefix)) is None:
            return None
        self.paths += 1
        plain = self.watcher.plain(lambda: function(at(point)))
        doubt = self.watcher.doubt
        if plain.error:
            failure = Doubt(f"it fails with {describe(plain.error)}", curable=False)
            return Run(point, tuple(prefix), None, doubt or failure, [], odd=True)
        outcome, path = self.watcher.symbolic(
            lambda: function(symbolic),
            lambda: Path(point, self._least, self.solver.possible, self._few),
        )
        atoms, self.assumed = tuple(path.atoms), self.assumed | path.assumed
        doubt = doubt or path.doubt
        if difference := "" if doubt else _difference(plain, outcome, path):
            doubt = Doubt(difference)
        if atoms[: len(prefix)] != tuple(prefix):
            doubt = doubt or Doubt("it does not take the same branches each time", curable=False)
            return Run(point, atoms, None, doubt, [])
        forks = [(*atoms[:k], atoms[k].negated()) for k in range(len(prefix), len(atoms))]
        return Run(point, atoms, outcome.result, doubt, forks, bool(difference))

    def pieces(self, function: Traced) -> list[tuple[All, Any]]:
        """Each result of the function, with the condition under which it gives it."""
        found, pending = [], list[Prefix]([()])
        while pending:
            if run := self.run(function, pending.pop()):
                if run.doubt:
                    raise DoubtError(run.doubt)
                found.append((All(run.atoms), run.result))
                pending += run.forks
        return found
