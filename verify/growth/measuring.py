"""Growing the numbers, the jobs and 1/ε in turn, on the families that cost the target most."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from ...problems.core.formula import Formula
from ...problems.core.units import Value, simplest
from ..search.space import EPSILONS, Space
from ..targets.kinds import Case
from ..targets.runner import Runner
from .families import Family
from .ladder import CONFIRMATION, FOLLOW_UP, SURVEY, Ascent, Ladder, hardest_ascents
from .meters import Meter, NotCountedError, StepMeter, TimeMeter, TooDearError
from .results import JOBS, NUMBERS, PRECISION, SETTLED_JOBS, STEPS, Growth, Series

_SIZES: tuple[int, ...] = (
    3,
    4,
    5,
    6,
    8,
    10,
    12,
    14,
    16,
    18,
    20,
    24,
    28,
    32,
    40,
    48,
    64,
    96,
    128,
    192,
    256,
)
# Time can be measured over a shorter range than steps, so it needs more rungs within that.
_TIMED_SIZES = tuple(sorted({*_SIZES, 9, 11, 22, 26, 36, 56, 72, 80}))
_LARGE_SIZES = tuple(2**k for k in range(9, 16))  # only where a time is claimed
_MOST_FOR_HIDDEN_WORK, _SMALL_NUMBERS = 10_000, 10
_PRECISIONS = (2, 3, 4, 5, 6, 8, 12, 16, 32, 64, 128, 256, 1024)
# Few jobs beside large numbers, so that a true scheme soon stops feeling them. Beside a fine ε
# there must be enough jobs for n^(1/ε) to show.
_SIZES_FOR_NUMBERS, _SIZES_FOR_PRECISION = (6, 4, 3), (4, 24)


def _fixed(size: int = 0, top: int = 0, eps: Fraction | None = None) -> str:
    parts = {f"{size} jobs": size, f"numbers up to {top:,}": top, f"ε = {eps}": eps}
    return ", ".join(text for text, given in parts.items() if given)


def _settled(series: Sequence[Series]) -> list[Series]:
    """A table that small numbers bound is still filling up on few jobs, and so looks steep."""
    return [x for x in series if x.axis != JOBS or any(y.x >= SETTLED_JOBS for y in x.points)]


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

    @property
    def _names_numbers(self) -> bool:
        """Whether the formula may be as loose as n·Σp, which binds only while numbers are small."""
        return self.formula is not None and not self.formula.names <= {"n", "m", "eps"}

    def _case(self, family: Family, size: int, top: int, eps: Fraction | None) -> Case | None:
        instance = family.instance(self.space, size, top)
        return Case(instance, eps) if instance else None

    def small_case(self, size: int) -> Case | None:
        cases = (self._case(x, size, min(10, self.top), self.eps) for x in self.families)
        return next(filter(None, cases), None)

    def _size_for_numbers(self, meter: Meter) -> int:
        for size in () if self.space.size else _SIZES_FOR_NUMBERS[:-1]:
            with suppress(TooDearError):
                reading = (case := self.small_case(size)) and meter.read(case, 5 * FOLLOW_UP)
                if reading and reading.work <= SURVEY:
                    return size
        return self.space.size or _SIZES_FOR_NUMBERS[-1]

    def _by_numbers(self, meter: Meter, size: int) -> Ladder:
        def case_at(family: Family, x: Value) -> Case | None:
            return self._case(family, size, int(x), self.eps)

        powers = [10**k for k in range(1, len(str(self.top)))]
        between = [3 * x for x in powers if x <= 100 or meter.measure != STEPS]
        round_ones = sorted(powers + between)
        tops = [*(x for x in round_ones if 2 * x < self.top), self.top]
        return Ladder(NUMBERS, _fixed(size, 0, self.eps), tops, case_at, meter, self.formula)

    def _by_jobs(self, meter: Meter, top: int, sizes: Sequence[int]) -> Ladder:
        def case_at(family: Family, x: Value) -> Case | None:
            return self._case(family, int(x), top, self.eps)

        return Ladder(JOBS, _fixed(0, top, self.eps), sizes, case_at, meter, self.formula)

    def _by_precision(self, meter: Meter, size: int, top: int) -> Ladder:
        def case_at(family: Family, x: Value) -> Case | None:
            return self._case(family, size, top, 1 / Fraction(x))

        return Ladder(PRECISION, _fixed(size, top), self.precisions, case_at, meter, self.formula)

    def _hidden_work(self, counted: Sequence[Ascent], top: int, tiny: Case) -> list[Series]:
        """`sum`, `min` and `in` take one step on a list of any length, so time is measured too."""

        def is_hidden(timed: Series) -> bool:
            # Caches and the collection of garbage make time a little steeper than steps.
            return bool(timed.excess) and (timed.degree or 0) > in_steps + JOBS.tolerance

        first = min(counted[0].last_below(FOLLOW_UP / 2), _SIZES[-1])
        in_steps = counted[0].series.degree or 0
        sizes = [first << k for k in range(16) if first << k <= _MOST_FOR_HIDDEN_WORK]
        with suppress(TooDearError):
            ladder = self._by_jobs(TimeMeter(self.runner, tiny), top, sizes)
            for family in (x.family for x in counted):
                # Time does not repeat, so an excess must show twice.
                tries = (Ascent(ladder, family).spend(CONFIRMATION / 3).series for _ in range(2))
                if is_hidden(next(tries)) and is_hidden(again := next(tries)):
                    return [again]
        return []

    def _rounds(self, jobs: Ascent, top: int) -> bool:
        """Whether a steep cost is far higher still for a finer ε, so that states do merge.

        A true scheme may be steep as far as it can be followed. An exact one ignores ε.
        """
        if jobs.series.polynomial or len(self.precisions) < 2:
            return False
        point, work = jobs.points[-2], jobs.works[-2]
        fine = 1 / Fraction(min(self.precisions[-1], 16 * self.precisions[0]))
        try:
            case = self._case(jobs.family, int(point.x), top, fine)
            reading = case and jobs.ladder.meter.read(case, 3 * work, jobs.last)
        except TooDearError:
            return True
        return bool(reading and reading.cost > 2 * max(point.cost, jobs.ladder.meter.floor))

    def _is_telling(self, numbers: Series, size: int) -> bool:
        """A scheme's table grows with the numbers too, until rounding sets in at about n²/ε."""
        rounding = size**2 / self.eps if self.eps else 0
        return numbers.polynomial or numbers.points[-1].x > 10 * rounding

    def growth(self, meter: Meter, tiny: Case) -> Growth | None:
        size, families = self._size_for_numbers(meter), self.families
        numbers = hardest_ascents(self._by_numbers(meter, size), families)[0]
        found, more = [numbers.series] * self._is_telling(numbers.series, size), []
        # Where large numbers alone exhaust the target, the other axes keep to small ones.
        top = numbers.last_below(SURVEY / 10)
        if numbers.series.polynomial and len(numbers.points) >= min(3, len(numbers.ladder.rungs)):
            top = int(numbers.points[-1].x) if numbers.surprised or numbers.gave_up else self.top
        if not self.space.size:
            sizes = _SIZES if meter.measure == STEPS else _TIMED_SIZES
            sizes += _LARGE_SIZES if self.formula else ()
            jobs = hardest_ascents(self._by_jobs(meter, top, sizes), families)
            if len(jobs[0].points) < 3:
                return None
            found.insert(0, replace(jobs[0].series, rounds=self._rounds(jobs[0], top)))
            fewest, most = _SIZES_FOR_PRECISION
            size = min(
                max(jobs[0].last_below(FOLLOW_UP / 5 if self.formula else SURVEY), fewest), most
            )
            families = [x.family for x in jobs]
            if self._names_numbers and top > _SMALL_NUMBERS:
                ladder = self._by_jobs(meter, _SMALL_NUMBERS, sizes)
                more += _settled([hardest_ascents(ladder, self.families)[0].series])
            in_doubt = jobs[0].is_suspect or any(x.excess for x in (*found, *more))
            if self.formula and meter.measure == STEPS and not in_doubt:
                more += self._hidden_work(jobs, top, tiny)
        if len(self.precisions) > 2:
            found.append(hardest_ascents(self._by_precision(meter, size, top), families)[0].series)
        series = [x for x in (*found, *more) if len(x.points) > 2]
        if top < self.top and not numbers.series.polynomial:
            series = _settled(series)
        claimed = self.formula.text if self.formula else None
        return Growth(tuple(series), claimed) if series else None


def measure_growth(
    runner: Runner, space: Space, formula: Formula | None, families: Sequence[Family]
) -> Growth | None:
    """How the target's cost grows on these families; None if too little could be measured."""
    measurement = _Measurement(runner, space, formula, families)
    if (tiny := measurement.small_case(space.size or _SIZES[0])) is None:
        return None
    runner.warm_up_case = runner.warm_up_case or tiny
    with suppress(NotCountedError):
        return measurement.growth(StepMeter(runner), tiny)
    with suppress(TooDearError):
        return measurement.growth(TimeMeter(runner, tiny), tiny)
    return None
