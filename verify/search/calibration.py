"""Finding how large an instance the target can take quickly, so that the search stays there."""

import re
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from ...problems.core.claim import Claim
from ..counterexample import Counterexample
from ..formulations.guard import MOST_JOBS
from ..judge import VIOLATED
from ..targets.kinds import Case
from ..targets.runner import EXHAUSTED, Effort, Runner
from . import hangs
from .float_solvers import LARGEST_NUMBER, float_solver
from .space import MAX_NUMBER, MEASURED_SIZE, Space
from .trials import Referee

_LINES, _BYTES = 200_000, 8_000_000
_SIZES, _FEW_SIZES = (4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 40), (5, 6, 8, 10, 15, 40)
_SMALL = 10
_FEW_TRIES = 150
# How a program dies when a table outgrows its room.
_OUT_OF_ROOM = re.compile(r"signal \d+ \((Segmentation|Abort|Bus|Kill)")


def out_of_room(state: str, reason: str) -> bool:
    return state in ("exit", "killed") and bool(_OUT_OF_ROOM.search(reason))


class Obstacle(NamedTuple):
    """Why the search stays lower: what happened, and on which case."""

    what: str
    case: Case | None = None


_NO_TIME = Obstacle("the time for measuring the target ran out (--time-limit)")


class Calibration:
    """Python targets are measured in lines and bytes, so the same target gets the same limits.

    Afterwards `obstacles` says why each limit is lower than asked. A failure is no reason to stay
    lower: `crashes` are for the search to try, and `hang` is a case that the target never ends on.
    """

    def __init__(self, runner: Runner, claim: Claim, space: Space, seconds: float | None) -> None:
        self.runner, self.claim, self.space = runner, claim, space
        self.obstacles: list[dict[str, Any]] = []
        self.crashes: list[Case] = []
        self.hang: Counterexample | None = None
        self.samples, self._most_lines = 2, _LINES
        self.base: list[Effort] = []
        self._seconds, self._last_seconds = seconds, 0.0
        self._deadline = seconds and time.monotonic() + seconds
        for case in self._cases(space.size or 3, _SMALL, _SMALL):
            runner.warm_up_case = runner.warm_up_case or case
            self.base.append(effort := self._measure(case))
            if effort.state in EXHAUSTED and not effort.lines:
                self._confirm_hang(case)
                if self.hang:
                    break
                self.base[-1] = self._measure(case)
        self.counted = any(effort.lines for effort in self.base)
        self._base_seconds = min((effort.seconds for effort in self.base), default=0)
        if not self.counted or self._base_seconds > 0.1:
            self.samples = 1  # each call is dear, so there are fewer and longer steps

    def _cases(self, size: int, longest: int, heaviest: int) -> list[Case]:
        rng, epsilons = Random(f"calibration/{size}"), sorted(self.space.epsilons)
        fixed = replace(self.space, size=size, epsilons=tuple(epsilons[len(epsilons) // 3 :][:1]))
        shape = fixed.uniform_shape(longest, heaviest)
        # A predicate may rule out many jobs altogether, and those take long to draw.
        few = size > MEASURED_SIZE and not self.space.size
        draw = partial(fixed.random_case, tries=_FEW_TRIES) if few else fixed.random_case
        return [x for _ in range(self.samples) if (x := draw(rng, shapes=[shape]))]

    def _measure(self, case: Case) -> Effort:
        """What a process does only once, such as compiling, is neither measured nor charged."""
        started = time.monotonic()
        state = self.runner.warm_up()
        if self._deadline:
            self._deadline += time.monotonic() - started
        return (
            Effort(state, 0) if state in EXHAUSTED else self.runner.measure(case, self._most_lines)
        )

    def _confirm_hang(self, case: Case) -> None:
        trial = Referee(self.runner, self.claim).last_chance(case)
        if trial.attempt.state in EXHAUSTED and self.hang is None:
            self.hang = trial.example()

    def _excess(self, effort: Effort, large_numbers: bool) -> str:
        """What keeps the call from being quick, by the measures that repeat."""
        if effort.lines > self._most_lines:
            return f"it ran more than {self._most_lines:,} lines"
        if effort.state in ("memory", "too-large"):
            return effort.reason
        if large_numbers and out_of_room(effort.state, effort.reason):
            return effort.reason
        if effort.peak_bytes > max(_BYTES, *(10 * x.peak_bytes for x in self.base)):
            return f"it allocated {effort.peak_bytes // 10**6:,} MB"
        return ""

    def _delay(self, effort: Effort) -> str:
        if effort.state == "hang":
            return effort.reason
        allowed = (0.6 if self.counted else 0.15) + 3 * self._base_seconds
        return f"it took {effort.seconds:.1f} s" if effort.seconds > allowed else ""

    def _look_for_hang(self, case: Case, effort: Effort, large_numbers: bool) -> None:
        if (
            effort.lines > self._most_lines
        ):  # it was interrupted, so whether it ends is not yet known
            self.runner.warm_up()
            if all(x.state not in EXHAUSTED for x in list(self.runner.replies([case], None))):
                return
        elif effort.state not in EXHAUSTED:
            return
        suspect: Case | None = case
        if large_numbers:
            ladder = hangs.with_halved_numbers(case, self.space)
            suspect = hangs.sudden_hang(self.runner, ladder) if effort.state == "hang" else None
        elif case.instance.size > 8:
            ladder = hangs.with_fewer_jobs(case, self.space)
            suspect = hangs.sudden_hang(self.runner, ladder) if effort.state == "hang" else None
        if suspect:
            self._confirm_hang(suspect)

    def _obstacle(self, size: int, longest: int, heaviest: int) -> Obstacle | None:
        large = max(longest, heaviest) > 1000
        for case in self._cases(size, longest, heaviest):
            effort = self._measure(case)
            if not self._excess(effort, large) and self._delay(effort):
                self.runner.stop()
                effort = self._measure(case)  # the machine may have been busy
            self._last_seconds = effort.seconds
            if what := self._excess(effort, large) or self._delay(effort):
                self.runner.stop()
                self._look_for_hang(case, effort, max(longest, heaviest) > _SMALL)
                return Obstacle(what, case)
            if what := self.runner.solver.too_slow(
                effort.model, large_numbers=max(longest, heaviest) > _SMALL
            ):
                return Obstacle(what, case)
            if effort.state in ("crash", "exit") and not self.crashes:
                self.crashes.append(case)
        return None

    def _note(self, limit: str, obstacle: Obstacle) -> None:
        instance, eps = obstacle.case or (None, None)
        where = {"instance": instance and instance.to_json(), "eps": eps and str(eps)}
        self.obstacles = [x for x in self.obstacles if x["limit"] != limit]
        self.obstacles.append({"limit": limit, "what": obstacle.what, **where})

    def _last_quick(
        self, limit: str, tried: Callable[[int], Obstacle | None], steps: Iterable[int], least: int
    ) -> int:
        if self._deadline and self._seconds:  # one slow call must not cut every later limit short
            self._deadline = max(self._deadline, time.monotonic() + self._seconds / 4)
        for step in () if self.hang else steps:
            late = self._deadline and time.monotonic() > self._deadline
            if obstacle := _NO_TIME if late else tried(step):
                self._note(limit, obstacle)
                break
            least = step
        return least

    def _largest_number(
        self, limit: str, ceiling: int, tried: Callable[[int], Obstacle | None]
    ) -> int:
        def is_due(power: int) -> bool:
            """Steps are long while calls are dear, until the time begins to grow."""
            growing = self._last_seconds > 0.005 + 3 * self._base_seconds
            return self.samples > 1 or power % 2 == 0 or growing

        powers = filter(is_due, range(2, len(str(ceiling)) - 1))
        steps = chain((10**k for k in powers), [ceiling]) if ceiling > _SMALL else ()
        return self._last_quick(limit, tried, steps, min(ceiling, _SMALL))

    def _plainly_wrong(self) -> bool:
        """Then the search ends at once, and finer limits would serve nothing."""
        if any(effort.state == "crash" for effort in self.base):
            return True
        sizes = [self.space.size] if self.space.size else range(3, min(self.space.max_size, 6) + 1)
        cases = [case for size in sizes if size <= 10 for case in self._cases(size, _SMALL, _SMALL)]
        referee = Referee(self.runner, self.claim, patient=False)
        return VIOLATED in [trial.judgement.verdict for trial in referee.trials(cases)]

    def _within_tolerance(self, space: Space) -> Space:
        """Numbers that the user asked for stay as they are."""
        case, most = self.runner.warm_up_case, LARGEST_NUMBER
        if space.max_time not in (MAX_NUMBER, 10**6) or not case:
            return space
        if not (solver := float_solver(self.runner, case)):
            return space
        what = f"it calls {solver}, whose tolerances would be taken for faults (--max-number)"
        self._note("numbers", Obstacle(what))
        return replace(space, max_time=most, max_weight=min(space.max_weight, most))

    def fitted(self) -> Space:
        if not self.base or self.hang:
            return self.space
        space = self._within_tolerance(self.space)
        if self.samples > 1 and not self.runner.solver.used and self._plainly_wrong():
            self.samples, self._most_lines = 1, _LINES // 5
        steps = _SIZES if self.samples > 1 else _FEW_SIZES
        sizes = [*(x for x in steps if x < space.max_size), space.max_size]
        sizes = [x for x in sizes if x <= MOST_JOBS or not self.runner.solver.used]
        max_size = space.size or self._last_quick(
            "jobs", lambda x: self._obstacle(x, _SMALL, _SMALL), sizes, min(4, space.max_size)
        )
        size = space.size or min(max_size, MEASURED_SIZE)
        longest = self._largest_number(
            "times", space.max_time, lambda x: self._obstacle(size, x, _SMALL)
        )
        heaviest = self._largest_number(
            "weights", space.max_weight, lambda x: self._obstacle(size, _SMALL, x)
        )
        # Its table may be indexed by whichever of the two is smaller.
        ceiling = min(longest, heaviest)
        if ceiling > _SMALL and not self.hang and (both := self._obstacle(size, longest, heaviest)):
            self._note("times and weights", both)
            longest = heaviest = self._largest_number(
                "times and weights", ceiling, lambda x: self._obstacle(size, x, x)
            )
        if self.hang:  # the run ends there, so nothing is searched, high or low
            self.obstacles.clear()
            return self.space
        return replace(space, max_size=max_size, max_time=longest, max_weight=heaviest)
