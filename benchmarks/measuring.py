"""Timing one contestant in a process of its own, so that its peak memory is its own."""

import multiprocessing
import os
import platform
import subprocess
import time
from fractions import Fraction
from typing import NamedTuple

from schedcheck.problems.budget import Settings, running
from schedcheck.problems.errors import OutOfTimeError, UnsupportedError
from schedcheck.verify.registry import method_named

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


def _value(contestant, instance, seconds):
    if callable(contestant):
        return contestant(instance, seconds)
    try:
        with running(Settings(time_limit=seconds, memory_mb=16_000)):
            solution = method_named(instance.problem, contestant).run(instance, EPS)
    except (OutOfTimeError, UnsupportedError):
        return None
    return instance.cost(solution.answer) if solution.finished else None


def _time_here(contestant, make, seconds, results):
    instances = make()
    if contestant in ("exact", "fptas", "lawler-moore", "auto"):
        import schedcheck.algorithms.on_time.array_frontiers  # noqa: F401 (imports are not timed)
    _value(contestant, instances[0].select(range(3)), seconds)
    best = None
    for _ in range(3):  # quick runs are repeated, and the best counts
        started = time.perf_counter()
        values = [_value(contestant, instance, seconds) for instance in instances]
        elapsed = time.perf_counter() - started
        best = elapsed if best is None else min(best, elapsed)
        if elapsed > 2:
            break
    results.send(Timing(best, values, peak_megabytes()))


def timed(contestant, make, seconds=60):
    """A method's name, or a peer's function, on the instances that `make` returns."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_time_here, args=(contestant, make, seconds, theirs))
    process.start()
    theirs.close()
    count = len(make())
    allowed = min(count * seconds, 600) + 10  # a solver may ignore its limit
    timing = ours.recv() if ours.poll(allowed) else Timing(count * seconds, [None] * count, 0)
    process.kill()
    process.join()
    return timing


def whole_process(arguments, repeats=1):
    """The least wall time of a command, and its peak memory."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        times.append(time.perf_counter() - started)
        assert status == 0, arguments
    return Timing(min(times), [], usage.ru_maxrss // 1024)
