"""Rows of cells from an xlsx workbook."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, product
from typing import Any, NamedTuple

from ...core.errors import InputError
from .cells import UNSAVED, is_number
from .grids import MAX_COLUMNS, Grid, Row, bounded, some_numbers

MAX_UNPACKED_BYTES = 400 * 2**20
_MAX_CELLS = 50_000_000

# openpyxl tells of these only if it holds the whole sheet as objects, at ten times the memory.
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
    rb"(?:<(?:\w+:)?v>([^<]*))?"
)
_HIDDEN = re.compile(rb'<(?:\w+:)?row\s([^<>]*\bhidden="(?:1|true)"[^<>]*)>')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s+ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_PLACE = re.compile(rb'\br="([A-Z]{0,3})(\d{1,7})"')


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def _as_shown(cell: Any) -> Any:
    """A spreadsheet keeps 15 digits; what a float has beyond them is noise."""
    return Decimal(f"{cell:.15g}") if isinstance(cell, float) else cell


def _unsaved(xml: bytes, never_calculated: bool) -> dict[int, list[int]]:
    """By row, the formulas with no stored value. Some writers store 0 for every formula."""
    formulas = _FORMULA.findall(xml) if re.search(rb"[<:]f[ >]", xml) else []
    zeros = never_calculated and all(value in (b"", b"0") for _, value in formulas)
    found: dict[int, list[int]] = {}
    for attributes, value in formulas:
        missing = zeros or (not value and b't="str"' not in attributes)
        if missing and (place := _PLACE.search(attributes)):
            found.setdefault(int(place[2]), []).append(_column(place[1]))
    return found


class _Marks(NamedTuple):
    """What a sheet says beside its values."""

    unsaved: dict[int, list[int]]
    merged: list[Any]
    hidden: set[int]


def _marks(xml: bytes, never_calculated: bool) -> _Marks:
    tags = _HIDDEN.findall(xml) if b"hidden=" in xml else []
    hidden = {int(place[2]) for tag in tags if (place := _PLACE.search(tag))}
    merged = _MERGED.findall(xml) if b"mergeCell" in xml else []
    return _Marks(_unsaved(xml, never_calculated), merged, hidden)


def _put(cells: Any, column: int, value: Any) -> None:
    cells += [None] * (column + 1 - len(cells))
    cells[column] = value


def _rows(sheet: Any, unsaved: dict[int, list[int]]) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers misstate them
    count = 0
    for number, values in islice(enumerate(sheet.iter_rows(values_only=True), 1), 2**20):
        if (count := count + len(values)) > _MAX_CELLS:
            raise InputError(f"a sheet has more than the limit of {_MAX_CELLS:,} cells: split it")
        cells = list(map(_as_shown, values))
        for column in unsaved.get(number, ()):
            _put(cells, column, UNSAVED)
        while cells and cells[-1] is None:
            cells.pop()
        yield number, cells


def _fill_merged(rows: list[Row], merged: list[Any]) -> list[str]:
    """Sideways only a number is copied, since a text there is a title or a heading."""
    numbers, filled = [number for number, _ in rows], 0
    for left, first, right, last in merged:
        column, top = _column(left), bisect_left(numbers, int(first))
        if numbers[top : top + 1] != [int(first)] or column >= len(rows[top][1]):
            continue
        value = rows[top][1][column]
        width = min(_column(right) - column + 1, MAX_COLUMNS) if is_number(value) else 1
        places = list(product(rows[top : bisect_right(numbers, int(last))], range(width)))[1:]
        if (filled := filled + len(places)) > _MAX_CELLS:
            raise InputError(f"a sheet has more than the limit of {_MAX_CELLS:,} cells: split it")
        for (_, cells), step in places:
            _put(cells, column + step, value)
    return ["a merged cell counts for each of the cells that it covers"] * bool(filled)


def _hidden(rows: list[Row], hidden: set[int]) -> list[str]:
    read = some_numbers([number for number, _ in rows if number in hidden])
    return [f"hidden rows are read too ({read}): delete those that are no jobs"] * bool(read)


def sheets(data: bytes) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the others. A formula counts as its stored value."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    "it unpacks to more than the limit of "
                    f"{MAX_UNPACKED_BYTES // 2**20} MB: split it"
                )
            book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            never_calculated = any(
                b'fullCalcOnLoad="1"' in archive.read(name)
                for name in archive.namelist()
                if name.endswith("workbook.xml")
            )
            grids = []
            for sheet in (x for x in book.worksheets if x.sheet_state == "visible"):
                marks = _marks(archive.read(sheet._worksheet_path), never_calculated)
                rows = bounded(_rows(sheet, marks.unsaved))
                notes = (*_fill_merged(rows, marks.merged), *_hidden(rows, marks.hidden))
                grids.append(Grid(rows, sheet.title, notes=notes))
        return grids, [x.title for x in book.worksheets if x.sheet_state != "visible"]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in any of a dozen ways
        raise InputError(
            f"it is no xlsx workbook that can be read ({type(error).__name__}): "
            "save it again as xlsx or CSV"
        ) from None
