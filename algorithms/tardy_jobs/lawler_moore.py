"""Lawler and Moore's dynamic program, untuned, in its three forms.

Each takes the jobs that could be on time, in due-date order, and returns the heaviest set of them
that is. Lawler and Moore (1969).
"""

import numpy as np

from ...problems import Solution, TardyJobs
from ...problems.core.arrays import Array, bytes_per_number, integer_type
from ...runtime.limits import check_budget, check_time, fits_memory
from ..orders import by_due_date, early_first, jobs_in


def _bit(packed: Array, position: int) -> bool:
    return 0 <= position < 8 * len(packed) and bool(packed[position >> 3] >> (~position & 7) & 1)


def by_time(instance: TardyJobs, jobs: list[int], horizon: int) -> list[int]:
    """gain[t]: the greatest weight on time within a total length of exactly t, or padded to it."""
    p, w, d = instance.p, instance.w, instance.d
    gain = np.zeros(horizon + 1, integer_type(sum(w)))
    taken = []
    for job in jobs:
        check_time()
        last = min(d[job], horizon)
        with_job = gain[: last - p[job] + 1] + w[job]
        taken.append(np.packbits(with_job > gain[p[job] : last + 1]))
        np.maximum(gain[p[job] : last + 1], with_job, out=gain[p[job] : last + 1])
    early, time = [], int(gain.argmax())
    for job, bits in zip(reversed(jobs), reversed(taken), strict=True):
        if _bit(bits, time - p[job]):
            early.append(job)
            time -= p[job]
    return early


def by_weight(instance: TardyJobs, jobs: list[int], horizon: int) -> list[int]:
    """length[g]: the least total length of on-time jobs that weigh exactly g."""
    p, w, d = instance.p, instance.w, instance.d
    length = np.full(sum(w[job] for job in jobs) + 1, horizon + 1, integer_type(horizon + 1))
    length[0] = reach = 0
    taken = []
    for job in jobs:
        check_time()
        with_job = length[: reach + 1] + p[job]
        without = length[w[job] : w[job] + reach + 1]
        shorter = (with_job <= min(d[job], horizon)) & (with_job < without)
        np.copyto(without, with_job, where=shorter)
        taken.append(np.packbits(shorter))
        reach += w[job]
    early, gain = [], int(np.flatnonzero(length <= horizon)[-1])
    for job, bits in zip(reversed(jobs), reversed(taken), strict=True):
        if _bit(bits, gain - w[job]):
            early.append(job)
            gain -= w[job]
    return early


def by_pareto_lists(instance: TardyJobs, jobs: list[int], horizon: int) -> list[int]:
    """Only the (length, tardy weight) pairs that no other beats in both."""
    p, w, d = instance.p, instance.w, instance.d
    states = [(0, 0, 0)]
    for job in jobs:
        check_budget(len(states) * (600 + instance.size // 2), "fptas")
        candidates = [(time, tardy + w[job], early) for time, tardy, early in states]
        candidates += [
            (time + p[job], tardy, early | 1 << job)
            for time, tardy, early in states
            if time + p[job] <= d[job]
        ]
        states = []
        for state in sorted(candidates):
            if not states or state[1] < states[-1][1]:
                states.append(state)
    return jobs_in(states[-1][2])


def lawler_moore(instance: TardyJobs) -> Solution:
    """Exact: the dynamic program by time, by weight or by Pareto lists, whichever is smallest.

    Time: O(n · min(d_max, Σw, 2ⁿ)). Source: Lawler and Moore (1969).
    """
    p, w, d = instance.p, instance.w, instance.d
    order = by_due_date(d)
    jobs = [job for job in order if p[job] <= d[job]]
    horizon = min(sum(p[job] for job in jobs), max((d[job] for job in jobs), default=0))
    weight = sum(w[job] for job in jobs)
    form, cells, entry = (by_time, horizon, sum(w))
    if weight < horizon:
        form, cells, entry = (by_weight, weight, horizon)
    table_bytes = cells * (len(jobs) // 8 + 4 * bytes_per_number(integer_type(entry + 1)))
    if cells > 2 ** len(jobs) or not fits_memory(table_bytes):
        form = by_pareto_lists
    early = form(instance, jobs, horizon)
    return Solution(early_first(early, order), sum(w) - sum(w[job] for job in early))
