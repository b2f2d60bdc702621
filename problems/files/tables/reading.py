"""The instances in tables, whatever the tables came in."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ...core.document import MAX_JOBS
from ...core.errors import InputError, shown, within
from ...core.instance import Instance
from .cells import is_number
from .framing import NoHeaderError, frames, has_jobs
from .grids import Grid, delimited
from .headerless import laid_out, no_header
from .hints import Hints
from .job_table import JobTable
from .workbooks import sheets


def _instances(
    grid: Grid, hints: Hints, name: str, shared: Sequence[str] = ()
) -> Iterator[Instance]:
    notes = list(shared)
    for frame in frames(grid, hints, notes.append):
        own = list(notes)
        yield JobTable(frame, own.append).instance(frame.name or name).with_notes(own)


def from_text(text: str, hints: Hints, name: str) -> list[Instance]:
    try:
        return list(_instances(delimited(text, hints.keys_in), hints, name))
    except NoHeaderError:
        if not any(map(is_number, re.split(r"[\s,;|]", text[:1000].strip().partition("\n")[0]))):
            raise  # its first line may be a header in words that we do not know
        raise no_header(text, hints.problem, "Or add a header, such as id,p,d,w") from None


def from_layout(text: str, layout: str, hints: Hints, name: str) -> list[Instance]:
    found = list(laid_out(text, layout, hints))
    return [
        instance
        for number, (grid, own) in enumerate(found, 1)
        for instance in _instances(grid, own, name if len(found) == 1 else f"{name}-{number}")
    ]


def from_workbook(data: bytes, hints: Hints, name: str) -> list[Instance]:
    """An instance for each sheet that has a table of jobs."""
    grids, hidden = sheets(data)
    tables = [grid for grid in grids if has_jobs(grid, hints)] or grids[:1]
    others = ", ".join(shown(x.name) for x in grids if x.rows and all(x is not y for y in tables))
    notes = [f"sheets without a table of jobs were left alone: {others}"] * bool(others)
    notes += [f"hidden sheets were left alone: {', '.join(map(shown, hidden))}"] * bool(hidden)
    instances: list[Instance] = []
    for grid in tables:
        with within(f"sheet {shown(grid.name)}"):
            own = name if len(tables) == 1 else f"{name}-{grid.name}"
            instances += _instances(grid, hints, own, notes)
    return instances


def from_memory(headings: Sequence[Any], rows: Sequence[Any], hints: Hints) -> Instance:
    """Rows are numbered from 0, as in Python."""
    if len(rows) > MAX_JOBS:
        raise InputError(f"the table has more than the limit of {MAX_JOBS:,} jobs: split it")
    try:
        found = list(
            _instances(Grid([(-1, list(map(str, headings))), *enumerate(rows)]), hints, "")
        )
    except InputError as error:
        raise InputError(str(error).replace("row -1", "the headings")) from None
    if len(found) > 1:
        raise InputError(f"the column 'instance' names {len(found)} instances: give one at a time")
    return found[0]
