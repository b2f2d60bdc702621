"""Dominance among the states of a dynamic program, and the way back through them, in NumPy."""

from collections.abc import Iterator

import numpy as np

from ..problems.core.arrays import Array, integer_type
from ..runtime.limits import check_budget


def sorted_by(*keys: Array) -> Array:
    """The order of non-negative keys, the first counting most."""
    spans = [int(key.max()) + 1 for key in keys]
    dtype = integer_type(int(np.prod(spans, dtype=object)))
    if dtype is object and all(key.dtype != object for key in keys):
        return np.lexsort(keys[::-1])
    packed = keys[0].astype(dtype)
    for key, span in zip(keys[1:], spans[1:], strict=True):
        packed = packed * span + key.astype(dtype)
    return np.argsort(packed, kind="stable")


def group_starts(order: Array, *keys: Array) -> Array:
    """Whether each state, in this order, differs in some key from the one before."""
    starts = np.zeros(len(order), dtype=bool)
    starts[0] = True
    for key in keys:
        ordered = key[order]
        starts[1:] |= ordered[1:] != ordered[:-1]
    return starts


def undominated(groups: tuple[Array, ...], first: Array, second: Array) -> Array:
    """The states that no other of their group matches or beats in both numbers; less is better."""
    if not len(first):
        return np.zeros(0, dtype=np.intp)
    order = sorted_by(*groups, first, second)
    span = int(second.max()) + 1
    dtype = integer_type(span * (len(order) + 1))
    # Lowering each group below all before it lets one running minimum serve them all.
    lowered = (
        second[order].astype(dtype) - group_starts(order, *groups).cumsum().astype(dtype) * span
    )
    keep = np.ones(len(order), dtype=bool)
    keep[1:] = lowered[1:] < np.minimum.accumulate(lowered)[:-1]
    return order[keep]


class Ancestry:
    """Where each state came from. A stage's candidates are all states under each move in turn."""

    def __init__(self, instead: str) -> None:
        self._stages: list[tuple[Array, int]] = []
        self._held, self._instead = 0, instead

    def record(self, survivors: Array, parents: int, bytes_per_state: int) -> None:
        self._stages.append((survivors.astype(np.int32), parents))
        self._held += 4 * len(survivors)
        check_budget(self._held + 12 * bytes_per_state * len(survivors), self._instead)

    def __len__(self) -> int:
        return len(self._stages)

    def trace(self, state: int, stages: int) -> Iterator[tuple[int, int, int]]:
        """(stage, move, parent) back to the start, from a state after `stages` stages."""
        for stage in reversed(range(stages)):
            survivors, parents = self._stages[stage]
            move, state = divmod(int(survivors[state]), parents)
            yield stage, move, state
