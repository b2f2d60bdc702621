"""The oracle for allocations: every vector of amounts."""

from collections.abc import Sequence

import numpy as np

from ..problems import Allocation
from ..problems.core.arrays import integer_type
from ..runtime.limits import check_time
from .subsets import Optima


def _best(instance: Allocation) -> list[int] | None:
    """The allocations of one instance fill an array, since its limits are like no other's."""
    magnitudes = [max(map(abs, row)) for row in instance.costs]
    dtype = integer_type(sum(magnitudes) + max((abs(c) for _, c in instance.limits), default=0))
    # An activity without a choice gets no axis: NumPy allows only a few dozen.
    free = [f for f, row in enumerate(instance.costs) if len(row) > 1]
    shape = [len(instance.costs[f]) for f in free]
    amounts = dict(zip(free, np.indices(shape, sparse=True), strict=True))
    units = np.zeros(shape or 1, dtype=np.int32) + sum(amounts.values())
    for members, capacity in instance.limits:
        check_time()
        spent = np.zeros(1, dtype)
        for f in members:
            spent = spent + np.array(instance.costs[f], dtype)[amounts.get(f, [0])]
        np.copyto(units, -1, where=spent > capacity)
    if units.max() < 0:
        return None
    chosen = dict(zip(free, np.unravel_index(units.argmax(), units.shape), strict=False))
    return [int(chosen.get(f, 0)) for f in range(instance.size)]


def allocation(batch: Sequence[Allocation]) -> Optima:
    answers = [_best(instance) for instance in batch]
    return Optima(
        [None if x is None else sum(x) for x in answers], lambda column: answers[column] or []
    )
