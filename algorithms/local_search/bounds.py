"""Values that no schedule can beat. Each relaxes the problem, and is computed in integers."""

from fractions import Fraction
from itertools import accumulate

from ...problems.core.instance import finite
from ...problems.core.units import Value
from ...problems.machines.instance import MachineInstance
from ...problems.machines.objectives import OBJECTIVES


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
