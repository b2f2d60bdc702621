"""Every sound algorithm and inner claim against the oracle, at length.

    python benchmarks/soundness.py [PROBLEM ...]

`exact` and `fptas` meet 100,000 instances each, and the others 20,000, of up to 10 jobs and in
every shape. Prints a Markdown table, and fails on anything but `holds`.
"""

import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice
from random import Random

from measuring import hardware

from schedcheck.algorithms.catalogue import InnerClaim
from schedcheck.algorithms.table import CATALOGUES
from schedcheck.problems import generate
from schedcheck.problems.budget import Settings
from schedcheck.problems.shapes import SHAPES
from schedcheck.verify.cross_checking import GENERATED_EPS
from schedcheck.verify.exhaustive.oracle import optima
from schedcheck.verify.judge import judge
from schedcheck.verify.reference import Reference
from schedcheck.verify.running import run

BATCH = 2000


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


def main(problems):
    started, failures = time.monotonic(), 0
    print(f"| Problem | Method | Instances | Inexact | Failures |\n{'|---' * 5}|")
    with ProcessPoolExecutor(2) as pool:
        for problem in problems or CATALOGUES:
            for position, subject in enumerate(subjects(problem)):
                batches = (100_000 if subject.name in ("exact", "fptas") else 20_000) // BATCH
                parts = pool.map(
                    one_batch, [problem] * batches, [position] * batches, range(batches)
                )
                total = sum(parts, Counter())
                cells = [f"{total[key]:,}" for key in ("instances", "inexact", "failures")]
                print(f"| {' | '.join([problem, subject.name, *cells])} |", flush=True)
                failures += total["failures"]
    print(f"\n{hardware()}; {time.monotonic() - started:.0f} s")
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
