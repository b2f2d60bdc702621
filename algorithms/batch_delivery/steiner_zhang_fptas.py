"""Steiner and Zhang (2007), section 4: the range algorithm R, RB, ADP and the FPTAS."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ...problems import BatchDelivery, Solution
from ...problems.core.errors import NoAnswerError
from .batches import completed
from .steiner_zhang_dp import (
    PRINTED_DP,
    REPAIRED_DP,
    DpSteps,
    Elimination,
    Result,
    State,
    generate,
    is_trivial,
    keep_least,
    schedule_of,
)
from .steiner_zhang_mw import min_max_weight

_QUARTER = Fraction(1, 4)


def _partition_from_zero(top: Fraction, width: Fraction) -> Elimination:
    """Drops states above `top`, and keeps the shortest of each interval of [0, top]."""
    limit = math.floor(top)
    numerator, denominator = (width or Fraction(1)).as_integer_ratio()
    return lambda states: keep_least(
        [state for state in states if state.v <= limit],
        lambda state: state.v * denominator // numerator,
    )


def _round_everywhere(lower: Fraction, eps: Fraction, size: int) -> Elimination:
    return _partition_from_zero((2 + eps) * lower, eps * lower / size)


def _round_between_bounds(lower: Fraction, eps: Fraction, size: int) -> Elimination:
    def interval(state: State) -> object:
        if lower and lower <= state.v <= 2 * lower:
            return (state.v - lower) * size // (eps * lower)
        return "unrounded", state.t

    return lambda states: keep_least(keep_least(states, lambda state: state.t), interval)


@dataclass(frozen=True)
class Steps:
    """The steps that the errata concern. Each default is the repaired step."""

    dp: DpSteps = REPAIRED_DP
    # v̄ from u′, when RB's last call reports OPT > 3u′/4. SZ4.
    last_bound: Callable[[Fraction], Fraction] = lambda u: 3 * u / 4
    # Whether MW's schedule is returned at once, from v′. SZ5.
    settled: Callable[[int], bool] = lambda first_bound: first_bound == 0
    # ADP's [Partition] and [Elimination], from (v̄, ε, n). SZ6.
    rounding: Callable[[Fraction, Fraction, int], Elimination] = _round_everywhere
    # Whether R reports v* ≤ u, from the least cost in T* and u. SZ7.
    accepts: Callable[[int, Fraction], bool] = lambda cost, u: cost <= u


REPAIRED = Steps()
PRINTED = Steps(
    dp=PRINTED_DP,
    last_bound=lambda u: 3 * u / 2,
    settled=lambda first_bound: False,
    rounding=_round_between_bounds,
    accepts=lambda cost, u: True,
)


def range_algorithm(
    instance: BatchDelivery, u: Fraction, eps: Fraction, steps: Steps = REPAIRED
) -> list[list[int]] | None:
    """R(u, ε): a schedule of cost at most u, or None, which proves OPT > (1 − ε)u.

    Time: O(n⁴/ε). Source: Steiner and Zhang (2007), Theorem 4.1, with erratum SZ7 repaired.
    """
    result = generate(instance, _partition_from_zero(u, u * eps / instance.size), steps.dp)
    return result.batches if steps.accepts(result.cost, u) else None


def first_bound(instance: BatchDelivery) -> int:
    """v′ = w* + q of Corollary 4.1."""
    return min_max_weight(instance)[1] + instance.delivery_cost


def range_and_bound(instance: BatchDelivery, steps: Steps = REPAIRED) -> Fraction:
    """RB: a bound v̄ with v̄ ≤ OPT ≤ 2v̄, for an instance with OPT > 0.

    Time: O(n⁴ log n). Source: Steiner and Zhang (2007), Theorem 4.3, with erratum SZ4 repaired.
    """
    u = Fraction(instance.size * first_bound(instance), 2)
    while range_algorithm(instance, u, _QUARTER, steps) is not None:
        if u < 1:  # only states of cost 0 are left, so each further call repeats this one
            raise NoAnswerError("RB never ends: R finds cost 0 however often u′ is halved")
        u /= 2
    u = 3 * u / 2
    found = range_algorithm(instance, u, _QUARTER, steps) is not None
    return u / 2 if found else steps.last_bound(u)


def adp(instance: BatchDelivery, lower: Fraction, eps: Fraction, steps: Steps = REPAIRED) -> Result:
    """ADP: within 1 + ε, given a bound `lower` = v̄ with v̄ ≤ OPT ≤ 2v̄.

    Time: O(n⁴/ε). Source: Steiner and Zhang (2007), Theorem 4.4, with erratum SZ6 repaired.
    """
    return generate(instance, steps.rounding(lower, eps, instance.size), steps.dp)


def fptas(instance: BatchDelivery, eps: Fraction, steps: Steps = REPAIRED) -> Solution:
    """The FPTAS, which runs MW, RB and ADP: within 1 + ε.

    Time: O(n⁴ log n + n⁴/ε). Source: Steiner and Zhang (2007), Corollary 4.2, with the errata
    repaired.
    """
    if is_trivial(instance):
        return Solution(completed([], range(instance.size)))
    if steps.settled(first_bound(instance)):
        return Solution(min_max_weight(instance)[0])
    return Solution(schedule_of(adp(instance, range_and_bound(instance, steps), eps, steps)))


def fptas_printed(instance: BatchDelivery, eps: Fraction) -> Solution:
    """The FPTAS as printed. It claims 1 + ε, which fails (errata SZ1, SZ2 and SZ4 to SZ7).

    Time: O(n⁴ log n + n⁴/ε) is claimed, but it can be exponential. Source: Steiner and Zhang
    (2007), section 4.
    """
    return fptas(instance, eps, PRINTED)
