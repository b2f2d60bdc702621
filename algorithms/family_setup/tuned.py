"""`exact` and `fptas` for family setups: every objective, with or without tardy limits."""

from bisect import bisect_left
from fractions import Fraction

from ...problems import FamilySetup, Solution
from ...problems.core.solution import INFEASIBLE
from ..on_time.nested_knapsack import Block, NestedKnapsack
from ..on_time.reduction import Reduction
from ..orders import early_first
from .families import Family, all_jobs, by_due_date


def _least_early(instance: FamilySetup, families: list[Family], heaviest: int) -> list[int] | None:
    """The jobs above a weight, and the shortest others that the limits call for; None if late."""
    early, time = [], 0
    for family in families:
        jobs = [job for job in family.jobs if instance.w[job] > heaviest]
        light = [job for job in family.jobs if instance.w[job] <= heaviest]
        jobs += light[: max(0, family.need - len(jobs))]
        if jobs:
            time += family.setup + sum(instance.p[job] for job in jobs)
            if time > family.d:
                return None
        early += jobs
    return early


def _max_weight(instance: FamilySetup, families: list[Family]) -> Solution:
    weights = sorted({0, *instance.w})
    least = bisect_left(
        weights, True, key=lambda w: _least_early(instance, families, w) is not None
    )
    early = _least_early(instance, families, weights[least]) or []
    return Solution(early_first(early, all_jobs(families)), weights[least])


def _reduced(instance: FamilySetup, families: list[Family], required: list[int]) -> Reduction:
    p, w = instance.p, instance.w
    jobs: list[int] = []
    due_dates, blocks = [], []
    for family in families:
        able = [job for job in family.jobs if family.setup + p[job] <= family.d]
        if able and (family.setup or family.need):
            blocks.append(Block(len(jobs), len(jobs) + len(able), family.setup, family.need))
        jobs += able
        due_dates += [family.d] * len(able)
    knapsack = NestedKnapsack(
        jobs, [p[job] for job in jobs], [w[job] for job in jobs], due_dates, blocks
    )
    wanted = set(required)
    feasible = [position for position, job in enumerate(jobs) if job in wanted]
    return Reduction(instance, all_jobs(families), knapsack, feasible)


def _solve(instance: FamilySetup, eps: Fraction | None) -> Solution:
    families = by_due_date(instance)
    required = _least_early(instance, families, max(instance.w, default=0))
    if required is None:
        return INFEASIBLE
    if instance.objective == "max-weight":
        return _max_weight(instance, families)
    reduction = _reduced(instance, families, required)
    return reduction.exact() if eps is None else reduction.fptas(eps)


def exact(instance: FamilySetup) -> Solution:
    """An optimal sequence and its value, or a proof that the tardy limits cannot be met.

    This is `exact` for tardy jobs with each family as a block, as in the recursion of Erel and
    Ghosh. The time is O(n log n · min(d_max, Σw)), times the size of a family that has a tardy
    limit. `max-weight` takes O(n log n), by bisection.

    Source: our own; see docs/proofs.md.
    """
    return _solve(instance, None)


def fptas(instance: FamilySetup, eps: Fraction) -> Solution:
    """A sequence within `eps` of the optimum, and a bound: `exact` on rounded weights.

    The time is O(n² log n · (1/ε + log Σw)), times the size of a family that has a tardy limit.

    Source: our own; see docs/proofs.md.
    """
    return _solve(instance, eps)
