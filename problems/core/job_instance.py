"""Instances that are a list of jobs, described by their problem's fields."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, Self

from . import job_documents
from .answers import Answer
from .document import common_keys
from .field import Field
from .instance import Instance
from .timeline import Cell, Table
from .units import WHOLE_UNITS, Dimension, Shown, Value

TIME_COLUMNS = ("release", "start", "end", "arrival", "due", "deadline", "lost_after")


class FieldInstance(Instance):
    """Validation, JSON and the search's changes, all from the fields."""

    @classmethod
    def fields_for(cls, choices: Mapping[str, Any]) -> tuple[Field, ...]:
        """The fields of an instance with these choices (an objective, a variant)."""
        return cls.definition.fields

    @property
    def own_fields(self) -> tuple[Field, ...]:
        return self.fields_for(vars(self))

    @property
    def family_count(self) -> int:
        return 0

    def _validate(self) -> None:
        values, size = vars(self), self.size
        for field in self.fields_for(values):
            name = field.attribute
            if field.level == "instance":
                values[name] = field.checked(values[name])
            else:
                count = size if field.level == "job" else self.family_count
                values[name] = field.checked_column(values[name], count)

    @classmethod
    def skeletons(cls, size: int) -> Iterable[Self]:
        choices = cls.definition.choices
        for values in product(*choices.values()):
            chosen: dict[str, Any] = dict(zip(choices, values, strict=True))
            for field in cls.fields_for(chosen):
                chosen[field.attribute] = (1,) * size if field.level == "job" else 0
            yield cls(**chosen)

    def select(self, positions: Iterable[int]) -> Self:
        return self.changed(name="", ids=(), **self._selected(list(positions)))

    def _selected(self, kept: list[int]) -> dict[str, Any]:
        values = vars(self)
        return {f.attribute: f.selected(values[f.attribute], kept) for f in self.own_fields}

    def numbers(self) -> dict[Field, Sequence[int | None]]:
        values = vars(self)
        return {
            field: field.flat(values[field.attribute])
            for field in self.fields_for(values)
            if field.role != "structure"
        }

    def with_numbers(self, changes: Mapping[Field, Sequence[int | None]]) -> Self:
        values = vars(self)
        return self.changed(
            **{f.attribute: f.filled(values[f.attribute], flat) for f, flat in changes.items()}
        )

    def arguments(self) -> dict[str, Any]:
        values = vars(self)
        found = {key: values[key] for key in self.definition.choices}
        for field in self.fields_for(values):
            found[field.parameter] = field.as_argument(values[field.attribute])
        return found

    @classmethod
    def from_json(cls, document: Mapping[str, Any]) -> Self:
        instance = cls(**job_documents.read(cls, document))
        common = common_keys(document, instance.units, instance.value_dimension)
        return replace(instance, **common) if common else instance

    def to_json(self) -> dict[str, Any]:
        return job_documents.write(self)


class JobInstance(FieldInstance):
    """Job j has length `p[j]` and weight `w[j]`. Its table comes from its timeline."""

    p: Sequence[int]
    w: Sequence[int]
    group_name = ""  # "family" or "batch", where jobs are grouped

    @property
    def size(self) -> int:
        return len(self.p)

    @property
    def penalty_dimension(self) -> Dimension:
        return self.value_dimension

    def _penalty(self, number: Value) -> Shown:
        return self.units.restore(number, self.penalty_dimension)

    def _columns(self, answer: Answer) -> dict[str, list[Cell]]:
        slots = [slot for slot in self.timeline(answer) if slot.job is not None]
        columns: dict[str, list[Cell]] = {"job": [self.label(slot.job or 0) for slot in slots]}
        if self.group_name:
            columns[self.group_name] = [slot.group for slot in slots]
        for heading in (*TIME_COLUMNS, "penalty"):
            numbers = [getattr(slot, heading) for slot in slots]
            if heading in ("start", "end") or any(x is not None for x in numbers):
                show = self._penalty if heading == "penalty" else self.units.moment
                as_stored = self.units == WHOLE_UNITS and set(map(type, numbers)) == {int}
                shown = (None if x is None else show(x) for x in numbers)
                columns[heading] = numbers if as_stored else list(shown)
        if "due" in columns:
            columns["late"] = ["yes" if slot.late else "no" for slot in slots]
        return columns

    def table(self, answer: Answer) -> Table:
        return Table.of({**self._columns(answer)})
