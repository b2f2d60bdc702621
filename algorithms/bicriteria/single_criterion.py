"""Huo, Leung and Zhao (2005), section 1: the rules that minimise one criterion alone."""

from ...problems import Bicriteria
from ...runtime.limits import check_time
from ..orders import by_due_date, early_first
from ..tardy_jobs.moore_hodgson import most_on_time


def lawler_min_max(instance: Bicriteria) -> list[int]:
    """The least largest penalty: last goes the job that suffers least. O(n²). Lawler (1973)."""
    unscheduled, backwards, time = list(range(instance.size)), [], sum(instance.p)
    while unscheduled:
        check_time()
        _, job = min((instance.penalty(job, time), job) for job in unscheduled)
        unscheduled.remove(job)
        backwards.append(job)
        time -= instance.p[job]
    return backwards[::-1]


def least_tardiness(instance: Bicriteria) -> list[int]:
    """A schedule that attains T* (by the due-date rule), or T_w* in the weighted variants."""
    return lawler_min_max(instance) if instance.weighted else by_due_date(instance.d)


def fewest_tardy(instance: Bicriteria) -> list[int]:
    """A schedule that attains k*."""
    order = by_due_date(instance.d)
    return early_first(most_on_time(order, instance.p, instance.d), order)
