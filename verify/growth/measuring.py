"""Growing the numbers, the jobs and 1/ε in turn, on the families that cost the target most."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from ...problems.core.formula import Formula
from ...problems.core.units import Value, simplest
from ..search.space import EPSILONS, Space
from ..targets.kinds import Case
from ..targets.runner import Runner
from .families import Family
from .ladder import FIRST_LIMIT, SECOND_LIMIT, Ladder
from .meters import NotCountedError, StepMeter, TimeMeter, TooDearError
from .results import JOBS, NUMBERS, PRECISION, STEPS, Axis, Growth, Series

_SIZES = (3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32, 40, 48, 64, 96, 128, 192, 256)
_TIMED_SIZES = (*_SIZES, *(2**k for k in range(9, 17)))
_PRECISIONS = (2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256, 512, 1024)
# Few jobs beside large numbers, so that a true scheme soon stops feeling them. Beside a fine ε
# there must be enough jobs for n^(1/ε) to show.
_SIZE_FOR_NUMBERS, _SIZES_FOR_PRECISION = 6, (8, 32)

Meter = StepMeter | TimeMeter


def _fixed(size: int = 0, top: int = 0, eps: Fraction | None = None) -> str:
    parts = {f"{size} jobs": size, f"numbers up to {top:,}": top, f"ε = {eps}": eps}
    return ", ".join(text for text, given in parts.items() if given)


@dataclass
class _Measurement:
    runner: Runner
    space: Space
    formula: Formula | None
    families: Sequence[Family]

    @property
    def precisions(self) -> Sequence[Value]:
        """Values of ε that the user gave stay as they are."""
        given = sorted({simplest(1 / eps) for eps in self.space.epsilons})
        return _PRECISIONS if self.space.epsilons == EPSILONS else given

    @property
    def eps(self) -> Fraction | None:
        return 1 / Fraction(self.precisions[0]) if self.precisions else None

    @property
    def top(self) -> int:
        return max(self.space.max_time, self.space.max_weight)

    def case(self, family: Family, size: int, top: int, eps: Fraction | None) -> Case | None:
        instance = family.instance(self.space, size, top)
        return Case(instance, eps) if instance else None

    def _ladder(
        self,
        meter: Meter,
        axis: Axis,
        fixed: str,
        rungs: Sequence[Value],
        case_at: Callable[[Family, Value], Case | None],
    ) -> Ladder:
        return Ladder(axis, fixed, rungs, case_at, meter, self.formula, list(self.families))

    def _by_numbers(self, meter: Meter, size: int) -> Ladder:
        # Time is measured over a shorter range than steps, so it needs more rungs there.
        leading, eps = (1,) if meter.measure == STEPS else (1, 3), self.eps
        round_ones = [x * 10**k for k in range(1, len(str(self.top))) for x in leading]
        tops = [*(x for x in round_ones if 2 * x < self.top), self.top]
        return self._ladder(
            meter, NUMBERS, _fixed(size, 0, eps), tops, lambda f, x: self.case(f, size, int(x), eps)
        ).climb()

    def _by_jobs(self, meter: Meter, top: int, sizes: Sequence[int]) -> Ladder:
        eps = self.eps
        return self._ladder(
            meter, JOBS, _fixed(0, top, eps), sizes, lambda f, x: self.case(f, int(x), top, eps)
        )

    def _by_precision(self, meter: Meter, size: int, top: int) -> Ladder:
        def case_at(family: Family, x: Value) -> Case | None:
            return self.case(family, size, top, 1 / Fraction(x))

        return self._ladder(meter, PRECISION, _fixed(size, top), self.precisions, case_at).climb()

    def _hidden_work(self, counted: Ladder, top: int, tiny: Case) -> list[Series]:
        """`sum`, `min` and `in` take one step on a list of any length, so time is measured too."""
        if self.formula is None or counted.series.excess or not counted.series.polynomial:
            return []
        with suppress(TooDearError):
            first = counted.last_below(FIRST_LIMIT)
            sizes = [first * 2**k for k in range(16) if first * 2**k <= _TIMED_SIZES[-1] // 4]
            for _ in range(2):  # time does not repeat, so an excess must show twice
                timed = self._by_jobs(TimeMeter(self.runner, tiny), top, sizes)
                timed.families = counted.families[:3]
                timed.climb_to(SECOND_LIMIT)
                if not timed.series.excess:
                    return []
            return [timed.series]
        return []

    def _is_telling(self, numbers: Ladder, size: int) -> bool:
        """A scheme's table grows with the numbers too, until rounding sets in at about n²/ε."""
        rounding = size**2 / self.eps if self.eps else 0
        return numbers.series.polynomial or numbers.points[-1].x > 10 * rounding

    def growth(self, meter: Meter, tiny: Case) -> Growth | None:
        size = self.space.size or _SIZE_FOR_NUMBERS
        numbers = self._by_numbers(meter, size)
        if len(numbers.points) < min(3, len(numbers.rungs)) and not self.space.size:
            numbers = self._by_numbers(meter, size := _SIZES[0])
        # Where large numbers alone exhaust the target, the other axes keep to small ones.
        coped = numbers.series.polynomial and numbers.points
        top = int(numbers.points[-1].x) if coped else numbers.last_below(FIRST_LIMIT / 50)
        found, more = [numbers.series] * self._is_telling(numbers, size), []
        if not self.space.size:
            sizes = _TIMED_SIZES if self.formula and meter.measure != STEPS else _SIZES
            jobs = self._by_jobs(meter, top, sizes).climb()
            if len(jobs.points) < 3:
                return None
            found.insert(0, jobs.series)
            fewest, most = _SIZES_FOR_PRECISION
            size = min(max(jobs.last_below(FIRST_LIMIT / 5), fewest), most)
            more = self._hidden_work(jobs, top, tiny) if meter.measure == STEPS else []
        if len(self.precisions) > 2:
            found.append(self._by_precision(meter, size, top).series)
        series = tuple(x for x in (*found, *more) if len(x.points) > 2)
        claimed = self.formula.text if self.formula else None
        return Growth(series, claimed) if series else None


def measure_growth(
    runner: Runner, space: Space, formula: Formula | None, families: Sequence[Family]
) -> Growth | None:
    """How the target's cost grows on these families; None if too little could be measured."""
    measurement = _Measurement(runner, space, formula, families)
    size, top = space.size or _SIZES[0], min(10, measurement.top)
    cases = (measurement.case(family, size, top, measurement.eps) for family in families)
    if (tiny := next(filter(None, cases), None)) is None:
        return None
    runner.warm_up_case = runner.warm_up_case or tiny
    with suppress(NotCountedError):
        return measurement.growth(StepMeter(runner), tiny)
    with suppress(TooDearError):
        return measurement.growth(TimeMeter(runner, tiny), tiny)
    return None
