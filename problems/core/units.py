"""Decimal input is scaled to integers exactly; results are scaled back for people."""

from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Literal

Dimension = Literal["time", "weight", "time*weight", "count"]
# The value of an answer, or a time. It is a fraction only where a user's definition gives one.
Value = int | Fraction
Shown = int | Decimal | Fraction

_MOST_PLACES = 60  # of a fraction that is shown as a decimal
SECONDS = {"weeks": 604_800, "days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}


def seconds_in(span: timedelta) -> Fraction:
    return Fraction(span // timedelta(microseconds=1), 10**6)


@dataclass(frozen=True)
class Calendar:
    """Time 0 is `start`, and times count `unit`s from then, round the clock."""

    start: datetime
    unit: str  # a key of SECONDS

    def date(self, number: Shown) -> str:
        """A time in the user's units, as ISO text. Past the year 9999, it stays a number."""
        microseconds = round(Fraction(number) * SECONDS[self.unit] * 10**6)
        try:
            moment = self.start + timedelta(microseconds=microseconds)
        except OverflowError:
            return str(number)
        if moment.time() == time() and not moment.tzinfo and self.unit in ("days", "weeks"):
            return moment.date().isoformat()
        return moment.isoformat(" ", "auto" if moment.second or moment.microsecond else "minutes")

    def to_json(self) -> dict[str, str]:
        return {"start": self.start.isoformat(), "unit": self.unit}


@dataclass(frozen=True)
class Units:
    """The decimal places by which an instance's times and weights were shifted."""

    time: int = 0
    weight: int = 0
    calendar: Calendar | None = field(default=None, repr=False)

    def places(self, dimension: Dimension) -> int:
        return self.time * ("time" in dimension) + self.weight * ("weight" in dimension)

    def restore(self, number: Value, dimension: Dimension) -> Shown:
        """An internal number in the user's units, exactly: as a decimal, if it is one."""
        places = self.places(dimension)
        if isinstance(number, Fraction):
            if 10**_MOST_PLACES % number.denominator:
                return Fraction(number, 10**places)
            number, places = int(number * 10**_MOST_PLACES), places + _MOST_PLACES
        while places and number % 10 == 0:
            number, places = number // 10, places - 1
        # Built from text, because Decimal arithmetic would round to 28 digits.
        return Decimal(f"{number}e-{places}") if places else number

    def moment(self, number: Value) -> Shown | str:
        """A point in time: a date if there is a calendar, or else a number."""
        restored = self.restore(number, "time")
        return self.calendar.date(restored) if self.calendar else restored

    def internal(self, shown: Shown | str, dimension: Dimension) -> Value:
        """The reverse of `restore`. JSON holds a fraction as a text."""
        return simplest(Fraction(shown) * 10 ** self.places(dimension))


def simplest(number: Value) -> Value:
    """A whole fraction as an integer."""
    return number.numerator if number.denominator == 1 else number


WHOLE_UNITS = Units()
