"""A frontier with an entry for every time in a range, which is quickest when jobs are short."""

from typing import NamedTuple

import numpy as np

from ...problems.core.arrays import Array, integer_type
from ...runtime.limits import check_budget
from .frontier import Cutoff, Frontier, Pair
from .sparse_frontier import best_join, lagrangian_surplus
from .steps import JobStep, Trace


class DenseFrontier(NamedTuple):
    """gains[k] is the best gain within the time start + k. The last entry holds for later times."""

    start: int
    gains: Array
    trimmed_length: int = 0

    @staticmethod
    def origin(total_weight: int) -> "DenseFrontier":
        return DenseFrontier(0, np.zeros(1, integer_type(total_weight)))

    @property
    def size_in_bytes(self) -> int:
        return self.gains.nbytes

    def delayed(self, release: int) -> "DenseFrontier":
        if release <= self.start:
            return self
        skipped = min(release - self.start, len(self.gains) - 1)
        return DenseFrontier(release, self.gains[skipped:], self.trimmed_length)

    def moved(self, latest: int, length: int, weight: int) -> "DenseFrontier":
        gains = self.gains[: max(0, latest - self.start + 1)] + weight
        return DenseFrontier(self.start + length, gains, self.trimmed_length)

    def merged(self, other: "DenseFrontier") -> "DenseFrontier":
        if not len(self.gains) or not len(other.gains):
            return self if len(self.gains) else other
        early, late = (self, other) if self.start <= other.start else (other, self)
        offset = late.start - early.start
        stop = offset + len(late.gains)
        length = max(len(early.gains), stop)
        check_budget(40 * length, "fptas")
        gains = np.empty(length, self.gains.dtype)
        gains[: len(early.gains)], gains[len(early.gains) :] = early.gains, early.gains[-1]
        np.maximum(gains[offset:stop], late.gains, out=gains[offset:stop])
        if stop < length:
            np.maximum(gains[stop:], late.gains[-1], out=gains[stop:])
        return DenseFrontier(early.start, gains, self.trimmed_length)

    def pruned(self, cutoff: Cutoff) -> "DenseFrontier":
        # Trimming costs as much as several merges, so it waits until the range has grown.
        if 3 * len(self.gains) <= 4 * self.trimmed_length:
            return self
        surplus = lagrangian_surplus(self.start, np.arange(len(self.gains)), self.gains, cutoff)
        kept = np.flatnonzero((surplus >= 0) & (self.gains >= cutoff.gain))
        first, stop = (int(kept[0]), int(kept[-1]) + 1) if len(kept) else (0, 0)
        return DenseFrontier(self.start + first, self.gains[first:stop], stop - first)

    def branched(self, latest: int, length: int, weight: int, cutoff: Cutoff) -> "DenseFrontier":
        return self.merged(self.moved(latest, length, weight)).pruned(cutoff)

    def reaches(self, time: int, gain: int) -> bool:
        offset = min(time - self.start, len(self.gains) - 1)
        return offset >= 0 and int(self.gains[offset]) >= gain

    def best_join(self, other: "DenseFrontier", capacity: int) -> tuple[Pair, Pair] | None:
        ours, theirs = ((np.arange(len(x.gains)), x.gains) for x in (self, other))
        room = min(capacity - self.start - other.start, len(self.gains) + len(other.gains))
        pairs = best_join(ours, theirs, max(room, -1))
        if pairs is None:
            return None
        (time, gain), (other_time, other_gain) = pairs
        return (self.start + time, gain), (other.start + other_time, other_gain)


class FusedSteps(NamedTuple):
    """Several jobs applied to a dense frontier in place, which saves a copy for each."""

    jobs: list[JobStep]

    def _unpruned(self, frontier: DenseFrontier) -> DenseFrontier:
        start, size = frontier.start, len(frontier.gains)
        room = size + sum(job.length for job in self.jobs)
        check_budget(40 * room, "fptas")
        gains, taken = np.empty(room, frontier.gains.dtype), np.empty(room, frontier.gains.dtype)
        gains[:size] = frontier.gains
        for _, release, latest, length, weight, _ in self.jobs:
            if release > start:
                skipped = min(release - start, size - 1)
                start, gains, size = release, gains[skipped:], size - skipped
            fitting = min(size, latest - start + 1)
            if fitting > 0:
                stop = length + fitting
                gains[size:stop] = gains[size - 1]
                np.add(gains[:fitting], weight, out=taken[:fitting])
                np.maximum(gains[length:stop], taken[:fitting], out=gains[length:stop])
                # No entry lies past the capacity, so the jobs that fit always reach the end.
                size = stop
        return DenseFrontier(start, gains[:size], frontier.trimmed_length)

    def apply(self, frontier: Frontier) -> Frontier:
        assert isinstance(frontier, DenseFrontier)
        return self._unpruned(frontier).pruned(self.jobs[-1].cutoff)

    def undo(self, before: Frontier, trace: Trace) -> None:
        """Repeats the jobs one at a time, on just the times that can lead to the trace."""
        assert isinstance(before, DenseFrontier)
        if before.reaches(trace.time, trace.gain):
            return
        latest = min(trace.time, *(job.latest for job in self.jobs))
        earliest = latest - sum(job.length for job in self.jobs)
        stages = [before.delayed(earliest).moved(trace.time, 0, 0)]
        for job in self.jobs[:-1]:
            stages.append(FusedSteps([job])._unpruned(stages[-1]))
        for job, stage in zip(reversed(self.jobs), reversed(stages), strict=True):
            job.undo(stage, trace)
