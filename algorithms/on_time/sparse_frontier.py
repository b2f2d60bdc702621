"""A frontier of sorted arrays, for numbers of any size, with the bounds that prune it."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...problems.core.arrays import Array, bytes_per_number, integer_type
from .core import Core
from .frontier import Cutoff, Pair

_FEW_PAIRS = 400  # for fewer, the fractional bound costs more than it saves


def lagrangian_surplus(start: int, offsets: Array, gains: Array, cutoff: Cutoff) -> Array:
    """For pairs at the times start + offsets: at least how far their bound passes the target."""
    first = int(gains[0])
    gain_span, time_span = int(gains[-1]) - first + 1, int(offsets[-1]) + 1
    bits, price = cutoff.bits, cutoff.price
    base = (first << bits) - price * start - cutoff.score
    largest = (gain_span << bits) + (price + 1) * time_span + abs(base)
    # Rounding the price down and the base up only weakens the bound, and may keep it in 64 bits.
    dropped = max(0, largest.bit_length() - 61)
    if dropped > bits or (dropped and (price >> dropped).bit_length() < 20):
        dropped = 0
    dtype = np.int64 if (largest >> dropped).bit_length() <= 61 else object
    bits, price, base = bits - dropped, price >> dropped, -(-base >> dropped)
    scores = ((gains - first).astype(dtype) << bits) - price * offsets.astype(dtype, copy=False)
    surplus: Array = scores + base >> bits
    return surplus


def best_join(
    ours: tuple[Array, Array], theirs: tuple[Array, Array], capacity: int
) -> tuple[Pair, Pair] | None:
    """`Frontier.best_join`, for two frontiers given as rising times and gains."""
    (times, gains), (other_times, other_gains) = ours, theirs
    partners = other_times.searchsorted(capacity - times, side="right") - 1
    partners = partners[partners >= 0]
    if not len(partners):
        return None
    own = int((gains[: len(partners)] + other_gains[partners]).argmax())
    other = partners[own]
    return (int(times[own]), int(gains[own])), (int(other_times[other]), int(other_gains[other]))


class Beam:
    """Prunes the frontiers of one core, and keeps at most `width` pairs of each.

    `lost` is the most by which a pair that was dropped for lack of width might pass the target.
    It is None while no such pair was dropped, and the search is then exact.
    """

    def __init__(self, core: Core, width: int) -> None:
        self._core, self._width = core, width
        self.lost: int | None = None
        decisions = core.decisions
        self.time_type = integer_type(core.capacity - sum(x.minus_length for x in decisions))
        self.gain_type = integer_type(sum(x.weight for x in decisions) + abs(core.target))

    @cached_property
    def _by_ratio(self) -> tuple[Array, Array, Array]:
        """The numbers, lengths and weights of the items, by falling weight per unit of length."""
        _, p, w, _ = zip(*self._core.items, strict=True)
        order = sorted(range(len(p)), key=lambda k: (p[k] > 0, -Fraction(w[k], p[k] or 1)))
        return (
            np.array(order),
            np.array(p, self.time_type)[order],
            np.array(w, self.gain_type)[order],
        )

    def _fractional_gain(self, room: Array, cutoff: Cutoff) -> Array:
        """Dantzig's (1957) bound on what the undecided items gain in each room, rounded up."""
        numbers, p, w = self._by_ratio
        rest = (cutoff.start <= numbers) & (numbers < cutoff.stop)
        p, w = np.append(p[rest], 1), np.append(w[rest], 0)
        lengths, weights = p.cumsum() - p, w.cumsum() - w
        split = lengths.searchsorted(room, side="right") - 1
        part = room - lengths[split]
        if p.dtype == object or w.dtype == object:
            share = part.astype(object) * w.astype(object)[split] // p.astype(object)[split]
        else:
            # Each factor keeps 31 bits, rounded so that the product errs upwards.
            p_shift, w_shift = (max(0, int(x.max()).bit_length() - 31) for x in (p, w))
            coarse_p, coarse_w = np.maximum(p >> p_shift, 1)[split], -(-w >> w_shift)[split]
            part = np.minimum(-(-part >> p_shift), coarse_p)
            share = (part * coarse_w // coarse_p + bool(w_shift)) << w_shift
        gain: Array = weights[split] + share
        return gain

    def survivors(self, times: Array, gains: Array, cutoff: Cutoff) -> Array:
        surplus = lagrangian_surplus(int(times[0]), times - times[0], gains, cutoff)
        kept = np.flatnonzero((surplus >= 0) & (gains >= cutoff.gain))
        if len(kept) <= min(_FEW_PAIRS, self._width):
            return kept
        rest = self._fractional_gain(self._core.capacity - times[kept], cutoff)
        surplus = np.minimum(surplus[kept], gains[kept] + rest - self._core.target)
        promising = surplus >= 0
        if np.count_nonzero(promising) > self._width:
            order = np.argpartition(-surplus, self._width)
            self.lost = max(self.lost or 0, int(surplus[order[self._width]]))
            promising[order[self._width :]] = False
        survivors: Array = kept[promising]
        return survivors


class SparseFrontier(NamedTuple):
    """The undominated pairs, so that both arrays rise."""

    times: Array
    gains: Array
    beam: Beam

    @staticmethod
    def origin(beam: Beam) -> "SparseFrontier":
        return SparseFrontier(np.zeros(1, beam.time_type), np.zeros(1, beam.gain_type), beam)

    @property
    def size_in_bytes(self) -> int:
        return len(self.times) * sum(bytes_per_number(x.dtype) for x in self[:2])

    def _count_within(self, time: int) -> int:
        return int(self.times.searchsorted(self.times.dtype.type(max(time, -1)), side="right"))

    def delayed(self, release: int) -> "SparseFrontier":
        count = self._count_within(release)
        if not count:
            return self
        times = np.maximum(self.times[count - 1 :], release)
        return SparseFrontier(times, self.gains[count - 1 :], self.beam)

    def moved(self, latest: int, length: int, weight: int) -> "SparseFrontier":
        count = self._count_within(latest)
        return SparseFrontier(self.times[:count] + length, self.gains[:count] + weight, self.beam)

    def merged(self, other: "SparseFrontier") -> "SparseFrontier":
        if not len(self.times) or not len(other.times):
            return self if len(self.times) else other
        times = np.concatenate((self.times, other.times))
        order = times.argsort(kind="stable")
        times, gains = times[order], np.concatenate((self.gains, other.gains))[order]
        keep = np.ones(len(times), dtype=bool)
        keep[1:] = gains[1:] > np.maximum.accumulate(gains)[:-1]
        keep[:-1] &= (times[:-1] < times[1:]) | (gains[:-1] >= gains[1:])
        kept = np.flatnonzero(keep)
        return SparseFrontier(times[kept], gains[kept], self.beam)

    def pruned(self, cutoff: Cutoff) -> "SparseFrontier":
        if not len(self.times):
            return self
        kept = self.beam.survivors(self.times, self.gains, cutoff)
        return SparseFrontier(self.times[kept], self.gains[kept], self.beam)

    def branched(self, latest: int, length: int, weight: int, cutoff: Cutoff) -> "SparseFrontier":
        return self.merged(self.moved(latest, length, weight)).pruned(cutoff)

    def reaches(self, time: int, gain: int) -> bool:
        count = self._count_within(time)
        return count > 0 and int(self.gains[count - 1]) >= gain

    def best_join(self, other: "SparseFrontier", capacity: int) -> tuple[Pair, Pair] | None:
        return best_join(self[:2], other[:2], capacity)
