"""Instances of one problem and one size, whose formulas are evaluated for many jobs at once."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..problems.core.arrays import Array, integer_type
from ..problems.machines.inspection import is_arithmetic
from ..problems.machines.instance import MachineInstance
from ..runtime.limits import check_time
from .vectorising import NotVectorisedError, on_columns

_ROWS_AT_ONCE = 1 << 18
_FEW_ROWS = 40  # which plain calls take less time for


def exact_array(numbers: Any) -> Array:
    """Of 64-bit integers if sums of a few still fit them, and else of Python's numbers."""
    array = np.array(numbers)
    if (
        array.dtype.kind == "i"
        and (not array.size or abs(array).max() < 2**56)
        and array.min(initial=0) > -(2**56)
    ):
        return array
    return np.array(numbers, dtype=object)


class JobBatch:
    """A job is named by its index: its number times the number of instances, plus its instance's.

    Costs are signed, so that the least is the best.
    """

    def __init__(self, instances: Sequence[MachineInstance], machine: int = 0) -> None:
        self.instances, self.machine = instances, machine
        self.problem, self.size = instances[0].definition, instances[0].size
        self.count, self.sign = len(instances), -1 if self.problem.objective.maximise else 1
        self._columns: dict[str, Array] = {}
        self._whole_units = not any(x.units.time or x.units.weight for x in instances)

    def by_job(self, columns: Sequence[Sequence[Any]]) -> Array:
        """A row for each job, from a column for each instance."""
        return np.ascontiguousarray(exact_array(columns).T)

    def column(self, name: str) -> Array:
        """A parameter of the formulas, in a row for each job."""
        if name not in self._columns:
            plain = not self.problem.objective.formula.own and name not in (
                *self.problem.shared,
                "p",
            )
            self._columns[name] = self.by_job(
                [
                    getattr(x, name) if plain else x.column(name, self.machine)
                    for x in self.instances
                ]
            )
        return self._columns[name]

    @cached_property
    def lengths(self) -> Array:
        return self.by_job([x.lengths(self.machine) for x in self.instances])

    @cached_property
    def predecessors(self) -> Array:
        """As sets of bits."""
        return self.by_job(
            [[sum(1 << i for i in jobs) for jobs in x.after] for x in self.instances]
        )

    @cached_property
    def largest_cost(self) -> int:
        """Of any schedule, under an objective of ours; rejections and times are within it too."""
        number = 1 + max(x.magnitude for x in self.instances)
        weight = 10 ** max(x.units.weight for x in self.instances)
        time = number * (2 * self.size + 3)
        if self.problem.objective.dimension == "weight":
            return max(time, weight * self.size)
        return time * self.size * (2 * number if "*" in self.problem.objective.dimension else 1)

    @property
    def own_type(self) -> Any:
        return integer_type(2 * self.largest_cost)

    def _plainly(self, lengths: bool, index: Array, at: Mapping[str, Array]) -> list[Any]:
        found, machine = [], self.machine
        rows = zip(
            index.tolist(), *(at[x].tolist() for x in ("start", "C", "position")), strict=True
        )
        for count, (number, start, end, position) in enumerate(rows):
            if not count % 4096:
                check_time()
            job, jobs = number // self.count, self.instances[number % self.count]
            found.append(
                jobs.duration(job, start, position, machine)
                if lengths
                else jobs.job_cost(job, start, end, position, machine)
            )
        return found

    def _at_once(self, lengths: bool, index: Array, at: Mapping[str, Array]) -> tuple[Array, Array]:
        formula = self.problem.length if lengths else self.problem.objective.formula
        assert formula is not None
        columns = [
            at[name] if name in at else self.column(name).ravel()[index]
            for name in formula.parameters
        ]
        if not formula.own:
            wide = self.own_type is object
            values = formula.function(*(x.astype(object) if wide else x for x in columns))
            return values, np.ones(len(index), dtype=bool)
        fractions = any(x.dtype.hasobject and set(map(type, x)) != {int} for x in columns)
        if fractions or len(index) < _FEW_ROWS or not self._vectorises(formula.function):
            raise NotVectorisedError
        values, allowed = on_columns(formula.function, columns, len(index), self.sign * math.inf)
        # Some rows are also put to the formula as plain numbers.
        sample = np.array([len(index) // 3, len(index) - 1])
        plain = self._plainly(lengths, index[sample], {name: x[sample] for name, x in at.items()})
        if plain != [values[k] if allowed[k] else None for k in sample]:
            raise NotVectorisedError
        if lengths and (values.min() < 0 or not allowed.all()):
            raise NotVectorisedError  # the plain call says what is wrong
        return values, allowed

    def _vectorises(self, function: Any) -> bool:
        return self._whole_units and is_arithmetic(function)

    def _evaluated(
        self, lengths: bool, index: Array, at: Mapping[str, Array]
    ) -> tuple[Array, Array]:
        if len(index) > _ROWS_AT_ONCE:
            parts = [slice(k, k + _ROWS_AT_ONCE) for k in range(0, len(index), _ROWS_AT_ONCE)]
            found = [
                self._evaluated(lengths, index[k], {n: x[k] for n, x in at.items()}) for k in parts
            ]
            return np.concatenate([x for x, _ in found]), np.concatenate([x for _, x in found])
        check_time()
        try:
            values, allowed = self._at_once(lengths, index, at)
        except NotVectorisedError:
            plain = self._plainly(lengths, index, at)
            return exact_array([x or 0 for x in plain]), np.array(
                [x is not None for x in plain], bool
            )
        wide = not values.dtype.hasobject and abs(values).max(initial=0) >= 2**56
        return values.astype(object) if wide else values, allowed

    def durations(self, index: Array, start: Array, position: Array) -> Array:
        if self.problem.length is None:
            return self.lengths.ravel()[index]
        return self._evaluated(True, index, {"start": start, "C": start, "position": position})[0]

    def costs(self, index: Array, start: Array, end: Array, position: Array) -> tuple[Array, Array]:
        """Each job's cost, and whether the definition allows it at all."""
        values, allowed = self._evaluated(
            False, index, {"start": start, "C": end, "position": position}
        )
        return values if self.sign > 0 else -values, allowed
