"""Finding how large an instance the target can take quickly, so that the search stays there."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from random import Random

from ..targets.runner import Effort, Runner
from .space import Space

_LINES, _BYTES = 200_000, 8_000_000
_SIZES = (4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 40)
_SMALL = 10


def _efforts(
    runner: Runner, space: Space, size: int, longest: int, heaviest: int
) -> Iterable[Effort]:
    rng = Random(f"calibration/{size}")
    fixed = replace(
        space, size=size, epsilons=tuple(sorted(space.epsilons)[len(space.epsilons) // 3 :][:1])
    )
    for _ in range(2):
        if case := fixed.random_case(rng, shapes=[space.uniform_shape(longest, heaviest)]):
            yield runner.measure(case, _LINES)


def _last_that(fits: Callable[[int], bool], steps: Iterable[int], least: int) -> int:
    for step in steps:
        if not fits(step):
            break
        least = step
    return least


def calibrated(runner: Runner, space: Space) -> Space:
    """Python targets are measured in lines and bytes, so the same target gets the same limits."""
    base = list(_efforts(runner, space, space.size or 3, _SMALL, _SMALL))
    if not base or all(effort.state in ("hang", "memory") and not effort.lines for effort in base):
        return replace(
            space, max_time=min(space.max_time, _SMALL), max_weight=min(space.max_weight, _SMALL)
        )
    counted = any(effort.lines for effort in base)
    seconds = (0.6 if counted else 0.08) + 3 * base[-1].seconds
    most_bytes = max(_BYTES, *(10 * effort.peak_bytes for effort in base))

    def fits(size: int, longest: int, heaviest: int) -> bool:
        # A program that dies only on large numbers has most likely run out of room for a table.
        failures = (
            ("hang", "memory", "exit") if max(longest, heaviest) > 1000 else ("hang", "memory")
        )
        return all(
            x.state not in failures
            and x.lines <= _LINES
            and x.peak_bytes <= most_bytes
            and x.seconds <= seconds
            for x in _efforts(runner, space, size, longest, heaviest)
        )

    def powers(ceiling: int) -> list[int]:
        step = 1 if counted else 2
        return [*(10**k for k in range(2, len(str(ceiling)) - 1, step)), ceiling]

    max_size = space.size or _last_that(lambda n: fits(n, _SMALL, _SMALL), _SIZES, 4)
    size = space.size or min(max_size, 6)
    longest, heaviest = min(space.max_time, _SMALL), min(space.max_weight, _SMALL)
    longest = _last_that(lambda x: fits(size, x, _SMALL), powers(space.max_time), longest)
    heaviest = _last_that(lambda x: fits(size, _SMALL, x), powers(space.max_weight), heaviest)
    if not fits(size, longest, heaviest):  # a table indexed by whichever is smaller
        both = _last_that(lambda x: fits(size, x, x), powers(min(longest, heaviest)), _SMALL)
        longest, heaviest = min(longest, both), min(heaviest, both)
    return replace(space, max_size=max_size, max_time=longest, max_weight=heaviest)
