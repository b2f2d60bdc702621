"""Finding how large an instance the target can take quickly, so that the search stays there."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from random import Random

from ..targets.kinds import Case
from ..targets.runner import Effort, Runner
from .space import MEASURED_SIZE, Space

_LINES, _BYTES = 200_000, 8_000_000
_SIZES, _FEW_SIZES = (4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 40), (5, 6, 8, 10, 15, 40)
_SMALL = 10
_EXHAUSTED = ("hang", "memory")


class Calibration:
    """Python targets are measured in lines and bytes, so the same target gets the same limits.

    `cliffs` are small cases on which a target that was quick a step earlier never answers. That
    is a hang and not slow growth, so the search is given them, and is not kept from them.
    """

    def __init__(self, runner: Runner, space: Space, deadline: float | None) -> None:
        self.runner, self.space, self.deadline = runner, space, deadline
        self.cliffs: list[Case] = []
        self.samples = 2
        self.base: list[Effort] = []
        for case in self._cases(space.size or 3, _SMALL, _SMALL):
            self.base.append(effort := runner.measure(case, _LINES))
            if effort.state in _EXHAUSTED and not effort.lines:
                self.cliffs.append(case)
                break
        self.counted = any(effort.lines for effort in self.base)
        if not self.counted or self.base[-1].seconds > 0.1:
            self.samples = 1  # each call is dear, so there are fewer and longer steps

    def _cases(self, size: int, longest: int, heaviest: int) -> list[Case]:
        rng, epsilons = Random(f"calibration/{size}"), sorted(self.space.epsilons)
        fixed = replace(self.space, size=size, epsilons=tuple(epsilons[len(epsilons) // 3 :][:1]))
        shape = fixed.uniform_shape(longest, heaviest)
        return [x for _ in range(self.samples) if (x := fixed.random_case(rng, shapes=[shape]))]

    def _is_quick(self, effort: Effort, large_numbers: bool) -> bool:
        # A program that dies only on large numbers has most likely run out of room for a table.
        return (
            effort.state not in (*_EXHAUSTED, "too-large", *["exit"] * large_numbers)
            and effort.lines <= _LINES
            and effort.peak_bytes <= max(_BYTES, *(10 * x.peak_bytes for x in self.base))
            and effort.seconds <= (0.6 if self.counted else 0.15) + 3 * self.base[-1].seconds
        )

    def _too_slow_on(self, size: int, longest: int, heaviest: int) -> Case | None:
        large = max(longest, heaviest) > 1000
        cases = self._cases(size, longest, heaviest)
        return next(
            (x for x in cases if not self._is_quick(self.runner.measure(x, _LINES), large)), None
        )

    def _size_fits(self, size: int) -> bool:
        case = self._too_slow_on(size, _SMALL, _SMALL)
        if case and size <= (15 if self.samples > 1 else 8):
            replies = list(self.runner.replies([case], None))
            self.cliffs += [case for reply in replies if reply.state in _EXHAUSTED]
        return case is None

    def _last_that(self, fits: Callable[[int], bool], steps: Iterable[int], least: int) -> int:
        for step in steps:
            if (self.deadline and time.monotonic() > self.deadline) or not fits(step):
                break
            least = step
        return least

    def _largest_number(self, ceiling: int, slow: Callable[[int], Case | None]) -> int:
        digits = range(2, len(str(ceiling)) - 1, 1 if self.samples > 1 else 2)
        steps = [*(10**k for k in digits), ceiling] if ceiling > _SMALL else []
        return self._last_that(lambda x: slow(x) is None, steps, min(ceiling, _SMALL))

    def fitted(self) -> Space:
        space = self.space
        if not self.base or self.cliffs:
            return space
        sizes = _SIZES if self.samples > 1 else _FEW_SIZES
        max_size = space.size or self._last_that(self._size_fits, sizes, 4)
        if self.cliffs:
            return replace(space, max_size=self.cliffs[0].instance.size)
        size = space.size or min(max_size, MEASURED_SIZE)
        longest = self._largest_number(space.max_time, lambda x: self._too_slow_on(size, x, _SMALL))
        heaviest = self._largest_number(
            space.max_weight, lambda x: self._too_slow_on(size, _SMALL, x)
        )
        # Its table may be indexed by whichever of the two is smaller.
        if min(longest, heaviest) > _SMALL and self._too_slow_on(size, longest, heaviest):
            ceiling = min(longest, heaviest)
            longest = heaviest = self._largest_number(
                ceiling, lambda x: self._too_slow_on(size, x, x)
            )
        return replace(space, max_size=max_size, max_time=longest, max_weight=heaviest)
