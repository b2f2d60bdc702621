"""Iterated dynasearch, for a sum on one machine where nothing but waiting delays a job.

One step takes the best set of swaps and moves that lie in separate stretches of the sequence. The
time that a job waits is kept as a job without a cost, and set anew after each descent.
"""

from random import Random
from typing import Any

import numpy as np

from ...problems.core.answers import Answer
from ...problems.core.arrays import Array
from ...problems.core.solution import Solution
from ...problems.core.units import Value
from ...problems.machines.instance import MachineInstance
from ...runtime.limits import check_time, offer

_WINDOW = 60  # a longer sequence is improved a stretch at a time
_SUITED = frozenset(("deadline", "no-idle", "p_j=1", "p_j=p", "d_j=d"))


def _miss_cost(jobs: MachineInstance) -> int:
    """For each unit of time past a deadline: more than any job's cost changes by."""
    return 4 * jobs.size * max(*jobs.w, *vars(jobs).get("a", ()), 1)


def suits(jobs: MachineInstance) -> bool:
    problem, environment = jobs.definition, jobs.definition.environment
    simple = not environment.parallel and environment.constraints <= _SUITED
    if not simple or problem.objective.formula.own or problem.objective.combination != "sum":
        return False
    span = sum(jobs.p) + 2 * jobs.magnitude + 1
    return 8 * jobs.size * _miss_cost(jobs) * span < 2**62


class _Sequence:
    """Rows of numbers, with a column for each job or idle period in running order."""

    def __init__(self, jobs: MachineInstance) -> None:
        self.jobs, self.formula = jobs, jobs.definition.objective.formula
        self.limited, self.miss_cost = "deadline" in jobs.definition.environment, _miss_cost(jobs)
        columns = [jobs.column(name) for name in self.formula.parameters[1:]]
        limits = jobs.latest if self.limited else [0] * jobs.size
        rows = [range(jobs.size), jobs.p, [1] * jobs.size, limits, *columns]
        self.by_job = np.array([list(row) for row in rows], dtype=np.int64)

    def laid_out(self, order: Answer) -> Array:
        table = self.by_job[:, list(order)]
        if not self.jobs.definition.waits:
            return table
        start = np.array(self.jobs.schedule(order).start, dtype=np.int64)[list(order)]
        waits = start - np.append(0, (start + table[1])[:-1])
        idle = np.zeros((len(table), np.count_nonzero(waits)), dtype=np.int64)
        idle[0], idle[1] = -1, waits[waits > 0]
        return np.insert(table, np.flatnonzero(waits), idle, axis=1)

    def cost(self, table: Array, ends: Array) -> Array:
        """The jobs lie along the last axis of `table`'s rows, which must broadcast with `ends`."""
        costs: Array = self.formula.function(ends, *table[4:])
        if self.limited:
            costs = costs + self.miss_cost * np.maximum(ends - table[3], 0)
        return costs * table[2] if self.jobs.definition.waits else costs

    def total(self, table: Array) -> int:
        return int(self.cost(table, table[1].cumsum()).sum())

    def _changes(self, table: Array, start: int) -> Array:
        """[kind, i, j] for i < j: i moves behind j; j moves before i; the two change places."""
        p, size = table[1], table.shape[1]
        ends = start + p.cumsum()
        now, down, i, j = self.cost(table, ends), table[:, :, None], *np.ogrid[:size, :size]
        i_at_j = self.cost(down, ends[j] + 0 * i) - now[i]
        j_at_i = self.cost(table, (ends - p)[i] + p[j]) - now[j]
        sooner = ((self.cost(table, ends - p[i]) - now) * (j > i)).cumsum(axis=1)
        later = (self.cost(down, ends[i] + p[j]) - now[i]) * (i < j)
        changes = np.zeros((3, size, size), dtype=np.int64)
        changes[0], changes[1] = i_at_j + sooner, j_at_i + later[::-1].cumsum(axis=0)[::-1]
        # The jobs between a swapped pair shift by the difference of its lengths.
        first, second = np.triu_indices(size, 2)
        shifts, which = np.unique(p[second] - p[first], return_inverse=True)
        shifted = (self.cost(table, ends + shifts[:, None]) - now).cumsum(axis=1)
        between = shifted[which, second - 1] - shifted[which, first]
        changes[2, first, second] = (i_at_j + j_at_i)[first, second] + between
        masked: Array = changes * (i < j)
        return masked

    def step(self, table: Array, start: int) -> bool:
        """Improves the table in place, if it can."""
        changes = self._changes(table, start)
        gains = changes.min(axis=0)
        lasts, firsts = np.nonzero(gains.T < 0)
        best: list[tuple[int, Any]] = [(0, None)]  # up to each position, with the moves as a chain
        for i, j, gain in zip(
            firsts.tolist(), lasts.tolist(), gains[firsts, lasts].tolist(), strict=True
        ):
            best += best[-1:] * (j + 2 - len(best))
            if best[i][0] + gain < best[j + 1][0]:
                best[j + 1] = best[i][0] + gain, (i, j, best[i][1])
        moves = best[-1][1]
        while moves:
            i, j, moves = moves
            if (kind := changes[:, i, j].argmin()) == 2:
                table[:, [i, j]] = table[:, [j, i]]
            else:
                table[:, i : j + 1] = np.roll(table[:, i : j + 1], 1 if kind else -1, axis=1)
        return best[-1][0] < 0

    def descend(self, table: Array) -> None:
        size, improved = table.shape[1], True
        width = size if size <= 2 * _WINDOW else _WINDOW
        while improved:
            improved = False
            for first in range(0, size - width // 2, width // 2) if width < size else [0]:
                check_time()
                improved |= self.step(table[:, first : first + width], int(table[1, :first].sum()))
            if width < size:
                offer(Solution(_order(table)))


def _order(table: Array) -> list[int]:
    return [job for job in table[0].tolist() if job >= 0]


def iterate(
    jobs: MachineInstance, start: Answer, bound: Value | None, rng: Random, brief: bool
) -> Answer:
    """Descends, shakes the result by a few random swaps, and descends again."""
    sequence, size = _Sequence(jobs), jobs.size
    best, order, record, idle = start, list(start), None, 0
    patience = min(size, 30) if brief else min(size**2, 2000) // (1 + jobs.definition.waits)
    while idle < patience:
        table = sequence.laid_out(order)
        sequence.descend(table)
        order, idle = _order(table), idle + 1
        value = sequence.total(sequence.laid_out(order) if jobs.definition.waits else table)
        if record is None or value < record:
            best, record, idle = list(order), value, 0
            offer(Solution(best))
            if value == bound:
                break
        elif not idle % 6:
            order = list(best)
        for _ in range(rng.randint(2, 7)):
            i = rng.randrange(size)
            j = rng.randint(max(0, i - _WINDOW), min(size - 1, i + _WINDOW))
            order[i], order[j] = order[j], order[i]
    return best
