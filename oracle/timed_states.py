"""Sequencing where the time at which a set of jobs ends depends on their order.

A state is a set, the time at which it ends, and with setups its last job; it keeps its least cost.
A state is dropped for an earlier one only in an instance where that is known never to hurt.
"""

from typing import Any, NamedTuple

import numpy as np

from ..problems.core.arrays import Array
from ..runtime.limits import check_budget
from .job_batch import JobBatch, exact_array
from .regularity import is_regular
from .sequencing import Sequencing, Totals

_BYTES_A_CANDIDATE = 120
_PARENTS_AT_ONCE = 1 << 17


class _States(NamedTuple):
    column: Array  # the instance
    subset: Array
    last: Array
    time: Array
    cost: Array
    parent: Array  # its position among the states of one job fewer

    def only(self, kept: Any) -> "_States":
        return _States(*(array[kept] for array in self))


def worth_finding_out(instance: Any) -> bool:
    """With few jobs, keeping every state takes less time than showing that some may go."""
    return not instance.definition.objective.formula.own or instance.size >= 6


def _ranks(values: Array, room: int) -> tuple[Array, int]:
    """Whole numbers in the same order, below `room` if they can be; and a number above them."""
    if not values.dtype.hasobject:
        low = int(values.min())
        if (span := int(values.max()) - low + 1) <= room:
            return values - low, span
    distinct, ranks = np.unique(values, return_inverse=True)
    return ranks, len(distinct)


class _Recursion:
    def __init__(self, batch: JobBatch) -> None:
        self.batch, self.environment = batch, batch.problem.environment
        instances = batch.instances
        self.how = Totals.of(batch.problem, 0).how
        self.regular = np.array(
            [worth_finding_out(x) and is_regular(x, batch.machine) for x in instances]
        )
        self.release = batch.by_job([x.r for x in instances]).ravel()
        self.setups = exact_array([x.setups for x in instances])
        if "deadline" in self.environment:
            self.latest = batch.by_job([x.latest for x in instances]).ravel()
            self.unbound = (
                batch.by_job([[x is None for x in y.deadline] for y in instances])
                .ravel()
                .astype(bool)
            )
        most = max(len(x.breaks) for x in instances)
        padded = [[*x.ordered_breaks, *[(0, 0)] * (most - len(x.breaks))] for x in instances]
        self.breaks = exact_array(padded).reshape(batch.count, most, 2)

    def _candidates(self, states: _States, offset: int, position: int) -> _States:
        batch, environment = self.batch, self.environment
        parent, job = np.nonzero(~states.subset[:, None] >> np.arange(batch.size) & 1)
        index = job * batch.count + states.column[parent]
        if "prec" in environment:
            ready = batch.predecessors.ravel()[index] & ~states.subset[parent] == 0
            parent, job, index = parent[ready], job[ready], index[ready]
        column, free, place = (
            states.column[parent],
            states.time[parent],
            np.full(len(job), position),
        )
        if "s_ij" in environment:
            free = free + self.setups[column, states.last[parent] if position else job, job]
        start = np.maximum(free, self.release[index])
        end = start + batch.durations(index, start, place)
        for number in range(self.breaks.shape[1]):
            pause, resume = self.breaks[column, number].T
            if (overlaps := (start < resume) & (end > pause)).any():
                start = np.where(overlaps, resume, start)
                end = start + batch.durations(index, start, place)
        fits = start == free if "no-idle" in environment else np.ones(len(job), dtype=bool)
        if "deadline" in environment:
            fits &= (end <= self.latest[index]) | self.unbound[index]
        if not fits.all():
            parent, job, index, column, start, end, place = (
                x[fits] for x in (parent, job, index, column, start, end, place)
            )
        cost, allowed = batch.costs(index, start, end, place)
        if position:
            combine = {"sum": np.add, "max": np.maximum, "min": np.minimum}[self.how]
            cost = combine(states.cost[parent], cost)
        found = _States(column, states.subset[parent] | 1 << job, job, end, cost, parent + offset)
        return found if allowed.all() else found.only(allowed)

    def _needed(self, states: _States) -> _States:
        if not len(states.cost):
            return states
        group = states.column << self.batch.size | states.subset
        if "s_ij" in self.environment:
            group = group * self.batch.size + states.last
        # One sort on a single key is several times faster than a sort on three.
        room = 2**62 // (int(group.max()) + 1)
        time, times = _ranks(states.time, min(2**24, room))
        cost, costs = _ranks(states.cost, min(2**38, room // times))
        if times * costs <= room:
            order = np.argsort((group * times + time) * costs + cost)
        else:
            order = np.lexsort((cost, time, group))
        group, time, cost = group[order], time[order], cost[order]
        new_group = np.append(True, group[1:] != group[:-1])
        kept = new_group | np.append(True, time[1:] != time[:-1])
        if self.regular.any():
            # Each group is put below all those before it, so one running minimum serves them all.
            lowered = cost - np.cumsum(new_group) * costs
            record = np.append(True, lowered[1:] < np.minimum.accumulate(lowered)[:-1])
            kept &= record | ~self.regular[states.column[order]]
        return states.only(order[kept])

    def extended(self, states: _States, position: int) -> _States:
        parts, count = [], 0
        for first in range(0, len(states.cost), _PARENTS_AT_ONCE):
            some = states.only(slice(first, first + _PARENTS_AT_ONCE))
            parts.append(self._needed(self._candidates(some, first, position)))
            count += len(parts[-1].cost)
            check_budget(count * _BYTES_A_CANDIDATE, "auto")
        if len(parts) <= 1:
            return parts[0] if parts else states
        return self._needed(_States(*map(np.concatenate, zip(*parts, strict=True))))


def timed_states(batch: JobBatch) -> Sequencing:
    recursion, zeros = _Recursion(batch), np.zeros(batch.count, dtype=np.int64)
    layers = [_States(np.arange(batch.count), zeros, zeros, zeros, zeros, zeros)]
    for position in range(batch.size):
        layers.append(recursion.extended(layers[-1], position))
    wide = any(layer.cost.dtype.hasobject for layer in layers)
    largest = max(abs(layer.cost).max(initial=0) for layer in layers)
    # On parallel machines the costs of several sets are added.
    totals = Totals.of(batch.problem, batch.size * (largest if wide else int(largest)))
    dtype = object if wide or totals.infeasible >= 2**62 else np.int64
    best = np.full((1 << batch.size, batch.count), totals.infeasible, dtype=dtype)
    best[0] = totals.empty
    for layer in layers[1:]:
        np.minimum.at(best, (layer.subset, layer.column), layer.cost.astype(dtype))

    def order(subset: int, column: int) -> list[int]:
        layer, backwards = layers[subset.bit_count()], []
        if subset:
            same = (layer.subset == subset) & (layer.column == column)
            state = np.flatnonzero(same & (layer.cost == best[subset, column]))[0]
            for layer in layers[subset.bit_count() : 0 : -1]:
                backwards.append(int(layer.last[state]))
                state = layer.parent[state]
        return backwards[::-1]

    return Sequencing(best, totals, order)
