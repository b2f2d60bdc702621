"""The oracle for the knapsack: every set of items."""

from collections.abc import Sequence

import numpy as np

from ..problems import Knapsack
from ..problems.core.arrays import integer_type
from .subsets import Optima, by_job, members, subset_totals


def knapsack(batch: Sequence[Knapsack]) -> Optima:
    dtype = integer_type(max(x.magnitude for x in batch) * batch[0].size)
    filled = subset_totals(by_job([x.sizes for x in batch], dtype))
    values = subset_totals(by_job([x.values for x in batch], dtype))
    values[filled > np.array([x.capacity for x in batch], dtype)] = -1
    return Optima(values.max(axis=0).tolist(), lambda k: members(int(values[:, k].argmax())))
