"""The Lagrangian bound of the time-indexed model, for a sum of job costs on identical machines.

A job may run any number of times, and earns its price each time. The best use of one machine is
then a shortest path through time, in O(nT). Floats choose the prices; these are rounded to whole
numbers, and the bound is computed from them exactly, so it holds whatever they are.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ...problems.core.arrays import Array
from ...problems.machines.instance import MachineInstance
from ...runtime.errors import UnsupportedError
from .cost_table import SAFE, CostTable, is_back_to_back, is_sum_by_end

NEVER = 2**61  # twice this still fits in 64 bits
_FINE = 256  # prices are multiples of 1/_FINE


def horizon_of(jobs: MachineInstance) -> int | None:
    """Some optimal schedule has ended by then. None if this bound does not suit the problem."""
    problem = jobs.definition
    if not is_sum_by_end(jobs) or min(jobs.p) < 1:
        return None
    if problem.waits and not problem.objective.formula.own:
        return jobs.latest_date + int(jobs.work)
    if problem.waits:
        return jobs.waiting_costs.horizon if jobs.waiting_costs and jobs.size <= 200 else None
    if jobs.m > 1 and not problem.objective.formula.own and not any(jobs.after):
        # A job that starts later than this could move to a machine that has finished.
        return max(0, *jobs.r) + sum(jobs.p) // jobs.m + max(jobs.p)
    return int(jobs.horizon)


class Lagrangian:
    """All costs are multiplied by `scale`. UnsupportedError if a sum could overflow.

    Where jobs run back to back, time runs backwards: the last jobs tend to cost the most, and a
    search that places them first can prune early.
    """

    def __init__(self, jobs: MachineInstance, table: CostTable) -> None:
        self.jobs, self.p, self.backwards = jobs, np.array(jobs.p), is_back_to_back(jobs)
        self.horizon, self.scale = len(table.cost) - 1, table.scale * _FINE
        rejections = jobs.rejection_costs() if jobs.definition.rejects else ()
        dearest_rejection = math.ceil(max(rejections, default=0) * table.scale)
        largest = max(1, int(abs(table.cost).max()), dearest_rejection)
        self._dearest = largest * _FINE * jobs.size
        if 4 * self._dearest * (self.horizon + jobs.size) >= SAFE // 2 or any(
            (e * self.scale).denominator > 1 for e in rejections
        ):
            raise UnsupportedError("the costs are too large or too fine for 64 bits")
        self.rejection = np.array([int(e * self.scale) for e in rejections], np.int64)
        self.step = math.gcd(_FINE, *self.rejection.tolist())  # it divides every scaled value
        starts = np.arange(self.horizon + 1)[:, None]
        ends = np.minimum(starts + self.p, self.horizon)
        ends = self.horizon - starts if self.backwards else ends
        by_end = np.where(table.allowed, table.cost * _FINE, NEVER)
        # By start time and job.
        fits = starts + self.p <= self.horizon
        self.cost = np.where(fits, by_end[ends, np.arange(jobs.size)], NEVER)
        self.prices = np.zeros(jobs.size, np.int64)
        self.rest = np.zeros(0, np.int64)  # at those prices, the least cost from each time on

    def _paths(self, prices: Array) -> tuple[Array, Array]:
        """The least cost from each time on, and how often the best path from 0 runs each job."""
        p, horizon, net, idles = self.p, self.horizon, self.cost - prices, not self.backwards
        rest = np.full(horizon + int(p.max()) + 1, NEVER)
        rest[horizon] = least = 0
        chosen = [-1] * horizon
        for time in range(horizon - 1, -1, -1):
            options = rest[time:].take(p)
            options += net[time]
            value = options.item(job := int(options.argmin()))
            if value < least or not idles:
                least, chosen[time] = value if value < SAFE else NEVER, job
            rest[time] = least
        runs, time = np.zeros(len(p)), 0
        while time < horizon:
            if (job := chosen[time]) >= 0:
                runs[job] += 1
            time += self.jobs.p[job] if job >= 0 else 1
        return rest, runs

    def value(self, scaled: int) -> Any:
        """The least value that a schedule can have, if its scaled cost is at least this."""
        return Fraction(-(-scaled // self.step) * self.step, self.scale)

    def bounds(self, upper: Any, ends: list[Any]) -> Iterator[Any]:
        """Rising bounds, by the volume algorithm. `upper` and `ends` are a known schedule's."""
        m, target = self.jobs.m, float(upper * self.scale)
        ceiling = self.rejection if len(self.rejection) else self._dearest
        centre = trial = self._first_prices(ends)
        record, pace, failures, direction = -NEVER, 0.3, 0, None
        while pace > 0.002:
            trial = np.clip(trial, -self._dearest, ceiling)
            prices = np.minimum(np.rint(trial).astype(np.int64), ceiling)
            rest, runs = self._paths(prices)
            bound, slope = m * int(rest[0]) + int(prices.sum()), 1 - m * runs
            direction = slope if direction is None else 0.85 * direction + 0.15 * slope
            if bound > record:
                record, centre, self.prices, self.rest = bound, trial, prices, rest
                pace, failures = min(2, pace * 1.15), 0
            elif (failures := failures + 1) % 6 == 0:
                pace *= 0.66
            yield self.value(record)
            free = np.where((centre >= ceiling) & (direction > 0), 0, direction)
            if (norm := float(free @ free)) < 1e-9:
                return
            trial = centre + pace * (target - record) / norm * free

    def _first_prices(self, ends: list[Any]) -> Array:
        """Each job's cost in the known schedule, and what its length adds to those behind it."""
        prices, delay = np.zeros(len(ends)), 0.0
        for job in sorted(range(len(ends)), key=lambda j: -(ends[j] or 0)):
            if ends[job] is None:
                prices[job] = self.rejection[job]
                continue
            start = self.horizon - ends[job] if self.backwards else ends[job] - self.p[job]
            start = min(start, self.horizon)
            own = self.cost[start, job]
            delayed = max(0, start - 1) if self.backwards else min(start + 1, self.horizon)
            later = self.cost[delayed, job]
            if own < NEVER:
                prices[job] = own + delay * self.p[job]
                delay = max(0, delay + float(later - own) / self.jobs.m * (later < NEVER))
        return prices
