"""CPU time and peak memory for a table of a million jobs, beside pandas reading the same file.

    python benchmarks/tables.py [FOLDER]

FOLDER holds another version's `schedcheck` package, which is then measured too.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from measuring import hardware

ROWS, SEEDS = 1_000_000, 5
LOAD = ["-c", "from schedcheck.problems import load; load('jobs.csv')"]
SOLVE = ["-m", "schedcheck.cli", "solve", "jobs.csv", "--brief"]
PANDAS = ["-c", "import pandas; pandas.read_csv('jobs.csv')"]


def write_table(path, seed):
    """In due-date order no job is late, so that `solve` has little to do but read."""
    rng = Random(seed)
    with path.open("w") as table:
        table.write("Job,Duration,Due,Weight\n")
        for job in range(ROWS):
            p, d, w = rng.randint(1, 100), 100 * job + rng.randint(100, 199), rng.randint(1, 10)
            table.write(f"J{job},{p},{d},{w}\n")


def usage(arguments, folder, package):
    environment = os.environ | ({"PYTHONPATH": os.path.abspath(package)} if package else {})
    child = subprocess.Popen(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, used = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return used.ru_utime + used.ru_stime, used.ru_maxrss // 1024


def main():
    runs = {"load": (LOAD, None), "solve": (SOLVE, None), "pandas.read_csv": (PANDAS, None)}
    for other in sys.argv[1:]:
        runs |= {f"load, {other}": (LOAD, other), f"solve, {other}": (SOLVE, other)}
    found = {name: [] for name in runs}
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(SEEDS):
            write_table(Path(folder, "jobs.csv"), seed)
            for name, (arguments, package) in runs.items():
                found[name].append(usage(arguments, folder, package))
    print(f"{hardware()}\n\n| | Median CPU s | Worst CPU s | Peak MB |\n|---|---|---|---|")
    for name, results in found.items():
        seconds, sizes = zip(*results, strict=True)
        print(f"| {name} | {statistics.median(seconds):.1f} | {max(seconds):.1f} | {max(sizes)} |")


if __name__ == "__main__":
    main()
