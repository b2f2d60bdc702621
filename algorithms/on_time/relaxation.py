"""A price for machine time at each due date, and the bound that those prices prove."""

from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from .line import Block, Line

_PRICE_BITS = 24


class Relaxation(NamedTuple):
    """Numbers here are weights times 2**bits, in exact integers.

    A partial choice up to position k, of time t and gain g, can reach at most
    g·2**bits − price[k]·t + ahead[k].
    """

    bits: int
    price: list[int]
    reduced: list[int]  # weight less the price of the job's time
    ahead: list[int]
    total: int
    whole: list[int]  # the positions that the fractional solution takes whole

    @property
    def bound(self) -> int:
        return self.total >> self.bits

    def improved(self, line: Line, chosen: list[int]) -> list[int]:
        """The better of a feasible choice and the whole jobs; only setups can keep those apart."""
        rounded = line.fitting(self.whole) if line.blocks else self.whole
        return max(chosen, rounded or chosen, key=line.gain)

    def profit(self, block: Block) -> int:
        """What opening the block earns at these prices."""
        earned = sum(x for x in self.reduced[block.start : block.stop] if x > 0)
        return earned - self.price[block.start] * block.setup


def _spread_setup(
    line: Line, block: Block, bits: int, lengths: list[int], ratio: list[int]
) -> None:
    """Charge the setup to the best jobs of the block, which then stand or fall together."""
    best_first = sorted(range(block.start, block.stop), key=ratio.__getitem__, reverse=True)
    length, weight, shared, head = block.setup, 0, -1, []
    for position in best_first:
        if ratio[position] <= shared:
            break
        length, weight = length + line.p[position], weight + line.w[position]
        shared = (weight << bits) // length
        head.append(position)
    for position in head:
        ratio[position] = shared
    lengths[head[0]] += block.setup


def _fractional_solution(line: Line, bits: int) -> tuple[list[int], list[int]]:
    """Whenever a due date is passed, shed the time that earns least. Gives prices, whole jobs."""
    size, lengths = len(line.p), list(line.p)
    priceless = max(line.w) + 1 << bits
    ratio = [(w << bits) // p if p else priceless for p, w in zip(line.p, line.w, strict=True)]
    for block in line.blocks:
        if block.setup:
            _spread_setup(line, block, bits, lengths, ratio)
    left, shed_at, load = lengths.copy(), [0] * size, 0
    heap: list[int] = []  # ratio · size + position, which compares faster than a pair
    for position, due in enumerate(line.d):
        load += lengths[position]
        heappush(heap, ratio[position] * size + position)
        while load > due:
            shed_at[position], worst = divmod(heap[0], size)
            if left[worst] > load - due:
                left[worst] -= load - due
                load = due
            else:
                load -= left[worst]
                left[worst] = 0
                heappop(heap)
    highest = 0
    price = [highest := x if x > highest else highest for x in reversed(shed_at)][::-1]
    for block in line.blocks:
        price[block.start : block.stop] = [price[block.start]] * (block.stop - block.start)
    return price, [k for k in range(size) if left[k] == lengths[k]]


def relax(line: Line) -> Relaxation:
    """Any falling, non-negative prices give a true bound, so rounding them is safe."""
    bits = _PRICE_BITS + line.d[-1].bit_length()
    price, whole = _fractional_solution(line, bits)
    spare = min(bits, max(0, min(filter(None, price), default=0).bit_length() - _PRICE_BITS))
    bits, price = bits - spare, [x >> spare for x in price]
    reduced = [(w << bits) - x * p for p, w, x in zip(line.p, line.w, price, strict=True)]
    earned = [x if x > 0 else 0 for x in reduced]
    for block in line.blocks:
        jobs_earn = sum(earned[block.start : block.stop])
        setup_price = price[block.start] * block.setup
        earned[block.start] -= setup_price if block.need else min(setup_price, jobs_earn)
    # Time that is still free at a due date is worth the fall in price after it.
    terms = [
        (now - after) * due + later_job
        for now, after, due, later_job in zip(
            price, [*price[1:], 0], line.d, [*earned[1:], 0], strict=True
        )
    ]
    ahead = list(accumulate(reversed(terms)))[::-1]
    return Relaxation(bits, price, reduced, ahead, ahead[0] + earned[0], whole)
