"""A table with a row for each job, as an instance."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...core.errors import InputError, shown, within
from ...core.field import Field
from ...core.instance import Instance
from ...core.job_instance import FieldInstance
from ...core.problem import Problem
from ...core.structured_fields import RowsField
from ...names import instance_from
from ..text import Note
from .column_checks import CHECKS, check_choices, refuse_mixed_units
from .column_guesses import GUESSES, name_the_rest
from .column_values import ColumnReader
from .columns import Columns
from .framing import Frame
from .inference import inferred, keys_of, objective_remark
from .summary_rows import check_summary_rows
from .times import Times

_PLACE_IN_JSON = re.compile(r"(jobs|items|families)\[(\d+)\]\.(\w+)")


class JobTable:
    def __init__(self, frame: Frame, note: Note) -> None:
        self.hints, self.note = frame.hints, note
        self.settings = dict(self.hints.settings)
        number, header = frame.header
        self.table = table = Columns(
            header, frame.rows, frame.known, frame.problem, self.settings, note, frame.turned
        )
        with within(f"{table.row_word} {number}" * (number > 0)):
            for step in (check_choices, *GUESSES, *CHECKS):
                step(table)
            refuse_mixed_units(table, self.hints.unit is not None)
        self.times = Times(table, self.hints, commas_likely=frame.delimiter == ";")
        self.reader = ColumnReader(table, self.times)
        self._first_rows: list[int] = []  # of each family

    def _problem(self) -> Problem:
        given = self.table.given
        problem = self.table.problem or inferred(given)
        if not issubclass(problem.instance_type, FieldInstance):
            raise InputError(f"{problem} has no table of jobs: give it as JSON")
        accepted, needed = keys_of(problem)
        if missing := sorted(needed - given):
            raise InputError(
                f"{problem} needs {', '.join(missing)}: add a column, name one with "
                f"--column HEADING={missing[0]}, or give --set {missing[0]}=…"
            )
        if twice := sorted(self.settings.keys() & {*self.table.keys, "id", "family"}):
            raise InputError(
                f"{twice[0]} is set, but it belongs to a column: drop --set {twice[0]}"
            )
        remarks = ["every weight is 1"] * ("w" in accepted and "w" not in given)
        if self.hints.problem is None:
            source = f"read as {problem}, from {', '.join(sorted(given))}"
            remarks = [source, *remarks, *objective_remark(given)]
        if remarks:
            self.note("; ".join(remarks))
        name_the_rest(self.table, accepted)
        return problem

    def _shared(self, column: list[Any], rows: Sequence[int], field: Field, owner: str) -> Any:
        """The one value that these rows must agree on."""
        for row in rows:
            if column[row] != column[rows[0]]:
                raise InputError(
                    f"{self.table.place(row, self.table.of(field.key)[0])} is {column[row]}, but "
                    f"{self.table.row_title(rows[0])} has {column[rows[0]]}: "
                    f"give {owner} one {field.meaning}"
                )
        return column[rows[0]]

    def _families(
        self, problem: Problem, jobs: list[dict[str, Any]], values: Mapping[str, list[Any]]
    ) -> Iterator[dict[str, Any]]:
        """Of a key that jobs have too, a family takes its first job's value."""
        members: dict[str, list[int]] = {}
        for row, label in enumerate(values["family"]):
            jobs[row]["family"] = label
            members.setdefault(label, []).append(row)
        self._first_rows = [rows[0] for rows in members.values()]
        for label, rows in members.items():
            family: dict[str, Any] = {"id": label}
            for field in (field for field in problem.fields if field.level == "family"):
                key, owner = field.key, f"the family {shown(label)}"
                if key in jobs[rows[0]]:
                    family[key] = jobs[rows[0]][key]
                    for row in (row for row in rows if jobs[row][key] == family[key]):
                        del jobs[row][key]
                elif key in values:
                    family[key] = self._shared(values[key], rows, field, owner)
                elif key in self.settings:
                    family[key] = self.settings[key]
            yield family

    def _document(self, problem: Problem, values: Mapping[str, list[Any]]) -> dict[str, Any]:
        of_jobs = [*(field.key for field in problem.fields if field.level == "job"), "id"]
        constant = {key: self.settings[key] for key in of_jobs if key in self.settings}
        jobs = [constant.copy() for _ in self.table.row_numbers]
        for key in filter(values.__contains__, of_jobs):
            for job, value in zip(jobs, values[key], strict=True):
                job[key] = value
        document: dict[str, Any] = {f"{problem.noun}s": jobs}
        if any(field.level == "family" for field in problem.fields):
            document["families"] = list(self._families(problem, jobs, values))
        for field in (x for x in problem.fields if x.level == "instance" and x.key in values):
            column, rows = values[field.key], range(len(jobs))
            whole = isinstance(field, RowsField)
            document[field.key] = column if whole else self._shared(column, rows, field, "all jobs")
        inner = {field.key for field in problem.fields if field.level != "instance"}
        return document | {key: x for key, x in self.settings.items() if key not in inner}

    def instance(self, name: str) -> Instance:
        problem, keys = self._problem(), self.table.keys
        ids = self.reader.labels("id") if "id" in keys else []
        fields = {field.key: field for field in problem.fields if field.key in keys}
        values = {key: self.reader.values(field, ids) for key, field in fields.items()}
        check_summary_rows(self.table, problem, values)
        values, self.settings = self.times.in_one_unit(problem, values, self.settings)
        values |= {"id": ids} if ids else {}
        if "family" in keys_of(problem)[0] - fields.keys():
            values["family"] = self.reader.families()
        self.table.free_cells()
        document = self._document(problem, values)
        try:
            return instance_from({"name": name} | document, problem)
        except InputError as error:
            raise InputError(_PLACE_IN_JSON.sub(self._in_table, str(error))) from None

    def _in_table(self, match: re.Match[str]) -> str:
        if match[3] not in self.table.keys:
            return f"the value of {match[3]}"
        row = self._first_rows[int(match[2])] if match[1] == "families" else int(match[2])
        return self.table.place(row, self.table.of(match[3])[0])
