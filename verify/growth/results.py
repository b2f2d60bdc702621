"""Measured growth, and what can be read from it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from ...problems.core.units import Value, simplest

STEPS, PROCESSOR_TIME = "steps", "processor time"
_OPERATIONS_A_SECOND = 10**9
_LEAST_RISE = 4  # a time that has not grown by this factor may only have wavered
# On few jobs, rounding merges no states yet, so a true scheme grows like the exact algorithm.
SETTLED_JOBS, _LARGEST_FACTOR = 16, 200  # below that many, O(…) may hide such a factor
_FEW_JOBS, _STEEPER_WITH_FEW = 12, 2.5


class Axis(NamedTuple):
    """What grows. Degrees are slopes on logarithmic axes, so n³ has the degree 3."""

    key: str
    label: str
    symbol: str
    span: float  # a degree is read over the last stretch in which this grows by so much
    too_steep: float  # from this degree on, it does not look polynomial
    tolerance: float  # by this much the degree may pass a formula's: a logarithm or two
    steep_name: str


# When 2ⁿ has grown 10,000-fold its degree is above 7, whatever the base.
JOBS = Axis("jobs", "jobs", "n", 1.39, 6.0, 0.6, "exponential in the number of jobs")
# An input's length is the logarithm of its numbers, so any real degree in them is too much.
NUMBERS = Axis("numbers", "largest number", "(largest number)", 99, 0.35, 0.25, "pseudo-polynomial")
PRECISION = Axis("1/eps", "1/ε", "(1/ε)", 1.9, 4.5, 0.6, "exponential in 1/ε")
_AXES = {axis.key: axis for axis in (JOBS, NUMBERS, PRECISION)}


class Point(NamedTuple):
    """One call, at one place on an axis."""

    x: Value
    cost: float  # steps, or seconds
    allowed: float | None = None  # the value of the claimed formula


def _degree(first: Point, last: Point, height: Callable[[Point], float]) -> float:
    return (math.log(height(last)) - math.log(height(first))) / math.log(last.x / first.x)


class Trend(NamedTuple):
    """The degree over the last stretch of a series, and over each half of that stretch."""

    degree: float
    earlier: float
    later: float
    since: Value  # where the stretch begins

    def passes(self, degree: float) -> bool:
        """One jump is no trend, so each half must have most of the degree."""
        return self.degree >= degree and min(self.earlier, self.later) >= 0.6 * degree


def _trend(points: Sequence[Point], span: float, height: Callable[[Point], float]) -> Trend | None:
    if len(points) < 3:
        return None
    far = [k for k, x in enumerate(points[:-2]) if points[-1].x >= span * x.x]
    tail = points[far[-1] if far else 0 :]
    first, middle, last = tail[0], tail[len(tail) // 2], tail[-1]
    halves = _degree(first, middle, height), _degree(middle, last, height)
    return Trend(_degree(first, last, height), *halves, first.x)


@dataclass(frozen=True)
class Series:
    """The cost of a call while one thing grows."""

    axis: Axis
    fixed: str  # what stayed the same meanwhile
    family: str  # of instances, the hardest that was found
    points: tuple[Point, ...]
    measure: str = STEPS
    floor: float = 0  # costs up to this are noise
    rounds: bool = False  # steep so far, but rounding was seen to hold the cost down

    @property
    def _clear(self) -> list[Point]:
        """The points above the noise. An instance that happens to be easy lowers no cost."""
        worst = accumulate((x.cost for x in self.points), max)
        pairs = zip(self.points, worst, strict=True)
        points = [x._replace(cost=max(cost, self.floor)) for x, cost in pairs]
        count = sum(x.cost > self.floor for x in points)
        # A very steep cost is timed only twice. The point before those cost at most the floor.
        return points[-3:] if count == 2 else points[len(points) - count :]

    @property
    def _may_be_noise(self) -> bool:
        costs = [x.cost for x in self._clear]
        return self.measure != STEPS and bool(costs) and costs[-1] < _LEAST_RISE * costs[0]

    @property
    def trend(self) -> Trend | None:
        return _trend(self._clear, self.axis.span, lambda x: x.cost)

    @property
    def degree(self) -> float | None:
        """None if the calls were too quick to be timed."""
        return self.trend.degree if self.trend else None

    @property
    def polynomial(self) -> bool:
        found, steep = self.trend, self.axis.too_steep
        if found and self.axis == JOBS:
            # An exponential grows ever steeper, where a true scheme's lists begin to fill up.
            if self.rounds or found.later < 0.9 * found.earlier:
                return True
            steep += _STEEPER_WITH_FEW * (self.points[-1].x < _FEW_JOBS)
        return found is None or not found.passes(steep) or self._may_be_noise

    @property
    def over_formula(self) -> Trend | None:
        """The trend of the cost divided by the claimed formula."""
        points, timed = [x for x in self._clear if x.allowed], self.measure == PROCESSOR_TIME
        # Far below its bound, an algorithm may grow as it likes.
        operations = points[-1].cost * (_OPERATIONS_A_SECOND if timed else 1) if points else 0
        if not points or operations <= (points[-1].allowed or 0):
            return None
        span = max(4 if timed else 2, self.axis.span)
        return _trend(points, span, lambda x: x.cost / (x.allowed or 1))

    @property
    def excess(self) -> float | None:
        """By what degree it clearly outgrows the formula, if it does. It must not be fading."""
        found, tolerance = self.over_formula, self.axis.tolerance
        if found is None or not found.passes(tolerance) or found.later < tolerance:
            return None
        last, early = self.points[-1], self.axis == JOBS and self.points[-1].x < SETTLED_JOBS
        if early and self.polynomial and last.cost < _LARGEST_FACTOR * (last.allowed or 0):
            return None
        return None if self._may_be_noise else found.degree

    def to_json(self) -> dict[str, Any]:
        def rounded(number: float | None) -> float | None:
            return None if number is None else round(number, 2)

        return {
            "axis": self.axis.key,
            "fixed": self.fixed,
            "family": self.family,
            "measure": self.measure,
            "floor": self.floor,
            "rounds": self.rounds,
            "degree": rounded(self.degree),
            "polynomial": self.polynomial,
            "excess": rounded(self.excess),
            "points": [point._asdict() for point in self.points],
        }

    @staticmethod
    def from_json(document: Mapping[str, Any]) -> "Series":
        number = int if document["measure"] == STEPS else float
        points = tuple(
            Point(
                simplest(Fraction(x["x"])),
                number(x["cost"]),
                x["allowed"] and float(x["allowed"]),
            )
            for x in document["points"]
        )
        plain = {key: document[key] for key in ("fixed", "family", "measure", "rounds")}
        axis, floor = _AXES[document["axis"]], number(document["floor"])
        return Series(axis=axis, points=points, floor=floor, **plain)


@dataclass(frozen=True)
class Growth:
    """How a target's running time grew. No finite run can prove or refute a bound on growth.

    Attributes
    ----------
    series
        The costs as the jobs, the numbers and 1/ε grew in turn.
    formula
        The claimed running time, if there was one.
    """

    series: tuple[Series, ...]
    formula: str | None = None

    @property
    def measure(self) -> str:
        """`steps`, or `processor time` if they could not be counted."""
        return self.series[0].measure

    @property
    def polynomial(self) -> bool:
        """Whether it looks polynomial in the jobs, in the numbers' digits and in 1/ε."""
        return all(x.polynomial for x in self.series)

    @property
    def looks(self) -> str:
        """`polynomial`, `pseudo-polynomial` or `exponential`."""
        steep = {x.axis for x in self.series if not x.polynomial}
        return "exponential" if steep - {NUMBERS} else "pseudo-" * bool(steep) + "polynomial"

    @property
    def within_formula(self) -> bool | None:
        """False if it clearly outgrows the claimed time; None if none was claimed."""
        return None if self.formula is None else not any(x.excess for x in self.series)

    @property
    def summary(self) -> str:
        """How it looks, in words."""
        steep = dict.fromkeys(x.axis.steep_name for x in self.series if not x.polynomial)
        return f"its running time looks {' and '.join(steep) or 'polynomial'}"

    @property
    def breach(self) -> str:
        """How it outgrows the claimed time, in words; empty if it does not."""
        parts = " and ".join(f"{x.axis.symbol}^{x.excess:.1f}" for x in self.series if x.excess)
        text = f"its running time grows faster than {self.formula}"
        if not parts:
            return ""
        if not self.polynomial:
            return f"{text}, and {self.summary.removeprefix('its running time ')}"
        return f"{text}, by a factor of about {parts}"

    def to_json(self) -> dict[str, Any]:
        return {
            "polynomial": self.polynomial,
            "looks": self.looks,
            "measure": self.measure,
            "formula": self.formula,
            "within_formula": self.within_formula,
            "series": [x.to_json() for x in self.series],
        }

    @staticmethod
    def from_json(document: Mapping[str, Any]) -> "Growth":
        return Growth(tuple(map(Series.from_json, document["series"])), document["formula"])
