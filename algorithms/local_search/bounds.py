"""Values that no schedule can beat. Each relaxes the problem, and is computed in integers."""

from fractions import Fraction
from itertools import accumulate

import numpy as np

from ...problems.core.arrays import Array
from ...problems.core.instance import finite
from ...problems.core.solution import Solution
from ...problems.core.units import Value
from ...problems.machines.instance import MachineInstance
from ...problems.machines.objectives import OBJECTIVES
from ...runtime.limits import check_time, offer

_MAX_CELLS = 600_000  # jobs times units of time
_GRAIN = 64  # multipliers are whole multiples of one over this
_ROUNDS = 150


def _alone(jobs: MachineInstance, shortest: list[int]) -> Value:
    """Each job as if it had a machine to itself."""
    costs = [jobs.penalty(job, jobs.r[job] + length) for job, length in enumerate(shortest)]
    return sum(costs) if jobs.definition.objective.combination == "sum" else max(costs)


def _last_job(jobs: MachineInstance, shortest: list[int]) -> Value:
    """Some job ends no sooner than the machines can have done all the work."""
    end = min(jobs.r) - (-sum(shortest) // jobs.m)
    return min(jobs.penalty(job, end) for job in range(jobs.size))


def _weighted_completion(jobs: MachineInstance, p: list[int]) -> Value:
    """Smith's rule on one machine, spread over m (Eastman, Even and Isaacs 1964)."""
    w, m = jobs.w if "w" in jobs.definition.objective.formula else [1] * jobs.size, jobs.m
    order = sorted(range(jobs.size), key=lambda j: (not w[j], Fraction(p[j], w[j] or 1)))
    on_one = sum(w[j] * end for j, end in zip(order, accumulate(p[j] for j in order), strict=True))
    return -(-(2 * on_one + (m - 1) * sum(map(int.__mul__, w, p))) // (2 * m))


def quick_bound(jobs: MachineInstance) -> Value | None:
    problem, trivial = jobs.definition, finite(jobs.trivial_bound)
    objective = problem.objective
    if objective.formula.own or objective.waiting or problem.rejects or not jobs.size:
        return trivial
    machines = range(1 if problem.identical_machines else jobs.m)
    shortest = list(map(min, zip(*map(jobs.lengths, machines), strict=True)))
    if "p" in objective.formula and not problem.identical_machines:
        return trivial  # late work is capped by the length, which is not known
    bounds = [_alone(jobs, shortest), _last_job(jobs, shortest)]
    if objective in (OBJECTIVES["sum C_j"], OBJECTIVES["sum w_j C_j"]):
        bounds.append(_weighted_completion(jobs, shortest))
    return max(bounds)


def _cheapest_chain(costs: Array, p: Array) -> tuple[int, Array]:
    """The cheapest way to fill the time with jobs, each as often as it likes but not twice running.

    `costs[t, j]` is that of j ending at t. Gives the total, and how often each job is used.
    """
    span, size = costs.shape
    jobs, far = np.arange(size), 2**60
    # For each time, the best chain and the best that ends in another job. Times before 0 are far.
    pad = int(p.max())
    value, last = np.full((2, pad + span), far), np.full((2, pad + span), -1)
    value[0, pad] = 0
    for time in range(pad + int(p.min()), pad + span):
        before = time - p
        ending = value[(last[0, before] == jobs).view(np.int8), before] + costs[time - pad]
        last[0, time] = job = ending.argmin()
        value[0, time], ending[job] = min(ending[job], far), 2 * far
        last[1, time] = job = ending.argmin()
        value[1, time] = min(ending[job], far)
    used, time, job = np.zeros(size, dtype=np.int64), pad + span - 1, -1
    while time > pad:
        job = last[int(last[0, time] == job), time]
        used[job] += 1
        time -= p[job]
    return int(value[0, -1]), used


def lagrangian_bound(jobs: MachineInstance, value: Value) -> int | None:
    """Drops the rule that each job runs once, and prices it (Abdul-Razaq and Potts 1988)."""
    problem, environment = jobs.definition, jobs.definition.environment
    formula, span = problem.objective.formula, sum(jobs.lengths()) + 1
    if environment.parallel or environment.delays or problem.waits or problem.rejects:
        return None
    if formula.own or problem.objective.combination != "sum" or jobs.size <= 8:
        return None
    if not min(jobs.p) or span * jobs.size > _MAX_CELLS or max(jobs.magnitude, *jobs.w) > 10**5:
        return None
    columns = (np.array(jobs.column(name)) for name in formula.parameters[1:])
    ends = np.arange(span)[:, None] + np.zeros(jobs.size, dtype=np.int64)
    costs, p = formula.function(ends, *columns) * _GRAIN, np.array(jobs.p)
    prices, bound, pace, stalled = np.zeros(jobs.size, dtype=np.int64), 0, 1.0, 0
    for _ in range(_ROUNDS):
        check_time()
        total, used = _cheapest_chain(costs - prices, p)
        total += int(prices.sum())
        if (rounded := -(-total // _GRAIN)) > bound:
            bound, stalled = rounded, 0
            offer(Solution(bound=bound))
        elif (stalled := stalled + 1) == 4:
            pace, stalled = pace * 0.7, 0
        if bound >= value or (used == 1).all():
            break
        # Floats choose the next prices, and any prices give a true bound.
        step = pace * float(value * _GRAIN - total) / float(((1 - used) ** 2).sum())
        prices = np.clip(prices + np.rint(step * (1 - used)), -(2**40), 2**40).astype(np.int64)
    return bound
