"""`exact` for any limits: branch and bound, with the tree DP on nested limits as the bound."""

from collections.abc import Sequence

from ...problems import Allocation, Solution
from ...problems.allocation import Limit, nested_part
from ...problems.core.solution import INFEASIBLE
from ...runtime.limits import offer
from .rote_woeginger import best_allocation, binary_tree

# For each activity, the least and the greatest cost that it may still take.
Ranges = list[tuple[int, int]]


def _broken(instance: Allocation, amounts: Sequence[int]) -> Limit | None:
    for limit in instance.limits:
        if sum(instance.costs[f][amounts[f]] for f in limit.members) > limit.capacity:
            return limit
    return None


def _relaxed(instance: Allocation, nested: list[Limit], ranges: Ranges) -> list[int] | None:
    """The best amounts in these ranges under the nested limits; the others bind each alone."""
    room = [high for _, high in ranges]
    for members, capacity in instance.limits:
        spare = capacity - sum(ranges[f][0] for f in members)
        for f in members:
            room[f] = min(room[f], ranges[f][0] + spare)
    barred = [
        [cost if cost >= low else high + 1 for cost in row]
        for row, (low, _), high in zip(instance.costs, ranges, room, strict=True)
    ]
    singles = [Limit([f], high) for f, high in enumerate(room)]
    return best_allocation(barred, binary_tree(instance.size, nested + singles))


def exact(instance: Allocation) -> Solution:
    """Exact for any limits, by branch and bound.

    Where a limit is broken, it splits the range of the member that is furthest above its least.
    Time: O(n²) if the sets are nested, else exponential.
    Source: our own; see docs/proofs.md.
    """
    costs, best = instance.costs, instance.plain_answer()
    if _broken(instance, best):
        return INFEASIBLE  # the cheapest amounts are best for every limit at once
    nested = nested_part(instance.limits)
    pending = [[(min(row), max(row)) for row in costs]]
    while pending:
        ranges = pending.pop()
        amounts = _relaxed(instance, nested, ranges)
        if amounts is None or sum(amounts) <= sum(best):
            continue
        limit = _broken(instance, amounts)
        if limit is None:
            best = amounts
            offer(Solution(best))
            continue
        _, f = max((costs[f][amounts[f]] - ranges[f][0], f) for f in limit.members)
        (low, high), cost = ranges[f], costs[f][amounts[f]]
        for part in ((cost, high), (low, cost - 1)):
            pending.append([*ranges[:f], part, *ranges[f + 1 :]])
    return Solution(best, sum(best))
