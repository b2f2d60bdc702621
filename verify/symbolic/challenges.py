"""Asking z3 for an instance on which the optimum lies beyond a bound."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .exploring import DoubtError
from .number import above, at_least, parts, unknown
from .path import Doubt
from .region import LIMIT, Region
from .rivals import Option
from .solver import Solver
from .terms import (
    All,
    Condition,
    Point,
    Some,
    atoms_of,
    constant_value,
    negation,
    without,
)

# A condition on a rival's signed cost, which stays true if the cost falls.
Test = Callable[[Any], Condition]


class Rival(NamedTuple):
    """An instance, with a cost that some answer meets or beats wherever `condition` holds."""

    point: Point
    cost: Any
    condition: Condition


def _scale(options: Sequence[Option]) -> int | None:
    """A common denominator of the costs, if they have one."""
    bottoms = [constant_value(parts(cost)[1]) for _, cost in options]
    return math.lcm(*filter(None, bottoms)) if all(bottoms) else None


def _within_limit(options: Sequence[Option], scale: int) -> Condition:
    return Some(All([x, at_least(unknown(LIMIT), cost * scale)]) for x, cost in options)


class Challenger:
    """`witnesses` are options that hold no unknowns of their own, so that they can be negated.

    They may leave some answers out: a search that misses one only suspects an instance in vain.
    """

    def __init__(
        self, region: Region, options: list[Option], witnesses: Callable[[], list[Option]]
    ) -> None:
        self.region, self.options, self._witnesses = region, options, witnesses
        self._scale = _scale(options)
        self._reached = _within_limit(options, self._scale or 1)
        self.linear = self._scale is not None and all(x.linear for x in atoms_of(self._reached))
        self._solver = region.solver(self._reached) if self.linear else region.solver()

    def rival(self, path: Sequence[Condition], test: Test) -> Rival | None:
        """An instance on the path where some feasible answer passes the test."""
        if self.linear:
            cost = unknown(LIMIT) * (1 if self._scale == 1 else Fraction(1, self._scale or 1))
            point = self._solver.point(path, test(cost))
            return point and Rival(point, cost, self._reached)
        # z3 decides many small questions about products far sooner than one large one.
        for condition, cost in self.options:
            if point := self._solver.point(path, condition, test(cost)):
                return Rival(point, cost, condition)
        return None

    @cached_property
    def feasible(self) -> Condition:
        return without(Some(condition for condition, _ in self.options), LIMIT)

    @cached_property
    def _out_of_reach(self) -> tuple[Solver, int]:
        witnesses = self._witnesses()
        if (scale := _scale([*self.options, *witnesses])) is None:
            raise DoubtError(Doubt("the cost divides by the instance's numbers"))
        return self.region.solver(negation(_within_limit(witnesses, scale))), scale

    def unreached(self, path: Sequence[Condition], cost: Any) -> Point | None:
        """An instance on the path where no witness costs this or less."""
        solver, scale = self._out_of_reach
        return solver.point(path, above(unknown(LIMIT) + 1, cost * scale))

    def beyond_witnesses(self, path: Sequence[Condition]) -> Point | None:
        """An instance on the path where some answer beats every witness."""
        solver, scale = self._out_of_reach
        return solver.point(path, _within_limit(self.options, scale))
