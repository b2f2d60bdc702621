"""The steps of the dynamic program. Each can be undone, to trace a choice back from its end."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..history import History
from .frontier import Cutoff, Frontier


@dataclass(slots=True)
class Trace:
    """The steps not yet undone must give at least `gain` within `time`."""

    time: int
    gain: int
    chosen: list[int]

    def take(self, job: "JobStep") -> None:
        self.time = min(self.time - job.length, job.latest)
        self.gain -= job.weight
        self.chosen += job.positions


class Step(Protocol):
    def apply(self, frontier: Frontier, /) -> Frontier: ...

    def undo(self, before: Frontier, trace: Trace, /) -> None: ...


class JobStep(NamedTuple):
    """Jobs that are taken or left together. They start from `release` to `latest`."""

    positions: Sequence[int]
    release: int
    latest: int
    length: int
    weight: int
    cutoff: Cutoff

    def apply(self, frontier: Frontier) -> Frontier:
        _, release, latest, length, weight, cutoff = self
        if release:
            frontier = frontier.delayed(release)
        return frontier.branched(latest, length, weight, cutoff)

    def undo(self, before: Frontier, trace: Trace) -> None:
        if not before.reaches(trace.time, trace.gain):
            trace.take(self)


# layers[k] has taken k jobs of a block. The last layer has taken at least that many.
Layers = list[Frontier]


class _CountedJob(NamedTuple):
    job: JobStep

    def apply(self, layers: Layers) -> Layers:
        _, _, latest, length, weight, cutoff = self.job
        taken = [layer.moved(latest, length, weight) for layer in layers]
        after = [layers[0], *(x.merged(y) for x, y in zip(layers[1:], taken, strict=False))]
        after[-1] = after[-1].merged(taken[-1])
        return [layer.pruned(cutoff) for layer in after]


def _size(layers: Layers) -> int:
    return sum(layer.size_in_bytes for layer in layers)


class BlockStep(NamedTuple):
    """A setup, and then jobs of which `need` must be taken. Without a need it may be left out."""

    setup: JobStep  # with the jobs that are certain once the setup is paid
    jobs: list[JobStep]
    need: int

    def _inside(self, frontier: Frontier) -> History[Layers, _CountedJob]:
        _, release, latest, length, weight, _ = self.setup
        opened = frontier.delayed(release).moved(latest, length, weight)
        history = History[Layers, _CountedJob](
            [opened, *[opened.moved(-1, 0, 0)] * self.need], _size, "fptas"
        )
        for job in self.jobs:
            history.advance(_CountedJob(job))
        return history

    def apply(self, frontier: Frontier) -> Frontier:
        after = self._inside(frontier).last[-1]
        if not self.need:
            after = after.merged(frontier.delayed(self.setup.release))
        return after.pruned(self.setup.cutoff)

    def undo(self, before: Frontier, trace: Trace) -> None:
        if not self.need and before.reaches(trace.time, trace.gain):
            return
        count = self.need
        for (job,), layers in self._inside(before).backwards():
            if not layers[count].reaches(trace.time, trace.gain):
                trace.take(job)
                if count and layers[count - 1].reaches(trace.time, trace.gain):
                    count -= 1
        trace.take(self.setup)
