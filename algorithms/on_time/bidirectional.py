"""The dynamic program over a core, run from both ends until the two halves meet."""

from collections.abc import Callable
from operator import attrgetter

from ..history import History
from .core import Core
from .frontier import Frontier
from .steps import JobStep, Step, Trace

_FUSED_JOBS = 24
_size = attrgetter("size_in_bytes")


def meet_in_the_middle(
    core: Core, origin: Frontier, fuse: Callable[[list[JobStep]], Step] | None = None
) -> list[int] | None:
    """The best choice that the frontiers keep; it is optimal if any choice reaches the target.

    This is the recursion of Lawler and Moore (1969), split in two as Horowitz and Sahni (1974)
    split the knapsack. The half with the smaller frontier takes the next step. The time is that
    of one merge of a frontier for each open job. `fuse` makes one step out of several jobs.
    """
    halves: list[History[Frontier, Step]] = [History(origin, _size, "fptas") for _ in range(2)]
    sizes, first, last = [0, 0], 0, len(core.decisions) - 1
    while first <= last:
        backward = sizes[1] < sizes[0]
        step: Step = core.step(last if backward else first, backward)
        count = 1
        if fuse and isinstance(step, JobStep):
            jobs = [step]
            while count < _FUSED_JOBS and first + count <= last:
                more = core.step(last - count if backward else first + count, backward)
                if not isinstance(more, JobStep):
                    break
                jobs.append(more)
                count += 1
            step = fuse(jobs)
        if backward:
            last -= count
        else:
            first += count
        sizes[backward] = halves[backward].advance(step)
        if not sizes[backward]:
            return None
    pairs = halves[0].last.best_join(halves[1].last, core.capacity)
    if pairs is None:
        return None
    chosen = core.certain.copy()
    for half, (time, gain) in zip(halves, pairs, strict=True):
        trace = Trace(time, gain, chosen)
        for step, before in half.backwards():
            step.undo(before, trace)
    return chosen
