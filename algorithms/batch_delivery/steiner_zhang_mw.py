"""Steiner and Zhang (2007), section 4: the feasibility check FC and the min–max algorithm MW."""

from collections.abc import Sequence

from ...problems import BatchDelivery, Solution
from ...runtime.limits import check_time
from ..orders import by_due_date
from .batches import completed, implied_due_dates


def feasibility_check(
    jobs: Sequence[int], p: Sequence[int], d: Sequence[int], setup: int
) -> list[list[int]] | None:
    """FC: batches in which these jobs, given in due-date order, are all early, if any exist.

    Time: O(n). Source: Steiner and Zhang (2007), section 4.
    """
    batches: list[list[int]] = []
    time = 0
    for job in jobs:
        if not batches or time + p[job] > d[batches[-1][0]]:
            batches.append([])
            time += setup
        batches[-1].append(job)
        time += p[job]
        if time > d[batches[-1][0]]:
            return None
    return batches


def min_max_weight(instance: BatchDelivery) -> tuple[list[list[int]], int]:
    """MW: a schedule whose heaviest late job is as light as can be, and that weight w*.

    Time: O(n²). Source: Steiner and Zhang (2007), Theorem 4.2.
    """
    d = implied_due_dates(instance)
    order = by_due_date(d)
    early, heaviest_late = order.copy(), 0
    lightest_first = iter(sorted(order, key=instance.w.__getitem__))
    while (batches := feasibility_check(early, instance.p, d, instance.setup)) is None:
        check_time()
        job = next(lightest_first)
        early.remove(job)
        heaviest_late = instance.w[job]
    return completed(batches, order), heaviest_late


def mw(instance: BatchDelivery) -> Solution:
    """MW: exact for the objective `max-weight`.

    Time: O(n²). Source: Steiner and Zhang (2007), Theorem 4.2.
    """
    return Solution(*min_max_weight(instance))
