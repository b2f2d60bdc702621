"""The oracle for family setups: every set of on-time jobs, in every order.

It rests on one fact: moving a tardy job to the end delays no other job.
"""

from collections.abc import Sequence

import numpy as np

from ..problems import FamilySetup
from ..problems.core.answers import Answer
from ..problems.core.arrays import Array, integer_type
from .subsets import Optima, by_job, finite, last_jobs, members, subset_totals


def _within_limits(batch: Sequence[FamilySetup], family: Array) -> Array:
    """Whether each set may be tardy."""
    allowed = np.ones((1 << len(family), len(batch)), dtype=bool)
    for number in range(int(family.max()) + 1):
        limits = [x.max_tardy[number] if number < x.family_count else None for x in batch]
        if any(limit is not None for limit in limits):
            most = [len(family) if limit is None else min(limit, len(family)) for limit in limits]
            allowed &= subset_totals((family == number).astype(np.int8)) <= np.array(most)
    return allowed


def family_setup(given: Sequence[FamilySetup]) -> Optima:
    """finish(S, f): the earliest end of an order of S, all on time, that ends in family f."""
    batch = [x.without_empty_families() if x.family_count > x.size else x for x in given]
    size, columns = batch[0].size, np.arange(len(batch))
    setups = [[x.setup[f] for f in x.family] for x in batch]
    infinity = 1 + max(
        max(sum(x.p) + sum(s), sum(x.w), *map(abs, x.d)) for x, s in zip(batch, setups, strict=True)
    )
    dtype = integer_type(2 * infinity)
    p, w, d = (by_job([getattr(x, key) for x in batch], dtype) for key in "pwd")
    setup, family = by_job(setups, dtype), by_job([x.family for x in batch], np.intp)

    finish = np.full((1 << size, (int(family.max()) + 1) * len(batch)), infinity, dtype=dtype)
    earliest = np.full((1 << size, len(batch)), infinity, dtype=dtype)
    earliest[0] = 0
    for job, sets, before in last_jobs(size):
        own = family[job] * len(batch) + columns
        end = np.minimum(finish[before[:, None], own], earliest[before] + setup[job]) + p[job]
        end[end > d[job]] = infinity
        finish[sets[:, None], own] = np.minimum(finish[sets[:, None], own], end)
        earliest[sets] = np.minimum(earliest[sets], end)

    # Reversing the rows turns each set into its complement.
    heaviest = np.array([x.objective == "max-weight" for x in batch])
    tardy_cost = np.where(heaviest, subset_totals(w, np.maximum), subset_totals(w))[::-1].copy()
    tardy_cost[(earliest == infinity) | ~_within_limits(batch, family)[::-1]] = infinity
    best_sets = tardy_cost.argmin(axis=0)

    def answer(column: int) -> Answer:
        instance, subset = batch[column], int(best_sets[column])
        tardy = [job for job in range(size) if not subset >> job & 1]
        table = finish[:, column :: len(batch)]
        backwards: list[int] = []
        next_family, next_start = None, infinity - 1
        while subset:
            for job in reversed(members(subset)):
                own, rest = instance.family[job], subset ^ (1 << job)
                change = 0 if next_family in (own, None) else instance.setup[next_family or 0]
                start = int(min(table[rest, own], earliest[rest, column] + instance.setup[own]))
                if start + instance.p[job] <= min(instance.d[job], next_start - change):
                    break
            backwards.append(job)
            subset, next_family, next_start = rest, own, start
        return backwards[::-1] + tardy

    values = [
        sum(x.w) - value if value is not None and x.maximise else value
        for x, value in zip(batch, finite(tardy_cost[best_sets, columns], infinity), strict=True)
    ]
    return Optima(values, answer)
