"""Sequencing where a job may gain by waiting: a function of time for each set of jobs.

done(S)(t) is the least cost of the jobs S, all ended by t. It is piecewise linear.
"""

import numpy as np

from ..problems.core.units import Value
from ..problems.machines import piecewise
from ..problems.machines.instance import MachineInstance
from ..problems.machines.piecewise import Pieces
from ..runtime.limits import check_budget
from .job_batch import JobBatch, exact_array
from .sequencing import Sequencing, Totals
from .subsets import members

_BYTES_A_PIECE = 150


class _Recursion:
    """With setups there is a function for each last job; without, one, under None."""

    def __init__(self, jobs: MachineInstance, machine: int) -> None:
        assert jobs.waiting_costs is not None
        self.costs, self.machine = jobs.waiting_costs, machine
        self.done: list[dict[int | None, Pieces]] = [{}]
        before, count = [sum(1 << i for i in listed) for listed in jobs.after], 0
        self._before = before
        for subset in range(1, 1 << jobs.size):
            ending: dict[int | None, Pieces] = {}
            for job, _, pieces in self._ways(subset):
                last = job if jobs.setups else None
                ending[last] = piecewise.lower_envelope(ending.get(last, ()), pieces)
            horizon = self.costs.horizon
            self.done.append(
                {k: piecewise.running_minimum(f, horizon) for k, f in ending.items() if f}
            )
            count += sum(map(len, self.done[-1].values()))
            check_budget(count * _BYTES_A_PIECE, "auto")

    def _ways(self, subset: int) -> list[tuple[int, int | None, Pieces]]:
        """Each last job, the job before it, and the cost by the time at which the last one ends."""
        ways, position = list[tuple[int, int | None, Pieces]](), subset.bit_count() - 1
        for job in members(subset):
            if not self._before[job] & ~(rest := subset ^ 1 << job):
                earlier = self.done[rest].items() if rest else [(None, None)]
                ways += [
                    (job, previous, self.costs.extended(f, job, previous, position, self.machine))
                    for previous, f in earlier
                ]
        return ways

    def values(self) -> list[Value | None]:
        return [min((f[-1].at(f[-1].last) for f in x.values()), default=None) for x in self.done]

    def order(self, subset: int) -> list[int]:
        backwards, by, last = list[int](), self.costs.horizon, None
        while subset:
            (_, end), job, last = min(
                (
                    (best, job, previous)
                    for job, previous, pieces in self._ways(subset)
                    if last in (None, job) and (best := piecewise.least(pieces, by))
                ),
                key=lambda way: way[0],
            )
            backwards.append(job)
            subset ^= 1 << job
            by = end - self.costs.gap(job, last, subset.bit_count(), self.machine)
        return backwards[::-1]


def with_waiting(batch: JobBatch) -> Sequencing:
    recursions = [_Recursion(jobs, batch.machine) for jobs in batch.instances]
    columns = [recursion.values() for recursion in recursions]
    largest = max((max(x, -x) for column in columns for x in column if x), default=0)
    totals = Totals.of(batch.problem, batch.size * largest)
    rows = [[totals.infeasible if x is None else x for x in column] for column in columns]
    best = np.ascontiguousarray(exact_array(rows).T)
    best[0] = totals.empty
    return Sequencing(best, totals, lambda subset, column: recursions[column].order(subset))
