"""Erel and Ghosh (2007), section 3: APPROX, BOUNDS, the FPAS, and the schemes of its remarks."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...problems import FamilySetup, Solution
from ...problems.core.errors import NoAnswerError
from ...problems.core.solution import INFEASIBLE
from ..orders import jobs_in
from .erel_ghosh_dp import Triple, best_triple, dp_min_max, sequence_of


@dataclass(frozen=True)
class Steps:
    """The steps that the errata concern. Each default is the repaired step."""

    # The weight above which the last pass deletes a triple, from (LB, UB, ε). EG1.
    last_ceiling: Callable[[int, int, Fraction], Fraction | int] = lambda lb, ub, e: ub + e * lb
    # The lower bound when APX ≤ 2·LB, from (LB, APX). EG2 and EG3.
    close_lower_bound: Callable[[int, int], int] = lambda lb, apx: lb
    # The next estimate of UB after a failed pass, from (LB, N·opt). EG4.
    next_estimate: Callable[[int, int], int] = lambda lb, cap: 4 * lb


REPAIRED = Steps()
PRINTED = Steps(
    last_ceiling=lambda lb, ub, e: ub,
    close_lower_bound=lambda lb, apx: apx,
    next_estimate=lambda lb, cap: min(cap, 4 * lb),
)


class Bounds(NamedTuple):
    lower: int
    upper: int
    witness: Triple


def _shortest_by_interval(triples: list[Triple], width: Fraction) -> list[Triple]:
    """Step 1'(f)."""
    kept: dict[int, Triple] = {}
    for triple in sorted(triples, key=lambda triple: (triple.time, triple.tardy_weight)):
        kept.setdefault(triple.tardy_weight * width.denominator // width.numerator, triple)
    return list(kept.values())


def approx_min_sum(
    instance: FamilySetup, lower: int, ceiling: int | Fraction, e: Fraction
) -> Triple | None:
    """APPROX_MinSum: within e·LB of the optimum, if the ceiling is at least OPT + e·LB.

    Time: O(N² · ceiling/(e·LB)), times N with tardy limits. Source: Erel and Ghosh (2007), section
    3.
    """
    width = e * lower / instance.size
    return best_triple(
        instance, math.floor(ceiling), lambda alike, _: _shortest_by_interval(alike, width)
    )


def bounds_min_sum(instance: FamilySetup, opt: int, steps: Steps = REPAIRED) -> Bounds:
    """BOUNDS_MinSum: LB ≤ OPT ≤ UB ≤ 2·LB, from any lower bound `opt` > 0 of a feasible instance.

    Time: O(N² log(2·OPT/opt)), times N with tardy limits. Source: Erel and Ghosh (2007), section 3.
    """
    lower, upper = opt, 4 * opt
    while (found := approx_min_sum(instance, lower, upper, Fraction(1))) is None:
        estimate = steps.next_estimate(2 * lower, instance.size * opt)
        if estimate == upper and lower > instance.size * upper:
            # One interval now holds every weight, so each further pass repeats this one.
            raise NoAnswerError(f"BOUNDS never ends: UB stays at {upper} and no triple survives")
        lower, upper = 2 * lower, estimate
    apx = found.tardy_weight
    lower = steps.close_lower_bound(lower, apx) if apx <= 2 * lower else apx - lower
    return Bounds(lower, apx, found)


def _from_min_max(instance: FamilySetup, procedure: Callable[[int], Triple | None]) -> Solution:
    """Step 1 of the FPAS: run DP_MinMax, and pass its optimum `opt` to the procedure.

    If the instance is infeasible or opt = 0, the answer is already known.
    """
    min_max = dp_min_max(instance)
    if min_max is None:
        return INFEASIBLE
    return _solution(instance, procedure(min_max.tardy_weight) if min_max.tardy_weight else min_max)


def _solution(instance: FamilySetup, triple: Triple | None) -> Solution:
    if triple is None:
        raise NoAnswerError("APPROX deletes every triple, and delivers no schedule")
    return Solution(sequence_of(instance, triple))


def _last_pass(instance: FamilySetup, opt: int, eps: Fraction, steps: Steps) -> Triple | None:
    lower, upper, _ = bounds_min_sum(instance, opt, steps)
    return approx_min_sum(instance, lower, steps.last_ceiling(lower, upper, eps), eps)


def approx(instance: FamilySetup, eps: Fraction) -> Solution:
    """Within 1 + ε: one pass of APPROX, with the bounds of Observation 3.

    Time: O(N³/ε), times N with tardy limits. Source: Erel and Ghosh (2007), section 3.
    """
    return _from_min_max(
        instance, lambda opt: approx_min_sum(instance, opt, (instance.size + eps) * opt, eps)
    )


def two_approximation(instance: FamilySetup) -> Solution:
    """Within a factor of 2: the schedule that BOUNDS ends with.

    Time: O(N² log N), times N with tardy limits. Source: Erel and Ghosh (2007), section 3.
    """
    return _from_min_max(instance, lambda opt: bounds_min_sum(instance, opt).witness)


def fpas(instance: FamilySetup, eps: Fraction, steps: Steps = REPAIRED) -> Solution:
    """FPAS_MinSum: within 1 + ε.

    Time: O(N² · max(log N, 1/ε)), times N with tardy limits. Source: Erel and Ghosh (2007), section
    3, with errata EG1 to EG4 repaired.
    """
    return _from_min_max(instance, lambda opt: _last_pass(instance, opt, eps, steps))


def fpas_printed(instance: FamilySetup, eps: Fraction) -> Solution:
    """FPAS_MinSum as printed. It claims 1 + ε, which fails (errata EG1 to EG4).

    Time: O(N² · max(log N, 1/ε)) is claimed, but BOUNDS may never end, which raises NoAnswerError.
    Source: Erel and Ghosh (2007), section 3.
    """
    return fpas(instance, eps, PRINTED)


def fpas_without_lower_bound(instance: FamilySetup, eps: Fraction) -> Solution:
    """Within 1 + ε, without DP_MinMax.

    An optimum up to ⌈1/ε⌉ is found exactly. If there is none, that number is a lower bound.

    Time: O(N² · max(log(εΣw), 1/ε)), times N with tardy limits. Source: a remark in section 4 of
    Erel and Ghosh (2007), which gives no details.
    """
    small = math.ceil(1 / eps)
    if found := best_triple(instance, small):
        return _solution(instance, found)
    total = sum(instance.w)
    if approx_min_sum(instance, max(total, 1), total, Fraction(1)) is None:
        return INFEASIBLE  # no weight is pruned in that pass, so the tardy limits are the cause
    return _solution(instance, _last_pass(instance, small, eps, REPAIRED))


def fpas_early(instance: FamilySetup, eps: Fraction) -> Solution:
    """At least 1 − ε of the greatest early weight.

    The intervals have width ε·M/N, where M ≤ OPT is the stage's largest early weight.

    Time: O(N²/ε). Source: a remark in section 4 of Erel and Ghosh (2007), which gives no details.
    """

    def thin(alike: list[Triple], stage: list[Triple]) -> list[Triple]:
        lightest = min(stage, key=lambda triple: triple.tardy_weight)
        largest = sum(instance.w[job] for job in jobs_in(lightest.early))
        width = eps * max(largest, 1) / instance.size
        return _shortest_by_interval(alike, width)

    return _solution(instance, best_triple(instance, sum(instance.w), thin))
