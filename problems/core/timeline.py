"""A schedule laid out in time, for tables and charts."""

from collections.abc import Sequence
from dataclasses import dataclass

from .units import Shown, Value

Cell = str | Shown | None


@dataclass(frozen=True)
class Slot:
    """A job, or a setup (`job` is None), on a machine. Numbers are internal ones."""

    job: int | None
    start: Value
    end: Value
    due: int | None = None
    penalty: Value | None = None  # None where the cost is not one of jobs
    late: bool = False
    group: str = ""  # the family or the batch
    deadline: int | None = None
    lost_after: int | None = None
    arrival: Value | None = None  # when the job is delivered, where that differs from its end
    release: int | None = None
    machine: int = 0


@dataclass(frozen=True)
class Table:
    """An answer as people read it: their ids, and their units."""

    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]

    @staticmethod
    def of(columns: dict[str, Sequence[Cell]]) -> "Table":
        return Table(tuple(columns), tuple(zip(*columns.values(), strict=True)))
