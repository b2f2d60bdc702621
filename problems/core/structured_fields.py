"""Fields that hold more, or less, than one free number for each job."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from .errors import InputError, shown
from .field import Field, whole_number


def _entries(value: Any, place: str, wanted: str) -> list[Any]:
    if isinstance(value, str | bytes | dict) or not isinstance(value, Iterable):
        raise InputError(f"{place} is {shown(value)}: give {wanted}")
    return list(value)


class CommonField(Field):
    """A number that every job has alike, such as a common due date."""

    def checked_column(self, values: Iterable[Any], length: int) -> tuple[Any, ...]:
        column = super().checked_column(values, length)
        for position, number in enumerate(column):
            if number != column[0]:
                raise InputError(
                    f"{self.place(position)} differs from {self.place(0)}: "
                    f"in this problem all jobs have one {self.meaning}"
                )
        return column

    def flat(self, stored: Any) -> Sequence[int | None]:
        return tuple(stored[:1])

    def filled(self, stored: Any, flat: Sequence[Any]) -> Any:
        return list(flat) * len(stored)


class RowsField(Field):
    """Rows of numbers: a row for each job, or a table of the whole instance."""

    def _row(self, row: Any, place: str) -> tuple[int, ...]:
        entries = _entries(row, place, f"a list of {self.meaning}s")
        numbers = tuple(whole_number(x, f"{place}[{k}]") for k, x in enumerate(entries))
        if min(numbers, default=0) < 0:
            raise InputError(f"{place} has a negative {self.meaning}: use 0 or more")
        return numbers

    def checked(self, value: Any, position: int | None = None) -> Any:
        if self.level == "job":
            return self._row(value, self.place(position))
        rows = () if value is None else _entries(value, self.key, "a list of lists")
        return tuple(self._row(row, f"{self.key}[{k}]") for k, row in enumerate(rows))

    def flat(self, stored: Any) -> Sequence[int | None]:
        return [number for row in stored for number in row]

    def filled(self, stored: Any, flat: Sequence[Any]) -> Any:
        numbers = iter(flat)
        return [list(islice(numbers, len(row))) for row in stored]

    def as_argument(self, stored: Any) -> Any:
        return [list(row) for row in stored]


class PairsField(RowsField):
    """A number for each ordered pair of jobs."""

    def selected(self, stored: Any, kept: Sequence[int]) -> Any:
        return [[stored[i][j] for j in kept] for i in kept]


class JobListField(Field):
    """Some other jobs, by position, for each job."""

    def checked(self, value: Any, position: int | None = None) -> Any:
        place = self.place(position)
        entries = () if value is None else _entries(value, place, "a list of jobs")
        return tuple(sorted({whole_number(job, place) for job in entries}))

    def selected(self, stored: Any, kept: Sequence[int]) -> Any:
        return [[new for new, old in enumerate(kept) if old in stored[job]] for job in kept]

    def as_argument(self, stored: Any) -> Any:
        return [list(jobs) for jobs in stored]
