"""`exact` and `fptas` for the knapsack: its items are jobs with one due date, the capacity."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ...problems import FamilySetup, Knapsack, Solution
from ...runtime.limits import relaying
from ..family_setup import tuned


def _as_jobs(items: Knapsack, method: Callable[[FamilySetup], Solution]) -> Solution:
    jobs = FamilySetup(
        p=items.sizes,
        w=items.values,
        family=[0] * items.size,
        setup=[0],
        family_d=[items.capacity],
        objective="weighted-early",
    )

    def on_time(solution: Solution) -> Solution:
        if solution.answer is None:
            return solution
        ends = jobs.completions(solution.answer)
        return replace(solution, answer=sorted(job for job, end in ends if end <= items.capacity))

    with relaying(on_time):
        return on_time(method(jobs))


def exact(items: Knapsack) -> Solution:
    """Exact: the most valuable items, by `exact` for jobs with one due date.

    Time: O(n log n · min(capacity, Σ value)). Source: our own; see docs/proofs.md.
    """
    return _as_jobs(items, tuned.exact)


def fptas(items: Knapsack, eps: Fraction) -> Solution:
    """At least 1 − ε of the optimum, by `fptas` for jobs with one due date.

    Time: O(n² log n · (1/ε + log Σ value)). Source: our own; see docs/proofs.md.
    """
    return _as_jobs(items, lambda jobs: tuned.fptas(jobs, eps))
