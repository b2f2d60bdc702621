"""The stages of a dynamic program, kept for the way back within a bounded memory."""

from collections.abc import Callable, Iterator
from typing import Any, Generic, Protocol, TypeVar

from ..runtime.limits import MEGABYTE, check_budget, current_settings

_SMALL_STAGE = 20_000  # bytes; checking the budget would cost as much as such a step


class Transition(Protocol):
    def apply(self, stage: Any, /) -> Any:
        """The next stage. The same stage must always give the same result."""


Stage = TypeVar("Stage")
Step = TypeVar("Step", bound=Transition)


class History(Generic[Stage, Step]):
    """Keeps every stage while that is cheap; then only checkpoints, and recomputes between them.

    With checkpoints, n steps hold O(√n) stages, and the way back repeats each step once.
    `instead` names the method to suggest if even those pass the memory budget.
    """

    def __init__(self, first: Stage, size_of: Callable[[Stage], int], instead: str) -> None:
        self._size_of, self._instead = size_of, instead
        self._steps: list[Step] = []
        self._checkpoints, self._stride = [first], 1
        self._held = self._largest = 0
        self.last = first

    def advance(self, step: Step) -> int:
        """Takes a step, and returns the size in bytes of the stage that it gives."""
        self.last = stage = step.apply(self.last)
        self._steps.append(step)
        size, count = self._size_of(stage), len(self._steps)
        if count % self._stride == 0:
            self._checkpoints.append(stage)
            self._held += size
        if size > _SMALL_STAGE or not count % 64:
            self._keep_within_budget(size)
        return size

    def _keep_within_budget(self, size: int) -> None:
        comfortable = min(64, current_settings().memory_mb / 16) * MEGABYTE
        if self._held > comfortable and len(self._checkpoints) > 2 * self._stride:
            self._checkpoints, self._stride = self._checkpoints[::2], 2 * self._stride
            self._held = sum(map(self._size_of, self._checkpoints))
        self._largest = max(self._largest, size)
        # A step needs several times its result as scratch space. A search holds two histories.
        check_budget(2 * self._held + (self._stride + 16) * self._largest, self._instead)

    def backwards(self) -> Iterator[tuple[Step, Stage]]:
        """Each step and the stage before it, from the last step to the first."""
        if self._stride == 1:
            return zip(self._steps[::-1], self._checkpoints[-2::-1], strict=True)
        return self._recomputed()

    def _recomputed(self) -> Iterator[tuple[Step, Stage]]:
        for start in reversed(range(0, len(self._steps), self._stride)):
            steps = self._steps[start : start + self._stride]
            stages = [self._checkpoints[start // self._stride]]
            for step in steps[:-1]:
                stages.append(step.apply(stages[-1]))
            yield from zip(reversed(steps), reversed(stages), strict=True)
