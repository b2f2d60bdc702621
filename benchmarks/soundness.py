"""Every sound algorithm, inner claim and solver against the oracle, at length.

    python benchmarks/soundness.py [WORD ...]
    python benchmarks/soundness.py solvers [INSTANCES [SOLVER ...]]

Each meets 20,000 instances of up to 10 jobs, in every shape. Words pick the rows whose problem and
method, as in "deadlines huo-hybrid", hold them. Prints a Markdown table, and fails on anything but
`holds`.

With `solvers`, each of cpsat, highs and cbc meets 20,000 instances in the shapes that trip
solvers, through `solve`. The table counts the solver's own errors, and those that `solve` passed
on. It fails on any of the second kind.
"""

import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, islice, permutations
from random import Random

from measuring import hardware

from schedcheck.algorithms.catalogue import InnerClaim
from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.oracle.batches import optima
from schedcheck.problems import Deadlines, TardyJobs, generate
from schedcheck.problems.generators.shapes import SHAPES
from schedcheck.runtime.limits import Settings
from schedcheck.solving.reference import Reference
from schedcheck.solving.running import run
from schedcheck.verify import solve
from schedcheck.verify.cross_check.checking import GENERATED_EPS
from schedcheck.verify.judge import judge

BATCH, BATCHES = 2000, 10


def subjects(problem):
    catalogue = CATALOGUES[problem]
    return [*(x for x in catalogue.methods if not x.printed), *catalogue.claims]


def instances(subject, batch):
    rng, least = Random(batch), 3 if "huo-case-3" in subject.needs else 1
    for number in count():
        shape, size = rng.choice(list(SHAPES)), rng.randint(least, 10)
        instance = generate(subject.problem, size, f"{batch}.{number}", shape, subject.needs)
        if isinstance(subject, InnerClaim) or subject.quick_on(instance):
            yield instance


def one_batch(problem, position, batch):
    subject, counts = subjects(problem)[position], Counter()
    drawn = list(islice(instances(subject, batch), BATCH))
    for number, (instance, optimum) in enumerate(zip(drawn, optima(drawn), strict=True)):
        eps = GENERATED_EPS[number % len(GENERATED_EPS)]
        if isinstance(subject, InnerClaim):
            failed = optimum is not None and subject.breach(instance, optimum, eps)
            counts["instances"] += optimum is not None
        else:
            attempt = run(subject, instance, eps, Settings())
            verdict = judge(
                subject.claim, instance, eps, attempt, Reference.exact(instance, optimum)
            )
            failed = verdict.verdict != "holds" and verdict
            counts.update(instances=1, inexact=attempt.value != optimum)
        if failed:
            counts["failures"] += 1
            print(subject.name, eps, instance.to_json(), failed, file=sys.stderr)
    return counts


def one_long_job(rng):
    """Among short ones. It trips CP-SAT, and is past the range of the MILP solvers."""
    long = int(2 ** rng.uniform(24, 30.9))
    p = [long, *(rng.randint(1, 9) for _ in range(rng.randint(2, 5)))]
    dates = (rng.randint(0, 20), rng.randint(0, long), long + rng.randint(0, 20))
    return p, [rng.choice(dates) + rng.randint(0, 9) for _ in p]


def nearly_equal_lengths(rng):
    """Each due date is within 1 of a subset's sum. It trips HiGHS."""
    length = int(5000 * 38 ** rng.random())
    p = [length + rng.randrange(10) for _ in range(rng.randint(4, 7))]
    return p, [sum(rng.sample(p, rng.randint(1, len(p) - 1))) + rng.randint(-1, 1) for _ in p]


