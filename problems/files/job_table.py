"""A table with a row for each job, as the JSON object of an instance."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ..core.errors import InputError, shown
from ..core.field import Field
from ..core.instance import Instance
from ..core.job_instance import JobInstance
from ..core.problem import Problem
from ..names import PROBLEMS, instance_from
from .cells import NumberReader, is_empty
from .grids import HEADER_WITHIN, MAX_COLUMNS, Grid, Row
from .headers import columns_of, keys_in
from .text import Note

_LABELS = ("id", "family")
_NONE = ("none", "-", "inf", "∞")
_TOTALS = ("total", "totals", "sum", "grand total", "subtotal")


def header_position(grid: Grid) -> int | None:
    """The first row with most known headings; a title above it has fewer."""
    counts = [len(keys_in(cells[:MAX_COLUMNS])) for _, cells in grid.rows[:HEADER_WITHIN]]
    return counts.index(max(counts)) if any(counts) else None


def _keys(kind: Problem) -> tuple[set[str], set[str]]:
    """What the problem accepts, and what it requires."""
    accepted = {field.key for field in kind.fields} | set(kind.choices) | {"id", "name", "optimum"}
    skeleton_fields = set.intersection(
        *({f.key for f in x.numbers() if f.required} for x in kind.skeletons(1))
    )
    grouped = {"family"} if any(field.level == "family" for field in kind.fields) else set()
    undecided = {key for key in kind.choices if not hasattr(kind.instance_type, key)}
    return accepted | grouped, skeleton_fields | grouped | undecided


def _inferred(given: set[str]) -> Problem:
    kinds = {
        kind: _keys(kind)
        for kind in PROBLEMS.values()
        if issubclass(kind.instance_type, JobInstance)
    }
    fitting = [kind for kind, (accepted, needed) in kinds.items() if needed <= given <= accepted]
    if fitting:
        return min(fitting, key=lambda kind: len(kinds[kind][0]))
    near = [
        f"{kind.name} also needs {', '.join(sorted(needed - given))}"
        for kind, (accepted, needed) in kinds.items()
        if given <= accepted
    ]
    raise InputError(
        f"no problem has just {', '.join(sorted(given - {'id'}))}: "
        + "; ".join(near or ["name one with --problem"])
        + ". Add a column, or a value for all jobs as in --set d1=10"
    )


class JobTable:
    def __init__(self, grid: Grid, decimal: str | None, note: Note) -> None:
        position = header_position(grid)
        if position is None:
            first = (
                f"row {grid.rows[0][0]} is {shown(list(grid.rows[0][1]))}"
                if grid.rows
                else "it is empty"
            )
            raise InputError(
                f"no header row was found ({first}): put one such as id,p,d,w above the jobs"
            )
        number, self.headings = grid.rows[position]
        self.columns, others = columns_of(self.headings[:MAX_COLUMNS], f"row {number}")
        self.rows = [row for row in grid.rows[position + 1 :] if not all(map(is_empty, row[1]))]
        self.note, self.left_alone = note, others
        self._first_rows: list[int] = []  # of each family
        if not self.rows:
            raise InputError(
                f"there are no jobs below the header in row {number}: add a row for each"
            )
        numeric = [k for key, k in self.columns.items() if key not in _LABELS]
        cells = (row[k] for _, row in self.rows for k in numeric if k < len(row))
        self.reader = NumberReader(cells, decimal, commas_likely=grid.delimiter == ";")
        for number, row in self.rows if grid.delimiter else ():
            if extra := [cell for cell in row[len(self.headings) :] if not is_empty(cell)]:
                raise InputError(
                    f"row {number} has {shown(extra[0])} beyond the last column: "
                    "if a number or a name holds the delimiter, put it in quotes"
                )

    def place(self, number: int, key: str) -> str:
        return f"row {number}, column {shown(str(self.headings[self.columns[key]]).strip())}"

    def _cell(self, row: Row, key: str) -> Any:
        return row[1][self.columns[key]] if self.columns[key] < len(row[1]) else None

    def label(self, row: Row, key: str) -> str:
        cell = self._cell(row, key)
        if is_empty(cell):
            raise InputError(f"{self.place(row[0], key)} is empty: fill it in, or remove the row")
        whole = (
            isinstance(cell, float | Decimal) and -(10**15) < cell < 10**15 and cell == int(cell)
        )
        return str(int(cell) if whole else cell).strip()

    def number(self, row: Row, field: Field) -> Any:
        cell = self._cell(row, field.key)
        if type(cell) is str and cell.isascii() and cell.isdigit() and len(cell) < 19:
            return int(cell)
        may_be_absent = not field.required and field.default is None
        if may_be_absent and (is_empty(cell) or str(cell).strip().lower() in _NONE):
            return None
        if is_empty(cell):
            raise InputError(
                f"{self.place(row[0], field.key)} is empty: give its "
                f"{field.meaning}, or remove the row"
            )
        return self.reader.number(cell, self.place(row[0], field.key))

    def shared(self, rows: Sequence[Row], field: Field, owner: str) -> Any:
        """The one value that these rows must agree on."""
        first = self.number(rows[0], field)
        for row in rows[1:]:
            if (other := self.number(row, field)) != first:
                raise InputError(
                    f"{self.place(row[0], field.key)} is {other}, but "
                    f"row {rows[0][0]} has {first}: "
                    f"give {owner} one {field.meaning}"
                )
        return first

    def _jobs(self, kind: Problem, settings: Mapping[str, Any]) -> list[dict[str, Any]]:
        fields = [
            field for field in kind.fields if field.level == "job" and field.key in self.columns
        ]
        constant = {
            f.key: settings[f.key] for f in kind.fields if f.level == "job" and f.key in settings
        }
        jobs = [
            {field.key: self.number(row, field) for field in fields} | constant for row in self.rows
        ]
        for job, row in zip(jobs, self.rows, strict=True) if "id" in self.columns else ():
            job["id"] = self.label(row, "id")
        if str(jobs[-1].get("id")).casefold().rstrip(":") in _TOTALS:
            raise InputError(
                f"row {self.rows[-1][0]} looks like a total, not a job: remove or rename it"
            )
        for field in fields:
            if count := sum(job[field.key] is None for job in jobs):
                self.note(f"{count} of the jobs have no {field.meaning}")
        return jobs

    def _families(
        self, kind: Problem, jobs: list[dict[str, Any]], settings: Mapping[str, Any]
    ) -> list[dict[str, Any]]:
        """Of a key that jobs have too, a family takes its first job's value."""
        members: dict[str, list[int]] = {}
        for position, row in enumerate(self.rows):
            jobs[position]["family"] = self.label(row, "family")
            members.setdefault(jobs[position]["family"], []).append(position)
        families = []
        for label, positions in members.items():
            family: dict[str, Any] = {"id": label}
            rows = [self.rows[position] for position in positions]
            for field in (field for field in kind.fields if field.level == "family"):
                if field.key in settings:
                    family[field.key] = settings[field.key]
                elif field.key in jobs[positions[0]]:
                    family[field.key], *_ = [self.number(row, field) for row in rows]
                elif field.key in self.columns:
                    family[field.key] = self.shared(rows, field, f"the family {shown(label)}")
                for position in positions:
                    if jobs[position].get(field.key) == family.get(field.key):
                        jobs[position].pop(field.key, None)
            families.append(family)
        self._first_rows = [self.rows[positions[0]][0] for positions in members.values()]
        return families

    def instance(self, problem: Problem | None, settings: Mapping[str, Any], name: str) -> Instance:
        given = {*self.columns, *settings}
        kind = _inferred(given) if problem is None else problem
        if not issubclass(kind.instance_type, JobInstance):
            raise InputError(f"{kind.name} has no table of jobs: give it as JSON")
        accepted, needed = _keys(kind)
        if missing := sorted(needed - given):
            raise InputError(
                f"{kind.name} needs {', '.join(missing)}: add a column, or --set {missing[0]}=…"
            )
        if twice := sorted(settings.keys() & {*self.columns, *_LABELS}):
            raise InputError(
                f"{twice[0]} is set, but it belongs to a column: drop --set {twice[0]}"
            )
        if problem is None:
            self.note(
                f"read as {kind.name}, from {', '.join(sorted(given))}"
                + ("" if "w" in given else "; every weight is 1")
            )
        unused = [
            str(self.headings[k]).strip() for key, k in self.columns.items() if key not in accepted
        ]
        if self.left_alone or unused:
            self.note(f"columns left alone: {', '.join(map(shown, self.left_alone + unused))}")
        document: dict[str, Any] = {
            "name": name,
            "problem": kind.name,
            "jobs": self._jobs(kind, settings),
        }
        if "family" in accepted:
            document["families"] = self._families(kind, document["jobs"], settings)
        for field in kind.fields:
            if field.level == "instance" and field.key in self.columns:
                document[field.key] = self.shared(self.rows, field, "all jobs")
        inner = {field.key for field in kind.fields if field.level != "instance"}
        try:
            return instance_from(
                document | {key: x for key, x in settings.items() if key not in inner}, kind
            )
        except InputError as error:
            raise InputError(
                re.sub(r"(jobs|families)\[(\d+)\]\.(\w+)", self._in_table, str(error))
            ) from None

    def _in_table(self, match: re.Match[str]) -> str:
        if match[3] not in self.columns:
            return f"the value of {match[3]}"
        position = int(match[2])
        return self.place(
            self.rows[position][0] if match[1] == "jobs" else self._first_rows[position], match[3]
        )
