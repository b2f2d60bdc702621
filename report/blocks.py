"""The parts of a report. The terminal and the page each show them in their own way."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Control characters and direction overrides could disguise a name, or break an XML file.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Headline:
    status: str  # a verdict, or a status of solve
    text: str


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    quiet: bool = False


@dataclass(frozen=True)
class Grid:
    headers: Sequence[str]
    rows: Sequence[Sequence[Any]]
    title: str = ""

    def is_numeric(self, column: int) -> bool:
        texts = (plain(row[column]) for row in self.rows)
        return self.headers[column] != "job" and all(
            re.match(r"$|-?\d[\d,./%]*( |$)|∞", x) for x in texts
        )


@dataclass(frozen=True)
class SideBySide:
    grids: Sequence[Grid]


@dataclass(frozen=True)
class Chart:
    """Only the page draws it. `draw` returns a Matplotlib figure."""

    draw: Callable[[], Any]
    caption: str


Block = Headline | Heading | Paragraph | Grid | SideBySide | Chart


def plain(cell: Any) -> str:
    """Any cell as text that shows what it is."""
    if cell is None:
        return ""
    text = f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def decimals(number: Fraction, places: int = 3) -> str:
    whole, part = divmod(round(number * 10**places), 10**places)
    return f"{whole}.{part:0{places}}"


def ratio_text(ratio: Fraction | None, unbounded: bool = False) -> str:
    if unbounded or ratio is None:
        return "∞" * unbounded
    # Rounded up, so that an inexact answer never reads as 1.000.
    return "1" if ratio == 1 else decimals(Fraction(-(-ratio * 1000 // 1), 1000))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)
