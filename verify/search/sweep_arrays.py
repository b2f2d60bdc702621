"""Hundreds of instances at a time, in arrays: for a target that is quicker than judging one is.

Arrays only recognise an optimal order. Every other result is judged as any trial is.
"""

from collections.abc import Sequence
from dataclasses import fields
from functools import cached_property
from random import Random
from typing import Any

import numpy as np

from ...oracle.columns import ColumnBatch
from ...problems.core.arrays import Array
from ...problems.core.field import Field
from ...runtime.processes import ProcessError
from ..targets.answers import TargetOutput
from ..targets.kinds import Case
from ..targets.python_runner import PythonRunner
from .space import Space
from .sweep_calls import call_rows


class _Variation:
    """The moves of a climb, made on many instances at once. Arrays have a row for each job."""

    def __init__(self, rng: Random, size: int, count: int) -> None:
        # Only `random` is used, whose stream NumPy keeps from version to version.
        self.random = np.random.Generator(np.random.PCG64(rng.getrandbits(64))).random
        self.size, self.count, self.instances = size, count, np.arange(count)

    def _below(self, limit: Any) -> Array:
        numbers: Array = (self.random((self.size, self.count)) * limit).astype(np.int64)
        return numbers

    def _some(self, *rates: float) -> Array:
        """Entries, at one of these rates in each instance."""
        rate = np.array(rates)[(self.random(self.count) * len(rates)).astype(np.int64)]
        chosen: Array = self.random((self.size, self.count)) < rate
        return chosen

    def order(self) -> Array:
        return self.random((self.size, self.count)).argsort(0)

    def _step(self) -> Array:
        steps: Array = (self._below(4) - 1) // 2
        return steps

    def recombined(self, column: Array) -> Array:
        """Numbers are drawn again within their range, tied with another job's, or nudged."""
        low = column.min(0)
        column = np.where(
            self._some(0, 0.15, 1), low + self._below(column.max(0) - low + 1), column
        )
        tied = column[self._below(self.size), self.instances]
        column = np.where(self._some(0, 0.15, 0.4), tied, column)
        nudged: Array = column + self._some(0, 0.15) * (self._below(5) - 2)
        return nudged

    def on_sums(self, dates: Array, lengths: Array) -> Array:
        """Dates that some set of jobs just meets, or misses by a unit."""
        sums = lengths[self.order(), self.instances].cumsum(0)[self.order(), self.instances]
        return np.where(self._some(0, 0, 0.2, 0.5, 1), sums + self._step(), dates)


class Sweep:
    """Some cases of one size, and then variations of them: the first `count` of `most` in all."""

    def __init__(
        self, rng: Random, space: Space, parents: Sequence[Case], most: int, count: int
    ) -> None:
        self.like: Any = parents[0].instance
        self.size, self.columns = self.like.size, dict[str, Array]()
        vary = _Variation(rng, self.size, most)
        origin, kept = np.arange(most) % len(parents), len(parents)
        for field in sorted(space.problem.fields, key=lambda field: field.role == "date"):
            name = field.attribute
            given = np.array([getattr(x.instance, name) for x in parents], np.int64).T[:, origin]
            self.columns[name] = given
            if name not in space.fixed:
                self.columns[name] = self._varied(vary, field, space)
                self.columns[name][:, :kept] = given[:, :kept]
        self.columns = {name: x[:, :count].copy() for name, x in self.columns.items()}
        self.magnitudes = np.abs(np.concatenate(list(self.columns.values()))).max(0)

    def _varied(self, vary: _Variation, field: Field, space: Space) -> Array:
        column = vary.recombined(self.columns[field.attribute])
        if field.role == "date":
            column = vary.on_sums(column, self.columns["p"])
        least, most = space.least(field), space.most(field, self.size)
        return column.clip(-most if least is None else least, most)

    @cached_property
    def cases(self) -> list[Case]:
        """Every number is within its range, so the instances need not be validated again."""
        kind, names, cases = type(self.like), list(self.columns), []
        shared = {field.name: getattr(self.like, field.name) for field in fields(kind)}
        tuples = (zip(*column.tolist(), strict=True) for column in self.columns.values())
        for numbers in zip(*tuples, strict=True):
            instance = object.__new__(kind)
            instance.__dict__.update(shared)
            instance.__dict__.update(zip(names, numbers, strict=False))
            cases.append(Case(instance, None))
        return cases

    def run(
        self, runner: PythonRunner, deadline: float | None
    ) -> tuple[int, list[tuple[int, TargetOutput]]]:
        """How many cases were answered, and by row those replies that are no optimal order.

        The oracle works while the target does.
        """
        asked = {x.name: x.optional for x in runner.parameters}
        packed = {name: x.T.tobytes() for name, x in self.columns.items() if name in asked}
        kind, wants_size = self.like.definition.answer, asked.get("n") is False
        result = runner.start_on(call_rows, kind, self.size, packed, wants_size)
        largest: Any = self.cases[self.magnitudes.argmax()].instance
        batch = ColumnBatch(largest, self.columns)
        self.optima = batch.optima()
        try:
            data, others = result(deadline)
        except ProcessError as error:
            if error.kind == "exit":  # which may be due to what earlier calls left behind
                runner.replay(list(runner.history))
            return 0, []
        given = np.frombuffer(data, np.int64).reshape(-1, self.size).T
        jobs, answered = np.arange(self.size)[:, None], given.shape[1]
        whole = (np.sort(given, 0) == jobs).all(0)
        orders = np.tile(jobs, len(self.cases))
        orders[:, :answered] = np.where(whole, given, jobs)
        optimal = whole & (batch.values(orders) == self.optima)[:answered]
        optimal[list(others)] = False
        if any(reply.state == "too-large" for reply in others.values()):
            answered -= 1
            runner.stop()  # the call was cut short, and may have left anything behind
        rows = np.flatnonzero(~optimal[:answered]).tolist()
        return answered, [
            (k, others.get(k) or TargetOutput(answer=given[:, k].tolist())) for k in rows
        ]
