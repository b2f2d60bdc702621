"""Schedules as CSV and xlsx. A name that looks like a formula stays text."""

import csv
import io
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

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


def schedules(results: Sequence[Any]) -> Grid:
    """One table for all results; with several, a first column names the instance."""
    tables = [_table_of(result) for result in results]
    headers = list({name: None for names, _ in tables for name in names}) or ["job", "start", "end"]
    rows = [
        [
            *[result.instance.name] * (len(results) > 1),
            *map(dict(zip(names, row, strict=True)).get, headers),
        ]
        for result, (names, part) in zip(results, tables, strict=True)
        for row in part
    ]
    return Grid([*["instance"] * (len(results) > 1), *headers], rows)


def as_csv(results: Sequence[Any]) -> bytes:
    def cell(value: Any) -> str:
        text = plain(value)
        return (
            "'" * (isinstance(value, str) and text.lstrip().startswith(("=", "+", "-", "@"))) + text
        )

    grid, stream = schedules(results), io.StringIO()
    csv.writer(stream).writerows(map(cell, row) for row in (grid.headers, *grid.rows))
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def as_xlsx(results: Sequence[Any]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    facts = ("name", "problem", "method", "status", "value", "bound")
    summary = Grid(facts, [[*map(result.to_json().get, facts)] for result in results])
    workbook, stream, bold = Workbook(write_only=True), io.BytesIO(), Font(bold=True)

    def cell(sheet: Any, value: Any, header: bool = False) -> Any:
        if value is None or (
            isinstance(value, int | Decimal) and len(plain(value).lstrip("-0.")) <= _EXACT_DIGITS
        ):
            return value
        written = WriteOnlyCell(sheet, plain(value))
        written.data_type = "s"
        if header:
            written.font = bold
        return written

    for title, grid in (("schedule", schedules(results)), ("summary", summary)):
        sheet = workbook.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.append([cell(sheet, name, header=True) for name in grid.headers])
        for row in grid.rows:
            sheet.append([cell(sheet, value) for value in row])
    workbook.save(stream)
    return stream.getvalue()
