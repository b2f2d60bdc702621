"""Large frontiers: a window over every time, or sorted arrays of the undominated pairs."""

from typing import NamedTuple

import numpy as np

from ...problems.core.arrays import Array, bytes_per_number, integer_type
from ...runtime.limits import check_budget
from .frontier import Hope


def _hopeful(times: Array, gains: Array, first_time: int, first_gain: int, hope: Hope) -> Array:
    """Which pairs are worth keeping, given relative to a first pair so that they stay small."""
    reach = (max(int(gains.max()), -int(gains.min())) + 1 << hope.bits) + (hope.price + 1) * (
        int(times[-1]) + 1
    )
    dtype = integer_type(reach)
    score = hope.score - (first_gain << hope.bits) + hope.price * first_time
    scores = (gains.astype(dtype) << hope.bits) - hope.price * times.astype(dtype, copy=False)
    keep: Array = scores >= min(max(score, -reach), reach)
    return keep & (gains >= hope.gain - first_gain)


class Window(NamedTuple):
    """gains[k] + base is the best gain at exactly the time start + k; negative if there is none."""

    start: int
    gains: Array
    base: int
    total_weight: int
    trimmed_length: int = 0

    @staticmethod
    def origin(total_weight: int) -> "Window":
        return Window(0, np.zeros(1, integer_type(2 * total_weight + 2)), 0, total_weight)

    @property
    def nothing(self) -> int:
        """An entry so low that all the weight there is leaves it negative."""
        return -self.total_weight - 1 - self.base

    @property
    def size_in_bytes(self) -> int:
        return self.gains.nbytes

    def moved(self, latest: int, length: int, weight: int) -> "Window":
        gains = self.gains[: max(0, latest - self.start + 1)]
        return Window(self.start + length, gains, self.base + weight, *self[3:])

    def merged(self, other: "Window") -> "Window":
        if not len(self.gains) or not len(other.gains):
            return self if len(self.gains) else other
        start = min(self.start, other.start)
        length = max(self.start + len(self.gains), other.start + len(other.gains)) - start
        check_budget(40 * length, "fptas")
        gains = np.empty(length, self.gains.dtype)
        own, theirs = self.start - start, other.start - start
        gains[:own] = gains[own + len(self.gains) :] = self.nothing
        gains[own : own + len(self.gains)] = self.gains
        overlap = gains[theirs : theirs + len(other.gains)]
        np.maximum(overlap, other.gains + (other.base - self.base), out=overlap)
        return Window(start, gains, *self[2:])

    def pruned(self, hope: Hope) -> "Window":
        # Trimming costs several merges, so it waits until the window has grown.
        if 3 * len(self.gains) <= 4 * self.trimmed_length:
            return self
        hope = hope._replace(gain=max(hope.gain, 0))
        times = np.arange(len(self.gains))
        kept = np.flatnonzero(_hopeful(times, self.gains, self.start, self.base, hope))
        first, stop = (int(kept[0]), int(kept[-1]) + 1) if len(kept) else (0, 0)
        return Window(self.start + first, self.gains[first:stop], *self[2:4], stop - first)

    def branched(self, latest: int, length: int, weight: int, hope: Hope) -> "Window":
        return self.merged(self.moved(latest, length, weight)).pruned(hope)

    def has(self, time: int, gain: int) -> bool:
        offset = time - self.start
        return 0 <= offset < len(self.gains) and int(self.gains[offset]) + self.base == gain

    def best(self) -> tuple[int, int]:
        offset = int(self.gains.argmax())
        return self.start + offset, int(self.gains[offset]) + self.base


class Staircase(NamedTuple):
    """Undominated pairs: both arrays rise."""

    times: Array
    gains: Array

    @staticmethod
    def origin(horizon: int, total_weight: int) -> "Staircase":
        return Staircase(
            np.zeros(1, integer_type(horizon)), np.zeros(1, integer_type(total_weight))
        )

    @property
    def size_in_bytes(self) -> int:
        return len(self.times) * sum(bytes_per_number(x.dtype) for x in self)

    def moved(self, latest: int, length: int, weight: int) -> "Staircase":
        count = self.times.searchsorted(latest, side="right") if latest >= 0 else 0
        if not count:
            return Staircase(self.times[:0], self.gains[:0])
        return Staircase(self.times[:count] + length, self.gains[:count] + weight)

    def merged(self, other: "Staircase") -> "Staircase":
        if not len(self.times) or not len(other.times):
            return self if len(self.times) else other
        times = np.concatenate((self.times, other.times))
        order = times.argsort(kind="stable")
        times, gains = times[order], np.concatenate((self.gains, other.gains))[order]
        keep = np.ones(len(times), dtype=bool)
        keep[1:] = gains[1:] > np.maximum.accumulate(gains)[:-1]
        keep[:-1] &= (times[:-1] < times[1:]) | (gains[:-1] >= gains[1:])
        return Staircase(times[keep], gains[keep])

    def pruned(self, hope: Hope) -> "Staircase":
        if not len(self.times):
            return self
        time, gain = int(self.times[0]), int(self.gains[0])
        keep = _hopeful(self.times - time, self.gains - gain, time, gain, hope)
        return Staircase(self.times[keep], self.gains[keep])

    def branched(self, latest: int, length: int, weight: int, hope: Hope) -> "Staircase":
        return self.merged(self.moved(latest, length, weight)).pruned(hope)

    def has(self, time: int, gain: int) -> bool:
        offset = int(self.times.searchsorted(time))
        return offset < len(self.times) and (self.times[offset], self.gains[offset]) == (time, gain)

    def best(self) -> tuple[int, int]:
        return int(self.times[-1]), int(self.gains[-1])
