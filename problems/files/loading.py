"""The way in: from a file, or from data in memory, to instances."""

import gc
import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from ..core.document import suggestion
from ..core.errors import InputError, shown, within
from ..core.instance import Instance
from ..core.problem import Problem
from ..names import instance_from, problem_named
from ..own.choosing import chosen_problem
from . import json_documents, published
from .formats import PUBLISHED_AS, format_of, has_words, is_plainly_knapsack
from .tables.hints import Hints
from .text import Note, decoded, read_bytes

FORMATS = ("json", "jsonl", "csv", "tsv", "xlsx", *published.FORMATS)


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
            json_documents.refuse_other_shapes(document)
            instance = instance_from(document, problem)
        default = stem if len(found) == 1 else f"{stem}-{number}"
        instances.append(instance if instance.name else replace(instance, name=default))
    return instances


def _from_published(
    format: str, guessed: bool, text: str, path: Path, name: str, hints: Hints, note: Note
) -> list[Instance]:
    """Bare numbers are taken for a published layout only if they fit it convincingly."""
    from .tables.headerless import no_header

    problem, settings = hints.problem, dict(hints.settings)
    bare = guessed and not has_words(text)
    otherwise = f"If it is in the published layout {format}, give --format {format}"
    knapsack = format == "pisinger" and str(problem) != "knapsack"
    if bare and knapsack and not is_plainly_knapsack(text, path):
        raise no_header(text, problem, otherwise)
    try:
        found = published.documents(format, text, path, name, problem, settings, note)
    except InputError as error:
        if not bare:
            raise
        why = otherwise if format == "orlib-wt" else f"As {format}, {error}"
        raise no_header(text, problem, why) from None
    if bare:
        note(f"read as {format}: {PUBLISHED_AS[format]}; if that is wrong, give --layout")
    return _from_documents(found, name, problem, settings, note)


