"""What a call of the target costs on each rung of a ladder.

Work is reckoned in lines of Python, which repeat from run to run where seconds do not.
"""

import time
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from random import Random
from weakref import WeakKeyDictionary

from ..targets.kinds import Case
from ..targets.runner import EXHAUSTED, Effort, Runner
from .calibration import out_of_room
from .ladders import Rung
from .space import MAX_SIZE, Space

CALL_SECONDS = 1.0  # a longer call ends its ladder; it is no evidence of a hang
# Counting lines is slow, so a call that is expected to be long is only estimated.
_WORTH_COUNTING, _MOST_COUNTED, _MOST_LINES = 150_000, 400_000, 5_000_000
_ENOUGH_SAMPLED = 30_000
_MOST_BYTES = 50_000_000


def outgrown(state: str, reason: str, case: Case) -> bool:
    """Whether the target ran out of time, stack or room, as a right one may on a dear instance."""
    too_deep = "RecursionError" in reason and case.instance.size > MAX_SIZE
    return state in (*EXHAUSTED, "too-large") or too_deep or out_of_room(state, reason)


def _measured(runner: Runner, case: Case) -> Effort:
    runner.warm_up()
    with runner.limited(min(runner.limits.seconds, 2 * CALL_SECONDS)):
        return runner.measure(case, _MOST_COUNTED)


def expected_lines(rung: Rung, below: Sequence[int]) -> int:
    """From the lines on the rungs below, which are too noisy to be trusted with the rate alone."""
    if len(below) < 2:
        return max(below, default=0)
    return below[-1] * min(max(below[-2:]), rung.steepest * below[-2]) // below[-2]


class Gauge:
    """A rung is measured when it first comes up. `obstacles` says why a ladder ends at a rung."""

    def __init__(self, runner: Runner, space: Space) -> None:
        self.obstacles: dict[str, str] = {}
        self.too_slow_to_sweep = False
        self._lines: dict[str, int] = {}
        self._seconds: Counter[str] = Counter()
        self._started = time.monotonic()
        small = space.cheaper.capped(space.uniform_shape(100, 100))
        rng, self.usual = Random("gauge"), Effort("finished", 0)
        for _ in range(2):  # a first call may do more than any other
            if case := space.random_case(rng, space.size or min(5, space.max_size), [small]):
                self.usual = _measured(runner, case)

    def end_at(self, rung: Rung, state: str, reason: str) -> None:
        self.obstacles[rung.name] = "a call took too long" if state == "hang" else reason

    def _obstacle(self, effort: Effort, case: Case) -> str:
        if effort.peak_bytes > max(_MOST_BYTES, 10 * self.usual.peak_bytes):
            return f"it allocated {effort.peak_bytes // 10**6:,} MB"
        interrupted = effort.lines > _MOST_COUNTED
        return (
            "" if interrupted or not outgrown(effort.state, effort.reason, case) else effort.reason
        )

    def _sampled(self, runner: Runner, rung: Rung) -> int:
        counts: list[int] = []
        # A plain call comes first. What it imports would take seconds under the count.
        for case in islice(rung.cases(Random(f"first/{rung.name}")), 1):
            runner.warm_up()
            with runner.limited(min(runner.limits.seconds, CALL_SECONDS)):
                (reply,) = runner.replies([case], None)
            if outgrown(reply.state, reply.reason, case):
                self.end_at(rung, reply.state, reply.reason)
                return 1
        for case in rung.samples():
            effort = _measured(runner, case)
            if what := self._obstacle(effort, case):
                self.end_at(rung, effort.state, what)
            lines = effort.lines if effort.lines <= _MOST_COUNTED else 2 * _MOST_COUNTED
            # An array is gone through once for each job, in few lines.
            counts.append(lines + case.instance.size * effort.peak_bytes // 1000)
            if what or sum(counts) > _ENOUGH_SAMPLED or not effort.lines:
                break
        return 1 + sum(counts) // max(len(counts), 1)

    def lines(self, runner: Runner, rung: Rung, expected: int) -> int:
        if rung.name not in self._lines:
            if expected > _MOST_LINES:
                self.obstacles[rung.name] = f"a call would run more than {_MOST_LINES:,} lines"
            counted, started = expected <= _WORTH_COUNTING, time.monotonic()
            self._lines[rung.name] = self._sampled(runner, rung) if counted else expected
            self.charge(rung, time.monotonic() - started)
        return self._lines[rung.name]

    def knows(self, rung: Rung) -> bool:
        return rung.name in self._lines

    def charge(self, rung: Rung, seconds: float) -> None:
        self._seconds[rung.name] += round(1000 * seconds)

    def overdrawn(self, rung: Rung) -> bool:
        """Lines miss the time spent in a solver or a program, so the clock is heeded too."""
        elapsed = 1000 * (time.monotonic() - self._started)
        own, whole = self._seconds[rung.name], self._seconds.total()
        return own > 500 + elapsed / 8 or whole > 1500 + elapsed * 0.75


_gauges: WeakKeyDictionary[Runner, dict[Space, Gauge]] = WeakKeyDictionary()


def gauge_of(runner: Runner, space: Space) -> Gauge:
    known = _gauges.setdefault(runner, {})
    if space not in known:
        known[space] = Gauge(runner, space)
    return known[space]
