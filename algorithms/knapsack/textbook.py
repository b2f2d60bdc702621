"""The knapsack's dynamic program and its greedy rule, in plain integers."""

from fractions import Fraction

from ...problems import Knapsack, Solution
from ...runtime.limits import check_budget


def dynamic_program(items: Knapsack) -> Solution:
    """Item by item, the greatest value for each size, where no smaller size has as much.

    It is exact, in time O(n log n · min(capacity, 2ⁿ)) (Bellman 1957).
    """
    front = [(0, 0, 0)]  # a size, minus its value, and its items as bits
    for item, (size, value) in enumerate(zip(items.sizes, items.values, strict=True)):
        check_budget(2 * len(front) * (200 + items.size // 8), "exact")
        room = items.capacity - size
        added = [(s + size, v - value, bits | 1 << item) for s, v, bits in front if s <= room]
        merged, front = sorted(front + added), []
        for entry in merged:
            if not front or entry[1] < front[-1][1]:
                front.append(entry)
    _, value, bits = front[-1]
    return Solution([item for item in range(items.size) if bits >> item & 1], -value)


def greedy(items: Knapsack) -> Solution:
    """The better of two answers: the items by falling value for their size, or the best alone.

    It has at least half the optimum, in time O(n log n) (after Dantzig 1957).
    """

    def density(item: int) -> tuple[bool, Fraction]:
        return items.sizes[item] == 0, Fraction(items.values[item], items.sizes[item] or 1)

    fitting = [item for item in range(items.size) if items.sizes[item] <= items.capacity]
    chosen, room = [], items.capacity
    for item in sorted(fitting, key=density, reverse=True):
        if items.sizes[item] <= room:
            chosen.append(item)
            room -= items.sizes[item]
    alone = sorted(fitting, key=items.values.__getitem__)[-1:]
    return Solution(max(sorted(chosen), alone, key=items.cost))
