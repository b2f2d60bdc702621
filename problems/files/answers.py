"""Answers made elsewhere: JSON, a table of jobs in their order, or a bare list."""

import os
import re
from collections.abc import Sequence
from itertools import chain, groupby
from typing import Any

from ..core.answers import Timed
from ..core.document import as_number, as_value, scaled, suggestion
from ..core.errors import InputError, shown, within
from ..core.instance import Instance
from ..core.solution import Solution
from ..core.units import SECONDS, Value
from . import json_documents
from .loading import file_label, is_workbook
from .tables.cells import NumberReader, as_text, is_empty, is_time
from .tables.dates import DateReader, since
from .tables.grids import Grid, delimited
from .tables.headers import heading, id_names
from .tables.workbooks import sheets
from .text import decoded, read_bytes

Record = tuple[int, dict[str, Any]]  # a row's number, and its cells by heading
_ESCAPE = re.compile(r"\\([nrt]|x[0-9a-f]{2}|u[0-9a-f]{4}|U000[0-9a-f]{5})")
_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0", "")
_IDS = list(dict.fromkeys([*id_names("job"), *id_names("item")]))


def _unescaped(text: str) -> str:
    """Our tables spell out a character that cannot be printed, such as a tab."""
    return _ESCAPE.sub(lambda match: match[0].encode().decode("unicode_escape"), text).strip()


class _Names:
    def __init__(self, instance: Instance) -> None:
        self.noun = instance.definition.noun
        self.positions = {instance.label(job): job for job in range(instance.size)}
        self.loose = {_unescaped(label): job for label, job in self.positions.items()}

    def position(self, name: Any, place: str) -> int:
        """A spreadsheet that we wrote has a quote before a name that looks like a formula."""
        text = as_text(name)
        for form in (name, text, text.removeprefix("'")):
            if form in self.positions:
                return self.positions[form]
        for form in map(_unescaped, (text, text.removeprefix("'"))):
            if form in self.loose:
                return self.loose[form]
        raise InputError(
            f"{place} is {shown(text)}, which is no {self.noun}: {suggestion(text, self.positions)}"
        )

    def column(self, cells: Sequence[tuple[str, Any]]) -> list[int]:
        """Ids; or every position once, as in a schedule that was made before the jobs had ids."""
        texts = [as_text(cell) for _, cell in cells]
        if self.positions.keys() != set(texts) == set(map(str, range(len(self.positions)))):
            return list(map(int, texts))
        return [self.position(cell, place) for place, cell in cells]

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


def _time(cell: Any, instance: Instance, place: str, dates: DateReader) -> Value:
    """A start time: a number, a fraction, or a date."""
    if isinstance(cell, str) and re.fullmatch(r"\d{1,999}/[1-9]\d{0,999}", cell.strip()):
        return instance.units.internal(cell.strip(), "time")
    if (calendar := instance.units.calendar) and is_time(cell):
        seconds = since(calendar.start, dates.moment(cell, place), place)
        return instance.units.internal(seconds / SECONDS[calendar.unit], "time")
    return instance.units.internal(NumberReader([], ".").number(_pointed(cell), place), "time")


def _pointed(cell: Any) -> Any:
    """Start times have no thousands marks, so a lone comma is a decimal one."""
    return cell.replace(",", ".") if isinstance(cell, str) and "." not in cell else cell


def _from_json(value: Any, instance: Instance) -> Solution:
    kind = instance.definition.answer
    document = value if isinstance(value, dict) else {kind.key: value}
    if document.get("status") == "infeasible" or value is None:
        return Solution(infeasible=True)
    if document.get(kind.key) is None:
        if document.get("status") in ("unknown", "unsupported"):
            return Solution(finished=False)
        raise InputError(f"the answer has no {kind.key!r}: give a list, or an object with that key")
    answer = _Names(instance).listed(document[kind.key], kind.key, kind.nested)
    if kind.timed and (start := document.get("start")) is not None:
        if not isinstance(start, list) or len(start) != instance.size:
            raise InputError(f"start is {shown(start)}: give a list with a time for each job")
        dates = DateReader(start)
        times = (x if x is None else _time(x, instance, "start", dates) for x in start)
        answer = Timed(answer, times)
    stated, dimension = document.get("value"), instance.value_dimension
    return Solution(
        answer, None if stated is None else as_value(stated, instance.units, dimension, "value")
    )


def _column_names(cells: Sequence[Any]) -> list[str]:
    """The column that names the jobs is "id"."""
    forms = [heading(str(cell)).forms for cell in cells]
    names = [re.sub("(time|date|id|no|number)$", "", x[0]) or x[0] for x in forms]
    return [
        next((f"id {_IDS.index(x)}" for x in found if x in _IDS), name)
        for found, name in zip(forms, names, strict=True)
    ]


def _records(grid: Grid) -> list[Record]:
    names = _column_names(grid.rows[0][1]) if grid.rows else []
    ids = sorted((x for x in names if x.startswith("id ")), key=lambda x: int(x[3:]))
    records = []
    for number, cells in grid.rows[1:]:
        row = {x: cell for x, cell in zip(names, cells, strict=False) if not is_empty(cell)}
        label = next(({"job": row[name]} for name in ids if name in row), {})
        records.append((number, row | label))
    return records


