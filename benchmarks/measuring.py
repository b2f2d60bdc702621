"""Timing one contestant in a process of its own, so that its peak memory is its own."""

import multiprocessing
import os
import platform
import subprocess
import sys
import time
from fractions import Fraction
from typing import NamedTuple

from schedcheck.runtime.errors import OutOfTimeError, UnsupportedError
from schedcheck.runtime.limits import Settings, running
from schedcheck.solving.registry import method_named

EPS = Fraction(1, 10)


class Timing(NamedTuple):
    seconds: float
    values: list  # None where the contestant did not finish
    megabytes: int

    @property
    def finished(self):
        return None not in self.values


def hardware():
    with open("/proc/cpuinfo") as lines:
        names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"{os.cpu_count()} cores of {names[0] if names else platform.machine()}, "
        f"Python {platform.python_version()}"
    )


def peak_megabytes():
    """Of this process. Unlike ru_maxrss, this count does not carry over from the parent."""
    with open("/proc/self/status") as lines:
        return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) // 1024


def _value(contestant, instance, seconds, eps):
    if callable(contestant):
        return contestant(instance, seconds)
    try:
        with running(Settings(time_limit=seconds, memory_mb=16_000)):
            solution = method_named(instance.problem, contestant).run(instance, eps)
    except (OutOfTimeError, UnsupportedError):
        return None
    return instance.cost(solution.answer) if solution.finished else None


def _time_here(contestant, make, seconds, eps, results):
    instances = make()
    if contestant in ("exact", "fptas", "lawler-moore", "auto"):
        import schedcheck.algorithms.on_time.dense_frontier  # noqa: F401 (imports are not timed)
    _value(contestant, instances[0].select(range(3)), seconds, eps)
    best = None
    for _ in range(3):  # quick runs are repeated, and the best counts
        started = time.perf_counter()
        values = [_value(contestant, instance, seconds, eps) for instance in instances]
        elapsed = time.perf_counter() - started
        best = elapsed if best is None else min(best, elapsed)
        if elapsed > 2:
            break
    results.send(Timing(best, values, peak_megabytes()))


def timed(contestant, make, seconds=60, eps=EPS):
    """A method's name, or a peer's function, on the instances that `make` returns."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_time_here, args=(contestant, make, seconds, eps, theirs))
    process.start()
    theirs.close()
    count = len(make())
    allowed = min(count * seconds, 600) + 10  # a solver may ignore its limit
    timing = ours.recv() if ours.poll(allowed) else Timing(count * seconds, [None] * count, 0)
    process.kill()
    process.join()
    return timing


# A child's peak memory starts at its parent's, so a bare interpreter stands between.
_LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, n, os.devnull, os.O_WRONLY, 0) for n in (1, 2)]
started = time.perf_counter()
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - started, usage.ru_maxrss // 1024)
sys.exit(bool(status))
"""


def whole_process(arguments, repeats=1):
    """The least wall time of a command, and the peak memory of its largest process."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *arguments]
    runs = [subprocess.check_output(launcher).split() for _ in range(repeats)]
    return Timing(min(float(seconds) for seconds, _ in runs), [], max(int(x) for _, x in runs))
