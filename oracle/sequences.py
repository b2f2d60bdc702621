"""Oracles for the problems whose cost is a sum of penalties on completion times."""

from collections.abc import Sequence

import numpy as np

from ..problems import Deadlines, TardyJobs, TardyLost
from ..problems.core.arrays import Array, integer_type
from .subsets import Optima, best_orders, by_job


def tardy_jobs(batch: Sequence[TardyJobs]) -> Optima:
    infinity = 1 + max(x.magnitude for x in batch) * batch[0].size
    p, w, d = (by_job([getattr(x, key) for x in batch], integer_type(infinity)) for key in "pwd")
    return best_orders(p, lambda job, end: (end > d[job]) * w[job], infinity)


def deadlines(batch: Sequence[Deadlines]) -> Optima:
    infinity = 1 + max(max(sum(x.w), max(x.latest), -min(*x.latest, *x.d)) for x in batch)
    infinity = max(infinity, *(1 + max(sum(x.p), *x.d) for x in batch))
    p, w, d, latest = (
        by_job([getattr(x, key) for x in batch], integer_type(infinity))
        for key in ("p", "w", "d", "latest")
    )

    def penalty(job: int, end: Array) -> Array:
        costs: Array = (end > d[job]) * w[job]
        costs[end > latest[job]] = infinity
        return costs

    return best_orders(p, penalty, infinity)


def tardy_lost(batch: Sequence[TardyLost]) -> Optima:
    infinity = max((1 + sum(x.w)) * (1 + sum(x.p) + abs(x.d1)) + abs(x.d2) for x in batch)
    dtype = integer_type(infinity)
    p, w = (by_job([getattr(x, key) for x in batch], dtype) for key in "pw")
    d1, d2 = by_job([(x.d1, x.d2) for x in batch], dtype)
    return best_orders(
        p, lambda job, end: w[job] * np.maximum(np.minimum(end, d2) - d1, 0), infinity
    )
