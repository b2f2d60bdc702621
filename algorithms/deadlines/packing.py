"""Choosing the on-time jobs as a packing problem.

Jobs meet their dates if and only if, at every time t, those that must end by t fit into t. A job
that is on time therefore takes room from its due date until its deadline.
"""

from dataclasses import dataclass

import numpy as np

from ...problems import Deadlines
from ...problems.core.arrays import Array, integer_type


@dataclass(frozen=True)
class Packing:
    """Item k, if chosen, takes p[k] of the `room` in rows first[k] up to, but without, stop[k]."""

    jobs: Array
    p: Array
    w: Array
    first: Array
    stop: Array
    room: Array

    @staticmethod
    def of(instance: Deadlines) -> "Packing":
        """For a feasible instance. Every job that could be on time alone is an item."""
        total = sum(instance.p)
        dtype, weight_type = integer_type(total + 1), integer_type(sum(instance.w))
        p, w = np.array(instance.p, dtype), np.array(instance.w, weight_type)
        due, latest = (
            np.array([min(max(time, -1), total) for time in column], dtype)
            for column in (instance.binding_due_dates, instance.latest)
        )
        times = np.unique(np.concatenate((due, latest)))
        first, stop = times.searchsorted(due), times.searchsorted(latest)
        forced = np.zeros(len(times), dtype)
        np.add.at(forced, stop, p)
        room = np.maximum(times, 0) - forced.cumsum(dtype=dtype)
        everything = Packing(np.arange(instance.size), p, w, first, stop, room)
        return everything.restricted(p <= due, np.zeros(instance.size, bool))

    def load(self, chosen: Array) -> Array:
        changes, lengths = np.zeros(len(self.room) + 1, self.p.dtype), self.p[chosen]
        np.add.at(changes, self.first[chosen], lengths)
        np.subtract.at(changes, self.stop[chosen], lengths)
        return changes[:-1].cumsum(dtype=changes.dtype)

    def fits(self, chosen: Array) -> bool:
        return bool((self.load(chosen) <= self.room).all())

    def gain(self, chosen: Array) -> int:
        return int(self.w[chosen].sum())

    def restricted(self, free: Array, taken: Array) -> "Packing":
        """The free items in the room that the taken ones leave, without rows that cannot bind."""
        room = self.room - self.load(taken)
        rows = np.flatnonzero(self.load(free) > room)
        first, stop = rows.searchsorted(self.first[free]), rows.searchsorted(self.stop[free])
        # Neighbouring rows with the same items are one row.
        cuts = np.unique(np.concatenate(([0], first, stop)))
        cuts = cuts[cuts < len(rows)]
        room = np.minimum.reduceat(room[rows], cuts) if len(cuts) else room[:0]
        first, stop = cuts.searchsorted(first), cuts.searchsorted(stop)
        return Packing(self.jobs[free], self.p[free], self.w[free], first, stop, room)

    def filled(self, chosen: Array, candidates: Array) -> Array:
        """A fitting choice, with each candidate in turn added if there is room."""
        chosen, room = chosen.copy(), self.room - self.load(chosen)
        for item in candidates.tolist():
            rows = room[self.first[item] : self.stop[item]]
            if not len(rows) or rows.min() >= self.p[item]:
                rows -= self.p[item]
                chosen[item] = True
        return chosen


def sequence_of(instance: Deadlines, early: list[int]) -> list[int]:
    """By due date for the on-time jobs and by deadline for the others."""
    dates = list(instance.latest)
    for job in early:
        dates[job] = instance.binding_due_dates[job]
    return sorted(range(instance.size), key=dates.__getitem__)
