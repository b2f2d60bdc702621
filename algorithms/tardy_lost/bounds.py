"""Lower bounds from a price λ on the length that must run after d1. See docs/proofs.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...problems import TardyLost
from ...problems.core.arrays import Array, bytes_per_number, integer_type
from ...runtime.limits import check_budget, check_time
from ..orders import length_per_weight


class Jobs(NamedTuple):
    """An instance in normal form, with its jobs by falling p/w."""

    order: list[int]
    p: list[int]
    w: list[int]
    gap: int  # the length that must run after d1
    window: int  # the tardiness at which a job is lost

    @staticmethod
    def of(instance: TardyLost) -> "Jobs":
        p, w, gap = instance.p, instance.w, sum(instance.p) - instance.d1
        order = sorted(range(len(p)), key=lambda j: length_per_weight(p[j], w[j]), reverse=True)
        window = min(gap, instance.d2 - instance.d1)
        return Jobs(order, [p[j] for j in order], [w[j] for j in order], gap, window)


class CompletionBounds:
    """Lower bounds on the cost still to come, when each unit of length after d1 earns a price.

    tables[k][λ, g] bounds the priced cost of the jobs from k on, at a tardy weight of g·step.
    That cost is concave and rising in the tardy weight, so a chord between two grid points, or
    the last point, is a lower bound too. Building takes O(n · prices · grid) time.
    """

    def __init__(self, jobs: Jobs, prices: Sequence[int], grid: int, keep: bool = True) -> None:
        """Without `keep`, only the table of the whole problem is kept."""
        self.jobs, self.step = jobs, max(prices) // grid + 1
        # No job gains from being tardy once the tardy weight has reached the price.
        self.grid = grid = max(prices) // self.step + 1
        top = grid * self.step + sum(jobs.w)
        largest = 4 * top * sum(jobs.p)
        self.dtype = integer_type(max(largest, self.step**2))
        self._products_fit = integer_type(largest * self.step) is self.dtype
        self.prices = np.array(prices, self.dtype)
        cells = len(prices) * (grid + 1) * (len(jobs.p) if keep else 1)
        check_budget(cells * bytes_per_number(self.dtype), "kianfar-mwr")
        points = np.arange(grid + 1)
        net = points.astype(self.dtype) * self.step - self.prices[:, None]
        table = net * 0
        self.tables = [table]
        for p, w in zip(reversed(jobs.p), reversed(jobs.w), strict=True):
            check_time()
            whole, part = divmod(w, self.step)
            lower = np.minimum(points + min(whole, grid), grid)
            heavier = table.take(lower, axis=1)
            if part:
                heavier = self._chord(heavier, table.take(np.minimum(lower + 1, grid), 1), part)
            early_or_lost = np.minimum(w * jobs.window - self.prices * p, 0)[:, None]
            table = np.minimum(table + early_or_lost, heavier + p * (net + w))
            self.tables = [table, *self.tables] if keep else [table]

    @property
    def on_optimum(self) -> list[int]:
        """The lower bound on the whole problem that each price proves."""
        pairs = zip(self.tables[0][:, 0].tolist(), self.prices.tolist(), strict=True)
        return [cost + price * self.jobs.gap for cost, price in pairs]

    def _chord(self, left: Array, right: Array, part: Array | int) -> Array:
        rise, step = right - left, self.step
        if self._products_fit:
            between: Array = left + rise * part // step
        else:
            whole = rise // step
            between = left + whole * part + (rise - whole * step) * part // step
        return between

    def _priced(self, position: int, weight: Array) -> Array:
        """By price and state."""
        point = np.minimum(weight // self.step, self.grid).astype(np.intp)
        left: Array = self.tables[position].take(point, axis=1)
        if self.step == 1:
            return left
        right = self.tables[position].take(np.minimum(point + 1, self.grid), axis=1)
        return self._chord(left, right, weight % self.step)

    def still_to_pay(
        self, position: int, weight: Array, uncovered: Array, own_p: Array, own_w: Array
    ) -> Array:
        """For each state, a lower bound on the cost of its straddler and the jobs from here on.

        `own_p` and `own_w` are the straddler's numbers, or 0 where there is none so far.
        """
        prices, priced = self.prices[:, None], self._priced(position, weight)
        if own_p.any():
            # The cost is concave in the straddler's length after d1, which is 1 to `own_p`.
            wholly_late = self._priced(position, weight + own_w) + own_p * (weight - prices)
            wholly_late += own_w * np.minimum(own_p, self.jobs.window)
            barely_late = priced - (priced - wholly_late) // np.maximum(own_p, 1)
            priced = np.minimum(barely_late, wholly_late)
        least: Array = np.maximum((priced + prices * uncovered).max(axis=0), 0)
        return least


def best_price(jobs: Jobs, grid: int) -> tuple[int, int]:
    """A price near the best, and the lower bound on the optimum that it proves.

    The bound is concave in the price, so each round narrows the range to a third.
    """
    low, high = 0, sum(jobs.w)
    while True:
        prices = sorted({low + (high - low) * k // 6 for k in range(7)})
        rough = high - low > high // 16
        bounds = CompletionBounds(jobs, prices, min(grid, 256) if rough else grid, False).on_optimum
        best = bounds.index(max(bounds))
        if high - low <= max(6, high // grid):
            return prices[best], max(bounds[best], 0)
        low, high = prices[max(best - 1, 0)], prices[min(best + 1, len(prices) - 1)]
