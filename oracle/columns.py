"""Instances of one size that are given as arrays, so that none of them need be built."""

from collections.abc import Mapping

import numpy as np

from ..problems.core.arrays import Array
from ..problems.machines.instance import MachineInstance
from .back_to_back import back_to_back
from .job_batch import JobBatch


class ColumnBatch(JobBatch):
    """For one machine, an objective of ours, and jobs that run back to back in any order.

    Each column has a row for each job. `largest` is the instance that has the largest number.
    """

    def __init__(self, largest: MachineInstance, columns: Mapping[str, Array]) -> None:
        super().__init__([largest])
        self._columns = dict(columns)
        self.lengths = columns["p"].astype(self.own_type)
        self.count = self.lengths.shape[1]

    def optima(self) -> Array:
        best: Array = back_to_back(self).best[-1]
        return best

    def values(self, orders: Array) -> Array:
        """What each instance's order costs. Row k of `orders` has the job in position k."""
        objective = self.problem.objective

        def in_order(name: str) -> Array:
            column = np.broadcast_to(self.column(name), orders.shape)
            return np.take_along_axis(column, orders, 0).astype(self.own_type)

        others = map(in_order, objective.formula.parameters[1:])
        costs = objective.formula.function(in_order("p").cumsum(0), *others)
        total: Array = costs.sum(0) if objective.combination == "sum" else costs.max(0)
        return total
