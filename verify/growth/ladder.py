"""Growing one thing, rung by rung, on whichever families of instances cost the target most."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ...problems.core.formula import Formula, UndefinedError, numbers_of
from ...problems.core.units import Value
from ..targets.kinds import Case
from .families import Family
from .meters import Meter, Reading, TooDearError
from .results import JOBS, NUMBERS, PRECISION, SETTLED_JOBS, Axis, Point, Series

# The steps that one family may take in all. Every family gets the first budget, and the hardest
# the second. A list of states doubles for a while even in a true scheme, so whatever looks steep
# by then gets the third.
SURVEY, FOLLOW_UP, CONFIRMATION = 25_000, 200_000, 10_000_000
_WHOLE_SURVEY, _SURVEYED_CALLS = 600_000, 50
_STEPS_A_NUMBER = 25  # to draw an instance, and to send it
_REDRAWS, _CLEARLY_DEARER = 10, 1.25
_ENOUGH_JOBS = 12  # with fewer, a polynomial part may still hide an exponential one
_ENOUGH_NUMBERS = 10**4  # below this, even a logarithm is steep
_ENOUGH_PRECISION = 16  # below this 1/ε, a term that grows with it may not show


def allowed_by(formula: Formula | None, case: Case) -> float | None:
    """The formula's value on a case; None if it has none, or one past any float."""
    if formula is None:
        return None
    numbers = numbers_of(case.instance) | ({"eps": case.eps} if case.eps else {})
    with suppress(UndefinedError, OverflowError):
        return max(1.0, float(formula.value(numbers, asymptotic=True)))
    return None


@dataclass(frozen=True)
class Ladder:
    """The places on one axis, and how a family gives a case at each."""

    axis: Axis
    fixed: str
    rungs: Sequence[Value]
    case_at: Callable[[Family, Value], Case | None]
    meter: Meter
    formula: Formula | None


@dataclass(eq=False)
class Ascent:
    """One family on one ladder. It can be taken further with a larger budget."""

    ladder: Ladder
    family: Family
    points: list[Point] = field(default_factory=list)
    works: list[float] = field(default_factory=list)  # of each point
    surprised: bool = False  # the last call took far more than was foreseen
    gave_up: bool = False  # the target, or an assumption, has a limit of its own
    _next: int = 0
    last: Reading | None = None

    @property
    def series(self) -> Series:
        axis, fixed, meter = self.ladder.axis, self.ladder.fixed, self.ladder.meter
        return Series(axis, fixed, self.family.name, tuple(self.points), meter.measure, meter.floor)

    def expected_work(self, x: Value) -> float:
        if len(self.points) < 2:
            return sum(self.works)
        (before, last), (less, more) = self.points[-2:], self.works[-2:]
        stride = math.log(x / last.x) / math.log(last.x / before.x)
        return float(more * max(1, more / less) ** min(stride, 20))

    def _read(self, family: Family, x: Value, budget: float) -> tuple[Point, Reading] | None:
        ladder = self.ladder
        case = ladder.case_at(family, x)
        reading = case and ladder.meter.read(case, max(2 * budget, 5 * FOLLOW_UP), self.last)
        if not case or not reading:
            return None
        drawing = _STEPS_A_NUMBER * sum(map(len, case.instance.numbers().values()))
        point = Point(x, reading.cost, allowed_by(ladder.formula, case))
        return point, reading._replace(work=reading.work + drawing)

    def _redraw(self, x: Value, budget: float) -> None:
        """An easy instance at the start of a stretch makes it look steep, so others are tried.

        Each size draws its own deadlines, arcs or families, which can change the cost many times.
        """
        place, left = [point.x for point in self.points].index(x), 3 * self.works[-1]
        for draw in range(_REDRAWS):
            family = replace(self.family, seed=f"{self.family.seed}/again/{draw}")
            if left > 0 and self.series.excess and (found := self._read(family, x, budget)):
                left -= found[1].work
                if found[0].cost > _CLEARLY_DEARER * self.points[place].cost:
                    self.points[place] = found[0]

    def spend(self, budget: float) -> "Ascent":
        ladder, self.surprised = self.ladder, False
        for x in ladder.rungs[self._next :]:
            if sum(self.works) + self.expected_work(x) > budget:
                break
            try:
                found = self._read(self.family, x, budget)
            except TooDearError:
                self.surprised = True
                break
            self._next += 1
            if found:
                point, self.last = found
                self.points.append(point)
                self.works.append(self.last.work)
            elif self._next > len(self.points) + 3:
                self._next, self.gave_up = len(ladder.rungs), True
                break
        over = self.series.over_formula
        if over and ladder.axis == JOBS and budget > FOLLOW_UP:
            with suppress(TooDearError):
                self._redraw(over.since, budget)
        return self

    @property
    def is_suspect(self) -> bool:
        return not self.series.polynomial or self.series.excess is not None

    @property
    def is_unclear(self) -> bool:
        series, axis = self.series, self.ladder.axis
        if self.surprised or (trend := series.trend) is None:
            return True
        # By 16 jobs an exponential part that matters is well on its way.
        far = axis == JOBS and self.points[-1].x >= SETTLED_JOBS
        share = 0.8 if far else 0.65
        flattening = far and trend.later < min(0.9 * trend.earlier, axis.too_steep)
        if max(trend.degree, trend.later) > share * axis.too_steep and not flattening:
            return True
        if (over := series.over_formula) and over.later > axis.tolerance / 2:
            return True
        if axis == PRECISION and self.ladder.formula:
            return self.points[-1].x < _ENOUGH_PRECISION and sum(self.works) < 2 * FOLLOW_UP
        return axis == JOBS and self.points[-1].x < _ENOUGH_JOBS

    @property
    def is_plainly_wrong(self) -> bool:
        """Whether it is so far past what is allowed that going on would not change the finding."""
        series, axis = self.series, self.ladder.axis
        if axis == NUMBERS and self.last_below(math.inf) < _ENOUGH_NUMBERS:
            return False
        if not series.polynomial:
            # A true scheme may double for a long while, so only a factorial is plain early on.
            early = axis == JOBS and sum(self.works) < CONFIRMATION / 10
            return (series.degree or 0) > (2 if early else 1.5) * axis.too_steep
        settled = axis != JOBS or self.last_below(math.inf) >= 2 * _ENOUGH_JOBS
        over = series.over_formula if series.excess and settled else None
        return over is not None and over.later > max(1.25 * axis.tolerance, over.earlier - 0.1)

    def confirm(self, budget: float) -> "Ascent":
        """Goes on in stages, and stops as soon as the trend is plain either way."""
        for share in (10, 3, 1):
            self.spend(budget / share)
            if self.is_plainly_wrong or not (self.is_suspect or self.is_unclear):
                break
        return self

    def last_below(self, work: float) -> int:
        """The furthest place up to which every point was that cheap, or else the first."""
        dear = next((k for k, x in enumerate(self.works) if x > work), len(self.works))
        return int(self.points[max(0, dear - 1)].x if self.points else self.ladder.rungs[0])


