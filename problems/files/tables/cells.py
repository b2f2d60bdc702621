"""Numbers as people and spreadsheets write them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...core.document import MAX_DIGITS, Number, as_number
from ...core.errors import InputError, shown

_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?")
_SPACED = re.compile(r"[+-]?[0-9]{1,3}([ '’][0-9]{3})+([.,][0-9]+)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_CALENDAR = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.](\d{1,2}|\d{4})([ T].*)?|\d+:\d\d(:\d\d)?.{0,8}|\d{1,2}/\d{1,4}"
    r"|\d{4}[年년] ?\d{1,2}[月월] ?\d{1,2}[日일].{0,12}"
    r"|(?=.*\d).{0,15}(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).{0,30}",
    re.IGNORECASE,
)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}


class _Unsaved:
    """A workbook's formula that has no stored value."""

    def __str__(self) -> str:
        return "=…"


UNSAVED = _Unsaved()


def unsaved(place: str) -> InputError:
    return InputError(
        f"{place} is empty, a formula with no stored value: "
        "open and save the workbook first, in a spreadsheet program"
    )


def as_text(cell: Any) -> str:
    """A label. A spreadsheet may hold the label 7 as 7.0."""
    if isinstance(cell, str):
        return cell.strip()
    whole = isinstance(cell, float | Decimal) and -(10**15) < cell < 10**15 and cell == int(cell)
    return str(int(cell) if whole else cell).strip()


def folded(text: str) -> str:
    """Without the differences of case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(re.fullmatch(r"\s*[-+]?[.,]?[0-9][0-9.,]*\s*", cell))
    return isinstance(cell, int | float | Decimal)


def is_time(cell: Any) -> bool:
    """Whether it is a calendar date or a time on a clock."""
    if isinstance(cell, str):
        return len(cell) < 60 and bool(_CALENDAR.fullmatch(_cleaned(cell)))
    return isinstance(cell, datetime.date | datetime.time | datetime.timedelta)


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
        self.cells, self.stated, self.commas_likely = cells, decimal, commas_likely

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that some cell can only be read with."""
        found: set[str] = set()
        for cell in self.cells:
            if isinstance(cell, str) and re.search("[.,]", cell) and len(cell) < 2 * MAX_DIGITS:
                text = _cleaned(cell)
                possible = [mark for mark in ".," if _reading(text, mark) is not None]
                found.update(possible if len(possible) == 1 else ())
        return found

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
        is_date = not isinstance(cell, str) and is_time(cell)
        if not isinstance(cell, str) and not is_date:
            return as_number(cell, place)
        if len(str(cell)) > 2 * MAX_DIGITS:
            raise InputError(f"{place} has more than {MAX_DIGITS} digits: use a larger unit")
        text = _cleaned(str(cell))
        if not is_date and (value := _reading(text, self._mark_for(text, place))) is not None:
            return as_number(value, place)
        if is_date or _CALENDAR.fullmatch(text):
            raise InputError(f"{place} is {shown(text)}, a date or a time of day: give a number")
        raise InputError(f"{place} is {shown(text)}: give a plain number, such as 12 or 1.5")
