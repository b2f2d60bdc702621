"""Deciding the items on which some optimum agrees with the bound, if it reaches a target."""

import numpy as np

from ...problems.core.arrays import Array
from ...runtime.limits import check_time
from .packing import Packing
from .prices import DualSolution

_PAIRS_AT_ONCE = 2**20


def decided(dual: DualSolution, target: int, taken: Array, allowed: Array) -> tuple[Array, Array]:
    """Reduced-cost fixing: decides each item whose other choice would miss the target."""
    spare, free = dual.spare(target), allowed & ~taken
    return taken | (free & (dual.reduced > spare)), allowed & ~(free & (dual.reduced < -spare))


def dominates(packing: Packing, ours: Array | int, theirs: Array | int) -> Array:
    """Whether our item is no longer, is no lighter, and uses no other rows; arrays broadcast.

    Of two identical items the first dominates, and each dominates itself. Some optimum takes an
    item only with all that dominate it, since a swap loses nothing.
    """
    columns = packing.p, -packing.w, -packing.first, packing.stop
    no_worse, better = np.array(True), np.less_equal(ours, theirs)
    for column in columns:
        no_worse = no_worse & (column[ours] <= column[theirs])
        better = better | (column[ours] < column[theirs])
    dominant: Array = no_worse & better
    return dominant


def decided_by_dominance(packing: Packing, reduced: Array, spare: int) -> tuple[Array, Array]:
    """The taken and the allowed items, if at most `spare` of the reduced weights may be lost.

    To take an item is to take all that dominate it, and to leave it is to leave all that it
    dominates, so their losses add up. The time is O(n²).
    """
    decisive = np.zeros(len(reduced), bool)
    for wanted in (True, False):
        items = np.flatnonzero(reduced > 0 if wanted else reduced < 0)
        loss, count = abs(reduced[items]), _PAIRS_AT_ONCE // (len(items) + 1) + 1
        for start in range(0, len(items), count):
            check_time()
            some = items[start : start + count]
            pair = (some[:, None], items) if wanted else (items, some[:, None])
            decisive[some] = dominates(packing, *pair) @ loss > spare
    return decisive & (reduced > 0), ~(decisive & (reduced < 0))
