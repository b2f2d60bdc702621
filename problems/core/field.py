"""The description of an instance's numbers, from which readers and the search work."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from .errors import InputError, shown
from .units import Dimension

Level = Literal["job", "family", "instance"]


@dataclass(frozen=True, eq=False)
class Field:
    """One number of a job, of a family or of the whole instance."""

    attribute: str
    key: str  # its name in a file
    level: Level
    dimension: Dimension
    meaning: str
    signed: bool = False
    required: bool = True
    default: int | None = None  # what an absent optional number stands for
    positive: bool = False  # 0 is allowed, but is an edge case that a search leaves out by default
    not_below: str = ""  # likewise for a value below that of this other field

    def place(self, position: int | None = None) -> str:
        if self.level == "instance":
            return self.key
        return f"{'jobs' if self.level == 'job' else 'families'}[{position}].{self.key}"

    def checked(self, value: Any, position: int | None = None) -> int | None:
        if value is None and not self.required:
            return self.default
        number = whole_number(value, self.place(position))
        if number < 0 and not self.signed:
            raise self.negative(number, position)
        return number

    def negative(self, number: object, position: int | None) -> InputError:
        return InputError(
            f"{self.place(position)} is {shown(number)}: "
            f"a {self.meaning} cannot be negative; use 0 or more"
        )

    def checked_column(self, values: Iterable[Any], length: int) -> tuple[int | None, ...]:
        column = tuple(values)
        if not column and not self.required:
            return (self.default,) * length
        if len(column) != length:
            raise InputError(
                f"{self.attribute} has {len(column)} entries where {length} are needed: "
                f"give one for each {self.level}"
            )
        if set(map(type, column)) == {int} and (self.signed or min(column) >= 0):
            return column
        return tuple(self.checked(value, position) for position, value in enumerate(column))


def whole_number(value: Any, place: str) -> int:
    if not isinstance(value, bool):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise InputError(f"{place} is {shown(value)}: give a whole number")


LENGTH = Field("p", "p", "job", "time", "processing time", positive=True)
WEIGHT = Field("w", "w", "job", "weight", "weight", required=False, default=1, positive=True)
DUE_DATE = Field("d", "d", "job", "time", "due date", signed=True)
