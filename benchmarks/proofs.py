"""What `prove` proves, and how quickly. Times are of the processor, over all its processes.

    python benchmarks/proofs.py textbook [--repeats K] [WORD ...]
    python benchmarks/proofs.py methods [--seconds S] [WORD ...]
    python benchmarks/proofs.py mutants [--seconds S] [--every K] [WORD ...]

`mutants` fails if a mutant is proved at the size of the counterexample that `check` finds.
"""

import argparse
import math
import tempfile
from collections import Counter
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

from measuring import hardware, spread
from mutants import all_mutants, checked, equivalent, whole_precondition
from searching import processor_seconds

from schedcheck import prove
from schedcheck.problems.names import PROBLEMS
from schedcheck.solving.registry import methods_of
from schedcheck.verify.checking import DEFAULT_LIMITS
from schedcheck.verify.search.assumptions import for_whole_instance
from schedcheck.verify.search.preparation import resolved
from schedcheck.verify.search.space import Space
from schedcheck.verify.symbolic.crew import Crew
from schedcheck.verify.symbolic.question import Question
from schedcheck.verify.symbolic.structures import obstacle, structures

ROOT = Path(__file__).parents[1]
TEXTBOOK = [
    ("moore_hodgson", "tardy-jobs", "exact", 4, "due-date-order"),
    ("moore_hodgson", "tardy-jobs", "exact", 6, "due-date-order"),
    ("moore_hodgson", "tardy-jobs", "exact", 4, ()),
    ("lawler_moore", "tardy-jobs", "exact", 3, "due-date-order"),
    ("needle", "tardy-jobs", "exact", 4, "due-date-order"),
    ("lpt", "P2||Cmax", None, 5, "longest-first"),
    ("lpt", "P3||Cmax", None, 7, "longest-first"),
    ("schrage", "1|r_j,q_j|Cmax", None, 3, "release-order"),
    ("potts", "1|r_j,q_j|Cmax", None, 3, "release-order"),
    ("smith", "1||sum w_j C_j", "exact", 5, ()),
]
MOST_JOBS = 6
# A mutant's source is in no file, so it is put where tracebacks, and `prove`, look for it.
WITH_SOURCE = """
import linecache

def exec(source, names, run=exec):
    linecache.cache["<mutant>"] = len(source), None, source.splitlines(True), "<mutant>"
    run(compile(source, "<mutant>", "exec"), names)
"""


def is_chosen(label, given):
    return any(word in label for word in given.words or [""])


def textbook(given):
    print("| Target | Problem | Jobs | Assumed | Result | Paths | Time |\n" + "|---" * 7 + "|")
    for name, problem, claim, size, assume in TEXTBOOK:
        if not is_chosen(f"{name}-{size}", given):
            continue
        times = []
        for _ in range(given.repeats):
            started = processor_seconds([])
            target = f"{ROOT}/examples/proofs.py:{name}"
            result = prove(target, problem, claim, size=size, assume=assume, time_limit=None)
            times.append(processor_seconds([]) - started)
        ratio = f"{result.worst_ratio}, {'attained' if result.attained else 'approached'}"
        outcome = ratio if claim is None and result.verdict == "holds" else result.verdict
        cells = [name, problem, size, assume or "", outcome, f"{result.paths:,}", spread(times)]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


def reach(target, method, assume, edges, seconds):
    """The size that the paths alone prove, and what ended them.

    `prove` also tries random instances, which here could only hide a fault of the prover.
    """
    target, problem = resolved(target, method.problem)
    if obstacle(problem):
        return 0, "no proof for this problem"
    epsilons = (Fraction(1, 2),) * (method.claim.kind == "fptas")
    assumed = tuple(for_whole_instance(problem, assume))
    space = Space(problem, assumed, edges=edges, epsilons=epsilons)
    question = Question(target, method.claim, space, DEFAULT_LIMITS._replace(seconds=0.2))
    with closing(Crew(question, 1, math.inf)) as crew:
        for size in range(1, MOST_JOBS + 1):
            for found in crew.findings(structures(space, size, size), (), lambda: None):
                if found.doubt or found.suspect:
                    return size - 1, found.doubt.reason if found.doubt else "a counterexample"
                if (seconds := seconds - found.seconds) < 0:
                    return size - 1, "the time"
    return MOST_JOBS, "nothing"


def methods(given):
    for problem in PROBLEMS.values():
        for name, method in methods_of(problem).items():
            own = not (method.engine or method.printed or name in ("auto", "exhaustive"))
            if own and is_chosen(f"{problem} {name}", given):
                size, end = reach(name, method, method.needs, False, given.seconds)
                print(f"{problem} {name} ({method.claim}): {size} jobs; then {end}", flush=True)


def mutants(given):
    chosen = [x for x in all_mutants() if is_chosen(x[0], given) and x[0] not in equivalent()]
    outcomes, search = Counter(), SimpleNamespace(seconds=10, no_shrinking=False)
    with tempfile.TemporaryDirectory() as folder:
        for label, code, method in chosen[:: given.every]:
            Path(folder, "proved.py").write_text(WITH_SOURCE + code)
            assume = whole_precondition(method)
            size, end = reach(f"{folder}/proved.py:run", method, assume, True, given.seconds)
            outcome = "not proved for any size"
            if size:
                example = checked(code, method, folder, search).result.counterexample
                assert not example or example.instance.size > size, f"{label}: a false proof"
                outcome = "proved only below its counterexample" if example else "survived"
            outcomes[outcome] += 1
            print(f"{outcome}: {label}: {size} jobs; then {end}", flush=True)
    print(dict(outcomes))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["textbook", "methods", "mutants"])
    parser.add_argument("words", nargs="*")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=10, help="for each target")
    parser.add_argument("--every", type=int, default=1, help="only every Kth mutant")
    given = parser.parse_intermixed_args()
    print(hardware())
    globals()[given.part](given)


if __name__ == "__main__":
    main()
