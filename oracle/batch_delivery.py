"""The oracle for batch delivery: every ordered partition of the jobs into batches."""

from collections.abc import Sequence

import numpy as np

from ..problems import BatchDelivery
from ..problems.core.answers import Answer
from ..problems.core.arrays import Array, integer_type
from ..runtime.limits import check_time
from .subsets import Optima, by_job, members, subset_totals


def _one_more_batch(
    before: Array, arrivals: Array, w: Array, d: Array, combine: np.ufunc, infinity: int
) -> Array:
    """after(S) = min over A ⊆ S of before(A), combined with the late weights of S − A.

    Which jobs of a batch are late depends only on how many due dates its arrival passes. For
    each such count the minimum over subsets takes n·2ⁿ steps, where trying each would take 3ⁿ.
    """
    size, dates = len(w), np.sort(d, axis=0)
    passed = np.zeros(before.shape, dtype=np.int8)
    for date in dates:
        passed += arrivals > date
    after = np.full_like(before, infinity)
    for count in np.flatnonzero(np.bincount(passed.ravel())):
        check_time()
        late = w * (d <= dates[count - 1]) if count else w * 0
        table = before.copy()
        for job in range(size):
            halves = table.reshape(-1, 2, 1 << job, table.shape[1])
            np.minimum(halves[:, 1], combine(halves[:, 0], late[job]), out=halves[:, 1])
        np.copyto(after, table, where=passed == count)
    return after


def batch_delivery(batch: Sequence[BatchDelivery]) -> Optima:
    """late[b](S): the least late weight of S in b batches. All share one objective."""
    size, summed = batch[0].size, batch[0].objective == "weighted-tardy"
    combine = np.add if summed else np.maximum
    infinity = 1 + max(
        sum(x.p) + sum(x.w) + size * (x.setup + x.delivery_cost) + x.delivery_time for x in batch
    )
    dtype = integer_type(infinity + max(max(map(abs, x.d)) for x in batch))
    p, w, d = (by_job([getattr(x, key) for x in batch], dtype) for key in "pwd")
    setup, trip, price = by_job(
        [(x.setup, x.delivery_time, x.delivery_cost * summed) for x in batch], dtype
    )
    lengths = subset_totals(p)
    late = [np.full_like(lengths, infinity)]
    late[0][0] = 0
    record, totals = late[0], []
    for count in range(1, size + 1):
        late.append(
            _one_more_batch(late[-1], lengths + (count * setup + trip), w, d, combine, infinity)
        )
        totals.append(late[-1][-1] + count * price)
        # Stop when deliveries alone cost too much, or the last batch helped no set of jobs.
        hopeless = (count + 1) * price >= np.min(totals, axis=0)
        if (hopeless | (late[-1] >= record).all(axis=0)).all():
            break
        record = np.minimum(record, late[-1])

    def answer(column: int) -> Answer:
        subset, backwards, sets = (1 << size) - 1, [], np.arange(1 << size)
        for count in range(int(np.argmin([row[column] for row in totals])) + 1, 0, -1):
            arrival = lengths[subset, column] + count * setup[column] + trip[column]
            weights = subset_totals((w * (d < arrival))[:, column : column + 1], combine)[:, 0]
            inside = sets[sets & subset == sets]
            costs = combine(late[count - 1][inside, column], weights[inside ^ subset])
            earlier = int(inside[costs.argmin()])
            backwards.append(members(subset ^ earlier))
            subset = earlier
        # The recursion lets a batch be empty, which never helps.
        return [jobs for jobs in reversed(backwards) if jobs]

    return Optima(np.min(totals, axis=0).tolist(), answer)
