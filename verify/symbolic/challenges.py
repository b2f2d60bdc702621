"""Asking z3 for an instance on which the optimum lies beyond a bound."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .exploring import DoubtError
from .number import above, at_least, parts, unknown
from .path import Doubt
from .region import LIMIT, OWN, Region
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


def _scaled_down(name: str, scale: int) -> Any:
    return unknown(name) if scale == 1 else unknown(name) * Fraction(1, scale)


def _within_limit(options: Sequence[Option], scale: int) -> Condition:
    return Some(All([x, at_least(unknown(LIMIT), cost * scale)]) for x, cost in options)


class Challenger:
    """`witnesses` are options that hold no unknowns of their own, so that they can be negated.

    They may leave some answers out: a search that misses one only suspects an instance in vain.
    """

    def __init__(
        self, region: Region, options: list[Option], witnesses: Callable[[], list[Option]]
    ) -> None:
        self.region, self.options, self._find_witnesses = region, options, witnesses
        self._scale = _scale(options)
        self._reached = _within_limit(options, self._scale or 1)
        self.linear = self._scale is not None and all(x.linear for x in atoms_of(self._reached))
        self._together, self._apart = region.solver(self._reached), region.solver()

    def rival(self, path: Sequence[Condition], test: Test) -> Rival | None:
        """An instance on the path where some feasible answer passes the test."""
        if self._scale is not None:
            limit = _scaled_down(LIMIT, self._scale)
            if self.linear:
                point = self._together.point(path, test(limit))
                return Rival(point, limit, self._reached) if point else None
            if self._together.plainly_impossible([*path, test(limit)]):
                return None
        # z3 decides many small questions about products far sooner than one large one.
        for condition, cost in self.options:
            if point := self._apart.point(path, condition, test(cost)):
                return Rival(point, cost, condition)
        return None

    @cached_property
    def feasible(self) -> Condition:
        return without(Some(condition for condition, _ in self.options), LIMIT)

    @cached_property
    def _witnesses(self) -> list[Option]:
        return self._find_witnesses()

    @cached_property
    def _common_scale(self) -> int:
        if (scale := _scale([*self.options, *self._witnesses])) is None:
            raise DoubtError(Doubt("the cost divides by the instance's numbers"))
        return scale

    @cached_property
    def _out_of_reach(self) -> Solver:
        return self.region.solver(negation(_within_limit(self._witnesses, self._common_scale)))

    def unreached(self, path: Sequence[Condition], cost: Any) -> Point | None:
        """An instance on the path where no witness costs this or less."""
        return self._out_of_reach.point(path, above(unknown(LIMIT) + 1, cost * self._common_scale))

    @cached_property
    def least_witness(self) -> tuple[Condition, Condition, Any]:
        """Conditions that no witness holds, and that none is below a cost; with that cost."""
        witnesses, scale = self._witnesses, self._common_scale
        below = Some(All([x, above(unknown(OWN), cost * scale)]) for x, cost in witnesses)
        absent = negation(Some(condition for condition, _ in witnesses))
        return absent, negation(below), _scaled_down(OWN, scale)

    def beyond_witnesses(self, path: Sequence[Condition]) -> Point | None:
        """An instance on the path where some answer beats every witness."""
        return self._out_of_reach.point(path, _within_limit(self.options, self._common_scale))
