"""Kianfar, Moslehi and Nookabadi, section 2: the heuristic MWR, which builds from the end."""

from collections.abc import Callable
from fractions import Fraction

from ...problems import Solution, TardyLost
from ...problems.budget import check_time
from .normal_form import in_normal_form

# Step 3: the next job of the main sequence, from the unscheduled jobs and those that close the gap.
NextJob = Callable[[list[int], list[int]], int | None]


def first_job(unscheduled: list[int], closing: list[int]) -> int | None:
    """As printed: a long job that closes the gap ends the search, whatever it weighs. KM1."""
    return unscheduled[0]


def first_short_job(unscheduled: list[int], closing: list[int]) -> int | None:
    """Repaired: a job that closes the gap is only a candidate, and shorter jobs go on."""
    candidates = set(closing)
    return next((job for job in unscheduled if job not in candidates), None)


def minimum_weight_ratio(instance: TardyLost, next_job: NextJob = first_short_job) -> list[int]:
    """The best of the main sequence G and of its tails closed by one light job."""
    p, w = instance.p, instance.w
    unscheduled = sorted(range(instance.size), key=lambda job: (Fraction(w[job], p[job]), p[job]))
    tail: list[int] = []  # the last job first
    end, tail_cost = sum(p), 0
    best: tuple[int, list[int]] | None = None
    while end > instance.d1:
        check_time()
        closing = [job for job in unscheduled if p[job] >= end - instance.d1]
        if closing:  # steps 2 and 4
            lightest = min(closing, key=w.__getitem__)
            cost = tail_cost + instance.penalty(lightest, end)
            if best is None or cost < best[0]:
                best = cost, [*tail, lightest]
        job = next_job(unscheduled, closing)
        if job is None:
            break
        unscheduled.remove(job)
        tail.append(job)
        tail_cost += instance.penalty(job, end)
        end -= p[job]
    if best is not None and (end > instance.d1 or best[0] < tail_cost):  # step 7
        tail = best[1]
    return [*sorted(set(range(instance.size)) - set(tail)), *reversed(tail)]


def mwr(instance: TardyLost) -> Solution:
    """No guarantee is claimed: a factor of 2 is observed, but unproved. O(n²)."""
    return in_normal_form(instance, lambda core: Solution(minimum_weight_ratio(core)))


def mwr_printed(instance: TardyLost) -> Solution:
    return in_normal_form(instance, lambda core: Solution(minimum_weight_ratio(core, first_job)))
