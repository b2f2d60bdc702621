"""The best order of every set of jobs on one machine. Three recursions give it, in one form."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..problems.core.arrays import Array
from ..problems.machines.jobs import MachineProblem


@dataclass(frozen=True)
class Totals:
    """How signed costs combine, where no total of feasible ones passes `limit` in size."""

    how: str  # "sum", "max" or "min"
    limit: int

    @staticmethod
    def of(problem: MachineProblem, limit: Any) -> "Totals":
        objective = problem.objective
        turned = objective.maximise and objective.combination == "max"
        return Totals("min" if turned else objective.combination, math.ceil(limit))

    @property
    def infeasible(self) -> int:
        """It stays above the limit, whatever feasible costs are added."""
        return 2 * self.limit + 2

    @property
    def empty(self) -> int:
        """The total of no jobs, which changes no other."""
        return {"sum": 0, "max": -self.limit, "min": self.limit}[self.how]

    def combined(self, one: Array, other: Array) -> Array:
        if self.how == "sum":
            total: Array = one + other
        elif self.how == "max":
            total = np.maximum(one, other)
        else:
            larger = np.maximum(one, other)
            total = np.where(larger > self.limit, larger, np.minimum(one, other))
        return total


@dataclass(frozen=True)
class Sequencing:
    """`best[set, instance]` is above the limit where no order of the set is feasible."""

    best: Array
    totals: Totals
    order: Callable[[int, int], list[int]]  # of a set, in an instance

    def under(self, totals: Totals, dtype: Any) -> Array:
        """The table, for a larger limit."""
        best: Array = self.best.astype(dtype)
        best[self.best > self.totals.limit] = totals.infeasible
        best[0] = totals.empty
        return best
