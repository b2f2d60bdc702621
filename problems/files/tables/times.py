"""The times of one table, whether numbers, clock times or dates, in one unit."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, time
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

from ...core.errors import InputError, shown
from ...core.field import Field
from ...core.problem import Problem
from ...core.units import SECONDS, Calendar
from .cells import NumberReader, is_time
from .columns import Columns
from .dates import DateReader, Seconds, as_decimal, as_duration, date_in_number, exact_unit, since
from .headers import time_unit
from .hints import Hints

Values = dict[str, Any]


def _leaves(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, list | tuple):
            yield from _leaves(value)
        elif value is not None:
            yield value


def _unit(table: Columns, stated: str | None) -> str | None:
    """The unit of the plain numbers: the user's, or else that of the headings."""
    units = (table.headings[k].unit for k, _ in table.timed() if not is_time(table.first(k)))
    headed = next(filter(None, units), None)
    if stated is not None and time_unit(stated) not in SECONDS:
        raise InputError(f"--unit is {shown(stated)}: use one of {', '.join(SECONDS)}")
    if stated is not None and headed not in (None, time_unit(stated)):
        raise InputError(f"--unit is {shown(stated)}, but the headings say {headed}: drop one")
    return time_unit(stated) if stated else headed


class Times:
    """Reads each cell as a plain number or as Seconds, and then converts all of them."""

    def __init__(self, table: Columns, hints: Hints, commas_likely: bool) -> None:
        self.table, self.hints, self.unit = table, hints, _unit(table, hints.unit)
        fields = (table.fields.get(key or "") for key in table.keys)
        numeric = [k for k, x in enumerate(fields) if x and x.role != "structure"]
        cells = (cell for k in numeric if table.keys[k] != "family" for cell in table.cells(k))
        self.numbers = NumberReader(cells, hints.decimal, commas_likely)
        self.start = None if hints.start in (None, 0) else self.dates.moment(hints.start, "--start")
        self.remarks: dict[str, str] = {}  # on each kind of cell that was met

    @cached_property
    def dates(self) -> DateReader:
        dated = (self.table.cells(k) for k, field in self.table.timed() if field.role == "date")
        return DateReader(chain([self.hints.start], _leaves(self.hints.settings.values()), *dated))

    def number(self, cell: Any, field: Field, place: str) -> Any:
        if field.dimension != "time" or not is_time(cell):
            return self.numbers.number(cell, place)
        if (duration := as_duration(cell)) is not None:
            self.remarks["clock"] = "1:30 is an hour and a half"
            if field.role == "date" and self.start:  # a time of day, on the day of the start
                midnight = datetime.combine(self.start.date(), time(), self.start.tzinfo)
                return self._since_start(midnight, field, place, duration)
            if field.role == "date":
                self.remarks["origin"] = "work starts at 0:00, unless --start gives a day and time"
            return duration
        if field.role != "date":
            raise InputError(f"{place} is {shown(str(cell))}, a date: give a {field.meaning}")
        if self.start is None:
            raise InputError(
                f"{place} is {shown(str(cell))}, a date: "
                "say when the schedule starts, as in --start 2026-03-01"
            )
        moment = self.dates.moment(cell, place)
        if "date" not in self.remarks:
            self.remarks["date"] = f"{shown(str(cell))} is {moment.isoformat(' ', 'minutes')}"
        return self._since_start(moment, field, place)

    def _since_start(
        self, moment: datetime, field: Field, place: str, more: Fraction | int = 0
    ) -> Seconds:
        assert self.start is not None
        seconds = since(self.start, moment, place) + more
        # What was released before the start is there at the start.
        return Seconds(seconds if field.signed or seconds > 0 else 0)

    def _setting(self, value: Any, field: Field) -> Any:
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, list | tuple):
            return [self._setting(part, field) for part in value]
        is_cell = isinstance(value, str) or is_time(value)
        return self.number(value, field, field.key) if is_cell else value

    def _decode_dates(self, values: Values) -> None:
        """Numbers that all spell dates, and lie far beyond all the work, are no times."""
        for column, field in self.table.timed():
            numbers = values.get(field.key, []) if field.role == "date" else []
            if not numbers or not all(x is None or date_in_number(x) for x in numbers):
                continue
            first = min(_leaves(numbers), default=0)
            work = sum(Fraction(x) for x in _leaves(values["p"]) if type(x) is not Seconds)
            if first <= 2 * work or not (coded := date_in_number(first)):
                continue
            if self.start is None:
                raise InputError(
                    f"{self.table.title(column)} has {first}, which looks like the date "
                    f"{coded[0].date()} written as {coded[1]}: to read dates, say when the "
                    "schedule starts, as in --start 2026-03-01; for plain numbers, give --start 0"
                )
            self.remarks[field.key] = f"{self.table.title(column)} holds dates, as {coded[1]}"
            found = (x and date_in_number(x) for x in numbers)
            values[field.key] = [x and self._since_start(x[0], field, field.key) for x in found]

    def in_one_unit(
        self, problem: Problem, values: Values, settings: Mapping[str, Any]
    ) -> tuple[Values, Values]:
        """The columns and the settings, with every time a number."""
        fields = {field.key: field for field in problem.fields}
        given = {k: self._setting(x, fields[k]) if k in fields else x for k, x in settings.items()}
        if self.hints.start != 0 and "p" in values:
            self._decode_dates(values)
        if not (self.remarks or self.start):
            return values, given
        timed = [key for key, field in fields.items() if "time" in field.dimension]
        times = [[values.get(key), given.get(key)] for key in timed if fields[key].role != "cost"]
        plain = any(type(x) is not Seconds and x for x in _leaves(times))
        if (stated := self.unit or (None if plain else "hours")) not in SECONDS:
            raise InputError(
                "beside dates or clock times, a plain number needs a unit of fixed length: "
                "give one such as --unit hours, or head the column 'Duration (hours)'"
            )
        unit = exact_unit(stated, {x for x in _leaves(times) if type(x) is Seconds})

        def converted(value: Any) -> Any:
            if value is None or isinstance(value, list):
                return value and list(map(converted, value))
            seconds = value if type(value) is Seconds else Fraction(str(value)) * SECONDS[stated]
            return as_decimal(seconds / SECONDS[unit])

        values, given = (
            {key: converted(x) if key in timed else x for key, x in part.items()}
            for part in (values, given)
        )
        counted = ""
        if self.start:
            given["calendar"] = (calendar := Calendar(self.start, unit)).to_json()
            counted = f", counted round the clock from {calendar.date(0)}"
        self.table.note("; ".join([f"times are in {unit}{counted}", *self.remarks.values()]))
        return values, given
