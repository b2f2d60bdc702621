"""What the scheduling problems share: jobs on one machine, described by a table of fields."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, product
from typing import Any, ClassVar, Self

from . import job_documents
from .document import common_keys
from .errors import InfeasibleAnswerError, shown
from .field import Field
from .instance import Instance
from .solution import Answer
from .timeline import Cell, Slot, Table
from .units import Dimension


@dataclass(frozen=True, kw_only=True)
class JobInstance(Instance):
    """Job j has length `p[j]` and weight `w[j]`. The machine starts at 0 and never idles."""

    fields: ClassVar[tuple[Field, ...]]
    neutral: ClassVar[Mapping[str, str]] = {"p": "unit-lengths", "w": "unit-weights"}
    group_name: ClassVar[str] = ""  # "family" or "batch", where jobs are grouped

    p: Sequence[int]
    w: Sequence[int] = ()

    @classmethod
    def fields_for(cls, choices: Mapping[str, Any]) -> tuple[Field, ...]:
        """The fields of an instance with these choices (an objective, a variant)."""
        return cls.fields

    @property
    def own_fields(self) -> tuple[Field, ...]:
        return self.fields_for(vars(self))

    def _validate(self) -> None:
        values = vars(self)
        for field in self.fields_for(values):
            name = field.attribute
            if field.level == "instance":
                values[name] = field.checked(values[name])
            else:
                count = len(self.p) if field.level == "job" else self.family_count
                values[name] = field.checked_column(values[name], count)

    @property
    def size(self) -> int:
        return len(self.p)

    @property
    def family_count(self) -> int:
        return 0

    @abstractmethod
    def due_date(self, job: int) -> int:
        """The time after which the job starts to cost."""

    def penalty(self, job: int, completion: int) -> int:
        return self.w[job] if completion > self.due_date(job) else 0

    @property
    def penalty_dimension(self) -> Dimension:
        return self.value_dimension

    def check_permutation(self, sequence: Sequence[Any]) -> None:
        try:
            if sorted(sequence) == list(range(len(self.p))):
                return
        except TypeError:
            pass
        seen: set[int] = set()
        for job in sequence:
            if not isinstance(job, int) or not 0 <= job < self.size:
                raise InfeasibleAnswerError(
                    f"{shown(job)} is no job: positions run from 0 to {self.size - 1}"
                )
            if job in seen:
                raise InfeasibleAnswerError(f"job {self.label(job)} is scheduled twice")
            seen.add(job)
        missing = min(set(range(self.size)) - seen)
        raise InfeasibleAnswerError(f"job {self.label(missing)} is not scheduled")

    def completions(self, sequence: Sequence[int]) -> Iterable[tuple[int, int]]:
        """Each job of the sequence with its completion time."""
        self.check_permutation(sequence)
        return zip(sequence, accumulate(map(self.p.__getitem__, sequence)), strict=True)

    def slot(self, job: int, end: int) -> Slot:
        due = self.due_date(job)
        return Slot(job, end - self.p[job], end, due, self.penalty(job, end), end > due)

    def timeline(self, answer: Answer) -> list[Slot]:
        return [self.slot(job, end) for job, end in self.completions(answer)]

    def table(self, answer: Answer) -> Table:
        jobs = [(slot.job, slot) for slot in self.timeline(answer) if slot.job is not None]
        columns: dict[str, list[Cell]] = {"job": [self.label(job) for job, _ in jobs]}
        if self.group_name:
            columns[self.group_name] = [slot.group for _, slot in jobs]
        for heading in ("start", "end", "arrival", "due", "deadline", "lost_after"):
            times = [getattr(slot, heading) for _, slot in jobs]
            if heading in ("start", "end", "due") or any(time is not None for time in times):
                columns[heading] = [
                    None if time is None else self.units.restore(time, "time") for time in times
                ]
        columns["penalty"] = [
            self.units.restore(slot.penalty, self.penalty_dimension) for _, slot in jobs
        ]
        columns["late"] = ["yes" if slot.late else "no" for _, slot in jobs]
        return Table(tuple(columns), tuple(zip(*columns.values(), strict=True)))

    def plain_answer(self) -> Answer:
        return sorted(range(self.size), key=self.due_date)

    @classmethod
    def skeletons(cls, size: int) -> Iterable[Self]:
        for values in product(*cls.choices.values()):
            chosen: dict[str, Any] = dict(zip(cls.choices, values, strict=True))
            for field in cls.fields_for(chosen):
                chosen[field.attribute] = (1,) * size if field.level == "job" else 0
            yield cls(**chosen)

    def select(self, positions: Iterable[int]) -> Self:
        return self.changed(name="", ids=(), **self._job_columns(list(positions)))

    def _job_columns(self, kept: list[int]) -> dict[str, Any]:
        return {
            field.attribute: [getattr(self, field.attribute)[job] for job in kept]
            for field in self.own_fields
            if field.level == "job"
        }

    def numbers(self) -> dict[Field, Sequence[int | None]]:
        values = vars(self)
        return {
            field: (values[field.attribute],)
            if field.level == "instance"
            else values[field.attribute]
            for field in self.fields_for(values)
        }

    def with_numbers(self, changes: Mapping[Field, Sequence[int | None]]) -> Self:
        return self.changed(
            **{
                field.attribute: column[0] if field.level == "instance" else column
                for field, column in changes.items()
            }
        )

    def arguments(self) -> dict[str, Any]:
        values = vars(self)
        found = {key: values[key] for key in self.choices}
        for field in self.fields_for(values):
            value = values[field.attribute]
            found[field.attribute] = value if field.level == "instance" else list(value)
        return found

    @classmethod
    def from_json(cls, document: Mapping[str, Any]) -> Self:
        instance = cls(**job_documents.read(cls, document))
        common = common_keys(document, instance.units.places(instance.value_dimension))
        return replace(instance, **common) if common else instance

    def to_json(self) -> dict[str, Any]:
        return job_documents.write(self)
