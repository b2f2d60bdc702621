"""The Lagrangian relaxation: a price for machine time at each due date, and the bound it proves."""

from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from ...runtime.limits import check_time
from .nested_knapsack import Block, NestedKnapsack

_PRICE_BITS = 24
_JOBS_BETWEEN_TIME_CHECKS = 20_000


class Relaxation(NamedTuple):
    """Prices, reduced weights and `total` are weights times 2**bits, in exact integers."""

    bits: int
    price: list[int]
    reduced: list[int]  # a job's weight, less the price of its time
    total: int  # no feasible choice gains more
    whole: list[int]  # the positions that the fractional solution takes whole

    @property
    def bound(self) -> int:
        return self.total >> self.bits

    def improved(self, knapsack: NestedKnapsack, chosen: list[int]) -> list[int]:
        """The better of a feasible choice and the fractional solution, rounded down."""
        # The whole jobs always fit, unless the fractional solution pays only part of a setup.
        rounded = knapsack.fitting(self.whole) if knapsack.blocks else self.whole
        return max(chosen, rounded or chosen, key=knapsack.gain)

    def profit(self, block: Block) -> int:
        """What opening the block earns at these prices."""
        earned = sum(x for x in self.reduced[block.start : block.stop] if x > 0)
        return earned - self.price[block.start] * block.setup

    def with_twins_in_order(self, knapsack: NestedKnapsack) -> "Relaxation":
        """Without blocks: reduced weights that fix more jobs, but that bound nothing.

        Of jobs with the same length and weight, some optimum takes the latest. To leave one is
        then to leave all before it, and to take one is to take all after it, so losses add up.
        """
        p, w, reduced = knapsack.p, knapsack.w, self.reduced.copy()
        wanted = [k for k, margin in enumerate(reduced) if margin > 0]
        unwanted = [k for k, margin in enumerate(reduced) if margin < 0]
        for positions in (wanted, unwanted[::-1]):
            losses: dict[tuple[int, int], int] = {}
            for k in positions:
                kind = p[k], w[k]
                reduced[k] = losses[kind] = losses.get(kind, 0) + reduced[k]
        return self._replace(reduced=reduced)

    def bounds_ahead(self, knapsack: NestedKnapsack) -> list[int]:
        """Without blocks: after time t at position k, the rest gains at most [k] − price[k]·t."""
        price = self.price
        terms = [
            (now - after) * due + max(later_job, 0)
            for now, after, due, later_job in zip(
                price, [*price[1:], 0], knapsack.d, [*self.reduced[1:], 0], strict=True
            )
        ]
        return list(accumulate(reversed(terms)))[::-1]


def _spread_setup(
    knapsack: NestedKnapsack, block: Block, bits: int, lengths: list[int], ratio: list[int]
) -> None:
    """Charge the setup to the best jobs of the block, and give them one common ratio."""
    best_first = sorted(range(block.start, block.stop), key=ratio.__getitem__, reverse=True)
    length, weight, shared, head = block.setup, 0, -1, []
    for position in best_first:
        if ratio[position] <= shared:
            break
        length, weight = length + knapsack.p[position], weight + knapsack.w[position]
        shared = (weight << bits) // length
        head.append(position)
    for position in head:
        ratio[position] = shared
    lengths[head[0]] += block.setup


def _fractional_solution(
    knapsack: NestedKnapsack, bits: int
) -> tuple[list[tuple[int, int]], list[int]]:
    """Whenever the load passes a due date, drop the time with the least weight per unit.

    Returns the last (position, ratio dropped) of each price level, and the jobs that stay whole.
    A due date is checked only at its last job, so that the jobs which share it share one price.
    """
    _, p, w, d, blocks = knapsack
    size, lengths, infinite = len(p), list(p), max(w) + 1 << bits
    ratio = [(y << bits) // x if x else infinite for x, y in zip(p, w, strict=True)]
    for block in blocks:
        if block.setup:
            _spread_setup(knapsack, block, bits, lengths, ratio)
    left, load = lengths.copy(), 0
    levels: list[tuple[int, int]] = []
    heap: list[int] = []  # ratio · size + position, which compares faster than a pair
    for start in range(0, size, _JOBS_BETWEEN_TIME_CHECKS):
        check_time()
        for position in range(start, min(size, start + _JOBS_BETWEEN_TIME_CHECKS)):
            load += lengths[position]
            heappush(heap, ratio[position] * size + position)
            excess = load - d[position]
            if excess > 0 and (position + 1 == size or d[position + 1] != d[position]):
                load -= excess
                while excess > 0:
                    worst = heap[0] % size
                    excess -= left[worst]
                    if excess < 0:
                        left[worst] = -excess
                    else:
                        left[worst] = 0
                        heappop(heap)
                dropped = ratio[worst]
                while levels and levels[-1][1] <= dropped:
                    levels.pop()
                levels.append((position, dropped))
    return levels, [k for k in range(size) if left[k] == lengths[k]]


def relax(knapsack: NestedKnapsack) -> Relaxation:
    """An upper bound on the gain, which without setups is that of the linear relaxation.

    The prices come from the greedy fractional solution, in O(n log n) time. Any prices that never
    rise and are not negative give a true bound (docs/proofs.md), so rounding them is safe.
    """
    _, p, w, d, blocks = knapsack
    bits = _PRICE_BITS + d[-1].bit_length()
    levels, whole = _fractional_solution(knapsack, bits)
    lowest = min([x for _, x in levels if x], default=0)
    spare = min(bits, max(0, lowest.bit_length() - _PRICE_BITS))
    bits -= spare
    price: list[int] = []
    total = previous_due = 0
    for position, level in levels:
        # Each unit of time up to a due date is worth the price.
        price += [level >> spare] * (position + 1 - len(price))
        total += (level >> spare) * (d[position] - previous_due)
        previous_due = d[position]
    price += [0] * (len(p) - len(price))
    check_time()
    reduced = [(y << bits) - level * x for x, y, level in zip(p, w, price, strict=True)]
    total += sum([x for x in reduced if x > 0])
    for block in blocks:
        jobs_earn = sum(x for x in reduced[block.start : block.stop] if x > 0)
        setup_price = price[block.start] * block.setup
        total -= setup_price if block.need else min(setup_price, jobs_earn)
    return Relaxation(bits, price, reduced, total, whole)
