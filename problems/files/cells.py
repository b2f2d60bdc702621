"""Numbers as people and spreadsheets write them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..core.document import MAX_DIGITS, Number, as_number
from ..core.errors import InputError, shown

_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?")
_SPACED = re.compile(r"[+-]?[0-9]{1,3}([ '’][0-9]{3})+([.,][0-9]+)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_CALENDAR = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d+:\d\d(:\d\d)?.{0,8}|\d{1,2}/\d{1,4}"
    r"|.{0,12}\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.{0,12}",
    re.IGNORECASE,
)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}


def is_empty(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip().strip("\u200b\ufeff")
    return (
        cell is None or str(cell) in ("nan", "<NA>", "NaT") if not isinstance(cell, int) else False
    )


def _cleaned(text: str) -> str:
    text = unicodedata.normalize("NFKC", text) if not re.search("[²³¹⁰-₟]", text) else text
    text = text.strip().strip("\u200b\ufeff").replace("−", "-")
    return re.sub("[ '’]", "", text) if _SPACED.fullmatch(text) else text


def _reading(text: str, mark: str) -> Decimal | None:
    """The number, if `mark` is the decimal mark."""
    group = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = text.replace(group, "")
    elif group in text:
        return None
    text = text.replace(mark, ".")
    return Decimal(text) if _PLAIN.fullmatch(text) else None


class NumberReader:
    """`1,234` has two readings. It is taken only if the user or the other cells tell which."""

    def __init__(
        self, cells: Iterable[Any], decimal: str | None = None, commas_likely: bool = False
    ) -> None:
        self.stated, self.commas_likely = decimal, commas_likely
        self.marks: set[str] = set()
        for cell in cells:
            if (
                isinstance(cell, str)
                and ("," in cell or "." in cell)
                and len(cell) < 2 * MAX_DIGITS
            ):
                text = _cleaned(cell)
                possible = [mark for mark in ".," if _reading(text, mark) is not None]
                self.marks.update(possible if len(possible) == 1 else ())

    def _mark_for(self, text: str, place: str) -> str:
        either = _EITHER.fullmatch(text)
        if self.stated or not either:
            return self.stated or ("," if _reading(text, ".") is None else ".")
        mark = either[1]
        if self.marks == {mark} or (mark == "." and not self.marks and not self.commas_likely):
            return mark
        raise InputError(
            f"{place} is {shown(text)}, which may mean {text.replace(mark, '')} or "
            f"{text.replace(mark, '.')}: write it without a thousands mark, or name the "
            "decimal mark with --decimal . or --decimal ,"
        )

    def number(self, cell: Any, place: str) -> Number:
        if isinstance(cell, Fraction):
            cell = (
                Decimal(cell.numerator) / cell.denominator
                if 10**20 % cell.denominator == 0
                else cell
            )
        is_date = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
        if not isinstance(cell, str) and not is_date:
            return as_number(cell, place)
        if len(str(cell)) > 2 * MAX_DIGITS:
            raise InputError(f"{place} has more than {MAX_DIGITS} digits: use a larger unit")
        text = _cleaned(str(cell))
        if not is_date and (value := _reading(text, self._mark_for(text, place))) is not None:
            return as_number(value, place)
        if is_date or _CALENDAR.fullmatch(text):
            raise InputError(
                f"{place} is {shown(text)}, a date or a time of day: "
                "give the time from the start of the schedule, as a number"
            )
        raise InputError(f"{place} is {shown(text)}: give a plain number, such as 12 or 1.5")
