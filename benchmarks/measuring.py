"""Timing one contestant in a process of its own, so that its peak memory is its own."""

import multiprocessing
import os
import platform
import subprocess
import sys
import time
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from schedcheck.runtime.errors import OutOfTimeError, UnsupportedError
from schedcheck.runtime.limits import Settings, running
from schedcheck.solving.registry import method_named

EPS = Fraction(1, 10)


class Timing(NamedTuple):
    """Several runs, each on one or more instances."""

    runs: list  # the seconds of each
    values: list  # of each instance in turn; None where the contestant did not finish
    megabytes: int

    @property
    def seconds(self):
        return median(self.runs)

    @property
    def worst(self):
        return max(self.runs)

    @property
    def finished(self):
        return None not in self.values

    def __str__(self):
        unfinished = self.values.count(None)
        note = f", {unfinished} of {len(self.values)} unfinished" * bool(unfinished)
        return spread(self.runs) + f", {self.megabytes} MB" * bool(self.megabytes) + note


def spread(seconds):
    """The median, and the worst in brackets."""
    scale, unit = (1000, "ms") if max(seconds) < 1 else (1, "s")
    return f"{scale * median(seconds):.3g} ({scale * max(seconds):.3g}) {unit}"


def hardware():
    with open("/proc/cpuinfo") as lines:
        names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"{os.cpu_count()} cores of {names[0] if names else platform.machine()}, "
        f"Python {platform.python_version()}"
    )


def print_table(headings, rows):
    """Measures the rows whose name holds a word of the command line, or else all of them.

    `rows` maps a name to a function that gives the other cells. The load is the system's average
    over the last minute; the benchmark alone makes it about 1.
    """
    words, headings = sys.argv[1:], [*headings, "Load"]
    chosen = [name for name in rows if not words or any(word in name for word in words)]
    if not chosen:
        sys.exit("no row holds such a word; the rows are:\n" + "\n".join(rows))
    print(f"{hardware()}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for name in chosen:
        cells = [name, *rows[name](), f"{os.getloadavg()[0]:.1f}"]
        print(f"| {' | '.join(cells)} |", flush=True)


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


def _time_here(contestant, makers, seconds, eps, results):
    if contestant in ("exact", "fptas", "lawler-moore", "auto"):
        import schedcheck.algorithms.on_time.dense_frontier  # noqa: F401 (imports are not timed)
    for make in makers:
        instances = make()
        _value(contestant, instances[0].select(range(3)), seconds, eps)
        started = time.perf_counter()
        values = [_value(contestant, instance, seconds, eps) for instance in instances]
        results.send((time.perf_counter() - started, values, peak_megabytes()))


def timed(contestant, makers, seconds, eps=EPS):
    """A method's name, or a peer's function. Each maker returns the instances of one run.

    Once most of the runs have reached the limit, the median is known, and the others are left out.
    """
    counts = [len(make()) for make in makers]
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_time_here, args=(contestant, makers, seconds, eps, theirs))
    process.start()
    theirs.close()
    runs, values, megabytes, stopped = [], [], 0, 0
    for count in counts:
        if not ours.poll(count * seconds + 20):  # a solver may ignore its limit
            runs, values = [*runs, count * seconds], values + [None] * count
            break
        elapsed, found, megabytes = ours.recv()
        runs, values, stopped = (
            [*runs, elapsed],
            values + found,
            stopped + (found == [None] * count),
        )
        if 2 * stopped > len(makers):
            break
    process.kill()
    process.join()
    return Timing(runs, values, megabytes)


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
    """The wall times of a command, and the peak memory of its largest process."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *arguments]
    runs = [subprocess.check_output(launcher).split() for _ in range(repeats)]
    return Timing([float(seconds) for seconds, _ in runs], [], max(int(x) for _, x in runs))
