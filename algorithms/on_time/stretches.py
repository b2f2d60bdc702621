"""Several steps at once on a window, in place, to save the overhead of each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...runtime.limits import check_budget
from .array_frontiers import Window
from .steps import Choice, Close, Cursor, Fixed, Open, Stage, Step

_LENGTH = 24


class Stretch(NamedTuple):
    parts: list[Fixed | Choice]

    def apply(self, stage: Stage) -> Stage:
        (window,) = stage.layers
        assert isinstance(window, Window)
        start, base, size = window.start, window.base, len(window.gains)
        choices = [part for part in self.parts if isinstance(part, Choice)]
        room = size + sum(choice.length for choice in choices)
        check_budget(40 * room, "fptas")
        gains = np.full(room, window.nothing, window.gains.dtype)
        gains[:size] = window.gains
        for part in self.parts:
            _, latest, length, weight = part[:4]
            fitting = max(0, min(size, latest - start + 1))
            if isinstance(part, Fixed):
                gains[fitting:size] = window.nothing
                start, base, size = start + length, base + weight, fitting
            elif fitting:
                later = gains[length : length + fitting]
                np.maximum(later, gains[:fitting] + weight, out=later)
                size = max(size, length + fitting)
        after = window._replace(start=start, gains=gains[:size], base=base)
        last = self.parts[-1]
        return Stage(
            [after.pruned(last.hope) if isinstance(last, Choice) else after], stage.skipping
        )

    def undo(self, before: Stage, cursor: Cursor) -> None:
        """Repeats the steps one at a time, on just the times that can lead to the cursor."""
        (window,) = before.layers
        assert isinstance(window, Window)
        if cursor.layer is None:
            return
        earliest = max(window.start, cursor.time - sum(part.length for part in self.parts))
        near = window.gains[earliest - window.start : cursor.time - window.start + 1]
        stages = [Stage([window._replace(start=earliest, gains=near)])]
        for part in self.parts[:-1]:
            stages.append(part.apply(stages[-1]))
        for part, stage in zip(reversed(self.parts), reversed(stages), strict=True):
            part.undo(stage, cursor)


def in_stretches(steps: list[Step]) -> Iterator[Step | Stretch]:
    """Inside a block that counts its jobs there are several layers, and steps stay apart."""
    parts: list[Fixed | Choice] = []
    counting = False
    for step in steps:
        if isinstance(step, Fixed | Choice) and not counting:
            parts.append(step)
            if len(parts) >= _LENGTH and isinstance(step, Choice):
                yield Stretch(parts)
                parts = []
            continue
        if parts:
            yield Stretch(parts)
            parts = []
        if isinstance(step, Open | Close):
            counting = isinstance(step, Open) and step.need > 0
        yield step
    if parts:
        yield Stretch(parts)
