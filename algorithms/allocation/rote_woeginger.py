"""Rote and Woeginger (1998), section 2: allocation under tree-structured limits."""

from collections.abc import Sequence
from typing import NamedTuple

from ...problems import Allocation, Solution
from ...problems.allocation import Limit
from ...problems.core.solution import INFEASIBLE
from ...runtime.errors import UnsupportedError
from ...runtime.limits import check_budget


class Node(NamedTuple):
    """A set of the binary tree: one activity, or the union of two earlier nodes."""

    capacity: int | None  # None stands for the paper's redundant limit c*
    activity: int = -1
    children: tuple[int, ...] = ()


def binary_tree(size: int, limits: Sequence[Limit]) -> list[Node]:
    """A binary tree of 2F − 1 sets, children before parents. Refuses sets that are not nested.

    The tree has the properties that Lemma 2.2 states, but the construction is our own: it joins the
    sets from the smallest up, where the paper splits the nodes that have too many children.
    """
    tree = [Node(None, activity) for activity in range(size)]
    top, leaves = list(range(size)), [1] * size  # each activity's highest node; each node's size

    def join(members: Sequence[int]) -> int:
        node, *others = dict.fromkeys(top[member] for member in members)
        for other in others:
            tree.append(Node(None, children=(node, other)))
            leaves.append(leaves[node] + leaves[other])
            node = len(tree) - 1
        if leaves[node] != len(members):
            raise UnsupportedError(f"the set {sorted(members)} crosses another: use exact")
        for member in members:
            top[member] = node
        return node

    for members, capacity in sorted(limits, key=lambda limit: len(limit.members)):
        node = join(members)
        known = tree[node].capacity
        tree[node] = tree[node]._replace(
            capacity=capacity if known is None else min(known, capacity)
        )
    if size:
        join(range(size))
    return tree


def _combined(left: dict[int, int], right: dict[int, int]) -> dict[int, int]:
    """Equation (2)."""
    least: dict[int, int] = {}
    for left_units, left_cost in left.items():
        for right_units, right_cost in right.items():
            units, cost = left_units + right_units, left_cost + right_cost
            if units not in least or cost < least[units]:
                least[units] = cost
    return least


def best_allocation(costs: Sequence[Sequence[int]], tree: Sequence[Node]) -> list[int] | None:
    """The amounts with the greatest total that keep every limit, or None if there are none.

    table[i][ℓ] is the paper's A[i, ℓ], and an absent entry is +∞.

    Time: O(n²). Source: Rote and Woeginger (1998), Theorem 2.3.
    """
    table: list[dict[int, int]] = []
    entries = 0
    for capacity, activity, children in tree:
        least = (
            _combined(*(table[c] for c in children))
            if children
            else dict(enumerate(costs[activity]))
        )
        table.append({x: cost for x, cost in least.items() if capacity is None or cost <= capacity})
        entries += len(least)
        check_budget(100 * entries, "cpsat-compact")
    if not all(table):
        return None
    amounts = [0] * len(costs)
    pending = [(len(tree) - 1, max(table[-1]))] if tree else []
    while pending:
        node, units = pending.pop()
        if not tree[node].children:
            amounts[tree[node].activity] = units
            continue
        left, right = tree[node].children
        share = next(
            k
            for k, cost in table[left].items()
            if table[right].get(units - k) == table[node][units] - cost
        )
        pending += [(left, share), (right, units - share)]
    return amounts


def tree_dp(instance: Allocation) -> Solution:
    """Exact for limits on nested sets: the dynamic program over their tree.

    Time: O(n²) for n units and activities, besides reading the limits. Source: Rote and Woeginger
    (1998), Theorem 2.3.
    """
    amounts = best_allocation(instance.costs, binary_tree(instance.size, instance.limits))
    return INFEASIBLE if amounts is None else Solution(amounts, sum(amounts))
