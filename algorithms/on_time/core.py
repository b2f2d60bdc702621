"""The core: the decisions that the bound leaves open, for a choice that is to reach a target."""

from itertools import accumulate
from operator import sub
from typing import NamedTuple

from .frontier import Cutoff
from .nested_knapsack import NestedKnapsack
from .relaxation import Relaxation
from .steps import BlockStep, JobStep

# The positions, length, weight and reduced weight of jobs that are taken or left together.
Item = tuple[tuple[int, ...], int, int, int]


class Decision(NamedTuple):
    """One item; or a block's setup and then its open jobs. The fields are in sorting order."""

    capacity: int  # for the open items up to here
    minus_price: int
    minus_length: int  # of all its items
    earned: int  # the most that its items earn at the price
    weight: int
    items: list[Item]
    need: int


class Core:
    """The open decisions, with the certain jobs taken out of the capacities and the target.

    Decisions with the same capacity and price may come in any order. The longest go first, so
    that the two halves of the search work on lengths of different scales.
    """

    def __init__(self, decisions: list[Decision], certain: list[int], target: int, bits: int):
        decisions.sort()
        self.decisions, self.certain, self.target, self.bits = decisions, certain, target, bits
        self.capacity = decisions[-1].capacity if decisions else 0
        # For each decision: the bound, the weight and the number of items that come before it.
        self._before = [(0, 0, 0)]
        bound = weight_before = count = previous_capacity = previous_price = 0
        for capacity, minus_price, _, earned, weight, items, _ in decisions:
            bound += (previous_price + minus_price) * previous_capacity
            self._before[-1] = bound, weight_before, count
            bound, weight_before, count = bound + earned, weight_before + weight, count + len(items)
            self._before.append((bound, weight_before, count))
            previous_capacity, previous_price = capacity, -minus_price
        self._before[-1] = bound + previous_price * previous_capacity, weight_before, count

    @property
    def items(self) -> list[Item]:
        return [item for decision in self.decisions for item in decision.items]

    def step(self, number: int, backward: bool) -> JobStep | BlockStep:
        """Backward, time runs from the last capacity, and a smaller one is a release date."""
        capacity, minus_price, _, earned, weight, items, need = self.decisions[number]
        bound, weight_before, first = self._before[number]
        if backward:
            release, end, start, stop = self.capacity - capacity, self.capacity, 0, first
            rest, rest_weight = bound - minus_price * end, weight_before
        else:
            total, total_weight, stop = self._before[-1]
            release, end, start = 0, capacity, first + len(items)
            rest, rest_weight = total - bound - earned, total_weight - weight_before - weight
        gain, score = self.target - rest_weight, (self.target << self.bits) - rest
        cutoff = Cutoff(gain, self.bits, -minus_price, score, start, stop)
        positions, length, weight, _ = items[0]
        head = JobStep(positions, release, end - length, length, weight, cutoff)
        if len(items) == 1 and not need:
            return head
        jobs = []
        for positions, length, weight, reduced in items[1:] if backward else items[:0:-1]:
            jobs.append(JobStep(positions, release, end - length, length, weight, cutoff))
            # Before this job is decided, it still counts among the rest.
            gain, score = gain - weight, score - max(reduced, 0)
            start, stop = (0, first + 1 + len(jobs)) if backward else (start - 1, stop)
            cutoff = Cutoff(gain, self.bits, -minus_price, score, start, stop)
        return BlockStep(head, jobs[::-1], need)


def core_for(knapsack: NestedKnapsack, relaxation: Relaxation, target: int) -> Core | None:
    """Reduced-cost fixing, in O(n log n) time. None if the certain jobs alone do not fit.

    A choice that goes against the sign of a job's reduced weight falls short of the bound by that
    much, and one that reaches the target can fall short by at most `gap`.
    """
    _, p, w, d, blocks = knapsack
    bits, price, reduced, total, _ = relaxation
    gap = total - (target << bits)
    undecided: dict[int, tuple[list[Item], int]] = {}
    paid_setups = []
    if blocks:
        reduced = reduced.copy()
    for block in blocks:
        start, stop, setup, need = block
        profit = relaxation.profit(block)
        inner_gap = gap if need else gap + min(profit, 0)
        inside = [k for k in range(start, stop) if reduced[k] > inner_gap]
        if need or profit > gap:
            paid_setups.append(block)
            need -= len(inside)
            if need <= 0:
                continue  # its jobs are now as independent as any others
            head: Item = ((), 0, 0, 0)
        else:
            length, weight = setup + sum(p[k] for k in inside), knapsack.gain(inside)
            head = (tuple(inside), length, weight, (weight << bits) - price[start] * length)
        if inner_gap >= 0:
            jobs = [k for k in range(start, stop) if abs(reduced[k]) <= inner_gap]
            undecided[start] = [head, *(((k,), p[k], w[k], reduced[k]) for k in jobs)], need
        # Hide the block's jobs from the passes below, except those that are certain.
        reduced[start:stop] = [x if need and x > gap else -gap - 1 for x in reduced[start:stop]]

    certain, load, opened = [], [0] * len(p), []
    for k, margin in enumerate(reduced):
        if margin > gap:
            certain.append(k)
            load[k] = p[k]
        elif margin >= -gap:
            opened.append(k)
    for block in paid_setups:
        load[block.start] += block.setup
    room = list(map(sub, d, accumulate(load)))
    if min(room) < 0:
        return None
    decisions, capacity, stop = [], room[-1], len(p)
    for k in sorted([*opened, *undecided], reverse=True):
        capacity, stop = min(capacity, *room[k:stop]), k
        if k in undecided:
            items, need = undecided[k]
            earned = max(0, items[0][3] + sum(max(item[3], 0) for item in items[1:]))
            length, weight = sum(item[1] for item in items), sum(item[2] for item in items)
        else:
            length, weight, need = p[k], w[k], 0
            own = (weight << bits) - price[k] * length  # reduced[k] may count its twins too
            items, earned = [((k,), length, weight, own)], max(own, 0)
        decisions.append(Decision(capacity, -price[k], -length, earned, weight, items, need))
    return Core(decisions, certain, target - knapsack.gain(certain), bits)
