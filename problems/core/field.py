"""The description of an instance's numbers, from which readers and the search work."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from .errors import InputError, shown
from .units import Dimension

Level = Literal["job", "family", "instance"]
# What a number is for, which tells generators, the search and the shrinker how to treat it.
Role = Literal[
    "length",  # how long a job takes
    "date",  # a point in time, such as a due date or a release date
    "delay",  # a time beside the jobs, such as a setup or a delivery
    "weight",
    "cost",  # a weight for some time
    "count",
    "option",  # one of a range of values, such as a job's agent
    "structure",  # no quantity at all: the number of machines, or a job's predecessors
]
_DIMENSIONS: dict[Role, Dimension] = {
    "length": "time",
    "date": "time",
    "delay": "time",
    "weight": "weight",
    "cost": "time*weight",
}


@dataclass(frozen=True, eq=False)
class Field:
    """One number of a job, of a family or of the whole instance."""

    attribute: str
    key: str  # its name in a file
    level: Level
    role: Role
    meaning: str
    signed: bool = False
    required: bool = True
    default: int | None = None  # what an absent optional number stands for
    positive: bool = False  # 0 is allowed, but is an edge case that a search leaves out by default
    not_below: str = ""  # likewise for a value below that of this other field
    values: range | None = None  # all that is allowed, where that is limited
    headings: tuple[str, ...] = ()  # what a table may call it, beside its key and its meaning
    alias: str = ""  # the parameter by which a function asks for it, if not its attribute

    @cached_property
    def dimension(self) -> Dimension:
        return _DIMENSIONS.get(self.role, "count")

    @cached_property
    def parameter(self) -> str:
        return self.alias or self.attribute

    def place(self, position: int | None = None) -> str:
        if self.level == "instance":
            return self.key
        return f"{'jobs' if self.level == 'job' else 'families'}[{position}].{self.key}"

    def checked(self, value: Any, position: int | None = None) -> Any:
        if value is None and not self.required:
            return self.default
        number = whole_number(value, self.place(position))
        if self.values is not None and number not in self.values:
            first, last = self.values[0], self.values[-1]
            steps = f", in steps of {self.values.step}" * (self.values.step > 1)
            allowed = f"{first}" if first == last else f"a number from {first} to {last:,}{steps}"
            raise InputError(f"{self.place(position)} is {shown(number)}: give {allowed}")
        if number < 0 and not self.signed:
            raise self.negative(number, position)
        return number

    def negative(self, number: object, position: int | None) -> InputError:
        return InputError(
            f"{self.place(position)} is {shown(number)}: "
            f"a {self.meaning} cannot be negative; use 0 or more"
        )

    def checked_column(self, values: Iterable[Any], length: int) -> tuple[Any, ...]:
        column = tuple(values)
        if not column and not self.required:
            return (self.checked(None),) * length
        if len(column) != length:
            raise InputError(
                f"{self.attribute} has {len(column)} entries where {length} are needed: "
                f"give one for each {self.level}"
            )
        plain = type(self) is Field and self.values is None and set(map(type, column)) == {int}
        if plain and (self.signed or min(column) >= 0):
            return column
        return tuple(self.checked(value, position) for position, value in enumerate(column))

    def flat(self, stored: Any) -> Sequence[int | None]:
        """The numbers that a search may change one by one."""
        column: Sequence[int | None] = (stored,) if self.level == "instance" else stored
        return column

    def filled(self, stored: Any, flat: Sequence[Any]) -> Any:
        """The reverse of `flat`, in the shape of what is stored."""
        return flat[0] if self.level == "instance" else flat

    def selected(self, stored: Any, kept: Sequence[int]) -> Any:
        """What is stored, for these jobs alone."""
        return [stored[job] for job in kept] if self.level == "job" else stored

    def as_argument(self, stored: Any) -> Any:
        """What is stored, in lists that a user's function may change."""
        return stored if self.level == "instance" else list(stored)


def whole_number(value: Any, place: str) -> int:
    if not isinstance(value, bool):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise InputError(f"{place} is {shown(value)}: give a whole number")


LENGTH = Field(
    "p",
    "p",
    "job",
    "length",
    "processing time",
    positive=True,
    headings=(
        *("duration", "length", "time", "run time"),
        *("processing", "process time", "proc time", "p time"),
    ),
)
WEIGHT = Field(
    "w",
    "w",
    "job",
    "weight",
    "weight",
    required=False,
    default=1,
    positive=True,
    headings=(
        *("wt", "wgt", "penalty", "penalty weight", "late penalty", "late cost"),
        *("tardiness weight", "tardiness penalty", "tardiness cost", "tardiness unit time cost"),
    ),
)
DUE_DATE = Field(
    "d", "d", "job", "date", "due date", signed=True, headings=("due", "due time", "due by")
)
DEADLINE = Field(
    "deadline",
    "deadline",
    "job",
    "date",
    "deadline",
    signed=True,
    required=False,
    not_below="d",
    headings=("hard deadline", "d bar"),
)
