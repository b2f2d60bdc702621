"""How fast `check` and the oracle are on users' own problems, beside a plain loop over all orders.

Usage: python benchmarks/own_problems.py

Rates are by the processor time of the checker and the target together.
"""

import os
import statistics
import time
from itertools import permutations
from pathlib import Path

from measuring import hardware

from schedcheck import check, generate, solve
from schedcheck.problems.own.choosing import chosen_problem

FOLDER = Path(__file__).parents[1] / "examples" / "problems"
SEEDS = range(5)
INSTANCES = 12_000


def rate(name, size, seed):
    """The target is a quick rule that claims only to be feasible, so that it is never the limit."""
    file, options = FOLDER / f"{name}.py", {"size": size} if size else {"assume": up_to_eight}
    started = sum(os.times()[:4])
    result = check(
        f"{file}:faulty", f"{file}:{name}", "feasible", instances=INSTANCES, seed=seed, **options
    )
    assert result.verdict == "holds"
    return result.instances / (sum(os.times()[:4]) - started)


def up_to_eight(instance):
    return instance.size <= 8


def plain_rate(problem, seed):
    """What a user would write: every order of eight jobs."""
    jobs, started = generate(problem, 8, seed), time.monotonic()
    for order in permutations(range(8)):
        end = total = 0
        for j in order:
            end = max(end, jobs.r[j]) + jobs.p[j]
            given = {"C": end, "p": jobs.p[j], "d": jobs.d[j], "w": jobs.w[j]}
            total += problem(*map(given.get, problem.objective.formula.parameters))
    return 1 / (time.monotonic() - started)


def row(title, figures, worst):
    print(f"{title:<58}median {statistics.median(figures):>9,.2f}   worst {worst(figures):>9,.2f}")


def main():
    print(hardware())
    for name in ("late_work", "quadratic_tardiness"):
        problem = chosen_problem(f"{FOLDER / name}.py:{name}")
        row(f"{name}: instances a second, 1 to 8 jobs", [rate(name, None, x) for x in SEEDS], min)
        row(f"{name}: instances a second, 8 jobs", [rate(name, 8, x) for x in SEEDS], min)
        row(f"{name}: the plain loop, 8 jobs", [plain_rate(problem, x) for x in SEEDS], min)
        for size in (12, 18):
            seconds = [solve(generate(problem, size, x), "exhaustive").seconds for x in SEEDS]
            row(f"{name}: seconds for the oracle, {size} jobs", seconds, max)


if __name__ == "__main__":
    main()
