"""`check` of Moore and Hodgson's rule on eight jobs, beside a lean CP-SAT loop; whole processes.

Usage: python benchmarks/check_speed.py

Processor time is that of all processes together. Only it means much on a busy machine.
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from measuring import hardware

HERE = Path(__file__).parent
OURS, THEIRS = 100_000, 2000  # instances, for a few seconds each
TARGET = f"{HERE.parent}/examples/moore_hodgson.py:mended"


def rates(count, *arguments):
    """Instances a second, by the clock and by processor time."""
    started, used = time.monotonic(), sum(os.times()[2:4])
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return count / (time.monotonic() - started), count / (sum(os.times()[2:4]) - used)


def main():
    line = f"--problem tardy-jobs --claim exact --size 8 --instances {OURS}".split()
    pairs = [
        (
            rates(OURS, "-P", "-m", "schedcheck.cli", "check", TARGET, *line, "--seed", seed),
            rates(THEIRS, HERE / "solver_loop.py", THEIRS),
        )
        for seed in range(5)
    ]
    print(f"{hardware()}, load {os.getloadavg()[0]:.1f}")
    for k, clock in enumerate(("by the clock", "by processor time")):
        ours, theirs = (statistics.median(pair[side][k] for pair in pairs) for side in (0, 1))
        ratios = [one[k] / other[k] for one, other in pairs]
        print(
            f"{clock}: {ours:,.0f} a second against {theirs:,.0f}; "
            f"median {statistics.median(ratios):.1f}×, worst {min(ratios):.1f}×"
        )


if __name__ == "__main__":
    main()
