"""The search: aim at the bound, and lower the aim until a choice reaches it."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from ...runtime.limits import fits_memory
from ..history import History
from .frontier import CrowdedError, Frontier, Hope, ListFrontier
from .line import Line
from .relaxation import Relaxation, relax
from .steps import Choice, Close, Cursor, Fixed, Open, Reversible, Stage, Step

# Receives the best choice so far and a bound on the gain.
Progress = Callable[[list[int], int], None]


class _Plan:
    """The steps that remain once the bound has fixed what it can, for a gain of `target`."""

    def __init__(self, line: Line, relaxation: Relaxation, weight_to: list[int], target: int):
        self.line, self.relaxation, self.weight_to, self.target = (
            line,
            relaxation,
            weight_to,
            target,
        )

    def hope(self, position: int) -> Hope:
        bits, price, _, ahead, _, _ = self.relaxation
        still_to_come = self.weight_to[-1] - self.weight_to[position]
        score = (self.target << bits) - ahead[position]
        return Hope(self.target - still_to_come, bits, price[position], score)

    def jobs(self, start: int, stop: int, gap: int) -> Iterator[Step]:
        """Going against a job's reduced weight loses that much, and only `gap` may be lost."""
        _, p, w, d, _ = self.line
        reduced = self.relaxation.reduced
        run: list[int] = []
        latest = length = weight = 0
        for k in [k for k in range(start, stop) if reduced[k] >= -gap]:
            if reduced[k] > gap:
                length, weight = length + p[k], weight + w[k]
                if not run or d[k] - length < latest:
                    latest = d[k] - length
                run.append(k)
                continue
            if run:
                yield Fixed(run, latest, length, weight)
                run, length, weight = [], 0, 0
            yield Choice(k, d[k] - p[k], p[k], w[k], self.hope(k))
        if run:
            yield Fixed(run, latest, length, weight)

    def steps(self) -> Iterator[Step]:
        gap = self.relaxation.total - (self.target << self.relaxation.bits)
        done = 0
        for block in self.line.blocks:
            yield from self.jobs(done, block.start, gap)
            done, profit = block.stop, self.relaxation.profit(block)
            inner_gap = gap if block.need else gap + min(profit, 0)
            if inner_gap < 0:
                continue
            reduced = self.relaxation.reduced[block.start : block.stop]
            need = max(0, block.need - sum(x > inner_gap for x in reduced)) if block.need else 0
            optional = not block.need and profit <= gap
            yield Open(self.line.d[block.start] - block.setup, block.setup, need, optional)
            yield from self.jobs(block.start, block.stop, inner_gap)
            yield Close(self.hope(block.stop - 1))
        yield from self.jobs(done, len(self.line.p), gap)


def _size(stage: Stage) -> int:
    size = 0 if stage.skipping is None else stage.skipping.size_in_bytes
    for layer in stage.layers:
        size += layer.size_in_bytes
    return size


def _run(steps: Sequence[Reversible], origin: Frontier, target: int) -> list[int] | None:
    history = History(Stage([origin]), lambda stage, k: steps[k].apply(stage), _size, "fptas")
    if not all(history.step() for _ in steps):
        return None
    cursor = Cursor(*history.last.layers[0].best())
    if cursor.gain < target:
        return None
    for number, before in history.backwards():
        steps[number].undo(before, cursor)
    return cursor.chosen


def _array_origin(line: Line, steps: list[Step], target: int) -> Frontier:
    """A window costs little for each time that it spans; a staircase, more for each pair."""
    from .array_frontiers import Staircase, Window  # small instances never load NumPy

    choices = [step for step in steps if isinstance(step, Choice)]
    total = sum(line.w)
    span = sum(step.length for step in choices)
    if any(isinstance(step, Open) and step.optional for step in steps):
        span = line.d[-1]
    span = min(span, line.d[-1])
    pairs = min(total - target + 1, sum(step.weight for step in choices), 2 ** len(steps))
    longest = max((step.length for step in choices), default=0)
    if span <= 20 * pairs and longest <= 5000 and total < 2**60 and fits_memory(1000 * span):
        return Window.origin(total)
    return Staircase.origin(line.d[-1], total)


def _run_on_arrays(line: Line, steps: list[Step], target: int) -> list[int] | None:
    from .array_frontiers import Window
    from .stretches import in_stretches

    origin = _array_origin(line, steps, target)
    return _run(list(in_stretches(steps)) if isinstance(origin, Window) else steps, origin, target)


def _run_on_lists(line: Line, steps: list[Step], target: int) -> list[int] | None:
    return _run(steps, ListFrontier([(0, 0)]), target)


def heaviest_choice(line: Line, chosen: list[int], progress: Progress | None = None) -> list[int]:
    """The feasible choice of positions with the greatest gain, given any feasible one."""
    if not line.jobs:
        return chosen
    relaxation = relax(line)
    chosen = relaxation.improved(line, chosen)
    gain, bound = line.gain(chosen), min(relaxation.bound, sum(line.w))
    weight_to, margins = list(accumulate(line.w)), sorted(map(abs, relaxation.reduced))
    undecided, crowded = 2 + math.isqrt(len(margins)), len(margins) > 3000
    while gain < bound:
        if progress:
            progress(chosen, bound)
        target = gain + 1
        if undecided < len(margins):
            reach = (relaxation.total - margins[undecided] >> relaxation.bits) + 1
            target = max(target, min(bound, reach))
        steps = list(_Plan(line, relaxation, weight_to, target).steps())
        try:
            run = _run_on_arrays if crowded else _run_on_lists
            found = run(line, steps, target)
        except CrowdedError:
            crowded = True
            continue
        if found is not None:
            return found
        bound, undecided = target - 1, 2 * undecided
    return chosen
