"""Families of instances that are hard at every size, so that steps can be compared along them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from ...problems.core.errors import InputError
from ...problems.core.instance import Instance
from ...problems.generators.shapes import Jobs, Shape
from ...problems.machines.jobs import MachineProblem
from ..search.space import QuickRandom, Space

_TRIES = 20
_MACHINES = 2  # a scheme for `Pm` is polynomial only while m stays the same


@dataclass(frozen=True)
class _ShortSetups(Shape):
    """Setups and delivery costs are 1, so that they rule few schedules out."""

    def like(self, rng: Random, column: list[int], count: int) -> list[int]:
        return [1] * count


def _proportional(a: list[int], b: list[int], top: int) -> Jobs:
    """No set of jobs dominates another, so Pareto lists keep them all."""
    return a, a


def _even(a: list[int], b: list[int], top: int) -> Jobs:
    """With an odd due date no set fits exactly, so a bound never ends the search."""
    p = [max(2, x - x % 2) for x in a]
    return p, p


def _correlated(a: list[int], b: list[int], top: int) -> Jobs:
    p = [x * 9 // 10 + 1 for x in a]
    return p, [min(top, x + top // 10) for x in p]


def _independent(a: list[int], b: list[int], top: int) -> Jobs:
    return a, b


def _one_giant(a: list[int], b: list[int], top: int) -> Jobs:
    """One job decides the optimum's scale, and all the others differ far below it."""
    small = [x // (4 * len(a)) + 1 for x in a[1:]]
    return [*small, min(top, sum(small) + 2)], [*small, min(top, 4 * sum(small) + 1)]


def _rising(a: list[int], b: list[int], top: int) -> Jobs:
    """Input that is sorted already, which is the worst for some ways of sorting."""
    return sorted(a), sorted(b, reverse=True)


def _common(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return [horizon // 2 | 1] * count


def _spread(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return [horizon * (2 * count + 4 * k + 2) // (8 * count) for k in range(count)]


def _before_giant(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return [sum(p[:-1]) + (k == count - 1) for k in range(count)]


def _loose(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return [horizon * (8 * count + k) // (10 * count) for k in range(count)]


def _has_free_machines(problem: Any) -> bool:
    return isinstance(problem, MachineProblem) and problem.environment.count is None


def _steadied(instance: Any) -> Instance:
    """With the same machines and objective at every size, so that only one thing grows."""
    problem = instance.definition
    changes: dict[str, Any] = {key: options[0] for key, options in problem.choices.items()}
    if _has_free_machines(problem):
        changes["m"] = _MACHINES
        if not problem.identical_machines:
            changes["p"] = [(list(row) * _MACHINES)[:_MACHINES] for row in instance.p]
    with suppress(InputError):
        instance = instance.changed(**changes) if changes else instance
    return instance  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Family:
    name: str
    jobs: Callable[[list[int], list[int], int], Jobs]  # from two random columns and their ceiling
    due_dates: Callable[[Random, list[int], int, int], list[int]]
    shape: type[Shape]
    seed: str

    @property
    def defeats_rounding(self) -> bool:
        """Whether nearly all its states lie far below the optimum, where they may go unmerged."""
        return self.jobs is _one_giant

    def instance(self, space: Space, size: int, top: int) -> Instance | None:
        """With `size` jobs and numbers up to `top`. A larger one extends or scales a smaller."""

        def jobs(_: Random, count: int) -> Jobs:
            rng = Random(f"{self.seed}/{attempt}")
            pairs = [[1 + (rng.getrandbits(128) * top >> 128) for _ in "ab"] for _ in range(count)]
            p, w = self.jobs([x[0] for x in pairs], [x[1] for x in pairs], top)
            return list(p), list(w)

        def due_dates(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
            load = sum(p) // _MACHINES if _has_free_machines(space.problem) else horizon
            return self.due_dates(rng, p, load, count)

        shape = self.shape(self.name, self.name, jobs, due_dates)
        fixed = replace(space, size=size, max_size=size)
        for attempt in range(_TRIES):
            drawn = space.problem.draw(QuickRandom(f"{self.seed}/structure/{attempt}"), size, shape)
            if instance := fixed.admitted(_steadied(drawn)) or fixed.admitted(drawn):
                return instance
        return None


def families(seed: int) -> list[Family]:
    kinds = (
        ("w = p, one due date", _proportional, _common, _ShortSetups),
        ("w = p, many due dates", _proportional, _spread, _ShortSetups),
        ("one giant job", _one_giant, _before_giant, _ShortSetups),
        ("even w = p, an odd due date", _even, _common, Shape),
        ("w follows p, many due dates", _correlated, _spread, Shape),
        ("w follows p, one due date", _correlated, _common, _ShortSetups),
        ("independent w and p", _independent, _spread, Shape),
        ("sorted jobs, late due dates", _rising, _loose, _ShortSetups),
    )
    return [Family(*kind, f"growth/{seed}/{k}") for k, kind in enumerate(kinds)]
