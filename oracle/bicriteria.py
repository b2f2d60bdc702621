"""The oracle for all eight bi-criteria problems, which reads them off the whole trade-off."""

from collections.abc import Sequence

import numpy as np

from ..problems import Bicriteria
from ..problems.core.answers import Answer
from ..problems.core.arrays import Array, integer_type
from .subsets import Optima, by_job, last_jobs, members, subset_totals


def _choose(instance: Bicriteria, front: list[int], infinity: int) -> int | None:
    """The best number of tardy jobs; front[k] is the least tardiness with at most k of them."""
    reachable = [k for k, tardiness in enumerate(front) if tardiness < infinity]
    if instance.minimises_count:
        limit = front[-1] if instance.bound is None else instance.bound
        return min((k for k in reachable if front[k] <= limit), default=None)
    limit = reachable[0] if instance.bound is None else instance.bound
    return max((k for k in reachable if k <= limit), default=None)


def bicriteria(batch: Sequence[Bicriteria]) -> Optima:
    """least(S, k): the least largest tardiness of an order of S with at most k tardy jobs."""
    infinity = max((1 + max(x.w)) * (1 + sum(x.p) + max(map(abs, x.d))) for x in batch)
    dtype, size = integer_type(infinity), batch[0].size
    p, w, d = (
        by_job([getattr(x, key) for x in batch], dtype) for key in ("p", "tardiness_weights", "d")
    )
    ends = subset_totals(p)
    # Entry 0 stands for k = −1, which no order reaches.
    least = np.full((1 << size, size + 2, len(batch)), infinity, dtype=dtype)
    least[0, 1:] = 0
    for job, sets, before in last_jobs(size):
        lateness: Array = (ends[sets] - d[job])[:, None, :]
        earlier = least[before]
        ending_here = np.where(
            lateness > 0, np.maximum(earlier[:, :-1], lateness * w[job]), earlier[:, 1:]
        )
        least[sets, 1:] = np.minimum(least[sets, 1:], ending_here)
    fronts = least[-1, 1:].T.tolist()
    counts = [_choose(x, front, infinity) for x, front in zip(batch, fronts, strict=True)]

    def answer(column: int) -> Answer:
        instance, table, allowed = batch[column], least[:, 1:, column], counts[column] or 0
        subset, backwards, worst = (1 << size) - 1, [], table[-1, allowed]
        while subset:
            end = int(ends[subset, column])
            for job in reversed(members(subset)):
                left = allowed - (end > instance.d[job])
                rest = subset ^ (1 << job)
                if left >= 0 and max(table[rest, left], instance.penalty(job, end)) <= worst:
                    break
            backwards.append(job)
            subset, allowed = rest, left
        return backwards[::-1]

    values = [
        k if k is None or x.minimises_count else front[k]
        for x, front, k in zip(batch, fronts, counts, strict=True)
    ]
    return Optima(values, answer)
