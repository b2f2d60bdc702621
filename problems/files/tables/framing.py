"""Where the table is in a grid: its header, its rows, and what it states of itself."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest
from typing import Any, NamedTuple

from ...core.errors import InputError, shown
from ...core.problem import Problem
from ...knapsack import KNAPSACK
from ...names import PROBLEMS, problem_named
from ..text import Note
from .cells import UNSAVED, as_text, is_empty, is_number, unsaved
from .grids import HEADER_WITHIN, MAX_COLUMNS, Grid, Row, bounded, first_cells, some_numbers
from .headers import Vocabulary, heading
from .hints import Hints

_STATEMENT = re.compile(r"\W*(\w[\w ]*?)\s*[:=][:=\s]*(-?[0-9][0-9.,]*)\s*")


class NoHeaderError(InputError):
    """No row of the grid is a header."""


class Frame(NamedTuple):
    """The table of one instance."""

    header: Row
    rows: list[Row]
    hints: Hints
    problem: Problem | None  # whose headings apply
    known: Vocabulary
    delimiter: str
    turned: bool  # its rows are the file's columns
    name: str = ""


def _top(grid: Grid) -> list[Sequence[Any]]:
    return [cells[:MAX_COLUMNS] for _, cells in grid.rows[:HEADER_WITHIN]]


def has_jobs(grid: Grid, hints: Hints) -> bool:
    """Whether a row, or the first column, heads the lengths."""
    for cells in (*_top(grid), first_cells(grid.rows[:HEADER_WITHIN])):
        keys = hints.keys_in(cells)
        hours = "d" in keys and any(heading(str(x)).name in ("hours", "minutes") for x in cells)
        if hours or "p" in keys or {"size", "value"} <= keys:
            return True
    return False


def _is_knapsack(grid: Grid, hints: Hints) -> bool:
    """Beside a value, and with no processing time, a weight is an item's size."""
    jobs, items = hints.vocabularies
    return any(
        {"size", "value"} <= items.keys_in(cells) and not {"p", "d"} & jobs.keys_in(cells)
        for cells in (*_top(grid), first_cells(grid.rows[:HEADER_WITHIN]))
    )


def _has_a_column_a_job(grid: Grid, known: Vocabulary) -> bool:
    """Whether the first column is more like a header than any row is."""

    def share(cells: Sequence[Any]) -> float:
        keys = [known.key(str(cell)) for cell in cells if not is_empty(cell)]
        plausible = {"p", "size"} & set(keys) and not any(map(is_number, cells))
        return sum(map(bool, keys)) / len(keys) if plausible and len(keys) > 1 else 0

    rows = [row for row in grid.rows[: HEADER_WITHIN + 1] if _is_wide(row)]
    down = share(first_cells(rows)) if len(grid.rows) <= HEADER_WITHIN else 0
    return down >= 0.5 and all(down > share(cells) for cells in _top(grid))


def _is_wide(row: Row) -> bool:
    return sum(not is_empty(cell) for cell in row[1][:MAX_COLUMNS]) > 1


def _header_position(grid: Grid, known: Vocabulary) -> int:
    """The first row with most known headings. A job called D, beside numbers, is no heading."""
    counts = [len(known.keys_in(cells)) for cells in _top(grid)]
    counts = [
        0 if count == 1 and any(map(is_number, cells[:3])) else count
        for count, cells in zip(counts, _top(grid), strict=True)
    ]
    if any(counts):
        return counts.index(max(counts))
    first = f"row {grid.rows[0][0]} is {shown(list(grid.rows[0][1]))}" if grid.rows else ""
    raise NoHeaderError(
        f"no header row was found ({first or 'it is empty'}): put one such as id,p,d,w "
        "above the jobs, or say what its headings mean, as in --column Dauer=p"
    )


def _check_width(rows: Sequence[Row], delimited: bool) -> None:
    width = min(len(rows[0][1]), MAX_COLUMNS) if delimited else MAX_COLUMNS
    for number, cells in (row for row in rows if len(row[1]) > width):
        for extra in (cell for cell in cells[width:] if not is_empty(cell)):
            why = (
                f"past the limit of {MAX_COLUMNS} columns: remove those that are not needed"
                if width == MAX_COLUMNS
                else "beyond the last column: "
                "if a number or a name holds the delimiter, put it in quotes"
            )
            raise InputError(f"row {number} has {shown(extra)} {why}")


def _statement(row: Row, frame: Frame) -> tuple[str, str, str] | None:
    """The label, the key and the value of a line such as "Capacity, 10" or "m = 3"."""
    match = _STATEMENT.fullmatch(":".join(as_text(x) for x in row[1] if not is_empty(x))[:200])
    key = match and frame.known.key(match[1])
    fields = frame.problem.fields if frame.problem else frame.known.fields.values()
    field = next((x for x in fields if x.key == key and x.level == "instance"), None)
    return (match[1], field.key, match[2]) if match and field else None


