"""Every sound method and inner claim against the oracle, at length, with `cross_check`.

    python benchmarks/soundness.py [PROBLEM ...]

The tuned methods meet 100,000 instances each, and the other algorithms 20,000. The models, which
take a solver call an instance, meet 2,000. Prints a Markdown table, and fails on a violation.
"""

import sys
import time

from measuring import hardware

from schedcheck.algorithms.table import CATALOGUES
from schedcheck.models.table import model_methods
from schedcheck.report.blocks import ratio_text
from schedcheck.verify import cross_check


def groups(problem):
    catalogue = CATALOGUES[problem]
    names = [x.name for x in catalogue.methods if not x.printed] + [
        x.name for x in catalogue.claims
    ]
    tuned = [name for name in names if name in ("exact", "fptas")]
    yield tuned, 100_000
    yield [name for name in names if name not in tuned], 20_000
    yield [method.name for method in model_methods(problem)], 2000


def main(problems):
    started, verdicts = time.monotonic(), set()
    print(f"| Problem | Method | Instances | Inexact | Worst ratio | Verdict |\n{'|---' * 6}|")
    for problem in problems or CATALOGUES:
        for names, count in groups(problem):
            for x in cross_check(
                problem=problem, method=names, count=count, seed=1, workers=2
            ).checks:
                ratio = ratio_text(x.worst_ratio, x.unbounded > 0)
                verdict = " ".join(filter(None, (x.verdict, x.reason)))
                print(
                    f"| {problem} | {x.method} | {x.instances:,} | "
                    f"{x.inexact:,} | {ratio} | {verdict} |",
                    flush=True,
                )
                verdicts.add(x.verdict)
    print(f"\n{hardware()}; {time.monotonic() - started:.0f} s")
    return verdicts != {"holds"}


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
