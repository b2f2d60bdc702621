"""The linear pieces of a function of time, found by running it on a symbolic number."""

import math
import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ...runtime.errors import UnsupportedError
from ..core.errors import DefinitionError
from ..core.units import Value, simplest
from .inspection import tests_types
from .jobs import Jobs
from .piecewise import Piece, extend

MAX_RUNS = 3000
MAX_TABULATED = 200_000


class _NotLinearError(BaseException):
    """Not an Exception, so that no handler on the way takes it for the formula's own."""


class _Run:
    """One call. For `reach` more units of time, every decision so far comes out the same."""

    reach: Any = math.inf


def _exact(number: Any) -> Any:
    if isinstance(number, float) and math.isfinite(number):
        return simplest(Fraction(number))
    return number


@numbers.Rational.register
class _Linear:
    """A number that is `value` now, and grows by `slope` with each unit of time."""

    __slots__ = ("run", "slope", "value")
    symbolic = True

    def __init__(self, value: Any, slope: Any, run: _Run) -> None:
        self.value, self.slope, self.run = value, slope, run

    def __add__(self, other: Any) -> "_Linear":
        if type(other) is _Linear:
            return _Linear(self.value + other.value, self.slope + other.slope, self.run)
        return _Linear(self.value + _exact(other), self.slope, self.run)

    def __neg__(self) -> "_Linear":
        return _Linear(-self.value, -self.slope, self.run)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if type(other) is _Linear and not self.slope:
            return other * self.value
        factor = _constant(other)
        return _Linear(self.value * factor, self.slope * factor, self.run)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / Fraction(_constant(other)))

    def __pow__(self, exponent: Any) -> Any:
        return self if _constant(exponent) == 1 else _constant(self) ** _constant(exponent)

    def __floor__(self) -> Any:
        whole = math.floor(self.value)
        if self.slope == int(self.slope):
            return _Linear(whole, int(self.slope), self.run)
        self._is_above(whole, strictly=False)
        self._is_above(whole + 1, strictly=False)
        return whole

    def __ceil__(self) -> Any:
        return -(-self).__floor__()

    def __floordiv__(self, other: Any) -> Any:
        return (self / other).__floor__()

    def __mod__(self, other: Any) -> Any:
        return self - (self // other) * other

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __abs__(self) -> "_Linear":
        return self if self >= 0 else -self

    def _is_above(self, other: Any, strictly: bool) -> bool:
        gap = self - other
        value, slope = (gap.value, gap.slope) if strictly else (-gap.value, -gap.slope)
        if slope and (value > 0) != (slope > 0) and not isinstance(value, float):
            steps = -value // slope if slope > 0 else -(value // slope) - 1
            self.run.reach = min(self.run.reach, steps)
        return bool(value > 0) == strictly

    def __gt__(self, other: Any) -> bool:
        return self._is_above(other, strictly=True)

    def __ge__(self, other: Any) -> bool:
        return self._is_above(other, strictly=False)

    def __lt__(self, other: Any) -> bool:
        return not self >= other

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, numbers.Real) and self >= other and self <= other

    def __bool__(self) -> bool:
        return not self.__eq__(0)

    def _pinned(self) -> Any:
        """Its plain value, which holds for this one time alone."""
        if self.slope:
            self.run.reach = 0
        return simplest(self.value)

    def __index__(self) -> int:
        return int(self._pinned())

    def __float__(self) -> float:
        return float(self._pinned())

    def __round__(self, *digits: Any) -> Any:
        return round(self._pinned(), *digits)

    def __hash__(self) -> int:
        return hash(self._pinned())

    def __repr__(self) -> str:
        return repr(self._pinned())

    numerator = property(lambda self: self._pinned().numerator)
    denominator = property(lambda self: self._pinned().denominator)


def _constant(number: Any) -> Any:
    if type(number) is not _Linear:
        return _exact(number)
    if number.slope:
        raise _NotLinearError
    return number.value


def _through(first: int, value: Value, next_value: Value) -> tuple[Value, Value]:
    return value - (next_value - value) * first, next_value - value


def _check(function: Callable[[Any], Any], first: int, last: Any, line: Piece | None) -> None:
    """The piece against the function itself, at and beside both its ends."""
    far = first + 1000 * (abs(first) + 7) if last == math.inf else last
    for time in {first, min(first + 1, far), max(far - 1, first), far}:
        if function(time) != (line and line.at(time)):
            raise UnsupportedError("it acts differently on a symbolic time than on a number")


def traced(function: Callable[[Any], Any], first: int, last: Any) -> list[Piece]:
    """The pieces of a function of a whole number. Where it gives None there is no piece."""
    pieces: list[Piece] = []
    try:
        for _ in range(MAX_RUNS):
            if first > last or first == math.inf:
                return pieces
            run = _Run()
            found = function(_Linear(first, 1, run))
            until, line = min(last, first + run.reach), None
            value, slope = (found.value, found.slope) if type(found) is _Linear else (found, 0)
            if value is not None and not isinstance(value, float):
                line = Piece(first, until, simplest(value - slope * first), simplest(slope))
                extend(pieces, *line)
            _check(function, first, until, line)
            first = until + 1
    except _NotLinearError:
        raise UnsupportedError("it multiplies or divides times by one another") from None
    except DefinitionError:
        raise UnsupportedError("it cannot be run on a symbolic time") from None
    raise UnsupportedError(f"it has more than {MAX_RUNS:,} pieces")


def tabulated(function: Callable[[Any], Any], first: int, last: int) -> list[Piece]:
    """The same, by calling the function at every time."""
    if last - first > MAX_TABULATED:
        raise UnsupportedError(
            f"the cost is not piecewise linear, so every time is tried, and there are more than "
            f"{MAX_TABULATED:,}: use a larger unit of time"
        )
    pieces: list[Piece] = []
    for time in range(first, last + 1):
        if (value := function(time)) is not None:
            extend(pieces, time, time, value, 0)
    return pieces


def cost_by_end(jobs: Jobs, job: int, position: int, machine: int) -> Callable[[Any], Any]:
    length = jobs.duration(job, 0, position, machine)
    return lambda end: jobs.job_cost(job, end - length, end, position, machine)


def cost_pieces(
    jobs: Jobs, job: int, last: Any, position: int = 0, machine: int = 0
) -> list[Piece]:
    """One job's cost by its completion time, from the earliest that its release date allows.

    Deadlines and breaks are not in it. UnsupportedError says why there are no pieces.
    """
    problem = jobs.definition
    try:
        if not problem.objective.combination:
            raise UnsupportedError("it is one function of the whole schedule")
        if "start" in (problem.length or ()):
            raise UnsupportedError("a job's length depends on its start")
        if not isinstance(length := jobs.duration(job, 0, position, machine), int):
            raise UnsupportedError("a job's length is a fraction")
        if problem.objective.formula.own and tests_types(problem.objective.formula.function):
            raise UnsupportedError("it tests a type, or catches an error")
        return traced(cost_by_end(jobs, job, position, machine), jobs.r[job] + length, last)
    except UnsupportedError as error:
        raise UnsupportedError(
            f"the cost of {problem} is not known to be piecewise linear in each job's "
            f"completion time, since {error}"
        ) from None
