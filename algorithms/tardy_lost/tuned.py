"""`exact` and `fptas` for Tardy/Lost penalties. The proofs are in docs/proofs.md."""

import math
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from ...problems import Solution, TardyLost
from ...problems.core.arrays import Array
from ...runtime.limits import check_budget, offer
from ..pareto import group_starts, sorted_by, undominated
from .bounds import COARSE_GRID, Completions, Jobs, best_price
from .kianfar_mwr import minimum_weight_ratio
from .normal_form import in_normal_form
from .scan import Thinning, cheapest

_PRICE_PERCENTAGES = (70, 90, 100, 110, 140)
_TABLE_CELLS = 4_000_000


def _exactly(straddler: Array, uncovered: Array, weight: Array, cost: Array, least: Array) -> Array:
    return undominated((straddler, weight), uncovered, cost)


def _beam(straddler: Array, uncovered: Array, weight: Array, cost: Array, least: Array) -> Array:
    kept = _exactly(straddler, uncovered, weight, cost, least)
    return kept[np.argsort(least[kept], kind="stable")[:300]]


def _by_boxes(ratio: Fraction) -> Thinning:
    """One state for each box whose sides grow by `ratio`: the one that has covered most."""
    # Numbers that share this many leading bits differ by less than the ratio.
    bits = math.ceil(1 / (ratio - 1)).bit_length() + 1

    def box(numbers: Array) -> Array:
        powers = [1 << shift for shift in range(bits, max(int(numbers.max()).bit_length(), bits))]
        shifts = np.searchsorted(np.array(powers, numbers.dtype), numbers, "right").astype(
            numbers.dtype
        )
        rounded: Array = numbers >> shifts << shifts
        return rounded

    def thin(straddler: Array, uncovered: Array, weight: Array, cost: Array, least: Array) -> Array:
        keys = straddler, box(weight), box(cost)
        order = sorted_by(*keys, uncovered)
        kept: Array = order[group_starts(order, *keys)]
        return kept[_exactly(*(x[kept] for x in (straddler, uncovered, weight, cost, least)))]

    return thin


def _grid(size: int) -> int:
    """Each job adds a chord's error to the bound, so more jobs need a finer grid."""
    return min(max(COARSE_GRID, 3 * size // 2), 768)


def _straddler_groups(size: int) -> list[range]:
    cells = (size + 1) * (len(_PRICE_PERCENTAGES) + 1) * (_grid(size) + 1)
    check_budget(8 * cells, "kianfar-mwr")
    count = max(1, _TABLE_CELLS // cells)
    return [range(start, min(start + count, size)) for start in range(0, size, count)]


def _completions(jobs: Jobs, price: int, straddlers: range) -> Completions:
    prices = {price * percent // 100 for percent in _PRICE_PERCENTAGES} | {price + 1}
    return Completions(jobs, sorted(prices), straddlers, _grid(len(jobs.p)))


def _solve(instance: TardyLost, eps: Fraction) -> Solution:
    """Within 1 + ε, where ε may be 0. Half of it goes to pruning, the rest to the boxes."""
    sequence = minimum_weight_ratio(instance)
    value = instance.cost(sequence)
    if not value:
        return Solution(sequence, 0)
    offer(Solution(sequence))
    jobs = Jobs.of(instance)
    price, bound = best_price(jobs)
    offer(Solution(sequence, bound=bound))
    if value <= (1 + eps) * bound:
        return Solution(sequence, value, bound)
    boxed = eps / (2 + eps)
    last = _by_boxes(1 + boxed / ((1 + boxed) * instance.size)) if eps else _exactly
    tables = lru_cache(maxsize=1)(partial(_completions, jobs, price))
    # The beam goes over every straddler first, so that the full scan starts from a good value.
    for thin in (_beam, last) if instance.size > 8 else (last,):
        for straddlers in _straddler_groups(instance.size):
            if value > (1 + eps) * bound:
                below = math.ceil(value / (1 + eps / 2))
                sequence = cheapest(tables(straddlers), straddlers, below, thin) or sequence
                value = instance.cost(sequence)
                offer(Solution(sequence, bound=bound))
    return Solution(sequence, value, bound)


def exact(instance: TardyLost) -> Solution:
    return in_normal_form(instance, lambda core: _solve(core, Fraction(0)))


def fptas(instance: TardyLost, eps: Fraction) -> Solution:
    return in_normal_form(instance, lambda core: _solve(core, eps))