def _with_statements(frame: Frame, beside: list[Row], note: Note) -> Frame:
    """Takes values from the lines around the table. Other numbers there get a note."""
    rows, settings, unread = frame.rows, dict(frame.hints.settings), []
    # Below the table, a short label such as m is a job's name.
    if len(rows) > 1 and (last := _statement(rows[-1], frame)) and len(last[0]) > 6:
        rows, beside = rows[:-1], [*beside, rows[-1]]
    for row in beside:
        if (found := _statement(row, frame)) and found[1] not in settings:
            note(f"row {row[0]} gives {found[1]} = {settings.setdefault(found[1], found[2])}")
        elif found or any(map(is_number, row[1])):
            unread.append(row[0])
    if unread:
        note(f"rows with numbers outside the table are left alone: {some_numbers(unread)}")
    return frame._replace(rows=rows, hints=replace(frame.hints, settings=settings))


def _without(frame: Frame, key: str) -> tuple[Frame, list[str]]:
    """The frame without the column that is headed by this word, and that column."""
    k = list(frame.header[1]).index(key)
    rows: list[Row] = [(n, [*x[:k], *x[k + 1 :]]) for n, x in (frame.header, *frame.rows)]
    texts = ["" if k >= len(x) or is_empty(x[k]) else as_text(x[k]) for _, x in frame.rows]
    return frame._replace(header=rows[0], rows=rows[1:]), texts


def _says(frame: Frame, key: str) -> str:
    """The first cell under exactly this heading, unless the user gave it another meaning."""
    header, first = frame.header[1], frame.rows[0][1]
    free = key in header and not frame.known.key(key)
    return as_text(dict(zip(header, first, strict=False)).get(key) or "") if free else ""


def _with_own_problem(frame: Frame) -> Frame:
    """A table that `generate` wrote names its problem, and its variant or objective."""
    hints, stated = frame.hints, _says(frame, "problem")
    if stated in PROBLEMS or stated.count("|") == 2 or (stated and stated == str(hints.problem)):
        problem = hints.problem or problem_named(stated)
        hints = replace(hints, problem=problem, start=hints.start or 0)
        frame = _without(frame, "problem")[0]
        frame = frame._replace(problem=problem, known=hints.vocabulary(problem))
    elif re.fullmatch(r"\S+:\w+", stated) and hints.problem is None:
        raise InputError(f"its problem is {shown(stated)}, which only --problem can name")
    for key, allowed in frame.problem.choices.items() if frame.problem else ():
        if (chosen := _says(frame, key)) in allowed:
            frame = _without(frame, key)[0]
            hints = replace(hints, settings={key: chosen, **hints.settings})
    return frame._replace(hints=hints)


def _by_instance(frame: Frame, note: Note) -> Iterator[Frame]:
    """A column headed `instance` parts the rows of several. Each has the columns that it fills."""
    if not _says(frame, "instance"):
        yield frame
        return
    frame, names = _without(frame, "instance")
    first = {name: k for k, name in enumerate(dict.fromkeys(names))}
    if "" in first:
        raise InputError(f"row {frame.rows[names.index('')][0]} names no instance: fill it in")
    note(f"the column 'instance' parts the rows into {len(first)}; --column instance=_ joins them")
    rows = sorted(zip(names, frame.rows, strict=True), key=lambda pair: first[pair[0]])
    for name, run in groupby(rows, lambda pair: pair[0]):
        own = [row for _, row in run]
        used = {k for _, cells in own for k, cell in enumerate(cells) if not is_empty(cell)}
        header = [text * (k in used) for k, text in enumerate(frame.header[1])]
        yield frame._replace(header=(frame.header[0], header), rows=own, name=name)


def frames(grid: Grid, hints: Hints, note: Note) -> list[Frame]:
    """The grid is left empty, so that a large table's cells can be freed once they are read."""
    problem = hints.problem or (KNAPSACK if _is_knapsack(grid, hints) else None)
    known = hints.vocabularies[-1 if problem else 0]
    for text in grid.notes:
        note(text)
    if turned := _has_a_column_a_job(grid, known):
        note("read with a column for each job")
        beside = [row for row in grid.rows if not _is_wide(row)]
        rows = bounded(enumerate(zip_longest(*(x[1] for x in grid.rows if _is_wide(x))), 1))
    else:
        position = _header_position(grid, known)
        beside, rows = grid.rows[:position], grid.rows[position:]
        if len(rows) > 1 and rows[0][1][0] == "#" and len(rows[0][1]) == len(rows[1][1]) + 1:
            rows[0] = rows[0][0], rows[0][1][grid.delimiter.isspace() :]  # a header in a comment
        _check_width(rows, bool(grid.delimiter))
    header, *rows = (row for row in rows if not all(map(is_empty, row[1])))
    grid.rows.clear()
    if any(cell is UNSAVED for cell in header[1]):
        raise unsaved(f"a heading in row {header[0]}")
    if not rows:
        raise InputError(f"there are no jobs below the header in row {header[0]}: add a row a job")
    numbered = [any(re.search("[0-9=]", str(x)) for x in cells) for _, cells in rows[:2]]
    if numbered == [False, True] and not turned and header[0] > 0:
        raise InputError(
            f"row {rows[0][0]} has no numbers: if it holds units, put them in the headings, "
            "as in 'Due (h)'; otherwise remove it"
        )
    header = header[0], ["" if x is None else str(x).strip() for x in header[1][:MAX_COLUMNS]]
    frame = Frame(header, rows, hints, problem, known, grid.delimiter, turned)
    return list(map(_with_own_problem, _by_instance(_with_statements(frame, beside, note), note)))
