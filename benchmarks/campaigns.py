"""Campaigns: the gain from two workers, memory as they grow, and the coordinator's cost a chunk."""

import json
import os
import subprocess
import sys
import tempfile

from compare import COMMAND, HERE
from measuring import hardware, whole_process

TARGET = f"{HERE.parent}/examples/moore_hodgson.py:mended"
CHECK = [COMMAND, "check", TARGET, "--problem", "tardy-jobs", "--claim", "exact"]
RUNS = {
    "`verify --instances 200`": [COMMAND, "verify", "--instances", "200"],
    "`study huo --instances 600`": [COMMAND, "study", "huo", "--instances", "600"],
    "`check`, 300,000 instances": [*CHECK, "--instances", "300000"],
}

# With workers, this process only hands out chunks, adds them up and stores them.
COORDINATOR = """
import json, sys, time
from measuring import peak_megabytes
from schedcheck.verify import check
import psutil

count, marks, tree = int(sys.argv[2]), [], [0]
def progress(done, total):
    marks.append((time.process_time(), time.monotonic()))
    if done >= total:
        tree[0] = sum(x.memory_info().rss for x in psutil.Process().children(recursive=True)) >> 20
options = {"instances": count, "workers": 2, "store": sys.argv[3], "progress": progress}
check(sys.argv[1], "tardy-jobs", "exact", **options)
cpu, wall = ((marks[-2][k] - marks[0][k]) / (len(marks) - 2) for k in (0, 1))
print(json.dumps([peak_megabytes(), tree[0], cpu, wall]))
"""


def seconds_on(cores, arguments):
    """A worker runs the target beside the oracle, so by itself it would use more than one core."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:cores])
    try:
        return whole_process(arguments).seconds
    finally:
        os.sched_setaffinity(0, allowed)


if __name__ == "__main__":
    print(
        f"{hardware()}\n\n| Run | Two workers | One worker on one core | Gain | "
        f"One worker on two cores | Gain |\n{'|---' * 6}|"
    )
    for label, arguments in RUNS.items():
        two, *ones = (
            seconds_on(cores, [*arguments, "--workers", str(workers)])
            for workers, cores in ((2, 2), (1, 1), (1, 2))
        )
        cells = " | ".join(f"{one:.1f} s | {one / two:.2f}×" for one in ones)
        print(f"| {label} | {two:.1f} s | {cells} |", flush=True)
    print(
        "\n| Instances | Coordinator | Workers, at the end | Coordinator's CPU a "
        f"chunk | A worker's time a chunk |\n{'|---' * 5}|"
    )
    for count in (10**5, 10**6):
        with tempfile.TemporaryDirectory() as folder:
            script = [sys.executable, "-c", COORDINATOR, TARGET, str(count), f"{folder}/run.db"]
            own, workers, cpu, wall = json.loads(subprocess.check_output(script, cwd=HERE))
        print(
            f"| {count:,} | {own} MB | {workers} MB | {1000 * cpu:.2f} ms | {2000 * wall:.0f} ms |",
            flush=True,
        )
