"""Verdicts on models in many styles, right and faulty, and how soon they come.

python benchmarks/formulations.py [SEEDS [WORD ...]] keeps to the models whose names hold a word.
"""

import resource
import statistics
import sys
import time
from pathlib import Path

from schedcheck import check

ROOT = Path(__file__).parent.parent
FILES = {
    "example": ROOT / "examples/models/big_m.py",
    "milp": ROOT / "tests/verify/formulations/milps.py",
    "cp": ROOT / "tests/verify/formulations/constraint_models.py",
}
LOOSE, TIGHT, HOLDS = "model-too-loose", "model-too-tight", "holds"
RELEASES, LATE_WORK = "1|r_j|sum w_j C_j", f"{ROOT}/examples/problems/late_work.py:late_work"
# The model, its problem, the right outcome, and further options.
MODELS = [
    ("example:small_big_m", RELEASES, TIGHT, {}),
    ("example:missing_constraint", RELEASES, LOOSE, {}),
    ("example:mended", RELEASES, HOLDS, {}),
    ("milp:positional", "1||sum T_j", HOLDS, {}),
    ("milp:shared_position", "1||sum T_j", LOOSE, {}),
    ("milp:negative_tardiness", "1||sum T_j", LOOSE, {}),
    ("milp:time_indexed", RELEASES, HOLDS, {}),
    ("milp:short_horizon", RELEASES, TIGHT, {}),
    ("milp:linear_ordering", "1||sum w_j C_j", HOLDS, {}),
    ("milp:no_constant", "1||sum w_j C_j", LOOSE, {}),
    ("milp:on_time_weight", "tardy-jobs", HOLDS, {"returns": "profit"}),
    ("milp:strictly_early", "tardy-jobs", TIGHT, {"returns": "profit"}),
    ("milp:tardy_big_m", "tardy-jobs", HOLDS, {}),
    ("milp:huge_big_m", "1||sum w_j T_j", HOLDS, {}),
    ("milp:fixed_big_m", "1||sum w_j T_j", TIGHT, {}),
    ("milp:intransitive", "1||sum w_j T_j", LOOSE, {}),
    ("milp:knapsack", "knapsack", HOLDS, {}),
    ("milp:fractional", "knapsack", LOOSE, {}),
    ("milp:fractional", "knapsack", HOLDS, {"claim": "upper-bound"}),
    ("milp:knapsack_dual", "knapsack", HOLDS, {"claim": "upper-bound"}),
    ("milp:rounded_knapsack", "knapsack", TIGHT, {"claim": "ratio=2"}),
    ("milp:makespan", "P||Cmax", HOLDS, {}),
    ("milp:irrational_unit", "P||Cmax", HOLDS, {}),
    ("milp:wrong_symmetry", "P||Cmax", TIGHT, {}),
    ("milp:late_work", LATE_WORK, HOLDS, {}),
    ("milp:in_file", "knapsack", HOLDS, {"workers": 2}),
    ("milp:in_mps_file", "knapsack", HOLDS, {}),
    ("milp:repeats_in_file", "knapsack", LOOSE, {}),
    ("cp:intervals", "1|r_j|sum w_j T_j", HOLDS, {}),
    ("cp:short_horizon", "1|r_j|sum w_j T_j", TIGHT, {}),
    ("cp:overlap", "1|r_j|sum w_j T_j", LOOSE, {}),
    ("cp:circuit", "1|s_ij|Cmax", HOLDS, {}),
    ("cp:subtours", "1|s_ij|Cmax", LOOSE, {}),
    ("cp:cumulative", "P||Cmax", HOLDS, {}),
    ("cp:extra_machine", "P||Cmax", LOOSE, {}),
    ("cp:optional_intervals", "tardy-jobs", HOLDS, {}),
    ("cp:strictly_early", "tardy-jobs", TIGHT, {}),
    ("cp:permutation", "1||sum w_j C_j", HOLDS, {}),
    ("cp:repeated_job", "1||sum w_j C_j", LOOSE, {}),
    ("cp:with_deadlines", "1|deadline|sum w_j C_j", HOLDS, {}),
    ("cp:ignored_deadlines", "1|deadline|sum w_j C_j", LOOSE, {}),
    ("cp:knapsack", "knapsack", HOLDS, {}),
    ("cp:never_full", "knapsack", TIGHT, {}),
]


def processor_seconds():
    """Of this process and of those that it has ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def measure(name, problem, expected, options, seeds):
    file, function = name.split(":")
    results, spent = [], []
    for seed in range(seeds):
        before = processor_seconds()
        given = {"claim": "exact", "seed": seed} | options
        results.append(check(f"{FILES[file]}:{function}", problem, **given))
        spent.append(processor_seconds() - before)
    examples = [x.counterexample for x in results if x.counterexample]
    outcomes = [x.counterexample.kind if x.counterexample else x.verdict for x in results]
    seconds = [x.seconds for x in results]
    if examples:
        size = f"shrunk to {max(x.instance.size for x in examples)} jobs"
    else:
        size = (
            f"{statistics.median(x.decided for x in results):.0f} instances, "
            f"{max(x.undecided for x in results)} undecided, "
            f"to {min(x.coverage['sizes'][-1] for x in results)} jobs"
        )
    starts = [x.fragility["largest_number"] for x in results if x.fragility]
    print(
        f"{name:27} {expected:15} {outcomes.count(expected)}/{seeds} right; median and worst "
        f"{statistics.median(seconds):.1f}, {max(seconds):.1f} s "
        f"(CPU {statistics.median(spent):.1f}, {max(spent):.1f} s); {size}"
        + (f"; fragile from {min(starts):,}" if starts else ""),
        flush=True,
    )


if __name__ == "__main__":
    for model in MODELS:
        if not sys.argv[2:] or any(word in f"{model[0]} {model[2]}" for word in sys.argv[2:]):
            measure(*model, int(sys.argv[1]) if sys.argv[1:] else 5)
