"""A schedule laid out in time, for tables and charts."""

from dataclasses import dataclass
from decimal import Decimal

Cell = str | int | Decimal | None


@dataclass(frozen=True)
class Slot:
    """A job, or a setup (`job` is None), on the machine. Numbers are internal integers."""

    job: int | None
    start: int
    end: int
    due: int | None = None
    penalty: int = 0
    late: bool = False
    group: str = ""  # the family or the batch
    deadline: int | None = None
    lost_after: int | None = None
    arrival: int | None = None  # when the job is delivered, where that differs from its end


@dataclass(frozen=True)
class Table:
    """An answer as people read it: their ids, and their units."""

    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
