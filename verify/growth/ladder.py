"""Growing one thing, rung by rung, for as long as the target's calls stay affordable."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from ...problems.core.formula import Formula, UndefinedError, numbers_of
from ...problems.core.units import Value
from ..targets.kinds import Case
from .families import Family
from .meters import StepMeter, TimeMeter, TooDearError
from .results import Axis, Point, Series

# The steps of one call. A list of states doubles for a while even in a true scheme, so whatever
# looks steep within the first limit is followed up to the second.
FIRST_LIMIT, SECOND_LIMIT = 100_000, 3_000_000
_STEPS_A_NUMBER = 15  # to draw an instance, and to send it


def allowed_by(formula: Formula | None, case: Case) -> float | None:
    """The formula's value on a case; None if it has none, or one past any float."""
    if formula is None:
        return None
    numbers = numbers_of(case.instance) | ({"eps": case.eps} if case.eps else {})
    with suppress(UndefinedError, OverflowError):
        return max(1.0, float(formula.value(numbers, asymptotic=True)))
    return None


@dataclass
class Ladder:
    """Every family is tried while that is cheap, and later only the hardest."""

    axis: Axis
    fixed: str
    rungs: Sequence[Value]
    case_at: Callable[[Family, Value], Case | None]
    meter: StepMeter | TimeMeter
    formula: Formula | None
    families: list[Family]  # the hardest first
    points: list[Point] = field(default_factory=list)
    works: list[float] = field(default_factory=list)  # of each point
    _last_cost: dict[Family, float] = field(default_factory=dict)
    _reached: int = 0

    @property
    def series(self) -> Series:
        meter = self.meter
        return Series(self.axis, self.fixed, tuple(self.points), meter.measure, meter.floor)

    def _expected_work(self, x: Value) -> float:
        if len(self.points) < 2:
            return sum(self.works)
        (before, last), (less, more) = self.points[-2:], self.works[-2:]
        stride = math.log(x / last.x) / math.log(last.x / before.x)
        return float(more * max(1, more / less) ** stride)

    def _try_rung(self, x: Value, limit: int) -> bool:
        """Whether the target answered on any family."""
        tried: list[tuple[Point, float]] = []
        promise: dict[Family, float] = {}
        for family in self.families:
            if sum(work for _, work in tried) > (limit * FIRST_LIMIT) ** 0.5:
                break
            if (case := self.case_at(family, x)) and (read := self.meter.read(case, 3 * limit)):
                point = Point(x, read.cost, family.name, allowed_by(self.formula, case))
                drawing = _STEPS_A_NUMBER * sum(map(len, case.instance.numbers().values()))
                tried.append((point, read.work + drawing))
                # A family that is cheap now, but rises fast, will soon be the hardest.
                rise = read.cost / self._last_cost.get(family, read.cost)
                promise[family] = read.cost * max(1, rise) ** 2
                self._last_cost[family] = read.cost
        if tried:
            point, work = max(tried, key=lambda pair: pair[0].cost)
            self.points.append(point)
            self.works.append(work)
            self.families = sorted(self.families, key=lambda family: -promise.get(family, 0))
            self._last_cost = {family: self._last_cost[family] for family in promise}
        return bool(tried)

    def climb_to(self, limit: int) -> bool:
        """False if a call took far more than was foreseen."""
        for x in self.rungs[self._reached :]:
            if self._expected_work(x) > limit:
                break
            try:
                if not self._try_rung(x, limit) and self.points:
                    break  # it has a limit of its own
            except TooDearError:
                return False
            self._reached += 1
        return True

    def climb(self) -> "Ladder":
        foreseen, series = self.climb_to(FIRST_LIMIT), self.series
        unclear = series.degree is None or series.degree > 0.6 * self.axis.too_steep
        if unclear or series.excess or not foreseen:
            self.climb_to(SECOND_LIMIT)
        return self

    def last_below(self, work: float) -> int:
        """The furthest place up to which every point was that cheap, or else the first."""
        dear = next((k for k, x in enumerate(self.works) if x > work), len(self.works))
        return int(self.points[max(0, dear - 1)].x if self.points else self.rungs[0])
