"""`exact` and `fptas` for Tardy/Lost penalties. The proofs are in docs/proofs.md."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...problems import Solution, TardyLost
from ...problems.arrays import Array
from ...problems.budget import check_budget, offer
from ..pareto import group_starts, sorted_by, undominated
from .bounds import GRID, Completions, Jobs, best_price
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


def _tables(jobs: Jobs, price: int) -> Iterator[tuple[Completions, range]]:
    prices = sorted({price * percent // 100 for percent in _PRICE_PERCENTAGES} | {price + 1})
    size = len(jobs.p)
    cells = (size + 1) * len(prices) * (GRID + 1)
    check_budget(8 * cells, "kianfar-mwr")
    count = max(1, _TABLE_CELLS // cells)
    for start in range(0, size, count):
        straddlers = range(start, min(start + count, size))
        yield Completions(jobs, prices, straddlers), straddlers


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
    for bounds, straddlers in _tables(jobs, price):
        for thin in (_beam, last) if instance.size > 8 else (last,):
            if value > (1 + eps) * bound:
                below = math.ceil(value / (1 + eps / 2))
                sequence = cheapest(bounds, straddlers, below, thin) or sequence
                value = instance.cost(sequence)
                offer(Solution(sequence, bound=bound))
    return Solution(sequence, value, bound)


def exact(instance: TardyLost) -> Solution:
    return in_normal_form(instance, lambda core: _solve(core, Fraction(0)))


def fptas(instance: TardyLost, eps: Fraction) -> Solution:
    return in_normal_form(instance, lambda core: _solve(core, eps))
