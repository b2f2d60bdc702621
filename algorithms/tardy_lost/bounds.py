"""Lower bounds from a price λ on the length that must run after d1. See docs/proofs.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...problems import TardyLost
from ...problems.core.arrays import Array, integer_type
from ...runtime.limits import check_time
from ..orders import length_per_weight

COARSE_GRID = 64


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


class Completions:
    """tables[k][α, λ, g]: at most the priced cost of the jobs from k on, at a tardy weight g·step.

    That cost is concave and rising in the tardy weight, so a chord between two grid points, or the
    last point, is a lower bound too. Without straddlers the tables bound the whole problem.
    """

    def __init__(
        self,
        jobs: Jobs,
        prices: Sequence[int],
        straddlers: Sequence[int] = (),
        grid: int = COARSE_GRID,
    ) -> None:
        self.jobs, self.grid, self.step = jobs, grid, max(prices) // grid + 1
        top = grid * self.step + sum(jobs.w)
        self.dtype = integer_type(4 * top * sum(jobs.p) * self.step)
        self.prices = np.array(prices, self.dtype)
        net = np.arange(grid + 1).astype(self.dtype) * self.step - self.prices[:, None]
        p, w, window = jobs.p, jobs.w, jobs.window
        ends = [p[job] * net + w[job] * min(p[job], window) for job in straddlers] or [net * 0]
        table = np.minimum(np.array(ends, self.dtype), 0)
        self.tables = [table]
        for job in reversed(range(len(p))):
            check_time()
            whole, part = divmod(w[job], self.step)
            lower = np.minimum(np.arange(grid + 1) + min(whole, grid), grid)
            heavier = self._chord(table[..., lower], table[..., np.minimum(lower + 1, grid)], part)
            early_or_lost = np.minimum(w[job] * window - self.prices * p[job], 0)[:, None]
            after, table = (
                table,
                np.minimum(table + early_or_lost, heavier + p[job] * (net + w[job])),
            )
            if job in straddlers:
                table[straddlers.index(job)] = after[straddlers.index(job)]
            self.tables.append(table)
        self.tables.reverse()

    def _chord(self, left: Array, right: Array, part: Array | int) -> Array:
        between: Array = left + (right - left) * part // self.step
        return between

    def still_to_pay(
        self, position: int, straddler: Array, weight: Array, uncovered: Array
    ) -> Array:
        """For each state, a lower bound on the cost of the jobs from this position on."""
        point = np.minimum(weight // self.step, self.grid).astype(np.intp)
        table, part = self.tables[position], (weight % self.step).astype(self.dtype)[:, None]
        priced = self._chord(
            table[straddler, :, point], table[straddler, :, np.minimum(point + 1, self.grid)], part
        )
        priced += uncovered.astype(self.dtype)[:, None] * self.prices
        least: Array = np.maximum(priced.max(axis=1), 0)
        return least


def best_price(jobs: Jobs) -> tuple[int, int]:
    """A price near the best, and the lower bound on the optimum that it proves."""
    low, high = 0, sum(jobs.w)
    while True:
        prices = sorted({low + (high - low) * k // 12 for k in range(13)})
        start = Completions(jobs, prices).tables[0][0, :, 0].tolist()
        bounds = [cost + price * jobs.gap for cost, price in zip(start, prices, strict=True)]
        best = bounds.index(max(bounds))
        if high - low <= max(12, low // 4):
            return prices[best], max(bounds[best], 0)
        low, high = prices[max(best - 1, 0)], prices[min(best + 1, len(prices) - 1)]
