"""The tuned dynamic program: scan the jobs by due date, keeping undominated (time, cost) pairs."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ...problems import BatchDelivery
from ...problems.core.arrays import Array, bytes_per_number, integer_type
from ..on_time.nested_knapsack import NestedKnapsack
from ..on_time.relaxation import relax
from ..orders import by_due_date
from ..pareto import Ancestry, undominated
from .batches import completed, implied_due_dates

_LATE, _JOIN, _OPEN = range(3)


class Scan:
    """A state has made `b` early batches, the last of which may grow until the time `due`.

    It stops at the first job that would be early even in a last batch holding all other jobs.
    Without `count_batches` it never stops, and b is forgotten, which costs at most one delivery.
    """

    def __init__(
        self, instance: BatchDelivery, w: Sequence[int], price: int, count_batches: bool = True
    ) -> None:
        implied, total = implied_due_dates(instance), sum(instance.p)
        self.order, self.setup, self.price = by_due_date(implied), instance.setup, price
        horizon = total + instance.size * self.setup
        self.d = [min(max(implied[job], -1), horizon) for job in self.order]
        self.p, self.w = ([column[job] for job in self.order] for column in (instance.p, w))
        size = instance.size
        self.stops = [bisect_left(self.d, total + b * self.setup) for b in range(1, size + 2)]
        if not count_batches:
            self.stops = [size]
        # Batch counts that stop at the same last job need not be told apart.
        self.most_batches = self.stops.index(self.stops[-1])
        self.time_type = integer_type(horizon + self.setup + 1)
        self.cost_type = integer_type(sum(w) + (size + 2) * price)
        self._prepare_bound()

    def _prepare_bound(self) -> None:
        """Jobs still to come are at least as late as they would be with no further setup."""
        able = [p + self.setup <= d for p, d in zip(self.p, self.d, strict=True)]
        gains = [w * fits for w, fits in zip(self.w, able, strict=True)]
        knapsack = NestedKnapsack(self.order, self.p, gains, [max(d, 0) for d in self.d])
        self.relaxation = relax(knapsack)
        self.ahead = self.relaxation.bounds_ahead(knapsack)
        self.weight_from = list(accumulate(reversed(self.w), initial=0))[::-1]
        self.bound = self.price + max(0, self.weight_from[0] - self.relaxation.bound)

    def _final_costs_at_least(self, position: int, time: Array, cost: Array) -> Array:
        bits, prices = self.relaxation.bits, self.relaxation.price
        still_late = (self.weight_from[position + 1] << bits) - self.ahead[position]
        dtype = integer_type(abs(still_late) + (prices[position] + 1) * (int(time.max()) + 1))
        late = np.maximum(still_late + prices[position] * time.astype(dtype), 0) >> bits
        least: Array = cost + late.astype(self.cost_type) + self.price
        return least

    def best(self, below: int, beam: int | None = None) -> list[list[int]] | None:
        """A cheapest schedule of cost under `below`; with a beam, only a good one."""
        b, due = np.zeros(1, np.int32), np.full(1, -1, self.time_type)
        time, cost = np.zeros(1, self.time_type), np.zeros(1, self.cost_type)
        ancestry, stops, winner = Ancestry("fptas"), np.array(self.stops), None
        width = 2 * bytes_per_number(self.time_type) + bytes_per_number(self.cost_type) + 16
        for position in range(len(self.p) + 1):
            going = stops[b] > position
            if not going.all():
                state = int(np.flatnonzero(~going)[cost[~going].argmin()])
                if cost[state] + self.price < below:
                    below, winner = int(cost[state]) + self.price, (state, position)
            if not going.any():
                break
            p, w, d = self.p[position], self.w[position], self.d[position]
            opened = time + (self.setup + p)
            allowed = np.concatenate((going, going & (time + p <= due), going & (opened <= d)))
            kept, parents = np.flatnonzero(allowed), len(b)
            time = np.concatenate((time, time + p, opened))[kept]
            cost = np.concatenate((cost + w, cost, cost + self.price))[kept]
            least = self._final_costs_at_least(position, time, cost)
            promising = np.flatnonzero(least < below)
            kept, time, cost = kept[promising], time[promising], cost[promising]
            b = np.concatenate((b, b, np.minimum(b + 1, self.most_batches)))[kept]
            due = np.concatenate((due, due, np.full_like(due, d)))[kept]
            due[time + min(self.p[position + 1 :], default=0) > due] = -1  # the batch is full
            best = undominated((b, due + 1), time, cost)
            if beam is not None and len(best) > beam:
                best = best[np.argsort(least[promising[best]], kind="stable")[:beam]]
            b, due, time, cost = b[best], due[best], time[best], cost[best]
            ancestry.record(kept[best], parents, width)
        return None if winner is None else self._batches(ancestry, *winner)

    def _batches(self, ancestry: Ancestry, state: int, stages: int) -> list[list[int]]:
        early: list[list[int]] = []
        for position, move, _ in reversed(list(ancestry.trace(state, stages))):
            if move == _OPEN:
                early.append([])
            if move != _LATE:
                early[-1].append(self.order[position])
        return completed(early, self.order)
