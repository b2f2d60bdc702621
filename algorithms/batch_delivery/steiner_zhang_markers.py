"""Steiner and Zhang (2007), section 3: marker jobs, and the set H of special states."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple


class Marker(NamedTuple):
    job: int  # mᵢ, counted from 1 in due-date order
    counter: int  # gᵢ: the job's due date lies in [P + gᵢs, P + (gᵢ + 1)s)


def markers(due_dates: Sequence[int], total: int, setup: int) -> tuple[int, list[Marker]]:
    """m₀ and the markers m₁ … m_h, for due dates in rising order.

    Counters are capped at n, since no schedule has more batches. With s = 0 the only counter is n.
    """
    size = len(due_dates)
    m0 = sum(due < total + setup for due in due_dates)
    last_job = {
        min(size, (due - total) // setup) if setup else size: job
        for job, due in enumerate(due_dates[m0:], start=m0 + 1)
    }
    return m0, [Marker(job, counter) for counter, job in last_job.items()]


def special_pairs(
    due_dates: Sequence[int], total: int, setup: int, has_h3: Callable[[int, int], bool]
) -> set[tuple[int, int]]:
    """The pairs (k, b) of H. `has_h3(g_h, n)` says whether H₃ is present."""
    size = len(due_dates)
    m0, marked = markers(due_dates, total, setup)
    if not marked:
        return {(size, b) for b in range(1, size)}
    h1 = {(m0, b) for b in range(1, marked[0].counter)}
    h2 = {(m, b) for (m, g), (_, next_g) in pairwise(marked) for b in range(g, next_g)}
    g_h = marked[-1].counter
    h3 = {(size, b) for b in range(g_h, size)} if has_h3(g_h, size) else set()
    return h1 | h2 | h3
