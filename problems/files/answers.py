"""Answers made elsewhere: JSON, a table of jobs in their order, or a bare list."""

import os
import re
from collections.abc import Sequence
from itertools import chain, groupby
from typing import Any

from ..core.document import as_number, scaled, suggestion
from ..core.errors import InputError, shown
from ..core.instance import Instance
from ..core.solution import Solution
from . import json_documents
from .cells import is_empty
from .grids import Grid, delimited, sheets
from .headers import heading
from .loading import file_label, is_workbook, within
from .text import decoded, read_bytes


class _Names:
    def __init__(self, instance: Instance) -> None:
        self.positions = {instance.label(job): job for job in range(instance.size)}

    def position(self, name: Any, place: str) -> int:
        """A spreadsheet that we wrote has a quote before a name that looks like a formula."""
        text = str(name).strip()
        for form in (text, text.removeprefix("'")):
            if form in self.positions:
                return self.positions[form]
        raise InputError(
            f"{place} is {shown(text)}, which is no job: {suggestion(text, self.positions)}"
        )

    def listed(self, entries: Any, place: str, nested: bool) -> list[Any]:
        """Numbers are positions from 0, and texts are ids."""
        if not isinstance(entries, list):
            raise InputError(f"{place} is {shown(entries)}: give a list")
        if nested:
            return [self.listed(x, f"{place}[{k}]", False) for k, x in enumerate(entries)]
        return [
            self.position(x, f"{place}[{k}]")
            if isinstance(x, str)
            else scaled(as_number(x, f"{place}[{k}]"), 0, place)
            for k, x in enumerate(entries)
        ]


def _from_json(value: Any, instance: Instance) -> Solution:
    key = instance.answer_key
    document = value if isinstance(value, dict) else {key: value}
    if document.get("status") == "infeasible" or value is None:
        return Solution(infeasible=True)
    if document.get(key) is None:
        raise InputError(f"the answer has no {key!r}: give a list, or an object with that key")
    stated, places = document.get("value"), instance.units.places(instance.value_dimension)
    return Solution(
        _Names(instance).listed(document[key], key, key == "batches"),
        None if stated is None else scaled(as_number(stated, "value"), places, "value"),
    )


def _column_names(cells: Sequence[Any]) -> list[str]:
    return [heading(str(cell)).key or heading(str(cell)).name for cell in cells]


def _from_grid(grid: Grid, instances: Sequence[Instance]) -> list[Solution]:
    """The rows are in running order, as `solve -o` writes them."""
    names = _column_names(grid.rows[0][1]) if grid.rows else []
    rows = [(number, dict(zip(names, cells, strict=False))) for number, cells in grid.rows[1:]]
    parts = [list(part) for _, part in groupby(rows, lambda row: row[1].get("instance"))]
    solutions = []
    for instance, part in zip(instances, _one_each(parts, instances), strict=True):
        needed = {"sequence": ["id"], "batches": ["id", "batch"], "allocation": ["units"]}[
            instance.answer_key
        ]
        for number, row in part:
            if empty := [name for name in needed if is_empty(row.get(name))]:
                raise InputError(
                    f"row {number} has no {empty[0].replace('id', 'job')}: add that column"
                )
        if instance.answer_key == "allocation":
            amounts = ",".join(str(row["units"]) for _, row in part)
            solutions.append(_from_json(next(json_documents.values(f"[{amounts}]"))[1], instance))
            continue
        lookup = _Names(instance)
        jobs = [
            (row.get("batch"), lookup.position(row["id"], f"row {number}")) for number, row in part
        ]
        batches = [[job for _, job in batch] for _, batch in groupby(jobs, lambda pair: pair[0])]
        solutions.append(Solution(batches if "batch" in needed else [job for _, job in jobs]))
    return solutions


def _one_each(answers: list[Any], instances: Sequence[Instance]) -> list[Any]:
    if len(answers) != len(instances):
        raise InputError(
            f"it has {len(answers)} answers for {len(instances)} "
            "instances: give one for each, in order"
        )
    return answers


def load_answers(path: str | os.PathLike[str], instances: Sequence[Instance]) -> list[Solution]:
    with within(file_label(path)):
        data = read_bytes(path)
        if is_workbook(data):
            return _from_grid(next(iter(sheets(data)), Grid([])), instances)
        text = decoded(data, None, lambda remark: None).strip()
        if text.startswith(("{", "[", "null")):
            found = _one_each([value for _, value in json_documents.values(text)], instances)
            return [_from_json(*pair) for pair in zip(found, instances, strict=True)]
        grid = delimited(text, lambda cells: set(_column_names(cells)) & {"id", "batch", "units"})
        if grid.rows and {"id", "units"} & set(_column_names(grid.rows[0][1])):
            return _from_grid(grid, instances)
        _one_each([text], instances)
        instance = instances[0]
        numbers = not instance.ids or not set(re.split(r"[\s,;|]+", text)) <= set(instance.ids)
        parts = [
            [
                int(x) if numbers and re.fullmatch("[0-9]{1,18}", x) else x
                for x in re.findall(r"[^\s,;]+", part)
            ]
            for part in text.split("|")
        ]
        return [
            _from_json(parts if instance.answer_key == "batches" else list(chain(*parts)), instance)
        ]
