"""Each job's cost at every completion time, as one array of integers."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...problems.core.arrays import Array
from ...problems.machines.jobs import Jobs
from ...runtime.limits import check_time

SAFE = 2**60  # the most that a sum in a 64-bit array may reach
_MAX_CELLS, _MAX_OWN_CELLS = 4_000_000, 150_000


def is_sum_by_end(jobs: Jobs) -> bool:
    """Whether the value is a sum of costs, each fixed by the job and its completion time."""
    problem = jobs.definition
    plain = not problem.length and not problem.positional and problem.identical_machines
    return plain and problem.objective.combination == "sum"


def is_back_to_back(jobs: Jobs) -> bool:
    """Whether all jobs run on one machine from time 0, with nothing between them."""
    problem = jobs.definition
    gaps = any(jobs.r) or jobs.breaks or any(map(any, jobs.setups))
    return jobs.m == 1 and not (gaps or problem.waits or problem.rejects)


def _formula_on_arrays(jobs: Jobs, horizon: int) -> Callable[[Array, Array], Array] | None:
    """The costs of jobs that end at given times; None if it is a user's, or could overflow."""
    formula = jobs.definition.objective.formula
    if formula.own:
        return None
    columns = {name: jobs.column(name) for name in formula.parameters[1:]}
    largest = {name: max(map(abs, column)) for name, column in columns.items()}
    weight = 1 + largest.pop("w", 0) + largest.pop("a", 0)
    if 4 * jobs.size * weight * (horizon + sum(largest.values())) >= SAFE:
        return None
    arrays = [np.array(column, np.int64) for column in columns.values()]
    return lambda job, end: formula.function(end, *(column[job] for column in arrays))


class CostTable(NamedTuple):
    """`cost[t, j]` is `scale` times the cost of job j if it ends at t, where that is `allowed`.

    A value that is maximised is negated.
    """

    cost: Array
    allowed: Array
    scale: int


def cost_table(jobs: Jobs, horizon: int) -> CostTable | None:
    """None if it would be too large, or its sums could overflow."""
    size, own = jobs.size, jobs.definition.objective.formula.own
    if (horizon + 1) * size > (_MAX_OWN_CELLS if own else _MAX_CELLS):
        return None
    if any(r + p > horizon for r, p in zip(jobs.r, jobs.p, strict=True)):
        return None
    times, p = np.arange(horizon + 1)[:, None], np.array(jobs.p)
    allowed = times >= p + np.array([max(0, r) for r in jobs.r])
    if "deadline" in jobs.definition.environment:
        allowed &= times <= np.array([max(-1, min(limit, horizon)) for limit in jobs.latest])
    for pause, resume in jobs.breaks:
        allowed &= (times - p >= min(resume, horizon)) | (times <= min(pause, horizon))
    if formula := _formula_on_arrays(jobs, horizon):
        return CostTable(formula(np.arange(size)[None, :], times) * allowed, allowed, 1)
    if not own:
        return None
    exact = np.zeros(allowed.shape, object)
    for job, length in enumerate(jobs.p):
        check_time()
        ends = np.flatnonzero(allowed[:, job]).tolist()
        found = [jobs.job_cost(job, end - length, end, 0) for end in ends]
        allowed[ends, job] = [x is not None for x in found]
        exact[ends, job] = [x or 0 for x in found]
    scale = 1
    for denominator in {x.denominator for x in exact.flat}:
        if (scale := math.lcm(scale, denominator)) >= SAFE:
            return None
    if 4 * size * scale * abs(exact).max() >= SAFE:
        return None
    sign = -1 if jobs.maximise else 1
    return CostTable((exact * (scale * sign)).astype(np.int64), allowed, scale)
