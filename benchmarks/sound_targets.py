"""Whether `check` lets every right algorithm in tests/verify/cases/sound.py hold on a busy machine.

Usage: python benchmarks/sound_targets.py [--seeds 20] [--time-limit 1] [--spinners N] [NAME ...]
"""

import argparse
import os
import runpy
import statistics
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from measuring import hardware

from schedcheck.verify import check

SOUND = Path(__file__).parents[1] / "tests" / "verify" / "cases" / "sound.py"
CLAIMS = runpy.run_path(str(SOUND))["CLAIMS"]


def run(name, seed, seconds):
    options = {"problem": "tardy-jobs", "claim": "exact", **CLAIMS[name]}
    result = check(f"{SOUND}:{name}", seed=seed, time_limit=seconds, **options)
    print(name, seed, result.verdict, result.decided, result.reason, file=sys.stderr, flush=True)
    return result.verdict, result.decided


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(CLAIMS))
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=1)
    parser.add_argument("--at-once", type=int, default=1, help="checks that run side by side")
    parser.add_argument("--spinners", type=int, default=os.cpu_count(), help="busy processes")
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    spin = [sys.executable, "-c", "while True: pass"]
    spinners = [subprocess.Popen(spin) for _ in range(given.spinners)]
    try:
        with ProcessPoolExecutor(given.at_once) as pool:
            futures = {
                (name, seed): pool.submit(run, name, seed, given.time_limit)
                for seed in seeds
                for name in given.names
            }
    finally:
        for spinner in spinners:
            spinner.kill()
    print(f"{hardware()}\n\n| Target | Holds | Instances, median | Fewest |\n{'|---' * 4}|")
    for name in given.names:
        results = [futures[name, seed].result() for seed in seeds]
        verdicts, counts = zip(*results, strict=True)
        held = f"{verdicts.count('holds')} of {given.seeds}"
        print(f"| `{name}` | {held} | {statistics.median(counts):,.0f} | {min(counts):,} |")


if __name__ == "__main__":
    main()