def nearly_on_time(rng):
    """A few jobs, with due dates near a single length. It trips CBC."""
    length = rng.choice((10, 100, 1000))
    p = [length + rng.randint(-length // 10, length // 10) for _ in range(rng.randint(2, 4))]
    return p, [rng.randint(length * 8 // 10, length * rng.choice((1, 1, 2, 3))) for _ in p]


# At least half of a solver's instances have the shape that is known to trip it.
TRIPPING_SHAPES = {
    "cpsat": (one_long_job, nearly_equal_lengths, one_long_job, nearly_on_time),
    "highs": (nearly_equal_lengths, nearly_equal_lengths, nearly_equal_lengths, nearly_on_time),
    "cbc": (nearly_on_time, nearly_equal_lengths),
}
SOLVER_COLUMNS = ("Instances", "Refuted", "No result", "Wrong through `solve`")


def tripping_case(solver, number):
    """An instance and a method, drawn again until the instance is in the solver's range."""
    rng = Random(number)
    shapes = TRIPPING_SHAPES.get(solver, TRIPPING_SHAPES["cbc"])
    while True:
        p, d = shapes[number % len(shapes)](rng)
        w = [rng.randint(1, 100) for _ in p] if rng.random() < 0.5 else [1] * len(p)
        instance = TardyJobs(p=p, d=d, w=w)
        if rng.random() < 0.2:  # some of these are infeasible
            later = [rng.choice((None, date + rng.choice(p), date + sum(p))) for date in d]
            instance = Deadlines(p=p, d=d, w=w, deadline=later)
        method = ("cpsat" if solver == "cpsat" else "milp") + rng.choice(("", "-compact"))
        result = solve(instance, method, solver="highs" if solver == "cpsat" else solver)
        if result.status != "unsupported":
            return result


def by_enumeration(instance):
    """The optimum by the definition, since `solve` itself asks the oracle."""
    values = map(instance.value_or_none, permutations(range(instance.size)))
    return min((value for value in values if value is not None), default=None)


def solver_batch(solver, numbers):
    counts = Counter()
    for number in numbers:
        result = tripping_case(solver, number)
        instance, settled = result.instance, result.status in ("optimal", "infeasible")
        # Past five jobs enumeration is slow, and our own algorithm is as independent.
        small = instance.size <= 5
        optimum = by_enumeration(instance) if small else solve(instance, "exact").value
        wrong = settled and result.value != optimum
        found = (True, bool(result.refuted), not settled, wrong)
        counts.update(dict(zip(SOLVER_COLUMNS, map(int, found), strict=True)))
        if any(found[1:]):
            print(solver, result.method, instance.to_json(), result.reason, file=sys.stderr)
    return counts


def measure_solvers(instances=20_000, *solvers):
    started, instances = time.monotonic(), int(instances)
    totals = {solver: Counter() for solver in solvers or TRIPPING_SHAPES}
    for first in range(0, instances, 250):
        for solver, total in totals.items():
            total.update(solver_batch(solver, range(first, min(first + 250, instances))))
            print("so far:", solver, dict(total), file=sys.stderr, flush=True)
    print(f"| Solver | {' | '.join(SOLVER_COLUMNS)} |\n{'|---' * 5}|")
    for solver, total in totals.items():
        print(f"| {solver} | {' | '.join(f'{total[key]:,}' for key in SOLVER_COLUMNS)} |")
    print(f"\n{hardware()}; {time.monotonic() - started:.0f} s")
    return any(total[SOLVER_COLUMNS[-1]] for total in totals.values())


def main(words):
    started, failures = time.monotonic(), 0
    print(f"| Problem | Method | Instances | Inexact | Failures |\n{'|---' * 5}|")
    with ProcessPoolExecutor(2) as pool:
        for problem in CATALOGUES:
            for position, subject in enumerate(subjects(problem)):
                if words and not any(word in f"{problem} {subject.name}" for word in words):
                    continue
                parts = pool.map(partial(one_batch, problem, position), range(BATCHES))
                total = sum(parts, Counter())
                cells = [f"{total[key]:,}" for key in ("instances", "inexact", "failures")]
                print(f"| {' | '.join([problem, subject.name, *cells])} |", flush=True)
                failures += total["failures"]
    print(f"\n{hardware()}; {time.monotonic() - started:.0f} s")
    return failures > 0


if __name__ == "__main__":
    if sys.argv[1:2] == ["solvers"]:
        sys.exit(measure_solvers(*sys.argv[2:]))
    sys.exit(main(sys.argv[1:]))
