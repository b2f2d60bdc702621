"""The instances that the benchmarks measure: seeded ones, and published ones."""

import csv
import os
from itertools import combinations
from pathlib import Path
from random import Random

from schedcheck.problems import (
    BatchDelivery,
    Deadlines,
    FamilySetup,
    Knapsack,
    TardyJobs,
    TardyLost,
    load,
)

# Tune on seeds below 1000, so that the figures come from instances that the code has not met.
SEEDS = range(1000, 1005)
# Due dates lie between these shares of Σp, in Baptiste, Della Croce, Grosso and T'kindt (2010).
DUE_DATE_RANGES = list(combinations((0.1, 0.3, 0.5, 0.7, 0.9), 2))


def _jobs(rng, size, top):
    return ([rng.randint(1, top) for _ in range(size)] for _ in range(2))


def _due_dates(rng, total, count, low=0.1, high=0.5):
    return [rng.randint(int(low * total), int(high * total)) for _ in range(count)]


def tardy_jobs(size, top=100, seed=0, correlated=False):
    rng = Random(seed)
    p, w = _jobs(rng, size, top)
    w = [length + 20 for length in p] if correlated else w
    return TardyJobs(p=p, w=w, d=_due_dates(rng, sum(p), size))


def deadlines(size, top=100, seed=0, low=0.1, high=0.5, correlated=False):
    """Each deadline is uniform between the job's due date and 1.1·Σp; redrawn until feasible."""
    rng = Random(seed)
    while True:
        p, w = _jobs(rng, size, top)
        w = [length + 20 for length in p] if correlated else w
        d, last = _due_dates(rng, sum(p), size, low, high), 11 * sum(p) // 10
        instance = Deadlines(p=p, w=w, d=d, deadline=[rng.randint(due, last) for due in d])
        if instance.value_or_none(instance.plain_answer()) is not None:
            return instance


def family_setup(size, top=100, seed=0):
    """Twenty jobs a family, on average."""
    rng, count = Random(seed), max(1, size // 20)
    (p, w), setup = _jobs(rng, size, top), [rng.randint(1, top) for _ in range(count)]
    return FamilySetup(
        p=p,
        w=w,
        family=[rng.randrange(count) for _ in p],
        setup=setup,
        family_d=_due_dates(rng, sum(p) + sum(setup), count),
    )


def batch_delivery(size, top=100, seed=0):
    rng = Random(seed)
    (p, w), setup, price = _jobs(rng, size, top), rng.randint(1, top), rng.randint(1, top)
    d = _due_dates(rng, sum(p) + size // 5 * setup, size, 0.2, 1.0)
    return BatchDelivery(p=p, w=w, d=d, setup=setup, delivery_cost=price)


def tardy_lost(size, top=100, seed=0, proportional=False):
    p, w = _jobs(Random(seed), size, top)
    return TardyLost(p=p, w=p if proportional else w, d1=3 * sum(p) // 10, d2=6 * sum(p) // 10)


def _published(*parts):
    if "SCHEDCHECK_DATA" not in os.environ:
        raise SystemExit(f"this row needs {Path(*parts)} in the folder that SCHEDCHECK_DATA names")
    return Path(os.environ["SCHEDCHECK_DATA"], *parts)


def or_library():
    return load(_published("orlib-wt", "wt100.txt"))


def jooken_optima():
    """The published best profit of each of Jooken, Leyman and De Causmaecker's knapsacks."""
    with _published("jooken", "optima.csv").open() as rows:
        return {row["name"]: int(row["optimum"]) for row in csv.DictReader(rows)}


def jooken(name, as_jobs=False):
    _, *items, capacity = map(int, _published("jooken", f"{name}.in").read_text().split())
    values, sizes = items[1::3], items[2::3]
    if as_jobs:
        return TardyJobs(p=sizes, w=values, d=[capacity] * len(sizes))
    return Knapsack(sizes=sizes, values=values, capacity=capacity)
