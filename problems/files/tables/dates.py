"""Calendar dates and clock times, as numbers from the start of the schedule."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ...core.errors import InputError, shown
from ...core.units import SECONDS, seconds_in

_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,6})?))?")
_DAY_OR_MONTH_FIRST = re.compile(r"(?<![0-9])([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{2}){1,2}\b")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


class Seconds(Fraction):
    """A time that came as a date or from a clock, until the table's unit is settled."""


def as_duration(cell: Any) -> Seconds | None:
    """A time such as 1:30, which is hours and minutes."""
    if isinstance(cell, timedelta):
        return Seconds(seconds_in(cell))
    if isinstance(cell, str | time) and (clock := _CLOCK.fullmatch(str(cell).strip())):
        return Seconds(3600 * int(clock[1]) + 60 * int(clock[2]) + Fraction(clock[3] or 0))
    return None


def date_in_number(number: Any) -> tuple[datetime, str] | None:
    """The date that a number may stand for, and in which code."""
    if not isinstance(number, int | Decimal):
        return None
    with suppress(ValueError):
        if 19_700_101 <= number <= 21_001_231 and number == int(number):
            return datetime.strptime(str(int(number)), "%Y%m%d"), "YYYYMMDD"
    if 36_526 <= number <= 55_000:
        moment = _SPREADSHEET_EPOCH + timedelta(seconds=round(number * 86_400))
        return moment, "a spreadsheet's day number"
    if 1_400_000_000 <= number <= 2_500_000_000:
        return datetime(1970, 1, 1) + timedelta(seconds=float(number)), "Unix time"
    return None


@lru_cache(maxsize=2**16)
def _parsed(text: str, day_first: bool) -> datetime | None:
    """None unless the text gives a day, a month and a year."""
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    from dateutil import parser

    def zone(name: str | None, offset: int | None) -> int | None:
        if name and offset is None:
            raise ValueError(name)  # an abbreviation may stand for several zones
        return offset

    with suppress(ValueError, ArithmeticError):
        one, other = (
            parser.parse(text, default=default, dayfirst=day_first, tzinfos=zone)
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))
        )
        return one if one == other else None
    return None


class DateReader:
    """03/04/2026 has two readings. It is taken only if another cell tells which."""

    def __init__(self, cells: Iterable[Any]) -> None:
        found = (_DAY_OR_MONTH_FIRST.search(x[:60]) for x in cells if isinstance(x, str))
        pairs = {(int(parts[1]), int(parts[2])) for parts in found if parts}
        self.day_first = {first > 12 for first, second in pairs if max(first, second) > 12}

    def moment(self, cell: Any, place: str) -> datetime:
        if isinstance(cell, date):
            return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        text = unicodedata.normalize("NFKC", str(cell).strip()[:60])
        text = re.sub(r"[年년月월] ?", "-", re.sub("[日일]", " ", text)).strip()
        parts = _DAY_OR_MONTH_FIRST.search(text)
        either = bool(parts and int(parts[1]) != int(parts[2]))
        if either and len(self.day_first) != 1:
            why = "the other dates disagree on" if self.day_first else "no other date shows"
            raise InputError(
                f"{place} is {shown(text)}, a date, and {why} whether the day or the month comes "
                "first: write it as YYYY-MM-DD"
            )
        if (found := _parsed(text, either and True in self.day_first)) is None:
            raise InputError(
                f"{place} is {shown(text)}, which is no whole date: "
                "write it as YYYY-MM-DD, or YYYY-MM-DD HH:MM"
            )
        return found


def since(start: datetime, moment: datetime, place: str) -> Seconds:
    if (start.tzinfo is None) != (moment.tzinfo is None):
        raise InputError(
            f"{place} is {moment}, and --start is {start}: give both a time zone, or neither"
        )
    return Seconds(seconds_in(moment - start))


def exact_unit(unit: str, times: Collection[Fraction]) -> str:
    """This unit, or the next smaller one in which all these times are short decimals."""
    smaller = [name for name in SECONDS if SECONDS[name] <= SECONDS[unit]]
    whole = (x for x in smaller if all(10**4 % (t / SECONDS[x]).denominator == 0 for t in times))
    return next(whole, "seconds")


def as_decimal(number: Fraction) -> int | Decimal:
    if number.denominator == 1:
        return number.numerator
    return Decimal(f"{round(number * 10**30)}e-30")
