"""What one call of a target costs: steps where they can be counted, and else processor time."""

import ctypes
import resource
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from ..targets.kinds import Case
from ..targets.runner import Effort, Runner
from .results import PROCESSOR_TIME, STEPS

# A table that NumPy fills, or a long integer, takes one line however large it is.
_BYTES_A_STEP = 32
_SECONDS_A_STEP = 2.5e-7  # roughly, so that both meters can share one budget
_MANY_LINES = 10_000  # from here on, measuring memory too would take most of the time
_LONGEST, _LONGEST_IN_ARRAYS = 30, 5  # seconds for a call, on top of its usual limit
_ENDED = ("hang", "memory", "too-large")


class Reading(NamedTuple):
    cost: float  # in the meter's own unit
    work: float  # what it takes from a budget of steps
    in_lines: bool = False  # it ran so many lines that its memory counted for little


class TooDearError(Exception):
    """The call passed a limit, so nothing larger can be measured."""


class NotCountedError(Exception):
    """The target's work is not in lines of Python."""


class StepMeter:
    """Lines of Python, or a step for each 32 bytes held at once if that is more. Both repeat."""

    measure, floor = STEPS, 0.0

    def __init__(self, runner: Runner) -> None:
        self.runner = runner

    def _effort(self, case: Case, most: float, memory: bool) -> Effort:
        runner = self.runner
        runner.warm_up()
        runner.measuring_memory = memory
        try:
            # Counting slows a call down, so it gets far longer than its steps should take. But
            # where its work may lie in arrays, no count of lines would end it.
            extra = min(40 * most * _SECONDS_A_STEP, _LONGEST_IN_ARRAYS if memory else _LONGEST)
            with runner.limited(runner.limits.seconds + extra):
                return runner.measure(case, int(most))
        finally:
            runner.measuring_memory = True

    def read(self, case: Case, most: float, last: Reading | None = None) -> Reading | None:
        """None if the target gave no answer. `last` is the reading on the rung below."""
        for _ in range(2):  # the machine may have been busy
            effort = self._effort(case, most, memory=not (last and last.in_lines))
            if effort.state in _ENDED and (effort.lines or effort.state != "hang"):
                raise TooDearError
            if effort.state not in ("finished", "hang"):
                return None
            steps = max(effort.lines, cells := effort.peak_bytes // _BYTES_A_STEP)
            if not effort.lines:
                break
            if effort.seconds < 0.1 + 100 * _SECONDS_A_STEP * steps:
                # NumPy may do much in a step, which must not make the measurement long.
                work = max(steps, (effort.seconds - 0.02) / (20 * _SECONDS_A_STEP))
                in_lines = work == effort.lines > max(_MANY_LINES, 2 * cells)
                return Reading(steps, work, in_lines)
        raise NotCountedError


def _seconds_of(process: psutil.Process) -> float:
    """The system's statistics count in hundredths, so its clock is read where there is one."""
    times, clock = process.cpu_times(), ctypes.c_int()
    own = times.user + times.system
    with suppress(AttributeError, OSError):
        if not ctypes.CDLL(None).clock_getcpuclockid(process.pid, ctypes.byref(clock)):
            own = time.clock_gettime(clock.value)
    return float(own + times.children_user + times.children_system)


def _childrens_seconds() -> float:
    """The processor time of our child processes: those that have ended, and those that run."""
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    total = ended.ru_utime + ended.ru_stime
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            total += _seconds_of(child)
    return total


class TimeMeter:
    """Processor time, less that of a call on a tiny instance, which is all overhead."""

    measure = PROCESSOR_TIME

    def __init__(self, runner: Runner, tiny: Case) -> None:
        self.runner = runner
        self._overhead = min(self._seconds(tiny) or 0 for _ in range(3))
        self.floor = round(max(0.003, self._overhead), 4)

    def _seconds(self, case: Case) -> float | None:
        self.runner.warm_up()
        before = _childrens_seconds()
        (reply,) = self.runner.replies([case], None)
        if reply.state in _ENDED:
            raise TooDearError
        return max(0, _childrens_seconds() - before) if reply.state == "finished" else None

    def read(self, case: Case, most: float, last: Reading | None = None) -> Reading | None:
        """None if the target gave no answer."""
        with self.runner.limited(self.runner.limits.seconds + most * _SECONDS_A_STEP):
            seconds = self._seconds(case)
            if seconds and self._overhead + self.floor < seconds < 0.1:
                seconds = min(seconds, self._seconds(case) or seconds)  # noise only ever adds
        if seconds is None:
            return None
        cost = round(max(seconds - self._overhead, 0.0001), 4)
        # A call that is too quick to be timed is not free either.
        work = cost if cost > self.floor else max(0.0004, self._overhead / 10)
        return Reading(cost, work / _SECONDS_A_STEP)


Meter = StepMeter | TimeMeter
