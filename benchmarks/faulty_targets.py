"""How soon `check` refutes each wrong algorithm of tests/verify/cases/faulty.py.

Usage: python benchmarks/faulty_targets.py [--seeds 5] [--no-shrinking] [NAME ...]
"""

import argparse
import runpy
import statistics
import sys
from pathlib import Path

from measuring import hardware
from searching import timed_check

FAULTY = Path(__file__).parents[1] / "tests" / "verify" / "cases" / "faulty.py"
sys.path.insert(0, str(FAULTY.parent))
CLAIMS = runpy.run_path(str(FAULTY))["CLAIMS"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(CLAIMS))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--no-shrinking", action="store_true")
    given = parser.parse_args()
    print(f"{hardware()}\n\n| Target | Refuted | Seconds, median | Most | Jobs |\n{'|---' * 5}|")
    for name in given.names:
        options = {"problem": "tardy-jobs", "claim": "exact", **CLAIMS[name]}
        runs = [
            timed_check(f"{FAULTY}:{name}", shrink=not given.no_shrinking, seed=seed, **options)
            for seed in range(given.first_seed, given.first_seed + given.seeds)
        ]
        found = [run.result.counterexample for run in runs if run.result.verdict == "violated"]
        seconds = [run.searching for run in runs]
        jobs = ", ".join(map(str, sorted({example.instance.size for example in found})))
        print(
            f"| `{name}` | {len(found)} of {len(runs)} | {statistics.median(seconds):.1f} "
            f"| {max(seconds):.1f} | {jobs} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
