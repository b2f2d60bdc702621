"""The way in: from a file, or from data in memory, to instances."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..core.document import MAX_JOBS, suggestion
from ..core.errors import InputError, shown
from ..core.instance import Instance
from ..core.problem import Problem
from ..names import instance_from, problem_named
from ..own.choosing import chosen_problem
from . import json_documents, published
from .text import Note, decoded, read_bytes

if TYPE_CHECKING:
    from .grids import Grid

FORMATS = ("json", "jsonl", "csv", "tsv", "xlsx", *published.FORMATS)


@contextmanager
def within(place: object) -> Iterator[None]:
    """Puts a place in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def file_label(path: str | os.PathLike[str]) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or a protected Excel file: save it as xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


def _from_documents(
    found: list[tuple[str, Any]],
    stem: str,
    problem: Problem | None,
    settings: Mapping[str, Any],
    note: Note,
) -> list[Instance]:
    """A named problem picks its instances from a mixed file; otherwise it overrides the file's."""

    def stated(document: Any) -> Any:
        name = document.get("problem") if isinstance(document, dict) else None
        try:
            return problem if name is None or name == str(problem) else problem_named(name)
        except InputError:
            return name

    numbered = list(enumerate(found, 1))
    if problem and 0 < len(own := [x for x in numbered if stated(x[1][1]) == problem]) < len(found):
        note(f"{len(found) - len(own)} instances of other problems were left out")
        numbered = own
    instances = []
    for number, (place, document) in numbered:
        if isinstance(document, dict):
            changed = any(document.get(key) != x for key, x in settings.items())
            if changed or (problem and stated(document) != problem):
                document.pop("optimum", None)  # it was another instance's
            document |= settings
        with within(place):
            instance = instance_from(document, problem)
        default = stem if len(found) == 1 else f"{stem}-{number}"
        instances.append(instance if instance.name else replace(instance, name=default))
    return instances


def _from_grids(
    grids: Sequence["Grid"],
    stem: str,
    problem: Problem | None,
    settings: Mapping[str, Any],
    decimal: str | None,
    note: Note,
) -> list[Instance]:
    from .headers import keys_in
    from .job_table import JobTable, header_position

    def has_jobs(grid: "Grid") -> bool:
        position = header_position(grid)
        return position is not None and "p" in keys_in(grid.rows[position][1])

    tables = [grid for grid in grids if has_jobs(grid)] or grids[:1]
    if others := [shown(grid.name) for grid in grids if grid.rows and grid not in tables]:
        note(f"sheets without a table of jobs were left alone: {', '.join(others)}")
    instances = []
    for grid in tables:
        with within(grid.name and f"sheet {shown(grid.name)}"):
            name = stem if len(tables) == 1 else f"{stem}-{grid.name}"
            instances.append(JobTable(grid, decimal, note).instance(problem, settings, name))
    return instances


def load(
    path: str | os.PathLike[str],
    *,
    problem: Problem | str | None = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    note: Note | None = None,
) -> list[Instance]:
    """Every instance in a file; `-` is standard input. The format is recognised from the content.

    `settings` gives or overrides keys of the instance, such as {"d1": 10}. `decimal` is "." or
    ",". `note` receives each remark on how the file was read.
    """
    label, values = file_label(path), dict(settings or {})
    if format is not None and format not in FORMATS:
        raise InputError(f"format is {shown(format)}: {suggestion(format, FORMATS)}")
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is {shown(decimal)}: give . or ,")
    problem = values.pop("problem", problem)
    problem = None if problem is None else chosen_problem(problem)
    stem = "stdin" if os.fspath(path) == "-" else Path(path).stem.encode(errors="replace").decode()

    def remark(text: str) -> None:
        if note:
            note(f"{label}: {text}")

    with within(label):
        data = read_bytes(path)
        if format == "xlsx" or (format is None and is_workbook(data)):
            from .grids import sheets

            instances = _from_grids(sheets(data), stem, problem, values, decimal, remark)
        elif not (text := decoded(data, encoding, remark)).strip():
            instances = []
        elif (format := format or _format_of(text, Path(path))) in ("csv", "tsv"):
            from .grids import delimited

            instances = _from_grids([delimited(text)], stem, problem, values, decimal, remark)
        else:
            if format in published.FORMATS:
                found = published.documents(format, text, Path(path), stem, problem, values, remark)
            else:
                found = json_documents.documents(text)
            instances = _from_documents(found, stem, problem, values, remark)
        if not instances:
            raise InputError("it holds no instance: give a JSON object, or a table of jobs")
    return instances


def _format_of(text: str, path: Path) -> str:
    start, suffix = text[:2000].lstrip()[:1], path.suffix.lower()
    if (
        suffix in (".json", ".jsonl")
        or start == "{"
        or (start == "[" and suffix not in (".csv", ".tsv"))
    ):
        return "json"
    return published.layout_of(text) or "csv"


def from_json(document: Mapping[str, Any], problem: Problem | str | None = None) -> Instance:
    """The instance that a parsed JSON object describes, of `problem` if that is given."""
    return instance_from(document, None if problem is None else chosen_problem(problem))


def from_table(
    table: Any,
    problem: Problem | str | None = None,
    *,
    columns: Sequence[str] | None = None,
    **settings: Any,
) -> Instance:
    """An instance from a DataFrame, a dict of columns, a list of dicts, or rows with `columns`.

    Rows and columns may be lists or NumPy arrays. Headings are read as in a file. Other keys of
    the instance, such as `d1=10`, are given by name.
    """
    from .grids import Grid
    from .job_table import JobTable

    try:
        headings, rows = _rows_of(table, columns)
    except (TypeError, ValueError, AttributeError):
        raise InputError(
            f"the table is {shown(table)}: give a DataFrame, a dict of equally long columns, "
            "a list of dicts, or rows together with columns=[…]"
        ) from None
    if len(rows) > MAX_JOBS:
        raise InputError(f"the table has more than the limit of {MAX_JOBS:,} jobs: split it")
    chosen = None if problem is None else chosen_problem(problem)
    grid = Grid([(-1, list(map(str, headings))), *enumerate(rows)])
    try:
        return JobTable(grid, None, lambda text: None).instance(chosen, settings, "")
    except InputError as error:
        raise InputError(str(error).replace("row -1", "the headings")) from None


def _rows_of(table: Any, columns: Sequence[str] | None) -> tuple[Sequence[Any], list[Any]]:
    if names := getattr(getattr(table, "dtype", None), "names", None):
        return names, table.tolist()
    if hasattr(table, "columns"):
        return list(table.columns), list(table.itertuples(index=False, name=None))
    if isinstance(table, Mapping):
        return list(table), list(zip(*table.values(), strict=True))
    rows = list(table)
    if columns is None:
        headings = list({key: None for row in rows for key in row.keys()})  # noqa: SIM118
        return headings, [[row.get(key) for key in headings] for row in rows]
    return columns, [[cell for cell, _ in zip(row, columns, strict=True)] for row in rows]
