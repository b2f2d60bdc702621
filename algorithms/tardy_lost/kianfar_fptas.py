"""Kianfar, Moslehi and Nookabadi, section 4: the FPTAS, which thins the states of the DP."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from ...problems import Solution, TardyLost
from ...runtime.limits import check_time
from .kianfar_dp import (
    PRINTED_DP,
    REPAIRED_DP,
    DpSteps,
    State,
    best_over_straddlers,
    least_penalties,
)
from .kianfar_mwr import minimum_weight_ratio
from .normal_form import in_normal_form


class Bounds(NamedTuple):
    """Z_H and LB. `fallback` is a schedule that is returned if the table has none better."""

    upper: int
    lower: Fraction
    fallback: list[int] | None


def half_of_mwr(instance: TardyLost) -> Bounds:
    """As printed: half the value of the printed MWR, which is no lower bound (erratum KM5)."""
    upper = instance.cost(minimum_weight_ratio(instance, stop_at_long_job=True))
    return Bounds(upper, Fraction(upper, 2), None)


def proved_bounds(instance: TardyLost) -> Bounds:
    """The repaired MWR is within a factor of 2 (docs/proofs.md), so half its value is a bound."""
    sequence = minimum_weight_ratio(instance)
    upper = instance.cost(sequence)
    return Bounds(upper, Fraction(upper, 2), sequence)


@dataclass(frozen=True)
class Steps:
    """The steps that the errata concern. Each default is the repaired step."""

    dp: DpSteps = REPAIRED_DP
    # The straddler's rounded tardiness, from (⌊Δ₁ʸ⌋, p_α). KM4.
    tardiness: Callable[[int, int], int] = min
    bounds: Callable[[TardyLost], Bounds] = proved_bounds
    # L₃, the number of intervals for the penalty f, from (n, ε). KM6.
    penalty_intervals: Callable[[int, Fraction], int] = lambda n, eps: math.ceil(6 * n / eps)


REPAIRED = Steps()
PRINTED = Steps(
    PRINTED_DP, lambda power, p: power, half_of_mwr, lambda n, eps: math.ceil(2 * n / eps)
)


@lru_cache(maxsize=256)
def _powers(base: Fraction, length: int) -> list[int]:
    """The distinct ⌊Δ₁ʸ⌋ for y = 0 … L₁."""
    numerator, denominator, floors = 1, 1, [1]
    while floors[-1] < length:
        check_time()
        numerator, denominator = numerator * base.numerator, denominator * base.denominator
        if numerator // denominator > floors[-1]:
            floors.append(numerator // denominator)
    return floors


def _tardy_length_interval(
    instance: TardyLost, upper: int, delta2: Fraction
) -> Callable[[int], tuple[int, int]]:
    """Equation (5): the interval Iⱼ and its sub-interval. The last Iⱼ goes on without end."""
    weights = sorted(set(instance.w), reverse=True)

    @cache
    def interval(t2: int) -> tuple[int, int]:
        j = sum(t2 * weight > upper for weight in weights[:-1])
        start = Fraction(upper, weights[j - 1]) if j else 0
        return j, (t2 - start) * instance.size * weights[j] // delta2

    return interval


def _thinned_dp(instance: TardyLost, eps: Fraction, bounds: Bounds, steps: Steps) -> Solution:
    upper, lower, fallback = bounds
    t2_interval = _tardy_length_interval(instance, upper, eps * lower / (3 * instance.size))
    l3 = steps.penalty_intervals(instance.size, eps)
    ceiling = math.floor((1 + eps) * upper)  # a state above this cannot be within 1 + ε

    def thin(states: list[State]) -> list[State]:
        """Steps 1.3 and 1.5."""
        kept: dict[object, State] = {}
        for state in least_penalties(states):  # by rising t₁
            if state.f <= ceiling:
                kept.setdefault((t2_interval(state.t2), state.f * l3 // upper), state)
        return list(kept.values())

    def ends(length: int) -> list[int]:
        return [instance.d1 + steps.tardiness(x, length) for x in _powers(1 + eps / 3, length)]

    found = best_over_straddlers(instance, ends, None, thin, steps.dp)
    if found.answer is None or found.value is None:
        return Solution(fallback)
    if fallback is not None and upper < instance.cost(found.answer):
        return Solution(fallback, upper)
    # Rounding may put the computed value above the schedule's cost, and then we report the cost.
    # A value below the cost is a fault (KM4), so it is left for the checker to see.
    return Solution(found.answer, min(found.value, instance.cost(found.answer)))


def fptas(instance: TardyLost, eps: Fraction, steps: Steps = REPAIRED) -> Solution:
    """Algorithm FPTAS: within 1 + ε. docs/proofs.md completes the proof.

    Time: O(n⁶ log p_max / ε³). Source: Kianfar, Moslehi and Nookabadi, section 4, with the errata
    repaired.
    """

    def solve(core: TardyLost) -> Solution:
        bounds = steps.bounds(core)
        if not bounds.upper:
            return Solution(minimum_weight_ratio(core), 0)
        return _thinned_dp(core, eps, bounds, steps)

    return in_normal_form(instance, solve)


def fptas_printed(instance: TardyLost, eps: Fraction) -> Solution:
    """Algorithm FPTAS as printed. It claims 1 + ε, which fails (errata KM2, KM4 and KM5).

    Time: that of `fptas`. Source: Kianfar, Moslehi and Nookabadi, section 4.
    """
    return fptas(instance, eps, PRINTED)
