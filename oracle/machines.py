"""The oracle for any problem on machines: every set of jobs for each machine, in its best order."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from ..problems.core.answers import Answer
from ..problems.core.arrays import Array, integer_type
from ..problems.core.units import simplest
from ..problems.machines.instance import MachineInstance
from ..runtime.limits import check_time
from .back_to_back import back_to_back
from .job_batch import JobBatch
from .sequencing import Sequencing, Totals
from .subsets import Optima, subset_totals
from .timed_states import timed_states
from .with_waiting import with_waiting

_SPLITS_AT_ONCE = 1 << 20


def _sequencing(batch: JobBatch) -> Sequencing:
    problem = batch.problem
    if problem.waits:
        return with_waiting(batch)
    return (
        timed_states(batch) if problem.environment.delays or problem.length else back_to_back(batch)
    )


@cache
def _splits(size: int) -> tuple[Array, Array, Array]:
    """Every way to part a set in two, set by set; and where each set's ways begin."""
    one, other = np.zeros(1, dtype=np.intp), np.zeros(1, dtype=np.intp)
    for job in range(size):
        one = np.concatenate([one, one | 1 << job, one])
        other = np.concatenate([other, other, other | 1 << job])
    order = np.argsort(one | other, kind="stable")
    return one[order], other[order], np.searchsorted((one | other)[order], np.arange(1 << size))


def _shared_out(first: Array, second: Array, totals: Totals) -> Array:
    """The best of each set on two groups of machines, from the best on each group."""
    size = len(first).bit_length() - 1
    if size and 3**size * first.shape[1] > _SPLITS_AT_ONCE:
        (a, b), (c, d) = np.split(first, 2), np.split(second, 2)
        with_last = np.minimum(_shared_out(b, c, totals), _shared_out(a, d, totals))
        return np.concatenate([_shared_out(a, c, totals), with_last])
    check_time()
    one, other, starts = _splits(size)
    best: Array = np.minimum.reduceat(totals.combined(first[one], second[other]), starts)
    best[best > totals.limit] = totals.infeasible
    return best


class _Assignment:
    """tables[k][S] is the best of the set S on machine k, and groups[k][S] on machines 0 to k."""

    def __init__(self, instances: Sequence[MachineInstance]) -> None:
        first = instances[0]
        self.problem, self.batch, self.m = first.definition, JobBatch(instances), first.m
        if self.problem.identical_machines:
            self.machines = [_sequencing(self.batch)] * min(first.m, first.size)
        else:
            self.machines = [_sequencing(JobBatch(instances, k)) for k in range(first.m)]
        self.totals, self.tables = self.machines[0].totals, [self.machines[0].best]
        if len(self.machines) > 1 or self.problem.rejects:
            self._widen(instances)
        self.groups = self.tables[:1]
        # Of the last machine only the set of all jobs is wanted, unless some may be left out.
        for table in self.tables[1 : None if self.problem.rejects else -1]:
            self.groups.append(_shared_out(self.groups[-1], table, self.totals))

    def _widen(self, instances: Sequence[MachineInstance]) -> None:
        limit = sum(machine.totals.limit for machine in self.machines)
        wide = any(machine.best.dtype.hasobject for machine in self.machines)
        if self.problem.rejects:
            self.rejection = self.batch.by_job([x.rejection_costs() for x in instances])
            limit += math.ceil(max(sum(x.rejection_costs()) for x in instances))
            wide |= self.rejection.dtype.hasobject
        self.totals = Totals(self.totals.how, limit)
        dtype = object if wide else integer_type(self.totals.infeasible)
        self.tables = [machine.under(self.totals, dtype) for machine in self.machines]

    def best(self) -> tuple[Array, Array]:
        """The signed optimum of each instance, and the set of jobs that it schedules."""
        last, count = self.groups[-1], self.batch.count
        everything = np.full(count, len(last) - 1)
        if self.problem.rejects:
            values = last.copy()
            values[0] = 0
            # Reversing the rows turns each set into its complement.
            values += subset_totals(self.rejection.astype(values.dtype))[::-1]
            values[last > self.totals.limit] = self.totals.infeasible
            return values.min(axis=0), values.argmin(axis=0)
        if len(self.tables) == 1:
            return last[-1], everything
        return self.totals.combined(last, self.tables[-1][::-1]).min(axis=0), everything

    def answer(self, subset: int, column: int) -> Answer:
        lanes = [list[int]() for _ in range(self.m)]
        for machine in range(len(self.machines) - 1, 0, -1):
            sets = np.arange(len(self.tables[0]))
            parts = sets[sets & subset == sets]
            before, here = self.groups[machine - 1], self.tables[machine]
            part = int(
                parts[
                    self.totals.combined(
                        before[parts ^ subset, column], here[parts, column]
                    ).argmin()
                ]
            )
            lanes[machine], subset = self.machines[machine].order(part, column), subset ^ part
        lanes[0] = self.machines[0].order(subset, column)
        return lanes if self.problem.environment.parallel else lanes[0]


def on_machines(instances: Sequence[MachineInstance]) -> Optima:
    assignment = _Assignment(instances)
    values, sets = assignment.best()
    limit, sign = assignment.totals.limit, assignment.batch.sign
    optima = [None if value > limit else sign * simplest(value) for value in values.tolist()]
    return Optima(optima, lambda column: assignment.answer(int(sets[column]), column))
