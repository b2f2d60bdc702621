"""Choosing the on-time jobs, as a knapsack with one capacity for each prefix of the items."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Block(NamedTuple):
    """Positions `start` to `stop` share a due date and a setup; `need` of them must be chosen."""

    start: int
    stop: int
    setup: int
    need: int


class NestedKnapsack(NamedTuple):
    """Jobs in due-date order, each of which would be on time if it ran alone.

    A choice of positions is feasible if, for every k, those up to k take at most `d[k]`.
    """

    jobs: Sequence[int]
    p: Sequence[int]
    w: Sequence[int]
    d: list[int]
    blocks: Sequence[Block] = ()

    def gain(self, chosen: Iterable[int]) -> int:
        return sum(map(self.w.__getitem__, chosen))

    def fitting(self, wanted: Iterable[int]) -> list[int] | None:
        """The wanted positions that fit, taken in order; None if a block's need is left unmet."""
        block_at = {k: block for block in self.blocks for k in range(block.start, block.stop)}
        counts = dict.fromkeys(self.blocks, 0)
        chosen, time, p, d = [], 0, self.p, self.d
        for position in wanted:
            block = block_at.get(position)
            end = time + p[position] + (block.setup if block and not counts[block] else 0)
            if end <= d[position]:
                chosen.append(position)
                time = end
                if block:
                    counts[block] += 1
        return chosen if all(count >= block.need for block, count in counts.items()) else None
