"""The tuned dynamic program: it builds the schedule from its end, by falling p/w."""

from collections.abc import Callable

import numpy as np

from ...problems.core.arrays import Array, bytes_per_number
from ..pareto import Ancestry
from .bounds import CompletionBounds

_EARLY, _TARDY, _LOST, _STRADDLES = range(4)

# Chooses among states, from their (straddler, uncovered length, tardy weight, cost, lower bound).
Thinning = Callable[[Array, Array, Array, Array, Array], Array]


def cheapest(
    bounds: CompletionBounds, below: int, thin: Thinning, skip_dominated: bool
) -> list[int] | None:
    """The best sequence of cost under `below` that the thinning lets through.

    A tardy job goes in front of the tardy jobs so far, and delays them. One job may be set aside
    as the straddler, which goes in front of them all and covers what is left of the gap.
    With `skip_dominated`, a job is no straddler if a longer and lighter one is surely early.
    """
    jobs, dtype = bounds.jobs, bounds.dtype
    # A state's straddler is its position plus 1, or 0 if there is none so far.
    own_p, own_w = np.array([0, *jobs.p], dtype), np.array([0, *jobs.w], dtype)
    straddler, uncovered = np.zeros(1, np.intp), np.full(1, jobs.gap, dtype)
    weight, cost = np.zeros(1, dtype), np.zeros(1, dtype)
    ancestry, remaining = Ancestry("fptas"), sum(jobs.p)
    surely_early: list[tuple[int, int]] = []
    for position, (p, w) in enumerate(zip(jobs.p, jobs.w, strict=True)):
        remaining -= p
        parents, movable = len(cost), uncovered > 0
        in_reach = uncovered <= remaining + own_p[straddler]
        dominated = any(length >= p and lighter <= w for length, lighter in surely_early)
        may_straddle = movable & (straddler == 0) & (not dominated)
        kept = np.flatnonzero(np.concatenate((in_reach, movable, movable, may_straddle)))
        less = np.maximum(uncovered - p, 0)
        straddler = np.concatenate((*[straddler] * 3, np.full(parents, position + 1)))[kept]
        uncovered = np.concatenate((uncovered, less, less, uncovered))[kept]
        cost = np.concatenate((cost, cost + p * (weight + w), cost + w * jobs.window, cost))[kept]
        weight = np.concatenate((weight, weight + w, weight, weight))[kept]
        own = own_p[straddler], own_w[straddler]
        least = cost + bounds.still_to_pay(position + 1, weight, uncovered, *own)
        best = np.flatnonzero(least < below)
        if not len(best):
            return None
        best = best[thin(*(x[best] for x in (straddler, uncovered, weight, cost, least)))]
        straddler, uncovered, weight, cost = (x[best] for x in (straddler, uncovered, weight, cost))
        ancestry.record(
            kept[best], parents, (12 + 3 * len(bounds.prices)) * bytes_per_number(dtype)
        )
        if skip_dominated and not dominated and (kept[best][straddler == 0] < parents).all():
            surely_early.append((p, w))
    late = np.where(straddler > 0, np.maximum(uncovered, 1), 0)
    total = cost + late * weight + own_w[straddler] * np.minimum(late, jobs.window)
    complete = np.flatnonzero((uncovered <= own_p[straddler]) & (total < below))
    if not len(complete):
        return None
    groups: list[list[int]] = [[], [], [], []]
    for position, move, _ in ancestry.trace(int(complete[total[complete].argmin()]), len(ancestry)):
        groups[move].append(jobs.order[position])
    return [*groups[_EARLY], *groups[_STRADDLES], *groups[_TARDY], *groups[_LOST]]
