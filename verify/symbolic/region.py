"""The instances of one structure, as unknowns and the conditions that they meet."""

import math
import pickle
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from typing import Any

from ...problems.core.errors import InputError
from ...problems.core.field import Field
from ...problems.machines.jobs import MachineProblem
from ..targets.kinds import Case
from .exploring import Explorer, Lift, at
from .number import Number, above, at_least, equal, parts, unknown
from .question import Question, Structure
from .solver import Solver, UnknownError
from .terms import All, Condition, Point, Some
from .watching import Watcher

# Unknowns beside the instance's own: a bound on a rival's cost, a rival's start times, and the
# cost of an order at its best times.
LIMIT, START, OWN = "<limit>", "<start {}>", "<own>"
_SHRINKING_SECONDS = 1
_FEW_VALUES = 32  # a number that stays within this of 0 may be given each of its values in turn
_QUICK_INSTANCES = 500_000  # up to here, trying each is quicker than a path for each value


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def waits(instance: Any) -> bool:
    return isinstance(instance.definition, MachineProblem) and instance.definition.waits


def _is_valid(instance: Any) -> bool:
    try:
        instance.changed()
    except InputError:
        return False
    return True


class Region:
    def __init__(self, question: Question, structure: Structure, watcher: Watcher) -> None:
        self.structure, self._question, self._watcher = structure, question, watcher
        skeleton, space = structure.skeleton, question.space
        self._stored = {x.name: getattr(skeleton, x.name) for x in fields(skeleton)}
        self._tests = [_is_valid, *(x.holds for x in space.cases)]
        self._tests += map(pickle.loads, space.predicates)
        self._ranges: dict[str, tuple[int | None, int | None]] = {}
        self._columns = {
            field: [self._entry(field, k, x) for k, x in enumerate(column)]
            for field, column in skeleton.numbers().items()
        }
        self._free = dict.fromkeys(self._ranges)
        self._orders = [] if space.edges else list(self._usual_orders())
        self.condition: Condition = All(self._bounds())

    def _entry(self, field: Field, position: int, value: int | None) -> Any:
        if value is None or field.attribute in self.structure.fixed:
            return value
        least, most = self._question.space.least(field), self._question.max_number
        if field.values is not None:
            most = field.values[-1]
        name = f"{field.attribute}[{position}]"
        self._ranges[name] = (most and -most) if least is None else least, most
        return unknown(name)

    def _usual_orders(self) -> Iterator[Condition]:
        """Such as that no deadline is before its due date."""
        by_name = {field.attribute: column for field, column in self._columns.items()}
        for field, column in self._columns.items():
            if field.not_below:
                pairs = zip(column, by_name[field.not_below], strict=True)
                yield from (at_least(x, floor) for x, floor in pairs if x is not None)

    def _bounds(self) -> Iterator[Condition]:
        for name, (least, most) in self._ranges.items():
            yield from [] if least is None else [at_least(unknown(name), least)]
            yield from [] if most is None else [at_least(most, unknown(name))]
        yield from self._orders
        for start, end in getattr(self.instance(lambda x: x), "breaks", ()):
            yield above(end, start)

    def instance(self, lift: Lift) -> Any:
        """A new object each time, since an instance keeps what it has worked out."""
        instance = object.__new__(type(self.structure.skeleton))
        values = vars(instance)
        values.update(self._stored)
        for field, column in self._columns.items():
            filled = field.filled(values[field.attribute], list(map(lift, column)))
            values[field.attribute] = _frozen(filled)
        return instance

    def case(self, point: Point) -> Case:
        return Case(self.instance(at(point)), self.structure.eps)

    @property
    def total(self) -> Any:
        """The sum of an instance's numbers."""
        return sum(x for column in self._columns.values() for x in column if x is not None)

    def solver(self, *more: Condition) -> Solver:
        skeleton = self.structure.skeleton
        times = [OWN, *map(START.format, range(skeleton.size))] * waits(skeleton)
        positive = {name for name, (least, _) in self._ranges.items() if (least or 0) > 0}
        return Solver(All([self.condition, *more]), [*self._ranges, LIMIT, *times], positive)

    def explorer(self, *more: Condition) -> Explorer:
        least = {name: x for name, (x, _) in self._ranges.items() if x is not None}
        # With a ceiling, few instances are tried one by one, and many get a path for each value.
        bounded = self._question.max_number is not None
        few = 1 if bounded and self.count <= _QUICK_INSTANCES else _FEW_VALUES
        return Explorer(self._watcher, self.solver(*more), least, few)

    def _passes(self, test: Callable[[Any], Any], lift: Lift) -> bool:
        return bool(test(self.instance(lift)))

    def _settle_forced(self, solver: Solver, point: Point) -> None:
        """An unknown that can have one value only, or only that of another, is replaced by it."""
        free = list(self._free)
        for k, name in enumerate(free):
            alike = [unknown(x) for x in free[:k] if x in self._free and point[x] == point[name]]
            for value in (point[name], *alike):
                if not solver.possible([], equal(unknown(name), value).negated()):
                    del self._free[name]
                    self._replace(unknown(name), value)
                    break

    def _replace(self, old: Any, new: Any) -> None:
        for column in self._columns.values():
            column[:] = [new if type(x) is Number and parts(x) == parts(old) else x for x in column]

    def narrow(self) -> bool:
        """Adds the conditions of the assumptions. False if they leave no instance."""
        for test in self._tests:
            pieces = self.explorer().pieces(partial(self._passes, test))
            if not all(passes for _, passes in pieces):
                self.condition = All([self.condition, Some(x for x, passes in pieces if passes)])
                if (point := (solver := self.solver()).point([])) is None:
                    return False
                self._settle_forced(solver, point)
        return self.solver().possible([])

    def smallest(self, ask: Callable[[Condition], Point | None], point: Point) -> Point:
        """Of the points that `ask` gives under one more condition, one with the least total."""
        low, stop_at = 0, time.process_time() + _SHRINKING_SECONDS
        with suppress(UnknownError):
            while low < (high := at(point)(self.total)) and time.process_time() < stop_at:
                middle = min((low + high) // 2, 16 * low + 64)
                if (lower := ask(at_least(middle, self.total))) is None:
                    low = middle + 1
                else:
                    point = lower
        return point

    def _values(self, name: str) -> range:
        least, most = self._ranges[name]
        assert least is not None
        assert most is not None
        return range(least, most + 1)

    @property
    def count(self) -> int:
        """With a ceiling on the numbers: how many ways there are to fill them in."""
        return math.prod(max(0, x.stop - x.start) for x in map(self._values, self._free))

    def cases(self, positions: Sequence[int]) -> Iterator[Case]:
        """Those of these ways that meet the assumptions."""
        values = {name: self._values(name) for name in self._free}
        space = replace(self._question.space, max_time=10**100, max_weight=10**100)
        for position in positions:
            point = Point()
            for name, choices in values.items():
                position, digit = divmod(position, len(choices))
                point[name] = choices[digit]
            case = self.case(point)
            if _is_valid(case.instance) and space.contains(case.instance):
                yield case
