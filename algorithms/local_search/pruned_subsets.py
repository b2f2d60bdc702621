"""A proof on one machine: a recursion over sets of jobs, pruned by the Lagrangian bound."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...problems.core.arrays import Array
from ...problems.machines.instance import MachineInstance
from ...runtime.limits import fits_memory
from .lagrangian import NEVER, Lagrangian

MAX_JOBS = 63  # a set is one 64-bit number
_BYTES_A_STATE = 200


class States(NamedTuple):
    placed: Array
    time: Array
    cost: Array
    unpaid: Array  # the prices of the jobs that are not placed
    floor: Array  # the least that they could cost, each alone
    parent: Array
    job: Array

    def where(self, chosen: Array) -> "States":
        return States(*(column[chosen] for column in self))


class Progress(NamedTuple):
    bound: Any
    order: list[int] | None = None  # a better schedule


def can_prove(jobs: MachineInstance) -> bool:
    simple = not jobs.definition.waits and not any(map(any, jobs.setups))
    return jobs.m == 1 and jobs.size <= MAX_JOBS and simple


def _starts(relaxed: Lagrangian) -> Array:
    """When each job starts if the machine is free at each time; the horizon if it cannot."""
    jobs, horizon = relaxed.jobs, relaxed.horizon
    free = np.arange(horizon + 1)[:, None]
    start = np.maximum(free, np.array([max(0, r) for r in jobs.r]))
    for pause, resume in jobs.ordered_breaks:
        start = np.where((start < resume) & (start + relaxed.p > pause), resume, start)
    if "no-idle" in jobs.definition.environment:
        start = np.where(start > free, horizon, start)
    return np.array(np.minimum(start, horizon))


def _cheapest_of_each(parts: list[States]) -> States:
    states = States(*map(np.concatenate, zip(*parts, strict=True)))
    order = np.lexsort((states.cost, states.time, states.placed))
    placed, time = states.placed[order], states.time[order]
    first = np.ones(len(order), bool)
    first[1:] = (placed[1:] != placed[:-1]) | (time[1:] != time[:-1])
    return states.where(order[first])


def pruned_subsets(relaxed: Lagrangian, upper: Any, max_states: int) -> Iterator[Progress]:
    """Rising bounds, which end at the optimum unless sets of one size have too many states.

    Only schedules that beat `upper` are followed. The time is O(2ⁿ·nT) at worst.
    """
    jobs, rest, prices = relaxed.jobs, relaxed.rest, relaxed.prices
    starts, rejects, limit = _starts(relaxed), jobs.definition.rejects, int(upper * relaxed.scale)
    floors = relaxed.cost.min(0)
    floors = np.minimum(floors, relaxed.rejection) if rejects else floors
    needs = jobs.after
    if relaxed.backwards:
        needs = [[k for k in range(jobs.size) if j in needs[k]] for j in range(jobs.size)]
    states = States(*(np.array([x]) for x in (0, 0, 0, prices.sum(), floors.sum(), 0, 0)))
    trail: list[tuple[Array, Array]] = []
    bound, kept = relaxed.value(int(rest[0] + prices.sum())), 0
    while len(states.placed):
        trail.append((states.parent, states.job))
        kept += len(states.placed)
        if rejects or len(trail) > jobs.size:
            totals = states.cost.copy()
            for job, e in enumerate(relaxed.rejection):
                totals += e * (states.placed >> job & 1 == 0)
            if totals[at := int(totals.argmin())] < limit:
                limit, order = int(totals[at]), []
                for parents, last in reversed(trail[1:]):
                    order.append(int(last[at]))
                    at = parents[at]
                yield Progress(bound, order if relaxed.backwards else order[::-1])
        parts, count, least = [], 0, limit
        for job in range(jobs.size):
            before = sum(1 << other for other in set(needs[job]))
            parent = np.flatnonzero(states.placed & (before | 1 << job) == before)
            start = starts[states.time[parent], job]
            parent, start = (x[relaxed.cost[start, job] < NEVER] for x in (parent, start))
            cost, time = states.cost[parent] + relaxed.cost[start, job], start + relaxed.p[job]
            unpaid, floor = states.unpaid[parent] - prices[job], states.floor[parent] - floors[job]
            estimate = cost + np.maximum(unpaid + rest[time], floor)
            placed, last = states.placed[parent] | 1 << job, np.full(len(parent), job, np.int8)
            grown = States(placed, time, cost, unpaid, floor, parent, last)
            parts.append(grown.where(estimate <= limit - relaxed.step))
            least = int(estimate.min(initial=least))
            count += len(parts[-1].placed)
            if count > max_states or not fits_memory(count * _BYTES_A_STATE + 9 * kept):
                return
            yield Progress(bound)
        states, bound = _cheapest_of_each(parts), max(bound, relaxed.value(least))
    yield Progress(relaxed.value(limit))
