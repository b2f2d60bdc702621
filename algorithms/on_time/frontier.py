"""The states of the dynamic program: a Pareto frontier of (time, gain) pairs."""

from bisect import bisect_right
from typing import NamedTuple, Protocol, Self


class Cutoff(NamedTuple):
    """A pair can reach the target only if gain ≥ `gain` and gain·2**bits − price·time ≥ `score`.

    The items of the core that the pair has yet to decide lie from `start` up to `stop`.
    """

    gain: int
    bits: int
    price: int
    score: int
    start: int
    stop: int


Pair = tuple[int, int]


class Frontier(Protocol):
    @property
    def size_in_bytes(self) -> int:
        """Zero when there is no pair."""

    def delayed(self, release: int) -> Self:
        """With every time raised to at least `release`."""

    def moved(self, latest: int, length: int, weight: int) -> Self:
        """The pairs with time ≤ `latest`, after a job of this length and weight."""

    def merged(self, other: Self) -> Self:
        """The undominated pairs of both."""

    def pruned(self, cutoff: Cutoff) -> Self:
        """Without pairs that cannot reach the target. It may keep some of those."""

    def branched(self, latest: int, length: int, weight: int, cutoff: Cutoff) -> Self:
        """Merged with itself moved, and pruned."""

    def reaches(self, time: int, gain: int) -> bool:
        """Whether some pair has at most this time and at least this gain."""

    def best_join(self, other: Self, capacity: int) -> tuple[Pair, Pair] | None:
        """A pair from each, of the greatest total gain whose total time is within the capacity."""


class ListTooLongError(Exception):
    """The list has grown to where arrays are quicker."""


class ListFrontier:
    """A short list of Python integers, as (time, −gain), so that sorting puts the better first."""

    __slots__ = ("pairs", "size_in_bytes")
    LONGEST = 150

    def __init__(self, pairs: list[Pair]) -> None:
        if len(pairs) > self.LONGEST:
            raise ListTooLongError
        self.pairs, self.size_in_bytes = pairs, 128 * len(pairs)

    def delayed(self, release: int) -> "ListFrontier":
        count = bisect_right(self.pairs, (release, 1))
        if not count:
            return self
        return ListFrontier([(release, self.pairs[count - 1][1]), *self.pairs[count:]])

    def moved(self, latest: int, length: int, weight: int) -> "ListFrontier":
        return ListFrontier([(t + length, loss - weight) for t, loss in self.pairs if t <= latest])

    def merged(self, other: "ListFrontier") -> "ListFrontier":
        kept, least = [], 1
        for pair in sorted(self.pairs + other.pairs):
            if pair[1] < least:
                kept.append(pair)
                least = pair[1]
        return ListFrontier(kept)

    def pruned(self, cutoff: Cutoff) -> "ListFrontier":
        return self.branched(-1, 0, 0, cutoff)

    def branched(self, latest: int, length: int, weight: int, cutoff: Cutoff) -> "ListFrontier":
        gain, bits, price, score, _, _ = cutoff
        pairs = self.pairs + [(t + length, loss - weight) for t, loss in self.pairs if t <= latest]
        pairs.sort()
        kept, least = [], 1 - gain
        for pair in pairs:
            if pair[1] < least:
                time, least = pair
                if (-least << bits) - price * time >= score:
                    kept.append(pair)
        return ListFrontier(kept)

    def reaches(self, time: int, gain: int) -> bool:
        count = bisect_right(self.pairs, (time, 1))
        return count > 0 and self.pairs[count - 1][1] <= -gain

    def best_join(self, other: "ListFrontier", capacity: int) -> tuple[Pair, Pair] | None:
        best, least, theirs = None, 1, other.pairs
        for time, loss in self.pairs:
            count = bisect_right(theirs, (capacity - time, 1))
            if count and loss + theirs[count - 1][1] < least:
                other_time, other_loss = theirs[count - 1]
                best, least = ((time, -loss), (other_time, -other_loss)), loss + other_loss
        return best