def _cell(record: Record, name: str) -> Any:
    if name not in record[1]:
        raise InputError(f"row {record[0]} has no {name}: add that column")
    return record[1][name]


def _marked(record: Record, name: str) -> bool:
    mark = as_text(record[1].get(name, "")).casefold()
    if mark not in (*_YES, *_NO):
        raise InputError(f"row {record[0]}, column {name!r} is {shown(mark)}: give yes or no")
    return mark in _YES


def _machines(labels: Sequence[str], instance: Any) -> list[int]:
    """From 0, as we write them; from 1, if they reach m or are called M1, M2; or by any names."""
    distinct = list(dict.fromkeys(labels))
    found = [re.fullmatch(r"(\D*)([0-9]{1,5})", label) for label in distinct]
    numbers = [int(match[2]) for match in found if match]
    if len(set(numbers)) < len(distinct):
        if not instance.definition.identical_machines:
            raise InputError(f"the machines are {shown(distinct)}: number them, from 0")
        numbers = list(range(len(distinct)))
    elif 0 not in numbers and (instance.m in numbers or any(x and x[1] for x in found)):
        numbers = [number - 1 for number in numbers]
    return list(map(dict(zip(distinct, numbers, strict=True)).__getitem__, labels))


def _from_records(records: list[Record], instance: Instance) -> Solution:
    """The rows are in running order, unless they have start times and the problem takes those."""
    kind = instance.definition.answer
    if len(records) == 1 and records[0][1].keys() - {"instance"} == {"status"}:
        status = as_text(records[0][1]["status"])
        empty: list[Any] | None = [] if status in ("optimal", "feasible") else None
        return _from_json({"status": status, kind.key: empty}, instance)
    if not kind.lists_jobs:
        amounts = [NumberReader([]).number(_cell(x, "units"), f"row {x[0]}") for x in records]
        return _from_json(amounts, instance)
    if kind.partial:
        ticked = any("chosen" in row for _, row in records)
        records = [
            x
            for x in records
            if not _marked(x, "rejected") and (not ticked or _marked(x, "chosen"))
        ]
    lookup, start = _Names(instance), dict[int, Value]()
    jobs = lookup.column([(f"row {x[0]}", _cell(x, "job")) for x in records])
    groups = [as_text(_cell(x, kind.group)) if kind.nested else "" for x in records]
    order = list(zip(groups, jobs, strict=True))
    if kind.timed and any("start" in row for _, row in records):
        dates = DateReader(row.get("start") for _, row in records)
        for job, x in zip(jobs, records, strict=True):
            start[job] = _time(_cell(x, "start"), instance, f"row {x[0]}, column 'start'", dates)
        order.sort(key=lambda pair: start[pair[1]])
    answer: list[Any] = [job for _, job in order]
    if kind.group == "machine":
        lanes = _machines([group for group, _ in order], instance)
        answer = [[] for _ in range(max([vars(instance)["m"] - 1, *lanes]) + 1)]
        for lane, (_, job) in zip(lanes, order, strict=True):
            answer[lane].append(job)
    elif kind.nested:
        answer = [[job for _, job in run] for _, run in groupby(order, lambda pair: pair[0])]
    return Solution(Timed(answer, map(start.get, range(instance.size))) if start else answer)


def _from_grid(grid: Grid, instances: Sequence[Instance]) -> list[Solution]:
    runs = groupby(_records(grid), lambda record: as_text(record[1].get("instance", "")))
    parts = [(_unescaped(name.removeprefix("'")), list(run)) for name, run in runs]
    names, by_name = [_unescaped(x.name) for x in instances], dict(parts)
    distinct = len(set(names)) == len(names) and len(by_name) == len(parts)
    if parts and distinct and by_name.keys() <= set(names):
        return [  # an instance that the table leaves out has no answer
            _from_records(by_name[name], x) if name in by_name else Solution(finished=False)
            for name, x in zip(names, instances, strict=True)
        ]
    found = _one_each(parts or [("", [])], instances)
    return [_from_records(part, x) for (_, part), x in zip(found, instances, strict=True)]


def _one_each(answers: list[Any], instances: Sequence[Instance]) -> list[Any]:
    if len(answers) != len(instances):
        raise InputError(
            f"it has {len(answers)} answers for {len(instances)} "
            "instances: give one for each, in order"
        )
    return answers


def _known(cells: Sequence[Any]) -> set[str]:
    names = {name.split()[0] for name in _column_names(cells) if name}
    return names & {"id", "batch", "machine", "units", "status", "start", "chosen", "instance"}


def load_answers(path: str | os.PathLike[str], instances: Sequence[Instance]) -> list[Solution]:
    with within(file_label(path)):
        data = read_bytes(path)
        if is_workbook(data):
            return _from_grid(next(iter(sheets(data)[0]), Grid([])), instances)
        text = decoded(data, None, lambda remark: None).strip()
        if text.startswith(("{", "[", "null")):
            found = _one_each([value for _, value in json_documents.values(text)], instances)
            return [_from_json(*pair) for pair in zip(found, instances, strict=True)]
        grid = delimited(text, _known)
        if grid.rows and {"id", "units", "status"} & _known(grid.rows[0][1]):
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
        nested = instance.definition.answer.nested
        return [_from_json(parts if nested else list(chain(*parts)), instance)]
