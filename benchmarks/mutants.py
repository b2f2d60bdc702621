"""How many mutants of our algorithms `check` refutes from scratch in ten seconds of processor time.

    python benchmarks/mutants.py [--every K] [--equivalent] [--no-shrinking] [WORD ...]

Words pick mutants by their labels. survivors.txt says why each survivor is equivalent.
"""

import argparse
import statistics
import tempfile
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

from measuring import hardware
from mutation import mutants
from searching import timed_check

from schedcheck.problems.core.errors import InputError
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.solving.registry import method_named

# The module, the functions to mutate, and the method that runs them.
SUBJECTS = [
    ("tardy_jobs.moore_hodgson", "most_on_time", "tardy-jobs", "moore-hodgson"),
    ("tardy_jobs.lawler_moore", "by_time by_pareto_lists", "tardy-jobs", "lawler-moore"),
    ("on_time.frontier", "ListFrontier", "family-setup", "exact"),
    (
        "family_setup.erel_ghosh_dp",
        "nondominated _children stages dp",
        "family-setup",
        "erel-ghosh-dp",
    ),
    ("family_setup.erel_ghosh_schemes", "bounds_min_sum", "family-setup", "erel-ghosh-bounds"),
    ("family_setup.rote_woeginger", "fewest_tardy", "family-setup", "rote-woeginger"),
    ("family_setup.tuned", "_least_early _lined_up", "family-setup", "exact"),
    ("allocation.rote_woeginger", "_combined best_allocation", "allocation", "rote-woeginger"),
    (
        "batch_delivery.steiner_zhang_dp",
        "_operations generate",
        "batch-delivery",
        "steiner-zhang-dp",
    ),
    ("batch_delivery.steiner_zhang_mw", "feasibility_check", "batch-delivery", "steiner-zhang-mw"),
    ("tardy_lost.kianfar_dp", "_around best_over_straddlers", "tardy-lost", "kianfar-dp"),
    ("tardy_lost.normal_form", "in_normal_form", "tardy-lost", "exact"),
    ("deadlines.huo_special", "_longest_able _case_2", "deadlines", "huo-algorithm-2"),
    ("deadlines.huo_special", "_case_3_choice _case_3", "deadlines", "huo-algorithm-3"),
    ("deadlines.tight", "Jobs", "deadlines", "huo-algorithm-1"),
    ("bicriteria.reductions", "through_deadlines", "bicriteria", "exact"),
    ("scheme", "scheme", "tardy-jobs", "fptas"),
    ("classical.rules", "smith", "1||sum w_j C_j", "smith"),
    ("classical.rules", "tails jackson", "1||Lmax", "jackson"),
    ("classical.rules", "lawler", "1|deadline,prec|max w_j T_j", "lawler"),
    ("classical.total_tardiness", "_best_order", "1||sum T_j", "lawler-decomposition"),
    ("classical.total_tardiness", "fptas", "1||sum T_j", "lawler-fptas"),
    (
        "classical.heads_and_tails",
        "_longest_tail_first _preemptive_bound carlier",
        "1|r_j,q_j|Cmax",
        "carlier",
    ),
    ("classical.heads_and_tails", "potts", "1|r_j,q_j|Cmax", "potts"),
    ("classical.makespan", "_by_list", "P|r_j,prec|Cmax", "list-scheduling"),
    ("classical.makespan", "sahni", "P2||Cmax", "sahni"),
    ("knapsack.textbook", "dynamic_program", "knapsack", "knapsack-dp"),
    ("knapsack.textbook", "greedy", "knapsack", "knapsack-greedy"),
]

TARGET = """
import sys, types
from fractions import Fraction
from schedcheck.solving.registry import method_named

module = sys.modules[{name!r}] = types.ModuleType({name!r})
module.__package__ = {name!r}.rpartition(".")[0]
exec({source!r}, vars(module))

def run(instance, eps: Fraction = None):
    return method_named({problem!r}, {method!r}).run(instance, eps)
"""


def all_mutants():
    for module, functions, problem, method in SUBJECTS:
        name, seen = f"schedcheck.algorithms.{module}", Counter()
        for label, source in mutants(Path(find_spec(name).origin).read_text(), functions.split()):
            seen[label] += 1
            code = TARGET.format(name=name, source=source, problem=problem, method=method)
            yield (
                f"{module}.{label}" + f" #{seen[label]}" * (seen[label] > 1),
                code,
                method_named(problem, method),
            )


def whole_precondition(method):
    """A target that takes the instance is given only the basic problem, unless told otherwise."""
    cases = chosen_problem(method.problem).special_cases
    settled = {case.topic for case in cases if case.name in method.needs}
    return [
        *method.needs,
        *(x.name for x in cases if x.name.startswith("any-") and x.topic not in settled),
    ]


def equivalent():
    lines = (Path(__file__).parent / "survivors.txt").read_text().splitlines()
    return {line for line in lines if line and not line.startswith((" ", "#"))}


def checked(code, method, folder, given):
    Path(folder, "mutant.py").write_text(code)
    return timed_check(
        f"{folder}/mutant.py:run",
        method.problem,
        str(method.claim),
        assume=whole_precondition(method),
        edges=True,
        fresh=True,
        call_limit=1,
        seconds=given.seconds,
        shrink=not given.no_shrinking,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--every", type=int, default=1, help="only every Kth mutant")
    parser.add_argument("--equivalent", action="store_true", help="also try survivors.txt")
    parser.add_argument("--no-shrinking", action="store_true")
    parser.add_argument("--seconds", type=float, default=10)
    given, outcomes, runs = parser.parse_args(), Counter(), []
    chosen = [x for x in all_mutants() if any(word in x[0] for word in given.words or [""])]
    with tempfile.TemporaryDirectory() as folder:
        for label, code, method in chosen[:: given.every]:
            if label in equivalent() and not given.equivalent:
                outcomes["equivalent"] += 1
                continue
            try:
                run = checked(code, method, folder, given)
            except InputError:  # its result cannot be read, or it fails on everything
                outcomes["refused"] += 1
                print(f"refused  {label}", flush=True)
                continue
            verdict = run.result.verdict
            outcome = {"violated": "refuted", "undecided": "reported as a hang"}.get(verdict)
            outcome = outcome or ("equivalent" if label in equivalent() else "SURVIVED")
            assert outcome != "refuted" or label not in equivalent(), f"{label} is not equivalent"
            outcomes[outcome] += 1
            runs += [run] * (outcome == "refuted")
            print(
                f"{outcome:<19}{run.searching:5.1f} s{run.whole:5.1f} s"
                f"{run.result.instances:>7}  {label}",
                flush=True,
            )
    total = outcomes.total() - outcomes["equivalent"]
    print(f"{hardware()}\n{outcomes.total()} mutants: {dict(outcomes)}")
    if runs:
        print(f"{outcomes['refuted'] / total:.1%} of those not equivalent were refuted")
        for stage in ("searching", "whole"):
            times = [getattr(run, stage) for run in runs]
            print(f"seconds, {stage}: median {statistics.median(times):.2f}, most {max(times):.1f}")


if __name__ == "__main__":
    main()
