"""The tuned dynamic program: build the schedule from its end, for many straddling jobs at once."""

from collections.abc import Callable, Sequence

import numpy as np

from ...problems.core.arrays import Array, bytes_per_number
from ..pareto import Ancestry
from .bounds import Completions

_EARLY, _TARDY, _LOST = range(3)

# Chooses among states, from their (straddler, uncovered length, tardy weight, cost, lower bound).
Thinning = Callable[[Array, Array, Array, Array, Array], Array]


def cheapest(
    bounds: Completions, straddlers: Sequence[int], below: int, thin: Thinning
) -> list[int] | None:
    """The best sequence of cost under `below` that the thinning lets through.

    A tardy job goes in front of the tardy jobs so far, and delays them. The straddling job comes
    last, in front of them all, and covers what is left of the gap.
    """
    jobs, dtype = bounds.jobs, bounds.dtype
    own = np.array(straddlers)
    own_p, own_w = (np.array([x[job] for job in straddlers], dtype) for x in (jobs.p, jobs.w))
    straddler, uncovered = np.arange(len(own)), np.full(len(own), jobs.gap, dtype)
    weight, cost = np.zeros(len(own), dtype), np.zeros(len(own), dtype)
    ancestry, remaining = Ancestry("fptas"), sum(jobs.p)
    for position, (p, w) in enumerate(zip(jobs.p, jobs.w, strict=True)):
        remaining -= p
        parents, movable = len(cost), (own[straddler] != position) & (uncovered > 0)
        in_reach = uncovered <= remaining + own_p[straddler] * (own[straddler] <= position)
        kept = np.flatnonzero(np.concatenate((in_reach, movable, movable)))
        less = np.maximum(uncovered - p, 0)
        straddler = np.tile(straddler, 3)[kept]
        uncovered = np.concatenate((uncovered, less, less))[kept]
        cost = np.concatenate((cost, cost + p * (weight + w), cost + w * jobs.window))[kept]
        weight = np.concatenate((weight, weight + w, weight))[kept]
        least = cost + bounds.still_to_pay(position + 1, straddler, weight, uncovered)
        best = np.flatnonzero(least < below)
        if not len(best):
            return None
        best = best[thin(*(x[best] for x in (straddler, uncovered, weight, cost, least)))]
        straddler, uncovered, weight, cost = (x[best] for x in (straddler, uncovered, weight, cost))
        ancestry.record(kept[best], parents, 12 * bytes_per_number(dtype))
    total = cost + uncovered * weight + own_w[straddler] * np.minimum(uncovered, jobs.window)
    complete = np.flatnonzero((uncovered <= own_p[straddler]) & (total < below))
    if not len(complete):
        return None
    state = int(complete[total[complete].argmin()])
    chosen = int(own[straddler[state]])
    groups: list[list[int]] = [[], [], []]
    for position, move, _ in ancestry.trace(state, len(ancestry)):
        if position != chosen:
            groups[move].append(position)
    return [jobs.order[k] for k in (*groups[_EARLY], chosen, *groups[_TARDY], *groups[_LOST])]
