"""The Moore–Hodgson rule."""

import heapq
from collections.abc import Sequence

from ...problems import Solution, TardyJobs
from ..orders import by_due_date, early_first


def most_on_time(order: Sequence[int], p: Sequence[int], d: Sequence[int]) -> list[int]:
    """A largest set that can be on time, of jobs given in due-date order.

    Whenever a job ends late, the longest job so far is dropped. O(n log n). Moore (1968).
    """
    kept: list[tuple[int, int]] = []
    time = 0
    for job in order:
        heapq.heappush(kept, (-p[job], job))
        time += p[job]
        if time > d[job]:
            _, longest = heapq.heappop(kept)
            time -= p[longest]
    return [job for _, job in kept]


def moore_hodgson(instance: TardyJobs) -> Solution:
    """Exact for equal weights: whenever a job ends late, the longest job so far is dropped.

    Time: O(n log n). Source: Moore (1968).
    """
    order = by_due_date(instance.d)
    early = most_on_time(order, instance.p, instance.d)
    return Solution(early_first(early, order), sum(instance.w[len(early) :]))
