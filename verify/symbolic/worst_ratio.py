"""The exact worst ratio on one path.

Each instance that beats the ratio so far lies in a polyhedron where both values are linear. There
the ratio is greatest at a point, or in the limit along a ray, which a linear program finds.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from .challenges import Challenger, Rival, Test
from .exploring import at
from .number import above, at_least, parts
from .question import Worst
from .rays import approached
from .solver import UnknownError, steepest
from .terms import All, Condition, Point, Some, cell, is_linear, times

# From a rival's signed cost, the top and the bottom of the ratio. Neither is negative.
Sides = Callable[[Any], tuple[Any, Any]]
_MOST_STEPS = 200
_MOST_NONLINEAR_STEPS = 12
_CLOSE = Fraction(99, 100)  # of the way from 1 to a ratio that is only approached
_LARGE = 100  # the ratio of the instance that is shown where there is no bound


class _Ascent:
    def __init__(self, challenger: Challenger, path: Sequence[Condition], sides: Sides) -> None:
        self.challenger, self.region = challenger, challenger.region
        self.path, self.sides = path, sides

    def _reaches(self, ratio: Fraction, cost: Any) -> Condition:
        top, bottom = self.sides(cost)
        return All([at_least(top, bottom * ratio), above(bottom, 0)])

    def _beats(self, worst: Worst, cost: Any) -> Condition:
        """A greater ratio; or the same one attained at last, or on a smaller instance."""
        top, bottom = self.sides(cost)
        ratio, size = Fraction(worst.ratio), self.region.structure.skeleton.size
        ways: list[Condition] = [above(top, bottom * ratio)]
        if not worst.attained:
            ways.append(self._reaches(ratio, cost))
        elif worst.case and worst.case.instance.size == size:
            ways.append(All([self._reaches(ratio, cost), above(worst.total, self.region.total)]))
        return Some(ways)

    def _shown(self, ratio: Fraction | float, attained: bool, test: Test, point: Point) -> Worst:
        def ask(small: Condition) -> Point | None:
            rival = self.challenger.rival([*self.path, small], test)
            return rival and rival.point

        point = self.region.smallest(ask, point)
        return Worst(ratio, attained, self.region.case(point), at(point)(self.region.total))

    def _limit(self, rival: Rival, ratio: Fraction) -> Fraction | float | None:
        """The greatest ratio that is approached from this instance; None if that is not known."""
        (a, b), (c, d) = map(parts, self.sides(rival.cost))
        top, bottom = times(a, d), times(c, b)
        atoms = cell(All([self.region.condition, *self.path, rival.condition]), rival.point)
        assert atoms is not None
        if all(x.linear for x in atoms) and all(map(is_linear, (*top, *bottom))):
            return steepest(atoms, top, bottom) or 0
        return approached(atoms, top, bottom, ratio)

    def _from(self, rival: Rival) -> tuple[Worst, bool]:
        """What this instance shows, and whether the rays from it were searched."""
        top, bottom = map(at(rival.point), self.sides(rival.cost))
        if not bottom:

            def nothing_below(cost: Any) -> Condition:
                return All([above(self.sides(cost)[0], 0), at_least(0, self.sides(cost)[1])])

            return self._shown(math.inf, True, nothing_below, rival.point), True
        limit = self._limit(rival, ratio := Fraction(top, bottom))
        if limit is None or limit <= ratio:
            test = partial(self._reaches, ratio)
            return self._shown(ratio, True, test, rival.point), limit is not None
        close = Fraction(_LARGE if limit == math.inf else 1 + (limit - 1) * _CLOSE)
        test = partial(self._reaches, close)
        near = self.challenger.rival(self.path, test)
        assert near is not None
        return self._shown(limit, False, test, near.point), True

    def beyond(self, worst: Worst) -> Worst:
        blind = 0
        for _ in range(_MOST_STEPS):
            if worst.ratio == math.inf:
                return worst
            if not (rival := self.challenger.rival(self.path, partial(self._beats, worst))):
                return worst
            found, searched = self._from(rival)
            worst, blind = max(worst, found, key=lambda x: x.rank), blind + (not searched)
            if blind > _MOST_NONLINEAR_STEPS:
                break
        raise UnknownError(nonlinear=blind > 0)


def raised(worst: Worst, challenger: Challenger, path: Sequence[Condition], sides: Sides) -> Worst:
    """The worse of that ratio and the worst on this path."""
    return _Ascent(challenger, path, sides).beyond(worst)
