"""`exact` and `fptas` for Tardy/Lost penalties. The proofs are in docs/proofs.md."""

import math
from fractions import Fraction

import numpy as np

from ...problems import Solution, TardyLost
from ...problems.core.arrays import Array, integer_type
from ...runtime.limits import MEGABYTE, current_settings, offer
from ..pareto import group_starts, sorted_by, undominated
from .bounds import CompletionBounds, Jobs, best_price
from .kianfar_mwr import minimum_weight_ratio
from .normal_form import in_normal_form
from .scan import Thinning, cheapest

# The other prices bound the states that have covered too much or too little.
_PRICES_PER_MILLE = (800, 970, 1000, 1030, 1200)
_TABLE_CELLS = 30_000_000


def _undominated(
    straddler: Array, uncovered: Array, weight: Array, cost: Array, least: Array
) -> Array:
    return undominated((straddler, weight), uncovered, cost)


def _beam(straddler: Array, uncovered: Array, weight: Array, cost: Array, least: Array) -> Array:
    kept = _undominated(straddler, uncovered, weight, cost, least)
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
        return kept[_undominated(*(x[kept] for x in (straddler, uncovered, weight, cost, least)))]

    return thin


def _grid(jobs: Jobs) -> int:
    """Each job adds a chord's error to the bound, so more jobs need a finer grid."""
    size = len(jobs.p)
    cells = min(_TABLE_CELLS, current_settings().memory_mb * MEGABYTE // 32)
    if integer_type(8 * sum(jobs.w) * sum(jobs.p)) is object:
        cells = min(cells, 8 * size**2)  # Python integers take far more time and memory
    return max(64, min(size**2, cells // (size * (len(_PRICES_PER_MILLE) + 2))))


def _solve(instance: TardyLost, eps: Fraction) -> Solution:
    """Within 1 + ε, where ε may be 0. Half of it goes to pruning, the rest to the boxes."""
    sequence = minimum_weight_ratio(instance)
    value, bound = instance.cost(sequence), 0
    if not value:
        return Solution(sequence, 0)
    offer(Solution(sequence))
    jobs = Jobs.of(instance)
    for grid in sorted({64, _grid(jobs)}):
        price, proved = best_price(jobs, grid)
        bound = max(bound, proved)
        offer(Solution(bound=bound))
        if value <= (1 + eps) * bound:
            return Solution(sequence, value, bound)
    prices = {price * share // 1000 for share in _PRICES_PER_MILLE} | {price + 1, max(price - 1, 0)}
    bounds = CompletionBounds(jobs, sorted(prices), grid)
    bound = max(bound, *bounds.on_optimum)

    def improved(below: int, thin: Thinning) -> bool:
        nonlocal sequence, value
        found = cheapest(bounds, below, thin, skip_dominated=not eps)
        if found is not None:
            sequence, value = found, instance.cost(found)
            offer(Solution(sequence, bound=bound))
        return found is not None

    if instance.size > 8 and value > (1 + eps) * bound:
        improved(value, _beam)
    if eps and value > (1 + eps) * bound:
        boxed = eps / (2 + eps)
        boxes = _by_boxes(1 + boxed / ((1 + boxed) * instance.size))
        improved(math.ceil(value / (1 + eps / 2)), boxes)
    # The states grow steeply in number with the limit, so it starts near the bound.
    step = (value - bound) // (64 if instance.size > 20 else 1) + 1
    while not eps and bound < value:
        below = min(value, bound + step)
        improved(below, _undominated)
        bound, step = min(value, below), 2 * step
        offer(Solution(bound=bound))
    return Solution(sequence, value, bound)


def exact(instance: TardyLost) -> Solution:
    """An optimal sequence and its cost, in Õ(n² · Σw · (Σp − d1)) time.

    A dynamic program over the structure that Kianfar, Moslehi and Nookabadi prove, pruned by a
    Lagrangian bound and by the cost that a beam search finds first.
    """
    return in_normal_form(instance, lambda core: _solve(core, Fraction(0)))


def fptas(instance: TardyLost, eps: Fraction) -> Solution:
    """A sequence that costs at most 1 + `eps` times the least, and a bound, in Õ(n⁴/ε²) time.

    It runs the dynamic program of `exact`, and keeps one state of those with nearly equal numbers.

    Source: our own; see docs/proofs.md.
    """
    return in_normal_form(instance, lambda core: _solve(core, eps))
