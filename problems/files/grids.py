"""Rows of cells, from delimited text or from a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from ..core.document import MAX_JOBS
from ..core.errors import InputError
from .headers import keys_in

HEADER_WITHIN = 50  # rows
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 400 * 2**20

Row = tuple[int, Sequence[Any]]


class Grid(NamedTuple):
    rows: list[Row]  # each with its number in the file
    name: str = ""  # of the sheet
    delimiter: str = ""


def _bounded(rows: Iterable[Row]) -> list[Row]:
    kept = []
    for number, cells in rows:
        if any(cell not in (None, "") for cell in cells):
            kept.append((number, cells))
        if len(kept) > MAX_JOBS + HEADER_WITHIN:
            raise InputError(f"it has more than the limit of {MAX_JOBS:,} jobs: split it")
    return kept


def _split(text: str, delimiter: str, first_line: int) -> Iterator[Row]:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    # Skipping spaces lets `a, "b"` be quoted; tabs are never skipped.
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            yield first_line + line, cells
            line = reader.line_num
    except csv.Error as error:
        raise InputError(
            f"row {first_line + line}: {error}: look for a quote that is not closed"
        ) from None


def delimited(text: str, known: Callable[[Sequence[str]], set[str]] = keys_in) -> Grid:
    """The delimiter is that of a `sep=` line, or else the one that shows most known headings."""
    if stated := re.match(r'"?sep=([^"\n])"?[^\S\n]*[,;]*\n', text, re.IGNORECASE):
        return Grid(_bounded(_split(text[stated.end() :], stated[1], 2)), delimiter=stated[1])
    if text.count("\n") > 2 * MAX_JOBS + HEADER_WITHIN:
        raise InputError(f"it has more than the limit of {MAX_JOBS:,} jobs: split it")

    def headings(delimiter: str) -> int:
        rows = islice(_split(text[:20_000], delimiter, 1), HEADER_WITHIN)
        return max((len(known(cells[:MAX_COLUMNS])) for _, cells in rows), default=0)

    delimiter = max(",;\t| ", key=headings)
    return Grid(_bounded(_split(text, delimiter, 1)), delimiter=delimiter)


def _as_shown(cell: Any) -> Any:
    """A spreadsheet keeps 15 digits; what a float has beyond them is noise."""
    return Decimal(f"{cell:.15g}") if isinstance(cell, float) else cell


def sheets(data: bytes) -> list[Grid]:
    """The visible sheets of an xlsx workbook. A formula counts as its stored value."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    "it unpacks to more than the limit of "
                    f"{MAX_UNPACKED_BYTES // 2**20} MB: split it"
                )
        grids = []
        with warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True
            ).worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # some writers misstate them
                    rows = islice(enumerate(sheet.iter_rows(values_only=True), 1), 2**20)
                    grids.append(
                        Grid(
                            _bounded((k, list(map(_as_shown, x[:MAX_COLUMNS]))) for k, x in rows),
                            sheet.title,
                        )
                    )
        return grids
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in any of a dozen ways
        raise InputError(
            f"it is no xlsx workbook that can be read ({type(error).__name__}): "
            "save it again as xlsx or CSV"
        ) from None
