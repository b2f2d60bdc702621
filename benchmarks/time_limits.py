"""By how much a time limit is overrun, and how soon Ctrl-C stops a run.

    python benchmarks/time_limits.py [WORD ...]

Words pick the rows whose description holds them.
"""

import contextlib
import signal
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import workloads
from compare import COMMAND
from measuring import print_table, spread

from schedcheck.problems import generate
from schedcheck.problems.core.exact_json import dumps
from schedcheck.problems.core.special_case import imposed
from schedcheck.problems.names import PROBLEMS
from schedcheck.solving.registry import methods_of
from schedcheck.verify import solve


def _demanding(method):
    size = {"exhaustive": 21, "cpsat": 150, "milp": 100}.get(
        method.name, 900 if method.engine else 4000
    )
    instance = generate(method.problem, size, 0, "correlated")
    return (
        imposed(instance, [instance.definition.special_case(name) for name in method.needs])
        or instance
    )


def _seconds_after_ctrl_c(instance, name):
    """None if the command ended before the signal was due."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.json").write_text(dumps(instance.to_json()))
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(
            [COMMAND, "solve", f"{folder}/in.json", "--method", name, "--eps", "1/1000"], **quiet
        )
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(1)
            return None
        process.send_signal(signal.SIGINT)
        sent = time.monotonic()
        process.wait()
        return time.monotonic() - sent


def _overrun(instance, method, seconds):
    """None if the method ended before its limit."""
    started = time.monotonic()
    result = solve(instance, method, eps="1/1000", time_limit=seconds)
    overrun = time.monotonic() - started - seconds
    return max(overrun, 0) if overrun > 0 or "time limit" in result.reason else None


def _cells(delays):
    reached = {run: delay for run, delay in delays.items() if delay is not None}
    if not reached:
        return f"0 of {len(delays)}", "", ""
    return (
        f"{len(reached)} of {len(delays)}",
        spread(reached.values()),
        max(reached, key=reached.get),
    )


def every_method(measure):
    methods = (x for problem in PROBLEMS for x in methods_of(problem).values())
    return _cells({f"`{x.problem}` `{x.name}`": measure(_demanding(x), x.name) for x in methods})


def large(workload, size, limits):
    """The limits are spread, so that they fall into different steps of the work."""
    return _cells(
        {
            f"a limit of {seconds} s": _overrun(workload(size, seed=seed), "auto", seconds)
            for seed, seconds in zip(workloads.SEEDS, limits, strict=True)
        }
    )


ROWS = {
    "every method, with a limit of 1 s": partial(every_method, partial(_overrun, seconds=1)),
    "every method, with Ctrl-C after 1 s": partial(every_method, _seconds_after_ctrl_c),
    "`tardy-jobs`, 500,000 jobs": partial(
        large, workloads.tardy_jobs, 500_000, (0.1, 0.5, 1, 1.5, 2)
    ),
    "`deadlines`, 50,000 jobs": partial(large, workloads.deadlines, 50_000, (0.5, 1, 2, 3, 5)),
    "`tardy-lost`, 5,000 jobs": partial(large, workloads.tardy_lost, 5000, (0.5, 1, 2, 3, 5)),
}

if __name__ == "__main__":
    print_table(["Work", "Stopped", "Delay", "The longest was by"], ROWS)
