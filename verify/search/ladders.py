"""The directions in which a search goes deeper, each a ladder of ever dearer kinds of instance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from random import Random
from typing import NamedTuple

from ...problems.generators.shapes import HARD_SHAPES, PLANTED_SHAPES, Shape
from ..targets.kinds import Case
from .space import EPSILONS, FINE_EPSILONS, MAX_SIZE, Space

_LARGE_SIZES = (34, 68, 136, 272)  # each reaches from about a power of 2 to a little past it
_MIDDLE_SIZE = 22
_TRIES, _SAMPLES = 20, 3


@dataclass(frozen=True, eq=False)
class Rung:
    """A kind of instance. The target is measured on the first shapes, which are the dearest."""

    phase: str
    name: str
    space: Space
    sizes: Sequence[int]
    shapes: Sequence[Shape]
    steepest: int = 4  # how many times dearer than the rung below it is likely to be, at most

    def cases(self, rng: Random, special: bool = True) -> Iterator[Case]:
        """Without end, unless the assumptions leave next to nothing of this kind."""
        misses = 0
        while misses < _TRIES:
            instance = self.space.drawn(
                rng, rng.choice(self.sizes), rng.choice(self.shapes), special
            )
            misses = 0 if instance else misses + 1
            if instance:
                yield Case(instance, self.space.random_eps(rng))

    def samples(self) -> Iterator[Case]:
        """The same few cases on every call."""
        rng = Random(self.name)
        for shape in self.shapes[:_SAMPLES]:
            narrowed = replace(self, sizes=self.sizes[-1:], shapes=[shape])
            yield from islice(narrowed.cases(rng, special=False), 1)


class Ladder(NamedTuple):
    share: int  # of a round's budget, in hundredths
    rungs: list[Rung]


def _up_to(space: Space, size: int, number: int = 10**7) -> Space:
    """A table over times grows with the jobs too, so the numbers stay well below the ceilings."""
    ceilings = space.cheaper.max_time, space.cheaper.max_weight
    longest, heaviest = (min(x // 100 if x >= 10**6 else x, number) for x in ceilings)
    return replace(space, max_size=size, max_time=longest, max_weight=heaviest)


def _named(space: Space, *names: str) -> list[Shape]:
    """Those of these shapes that the space has."""
    by_name = {shape.name: shape for shape in space.shapes}
    return [by_name[name] for name in names if name in by_name]


def _also_wide(shapes: list[Shape]) -> list[Shape]:
    return shapes + [replace(shape, wide=True) for shape in shapes[::2]]


def _sizes(space: Space, least: int, most: int) -> Sequence[int]:
    return (space.size,) if space.size else range(least, min(space.max_size, most) + 1, 2)


def _shaped(space: Space, phase: str, shapes: Sequence[Shape], sizes: Sequence[int]) -> list[Rung]:
    spaces = {size: _up_to(space, size) for size in sizes}
    return [
        Rung(phase, f"{phase} shapes of {size} jobs", x, [size], list(map(x.capped, shapes)))
        for size, x in spaces.items()
    ]


def _middle(space: Space) -> Iterator[Rung]:
    for size in _sizes(space, 10, _MIDDLE_SIZE):
        within = _up_to(space, size)
        shapes = _also_wide([*_named(within, "correlated", "huge", "heavy"), *within.shapes])
        yield Rung("middle", f"{size} jobs", within, [size - 1, size], shapes)


def plain_rung(space: Space, size: int, spread: int = 0) -> Rung:
    """Small numbers, on which most targets are quick at any size."""
    within = _up_to(space, size + spread, 10**6)
    shapes = _also_wide(_named(within, "small", "standard", "ties", "small", "zeros"))
    sizes = [*range(size - spread, size + spread + 1), size, size]
    return Rung("many", f"about {size} jobs", within, sizes, shapes, steepest=16)


def _large(space: Space) -> list[Rung]:
    if space.max_size >= MAX_SIZE:
        return [plain_rung(space, size, size // 16) for size in _LARGE_SIZES]
    return [plain_rung(space, size, 1) for size in range(_MIDDLE_SIZE + 2, space.max_size, 2)]


def _wide(space: Space) -> Iterator[Rung]:
    for size in _sizes(space, 2, 10):
        within = _up_to(space, size)
        shapes = [replace(x, wide=True) for x in _named(within, "standard", "small", "tight")]
        sizes = [size] if space.size else [size - 1, size]
        yield Rung("wide", f"large counts beside {size} jobs", within, sizes, shapes)


def _fine(space: Space, eps: Fraction) -> Rung:
    within = replace(space.cheaper, epsilons=(eps,), max_size=space.size or min(space.max_size, 7))
    shapes = _named(within, "huge", "heavy", "spread", "near-equal", "tight", "correlated")
    sizes = [space.size] if space.size else range(2, within.max_size + 1)
    return Rung("fine", f"ε = {eps}", within, sizes, shapes, steepest=12)


def _has_structure(space: Space) -> bool:
    """Whether the problem has any count beside the jobs, so that a wide shape draws otherwise."""
    (usual,), draw = _named(space, "small"), space.problem.draw
    wide = replace(usual, wide=True)
    return any(draw(Random(k), 6, usual) != draw(Random(k), 6, wide) for k in range(4))


@lru_cache(maxsize=8)
def by_size(space: Space) -> list[Ladder]:
    """More of everything that can be counted, and harder shapes."""
    ladders = [Ladder(10, list(_wide(space)))] if _has_structure(space) else []
    hard = _shaped(space, "hard", HARD_SHAPES, _sizes(space, 10, _MIDDLE_SIZE))
    planted = _shaped(space, "planted", PLANTED_SHAPES, _sizes(space, 12, 16))
    if space.size:
        return [*ladders, Ladder(3, hard), Ladder(3, planted)]
    middle = list(_middle(space))
    return [*ladders, *map(Ladder, (18, 17, 35, 30), (middle, _large(space), hard, planted))]


@lru_cache(maxsize=8)
def by_eps(space: Space) -> list[Ladder]:
    """Values of ε that the user gave stay as they are."""
    unasked = space.epsilons == EPSILONS
    return [Ladder(25, [_fine(space, eps) for eps in FINE_EPSILONS])] if unasked else []
