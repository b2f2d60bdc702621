"""The largest and hardest instances, through `solve` with a time limit, as a user runs them.

    python benchmarks/hard_instances.py [WORD ...]

Words pick the rows whose description holds them. The Jooken rows need SCHEDCHECK_DATA. Each
instance's own result goes to the standard error.
"""

import sys
from functools import partial

import workloads
from measuring import print_table, spread

from schedcheck.verify import solve


def _gap(value, bound):
    return abs(value - bound) / max(value, bound, 1)


def _solved(instance, seconds, label):
    result = solve(instance, time_limit=seconds)
    print(
        f"{label}: {result.status} {result.value}, bound {result.bound}, "
        f"by {' and '.join(result.proof) or result.method}, {result.seconds:.2f} s",
        file=sys.stderr,
    )
    return result


def _cells(seconds, outcomes):
    """`outcomes` holds (seconds, gap, whether the proof rests on one solver) for each instance."""
    times, gaps, lone = zip(*outcomes, strict=True)
    return (
        f"{seconds} s",
        f"{gaps.count(0)} of {len(gaps)}" + f", {sum(lone)} by one solver alone" * any(lone),
        spread(times),
        f"{100 * max(gaps):.2g}%" if any(gaps) else "",
    )


def seeded(workload, size, seconds, seeds=workloads.SEEDS, variants=({},)):
    outcomes = []
    for options in variants:
        for seed in seeds:
            result = _solved(workload(size, seed=seed, **options), seconds, f"{seed} {options}")
            lone = result.status == "optimal" and bool(result.lone_solver)
            outcomes.append((result.seconds, _gap(result.value, result.bound), lone))
    return _cells(seconds, outcomes)


def deadlines(size, correlated, hard_end):
    variants = [
        {"low": low, "high": high, "correlated": correlated}
        for low, high in workloads.DUE_DATE_RANGES
        if (low == 0.1) == hard_end
    ]
    return seeded(workloads.deadlines, size, 20, variants=variants)


def jooken(as_jobs):
    """The gap is that of the profit, also where the instance is given as tardy jobs."""
    outcomes = []
    for name, optimum in workloads.jooken_optima().items():
        instance = workloads.jooken(name, as_jobs)
        result = _solved(instance, 10, name)
        profit, bound = (
            sum(instance.w) - x if as_jobs else x for x in (result.value, result.bound)
        )
        assert profit <= optimum <= bound, f"{name} has the published optimum {optimum}"
        outcomes.append((result.seconds, _gap(profit, bound), False))
    return _cells(10, outcomes)


ROWS = {
    "`tardy-jobs`, 500,000 jobs": partial(
        seeded, workloads.tardy_jobs, 500_000, 15, range(1000, 1020)
    ),
    "`deadlines`, 10,000 jobs, u = 0.1": partial(deadlines, 10_000, False, True),
    "`deadlines`, 10,000 jobs, u > 0.1": partial(deadlines, 10_000, False, False),
    "`deadlines`, 1,000 jobs, w = p + 20, u = 0.1": partial(deadlines, 1000, True, True),
    "`deadlines`, 1,000 jobs, w = p + 20, u > 0.1": partial(deadlines, 1000, True, False),
    "`tardy-lost`, 500 jobs": partial(seeded, workloads.tardy_lost, 500, 10),
    "`tardy-lost`, 100 jobs, w = p": partial(
        seeded, workloads.tardy_lost, 100, 10, variants=[{"proportional": True}]
    ),
    "Jooken's knapsacks, as `knapsack`": partial(jooken, False),
    "Jooken's knapsacks, as `tardy-jobs`": partial(jooken, True),
}

if __name__ == "__main__":
    print_table(["Work", "Limit", "Proved", "Time", "Widest gap"], ROWS)
