"""Schedules and instances as CSV and xlsx. A name that looks like a formula stays text."""

import csv
import io
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from ..problems.core.instance import Instance
from ..problems.core.job_instance import TIME_COLUMNS
from ..problems.files.tables.writing import instance_table
from .blocks import Grid, plain

_EXACT_DIGITS = 15  # all that a spreadsheet's numbers hold


def _table_of(result: Any) -> tuple[Sequence[str], Sequence[Sequence[Any]]]:
    if hasattr(result, "points"):
        from .solutions import front_grid

        grid = front_grid(result)
        return grid.headers, grid.rows
    if result.answer is None:
        return (), ()
    table = result.instance.table(result.answer)
    return table.headers, table.rows


def _text(cell: Any) -> str:
    """A cell can hold a line break, but no other control character."""
    return "\n".join(map(plain, cell.split("\n"))) if isinstance(cell, str) else plain(cell)


def _as_date(cell: Any) -> Any:
    """A workbook holds dates as such, but only to the second and without a time zone."""
    with suppress(TypeError, ValueError):
        moment = datetime.fromisoformat(cell)
        if not (moment.tzinfo or moment.microsecond) and "-" in cell and moment.year > 1900:
            return moment if ":" in cell else moment.date()
    return cell


def _distinct_names(results: Sequence[Any]) -> Iterator[str]:
    seen = Counter[str]()
    for name in (result.instance.name for result in results):
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"


def schedules(results: Sequence[Any]) -> Grid:
    """One table for all results; with several, a first column names the instance.

    A result without a schedule has one row, which gives its status in a last column.
    """
    tables = [_table_of(result) for result in results]
    headers = list({name: None for names, _ in tables for name in names}) or ["job", "start", "end"]
    with_status = not all(part for _, part in tables)
    rows = [
        [
            *[name] * (len(results) > 1),
            *map(dict(zip(names, row, strict=False)).get, headers),
            *[result.status] * with_status,
        ]
        for result, name, (names, part) in zip(
            results, _distinct_names(results), tables, strict=True
        )
        for row in part or [()]
    ]
    return Grid([*["instance"] * (len(results) > 1), *headers, *["status"] * with_status], rows)


def _csv(grid: Grid) -> bytes:
    def cell(value: Any) -> str:
        text = _text(value)
        return (
            "'" * (isinstance(value, str) and text.lstrip().startswith(("=", "+", "-", "@"))) + text
        )

    stream = io.StringIO()
    csv.writer(stream).writerows(map(cell, row) for row in (grid.headers, *grid.rows))
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _xlsx(sheets: Mapping[str, Grid]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook, stream, bold = Workbook(write_only=True), io.BytesIO(), Font(bold=True)

    def cell(sheet: Any, value: Any, header: bool = False) -> Any:
        if isinstance(value, date | None) or (
            isinstance(value, int | Decimal) and len(plain(value).lstrip("-0.")) <= _EXACT_DIGITS
        ):
            return value
        written = WriteOnlyCell(sheet, _text(value))
        written.data_type = "s"
        if header:
            written.font = bold
        return written

    for title, grid in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.freeze_panes = "A2"
        for k, column in enumerate(zip(grid.headers, *grid.rows[:100], strict=True), 1):
            longest = max(len(plain(value)) for value in column)  # a narrow date shows as ####
            sheet.column_dimensions[get_column_letter(k)].width = min(max(longest + 2, 9), 40)
        sheet.append([cell(sheet, name, header=True) for name in grid.headers])
        for row in grid.rows:
            sheet.append([cell(sheet, value) for value in row])
    workbook.save(stream)
    return stream.getvalue()


def as_csv(results: Sequence[Any]) -> bytes:
    return _csv(schedules(results))


def as_xlsx(results: Sequence[Any]) -> bytes:
    facts = ("name", "problem", "method", "status", "value", "bound", "jobs")
    summary = [[*map(x.to_json().get, facts), "; ".join(x.instance.notes)] for x in results]
    grid = schedules(results)
    if any(result.instance.units.calendar for result in results):
        dated = [name in TIME_COLUMNS for name in grid.headers]
        rows = [[_as_date(x) if dated[k] else x for k, x in enumerate(row)] for row in grid.rows]
        grid = Grid(grid.headers, rows)
    return _xlsx({"schedule": grid, "summary": Grid((*facts, "notes"), summary)})


def instances_as(form: str, instances: Sequence[Instance]) -> bytes:
    """`form` is csv or xlsx."""
    table = instance_table(instances)
    grid = Grid(table.headers, table.rows)
    return _csv(grid) if form == "csv" else _xlsx({"jobs": grid})