@contextmanager
def _without_collections() -> Iterator[None]:
    """Rows form no cycles, but the collector would walk a million of them again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _read(
    path: str | os.PathLike[str],
    format: str | None,
    layout: str | None,
    encoding: str | None,
    hints: Hints,
    note: Note,
) -> list[Instance]:
    name = "stdin" if os.fspath(path) == "-" else Path(path).stem.encode(errors="replace").decode()
    data, guessed = read_bytes(path), format is None
    if format == "xlsx" or (guessed and is_workbook(data)):
        if layout:
            raise InputError("--layout describes a text: give a workbook a header row instead")
        from .tables.reading import from_workbook

        return from_workbook(data, hints, name)
    if not (text := decoded(data, encoding, note)).strip():
        return []
    if layout:
        from .tables.reading import from_layout

        return from_layout(text, layout, hints, name)
    if (format := format or format_of(text, Path(path))) in ("csv", "tsv"):
        from .tables.reading import from_text

        return from_text(text, hints, name)
    if hints.columns or hints.start or hints.unit:
        note("--column, --start and --unit apply to tables, and this is none")
    if format in published.FORMATS:
        return _from_published(format, guessed, text, Path(path), name, hints, note)
    found = json_documents.documents(text)
    return _from_documents(found, name, hints.problem, hints.settings, note)


def load(
    path: str | os.PathLike[str],
    *,
    problem: Problem | str | None = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    layout: str | None = None,
    start: str | date | int | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    note: Note | None = None,
) -> list[Instance]:
    """Read every instance in a file: JSON, a table of jobs, or a published benchmark.

    Parameters
    ----------
    path
        The file; `-` is standard input.
    problem
        A name, a three-field notation, `file.py:name`, or a problem. By default it is the one that
        the file names, or the simplest that has all of a table's columns.
    format
        json, jsonl, csv, tsv, xlsx, orlib-wt, orlib-sch or pisinger. By default it is recognised
        from the content.
    settings
        Keys that the file lacks, or that override a JSON file's, such as `{"m": 3}`.
    columns
        What a table's headings mean, such as `{"Priority": "w"}`. The key `"_"` ignores a column.
    layout
        The lines of a file that has no header, such as `"n; p w d"`.
    start
        When the schedule starts, for a table with calendar dates. Results then come as dates.
        0 says that numbers which look like dates, such as 20260305, are plain numbers.
    unit
        seconds, minutes, hours, days or weeks: that of the plain numbers beside dates, if no
        heading states it.
    encoding
        The text's encoding. By default it is recognised, or guessed with a note.
    decimal
        The decimal mark, "." or ",", where the cells leave it open.
    note
        Called with each remark on how the file was read. The instances keep these as `notes`.

    Returns
    -------
    list of Instance
        In the order of the file; never empty.

    Raises
    ------
    InputError
        If the file is wrong or ambiguous, or holds a constraint that would be lost. The message
        names the place, the value and the remedy.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "jobs.csv")
    ...     _ = path.write_text("Job,Ready,Duration,Due,Rank\\nA,5,2,6,3\\nB,0,3,9,1\\n")
    ...     (jobs,) = load(path, columns={"Rank": "w"})
    >>> jobs.problem, jobs.r, jobs.w
    ('1|r_j|sum w_j U_j', (5, 0), (3, 1))
    """
    label, values, notes = file_label(path), dict(settings or {}), list[str]()
    if format is not None and format not in FORMATS:
        raise InputError(f"format is {shown(format)}: {suggestion(format, FORMATS)}")
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is {shown(decimal)}: give . or ,")
    problem = values.pop("problem", problem)
    problem = None if problem is None else chosen_problem(problem)
    hints = Hints(problem, values, columns or {}, decimal, start, unit)

    def tell(text: str) -> None:
        if note:
            note(f"{label}: {text}")

    def remark(text: str) -> None:
        notes.append(text)
        tell(text)

    with within(label), _without_collections():
        if not (instances := _read(path, format, layout, encoding, hints, remark)):
            raise InputError("it holds no instance: give a JSON object, or a table of jobs")
    counts = Counter(text for instance in instances for text in dict.fromkeys(instance.notes))
    for text in (text for text, count in counts.items() if count == len(instances)):
        tell(text)
    for instance in instances:
        for text in (text for text in instance.notes if counts[text] < len(instances)):
            tell(f"{instance.name}: {text}")
    return [x.with_notes([*notes, *x.notes]) for x in instances] if notes else instances


def from_json(document: Mapping[str, Any], problem: Problem | str | None = None) -> Instance:
    """Read an instance from a parsed JSON object.

    Parameters
    ----------
    document
        What `Instance.to_json` gives. Decimals are scaled exactly.
    problem
        As in `load`. It overrides the document's own `problem`.

    Returns
    -------
    Instance

    Examples
    --------
    >>> from_json({"problem": "P2||Cmax", "jobs": [{"p": 3}, {"p": 4}]}).p
    (3, 4)
    """
    return instance_from(document, None if problem is None else chosen_problem(problem))


def from_table(
    table: Any,
    problem: Problem | str | None = None,
    *,
    columns: Sequence[str] | Mapping[str, str] | None = None,
    start: str | date | int | None = None,
    unit: str | None = None,
    **settings: Any,
) -> Instance:
    """Read an instance from a table in memory. Its headings are read as in a file.

    Parameters
    ----------
    table
        A DataFrame, a dict of columns, a list of dicts, or rows: lists or NumPy arrays.
    problem, start, unit
        As in `load`.
    columns
        For rows, their headings. For a table that has headings, what they mean, as in `load`.
    **settings
        Other keys of the instance, such as `m=2`.

    Returns
    -------
    Instance
        Its `notes` say what was guessed, and which columns were left alone.

    Examples
    --------
    >>> from_table({"Duration": [3, 2], "Rank": [1, 5]}, columns={"Rank": "w"}, m=2).problem
    'P||sum w_j C_j'
    """
    from .tables.reading import from_memory

    meanings = columns if isinstance(columns, Mapping) else {}
    try:
        headings, rows = _rows_of(table, None if isinstance(columns, Mapping) else columns)
    except (TypeError, ValueError, AttributeError):
        raise InputError(
            f"the table is {shown(table)}: give a DataFrame, a dict of equally long columns, "
            "a list of dicts, or rows together with columns=[…]"
        ) from None
    chosen = None if problem is None else chosen_problem(problem)
    return from_memory(headings, rows, Hints(chosen, settings, meanings, None, start, unit))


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
