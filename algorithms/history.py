"""The stages of a dynamic program, kept for the way back within a bounded memory."""

from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from ..runtime.limits import MEGABYTE, check_budget, current_settings

Stage = TypeVar("Stage")
_SMALL_STAGE = 20_000  # bytes; checking the budget would cost as much as such a step


class History(Generic[Stage]):
    """Keeps every stage while that is cheap; then only checkpoints, and recomputes between them."""

    def __init__(
        self,
        first: Stage,
        advance: Callable[[Stage, int], Stage],
        size_of: Callable[[Stage], int],
        instead: str,
    ) -> None:
        self._advance, self._size_of, self._instead = advance, size_of, instead
        self._checkpoints, self._stride, self._steps = [first], 1, 0
        self._held = self._largest = 0
        self._comfortable = min(128, current_settings().memory_mb / 8) * MEGABYTE
        self.last = first

    def step(self) -> int:
        """Takes the next step, and returns the size of its stage."""
        self.last = self._advance(self.last, self._steps)
        self._steps += 1
        size = self._size_of(self.last)
        if self._steps % self._stride == 0:
            self._checkpoints.append(self.last)
            self._held += size
        if self._held > self._comfortable and len(self._checkpoints) > 2 * self._stride:
            self._checkpoints, self._stride = self._checkpoints[::2], 2 * self._stride
            self._held = sum(map(self._size_of, self._checkpoints))
        if size > _SMALL_STAGE or not self._steps % 64:
            self._largest = max(self._largest, size)
            # A step needs several times its result as scratch space.
            check_budget(self._held + (self._stride + 10) * self._largest, self._instead)
        return size

    def backwards(self) -> Iterator[tuple[int, Stage]]:
        """Each step's number and the stage before it, from the last step to the first."""
        for start in reversed(range(0, self._steps, self._stride)):
            stages = [self._checkpoints[start // self._stride]]
            for number in range(start, min(start + self._stride, self._steps) - 1):
                stages.append(self._advance(stages[-1], number))
            for offset in reversed(range(len(stages))):
                yield start + offset, stages[offset]
