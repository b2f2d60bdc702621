"""How the tuned methods grow with the jobs and the numbers, and whether limits hold.

python benchmarks/scaling.py [growth] [limits]
"""

import signal
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import workloads
from compare import COMMAND, seeded, text
from measuring import EPS, hardware, timed

from schedcheck.problems import generate
from schedcheck.problems.core.exact_json import dumps
from schedcheck.problems.core.special_case import imposed
from schedcheck.problems.names import PROBLEMS
from schedcheck.solving.registry import methods_of
from schedcheck.verify import solve

# The problem, the method, its ε and the usual number of jobs. At ε = 1/10 the bound alone often
# ends a scheme, so each also runs with an ε that makes it round and search.
RUNS = [
    ("tardy-jobs", "exact", None, 20_000),
    ("tardy-jobs", "fptas", EPS, 1000),
    ("tardy-jobs", "fptas", Fraction(1, 10**5), 1000),
    ("family-setup", "exact", None, 2000),
    ("family-setup", "fptas", EPS, 1000),
    ("family-setup", "fptas", Fraction(1, 10**5), 1000),
    ("batch-delivery", "exact", None, 50),
    ("batch-delivery", "fptas", EPS, 50),
    ("batch-delivery", "fptas", Fraction(1, 100), 50),
    ("tardy-lost", "exact", None, 50),
    ("tardy-lost", "fptas", EPS, 50),
    ("tardy-lost", "fptas", Fraction(1, 100), 50),
    ("deadlines", "exact", None, 100),
    ("deadlines", "auto", None, 5000),
]


def growth():
    print(
        "| Problem | Method | Jobs | At that size | At ten times | Growth | "
        f"With numbers to 10¹⁸ |\n{'|---' * 7}|"
    )
    for problem, method, eps, size in RUNS:
        workload, top = getattr(workloads, problem.replace("-", "_")), 10**9 if eps else 100
        small, large = (
            timed(method, seeded(workload, 1, n, top=top), 120, eps) for n in (size, 10 * size)
        )
        cells = [
            f"`{problem}`",
            f"`{method}`" + f", ε = {eps}" * bool(eps),
            f"{size:,}",
            text(small),
            text(large),
            f"{'≥ ' * (not large.finished)}{large.seconds / small.seconds:,.0f}×",
            text(timed(method, seeded(workload, 1, size, top=10**18), 120, eps)) if eps else "",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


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
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.json").write_text(dumps(instance.to_json()))
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(
            [COMMAND, "solve", f"{folder}/in.json", "--method", name, "--eps", "1/1000"], **quiet
        )
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        sent = time.monotonic()
        process.wait()
        return time.monotonic() - sent


def limits():
    overruns, stops = {}, {}
    for method in (x for problem in PROBLEMS for x in methods_of(problem).values()):
        instance, started = _demanding(method), time.monotonic()
        result = solve(instance, method.name, eps="1/1000", time_limit=1)
        overruns[method.problem, method.name] = time.monotonic() - started - 1
        if "time limit" in result.reason:
            stops[method.problem, method.name] = _seconds_after_ctrl_c(instance, method.name)
    print(f"\n{len(stops)} of {len(overruns)} methods reached a limit of 1 s.")
    for words, table in (
        ("The longest overrun", overruns),
        ("The slowest stop after Ctrl-C", stops),
    ):
        worst = max(table, key=table.get)
        print(f"{words}: {table[worst]:.2f} s, by {' '.join(worst)}")


if __name__ == "__main__":
    print(hardware())
    for part in (growth, limits):
        if len(sys.argv) == 1 or part.__name__ in sys.argv:
            part()
