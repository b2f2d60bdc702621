"""The steps of the dynamic program, each of which can also be undone on the way back."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from .frontier import Frontier, Hope


class Stage(NamedTuple):
    """layers[k] has chosen k jobs of the open block; the last layer, at least that many."""

    layers: list[Frontier]
    skipping: Frontier | None = None  # the choices that leave the open block out


@dataclass
class Cursor:
    """The pair being traced back. Its layer is None while it is among those skipping a block."""

    time: int
    gain: int
    layer: int | None = 0
    chosen: list[int] = field(default_factory=list)


class Reversible(Protocol):
    def apply(self, stage: Stage) -> Stage: ...

    def undo(self, before: Stage, cursor: Cursor) -> None: ...


class Fixed(NamedTuple):
    """A run of jobs that the bound forces in. It must start by `latest`."""

    positions: list[int]
    latest: int
    length: int
    weight: int

    def apply(self, stage: Stage) -> Stage:
        return Stage([layer.moved(*self[1:]) for layer in stage.layers], stage.skipping)

    def undo(self, before: Stage, cursor: Cursor) -> None:
        if cursor.layer is not None:
            cursor.time -= self.length
            cursor.gain -= self.weight
            cursor.chosen += self.positions


class Choice(NamedTuple):
    """A job that may be taken or left."""

    position: int
    latest: int
    length: int
    weight: int
    hope: Hope

    def apply(self, stage: Stage) -> Stage:
        _, latest, length, weight, hope = self
        if len(stage.layers) == 1:
            return Stage([stage.layers[0].branched(latest, length, weight, hope)], stage.skipping)
        taken = [layer.moved(latest, length, weight) for layer in stage.layers]
        layers = [stage.layers[0]]
        layers += [left.merged(x) for left, x in zip(stage.layers[1:], taken, strict=False)]
        layers[-1] = layers[-1].merged(taken[-1])
        return Stage([layer.pruned(hope) for layer in layers], stage.skipping)

    def undo(self, before: Stage, cursor: Cursor) -> None:
        if cursor.layer is None or before.layers[cursor.layer].has(cursor.time, cursor.gain):
            return
        cursor.time -= self.length
        cursor.gain -= self.weight
        cursor.chosen.append(self.position)
        if cursor.layer and before.layers[cursor.layer - 1].has(cursor.time, cursor.gain):
            cursor.layer -= 1


class Open(NamedTuple):
    """The setup of a block, of whose undecided jobs `need` must be taken."""

    latest: int
    setup: int
    need: int
    optional: bool

    def apply(self, stage: Stage) -> Stage:
        (outside,) = stage.layers
        layers = [outside.moved(self.latest, self.setup, 0), *[outside.moved(-1, 0, 0)] * self.need]
        return Stage(layers, outside if self.optional else None)

    def undo(self, before: Stage, cursor: Cursor) -> None:
        if cursor.layer is not None:
            cursor.time -= self.setup
        cursor.layer = 0


class Close(NamedTuple):
    """The end of a block."""

    hope: Hope

    def apply(self, stage: Stage) -> Stage:
        inside = stage.layers[-1]
        both = inside if stage.skipping is None else stage.skipping.merged(inside)
        return Stage([both.pruned(self.hope)])

    def undo(self, before: Stage, cursor: Cursor) -> None:
        skipped = before.skipping is not None and before.skipping.has(cursor.time, cursor.gain)
        cursor.layer = None if skipped else len(before.layers) - 1


Step = Fixed | Choice | Open | Close
