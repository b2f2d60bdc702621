"""Kianfar, Moslehi and Nookabadi, section 2: the heuristic MWR, which builds from the end."""

from fractions import Fraction

from ...problems import Solution, TardyLost
from ...runtime.limits import check_time
from .normal_form import in_normal_form


def minimum_weight_ratio(instance: TardyLost, stop_at_long_job: bool = False) -> list[int]:
    """MWR on an instance in normal form, in O(n log n) time.

    The gap is the time after d1 that is still unfilled. Jobs fill it from the end, by rising w/p.
    A job is long if it would fill the whole gap. At each gap, the jobs placed so far and the
    lightest long job make a candidate (steps 2 and 4), and the best candidate is returned.

    As printed, the scan stops at the first long job (erratum KM1). The repair skips that job.
    """
    p, w, jobs = instance.p, instance.w, range(instance.size)
    by_ratio = sorted(jobs, key=lambda job: (Fraction(w[job], p[job]), p[job]))
    short = sorted(jobs, key=p.__getitem__)
    scan = iter(by_ratio)
    tail: dict[int, None] = {}  # the jobs placed, the last of the schedule first
    gap, tail_cost = sum(p) - instance.d1, 0
    lightest: int | None = None  # of the long jobs; the gap only shrinks, so they stay long
    candidates: list[tuple[int, int, int]] = []  # the cost, the jobs placed, and the long job
    while gap > 0:
        check_time()
        while short and p[short[-1]] >= gap:
            long = short.pop()
            if long not in tail and (lightest is None or w[long] < w[lightest]):
                lightest = long
        end = instance.d1 + gap
        if lightest is not None:
            candidates.append((tail_cost + instance.penalty(lightest, end), len(tail), lightest))
        job = next((job for job in scan if stop_at_long_job or p[job] < gap), None)  # step 3
        if job is None or p[job] >= gap:
            break
        tail[job] = None
        tail_cost += instance.penalty(job, end)
        gap -= p[job]
    if not candidates:  # every job is early
        return list(jobs)
    # Step 7. The paper's sequence G ends with a long job, so it is no better than a candidate.
    _, placed, closing = min(candidates)
    late = [*list(tail)[:placed], closing]
    return [*sorted(set(jobs) - set(late)), *reversed(late)]


def mwr(instance: TardyLost) -> Solution:
    """MWR, repaired: within a factor of 2, which is tight.

    Time: O(n log n). Source: Kianfar, Moslehi and Nookabadi, section 2, with erratum KM1 repaired.
    The proof of the factor is in docs/proofs.md.
    """
    return in_normal_form(instance, lambda core: Solution(minimum_weight_ratio(core)))


def mwr_printed(instance: TardyLost) -> Solution:
    """MWR as printed. It claims a factor of 2, but its ratio is unbounded (erratum KM1).

    Time: O(n log n). Source: Kianfar, Moslehi and Nookabadi, section 2 and Theorem 1.
    """
    return in_normal_form(
        instance, lambda core: Solution(minimum_weight_ratio(core, stop_at_long_job=True))
    )