def _hardest_first(ascents: Sequence[Ascent]) -> list[Ascent]:
    """By the cost foreseen a little further on, so that one that is rising fast counts too."""
    ahead = 2 * min((x.points[-1].x for x in ascents if x.points), default=1)

    def foreseen(ascent: Ascent) -> float:
        reached = [x.cost for x in ascent.points if x.x >= ahead]
        if reached or not ascent.points:
            return math.inf if ascent.surprised else max(reached, default=0)
        last = ascent.points[-1]
        rise = (ahead / last.x) ** min(ascent.series.degree or 0, 30)
        return math.inf if ascent.surprised else float(last.cost * rise)

    return sorted(ascents, key=foreseen, reverse=True)


def hardest_ascents(ladder: Ladder, families: Sequence[Family]) -> list[Ascent]:
    """The families that were followed furthest, with the worst for the target first."""
    surveyed: list[Ascent] = []
    for family in families:
        if sum(sum(x.works) for x in surveyed) < _WHOLE_SURVEY:
            surveyed.append(ascent := Ascent(ladder, family).spend(SURVEY))
            if ladder.axis == JOBS and ascent.works and not ascent.surprised:
                # Where even the smallest call is dear, the families part only later.
                ascent.spend(min(3 * SURVEY, _SURVEYED_CALLS * ascent.works[0]))
            if surveyed[-1].surprised:
                break
    hardest = _hardest_first(surveyed)[0]
    others = [x for x in surveyed if x is not hardest]
    steepest = sorted(others, key=lambda x: (x.is_suspect, x.series.degree or 0))[-1:]
    finalists = _hardest_first([x.spend(FOLLOW_UP) for x in (hardest, *steepest)])
    doubtful = [x for x in finalists if x.is_suspect] or [x for x in finalists if x.is_unclear][:1]
    if doubtful and ladder.axis == JOBS and doubtful[0].last_below(math.inf) < _ENOUGH_JOBS:
        # The survey of so slow a target told little. This family is cheap unless rounding fails.
        doubtful = [*(x for x in surveyed if x.family.defeats_rounding), *doubtful]
    # A table's size is plain after a few rungs, and each costs ten times the last.
    budget = CONFIRMATION / (5 if ladder.axis == NUMBERS else 1)
    convicted = next((x for x in doubtful if x.confirm(budget).is_suspect), None)
    cleared = [x for x in finalists if not x.is_suspect]
    return list(dict.fromkeys([*filter(None, [convicted]), *cleared, *finalists]))
