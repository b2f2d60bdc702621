"""Sequencing where a set of jobs ends at the same time in any order. The cost may be anything.

best(S) = the least, over the last job j, of best(S − j) combined with j's cost at the end of S.
"""

from collections.abc import Callable

import numpy as np

from ..problems.core.arrays import Array, integer_type
from ..runtime.limits import check_time
from .job_batch import JobBatch
from .sequencing import Sequencing, Totals
from .subsets import last_jobs, members, subset_totals, whole_layers

# One job, or a job for each of the sets that go with it.
Job = int | Array
# The cost of a job when it is the last of each of some sets, in each instance.
Penalty = Callable[[Job, Array], Array]


def _ours(batch: JobBatch, ends: Array) -> tuple[Penalty, Totals, Array]:
    """Our formulas are arithmetic, so they take the arrays as they are."""
    formula, ends = batch.problem.objective.formula, ends.astype(batch.own_type, copy=False)
    first, *others = formula.parameters
    assert first == "C"
    columns = [batch.column(name).astype(ends.dtype) for name in others]

    def penalty(job: Job, sets: Array) -> Array:
        # `take` copies rows several times faster than indexing does.
        costs: Array = formula.function(ends.take(sets, 0), *[x.take(job, 0) for x in columns])
        return costs

    return penalty, Totals.of(batch.problem, batch.largest_cost), ends


def _a_users(batch: JobBatch, ends: Array) -> tuple[Penalty, Totals, Array]:
    """A user's formula costs more for each call, so it is called once for all jobs and sets."""
    size, count = batch.size, batch.count
    jobs, sets = np.nonzero(np.arange(1 << size) >> np.arange(size)[:, None] & 1)
    index = (jobs[:, None] * count + np.arange(count)).ravel()
    end = ends[sets].ravel()
    position = np.repeat(np.bitwise_count(sets).astype(np.int64) - 1, count)
    costs, allowed = batch.costs(index, end - batch.lengths.ravel()[index], end, position)
    totals = Totals.of(
        batch.problem,
        size
        * max(
            np.abs(costs[allowed]).tolist()
            if costs.dtype.hasobject
            else [int(np.abs(costs[allowed]).max(initial=0))],
            default=0,
        ),
    )
    dtype = object if costs.dtype.hasobject else integer_type(totals.infeasible)
    table = np.zeros((size, 1 << size, count), dtype)
    costs = costs.astype(dtype)
    costs[~allowed] = totals.infeasible
    table[jobs, sets] = costs.reshape(-1, count)
    return (lambda job, sets: table[job, sets]), totals, table[0]


def _barred(batch: JobBatch, ends: Array) -> Callable[[Job, Array], Array] | None:
    """Where a job may not be the last of a set."""
    environment, tests = batch.problem.environment, list[Callable[[Job, Array], Array]]()
    if "deadline" in environment:
        latest = batch.by_job([x.latest for x in batch.instances])
        tests.append(lambda job, sets: ends.take(sets, 0) > latest[job])
    if "prec" in environment:
        tests.append(lambda job, sets: batch.predecessors[job] & ~sets[:, None] != 0)
    if not tests:
        return None
    return lambda job, sets: np.logical_or.reduce([test(job, sets) for test in tests])


def back_to_back(batch: JobBatch) -> Sequencing:
    ends = subset_totals(batch.lengths)
    own = batch.problem.objective.formula.own
    penalty, totals, like = (_a_users if own else _ours)(batch, ends)
    barred = _barred(batch, ends)
    best = np.full(ends.shape, totals.infeasible, dtype=like.dtype)
    best[0] = totals.empty

    def ending_with(job: Job, sets: Array, before: Array) -> Array:
        found = totals.combined(best.take(before, 0), penalty(job, sets))
        if barred:
            found[barred(job, sets)] = totals.infeasible
        return found

    # For few instances a call of NumPy costs more than its work, so one call takes all jobs.
    if batch.size <= 16 and best.size * batch.count <= 1 << 20:
        check_time()
        for layer, sets, jobs in whole_layers(batch.size):
            found = ending_with(jobs, sets, sets ^ 1 << jobs).reshape(-1, len(layer), batch.count)
            best[layer] = found.min(axis=0, initial=totals.infeasible)
    else:
        for job, sets, before in last_jobs(batch.size):
            found = ending_with(job, sets, before)
            best[sets] = np.minimum(best.take(sets, 0), found, out=found)

    def order(subset: int, column: int) -> list[int]:
        backwards = []
        while subset:
            only = np.array([subset])
            last = next(
                job
                for job in reversed(members(subset))
                if ending_with(job, only, only ^ 1 << job)[0, column] == best[subset, column]
            )
            backwards.append(last)
            subset ^= 1 << last
        return backwards[::-1]

    return Sequencing(best, totals, order)
