"""How the tuned methods grow with the jobs and with the numbers.

    python benchmarks/scaling.py [WORD ...]

Words pick the rows whose description holds them.
"""

from fractions import Fraction
from functools import partial

import workloads
from compare import seeded
from measuring import EPS, print_table, timed

SECONDS = 20  # for each instance

# The problem, the method, its ε and the usual number of jobs. At ε = 1/10 the bound alone often
# ends a scheme, so each also runs with an ε that makes it round and search.
RUNS = [
    ("tardy-jobs", "exact", None, 20_000),
    ("tardy-jobs", "fptas", EPS, 1000),
    ("tardy-jobs", "fptas", Fraction(1, 10**5), 1000),
    ("family-setup", "exact", None, 2000),
    ("family-setup", "fptas", EPS, 1000),
    ("family-setup", "fptas", Fraction(1, 10**5), 1000),
    ("batch-delivery", "exact", None, 50),
    ("batch-delivery", "fptas", EPS, 50),
    ("batch-delivery", "fptas", Fraction(1, 100), 50),
    ("tardy-lost", "exact", None, 50),
    ("tardy-lost", "fptas", EPS, 50),
    ("tardy-lost", "fptas", Fraction(1, 100), 50),
    ("deadlines", "exact", None, 100),
    ("deadlines", "auto", None, 1000),
]


def growth(problem, method, eps, size):
    workload = getattr(workloads, problem.replace("-", "_"))

    def measured(jobs, top=10**9 if eps else 100):
        return timed(method, seeded(workload, jobs, top=top), SECONDS, eps)

    small, large = measured(size), measured(10 * size)
    return (
        f"{size:,}",
        str(small),
        str(large),
        f"{'≥ ' * (not large.finished)}{large.seconds / small.seconds:,.0f}×",
        str(measured(size, 10**18)) if eps else "",
    )


ROWS = {
    f"`{problem}`, `{method}`" + f", ε = {eps}" * bool(eps): partial(
        growth, problem, method, eps, size
    )
    for problem, method, eps, size in RUNS
}

if __name__ == "__main__":
    print_table(
        ["Work", "Jobs", "At that size", "At ten times", "Growth", "With numbers to 10¹⁸"], ROWS
    )
