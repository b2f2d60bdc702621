"""`exact` and `fptas` for tardy jobs. The proofs are in docs/proofs.md."""

from fractions import Fraction

from ...problems import Solution, TardyJobs
from ..on_time.nested_knapsack import NestedKnapsack
from ..on_time.reduction import Reduction
from ..orders import by_due_date

LEAST_JOBS_FOR_ARRAYS = 100_000  # fewer do not repay loading NumPy


def _reduced_by_arrays(instance: TardyJobs) -> Reduction:
    """Its lists hold new integers, in the order of use, which spares later passes cache misses."""
    import numpy as np

    from ...problems.core.arrays import integer_type

    p, w, d = (
        np.array(column, integer_type(max(max(column), -min(column))))
        for column in (instance.p, instance.w, instance.d)
    )
    order = d.argsort(kind="stable")
    jobs = order[(p <= d)[order]]
    columns = jobs.tolist(), p[jobs].tolist(), w[jobs].tolist(), d[jobs].tolist()
    return Reduction(instance, order.tolist(), NestedKnapsack(*columns), [])


def _reduced(instance: TardyJobs) -> Reduction:
    if instance.size >= LEAST_JOBS_FOR_ARRAYS:
        return _reduced_by_arrays(instance)
    p, w, d = instance.p, instance.w, instance.d
    order = by_due_date(d)
    jobs = [job for job in order if p[job] <= d[job]]
    columns = [p[j] for j in jobs], [w[j] for j in jobs], [d[j] for j in jobs]
    return Reduction(instance, order, NestedKnapsack(jobs, *columns), [])


def exact(instance: TardyJobs) -> Solution:
    """A sequence with the least weight of tardy jobs, and that weight.

    The time is O(n log n · min(d_max, Σw)). This is the recursion of Lawler and Moore (1969), on
    the jobs that a Lagrangian bound leaves open. On its way it offers ever better sequences and
    bounds, which a run that is stopped keeps.
    """
    return _reduced(instance).exact()


def fptas(instance: TardyJobs, eps: Fraction) -> Solution:
    """A sequence whose tardy weight is at most 1 + `eps` times the least, and a lower bound.

    The time is O(n² log n · (1/ε + log Σw)). It rounds the weights for `exact`, as Gens and
    Levner (1981) do for the recursion of Lawler and Moore.
    """
    return _reduced(instance).fptas(eps)
