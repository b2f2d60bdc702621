"""Huo, Leung and Zhao (2005), section 4.1: the forward heuristics LPT-F and LDL-F."""

from collections.abc import Callable

from ...problems import Deadlines, Solution
from ...runtime.limits import check_time
from .huo_backward import non_dominated
from .tight import Jobs, solved_by

# Step (c): the job that joins the tardy set. It gets the on-time jobs before the first tardy
# one, that job itself, and the time t at which it ends.
Choice = Callable[[Jobs, list[int], int], int]
# Removes jobs from the tardy set after step (d). It gets that set and the first tardy job, and
# returns the new set and its tight schedule.
Revision = Callable[[Jobs, set[int], int], tuple[set[int], list[int]]]


def forward(jobs: Jobs, choose: Choice, revise: Revision) -> list[int]:
    """The loop that the forward and the hybrid heuristics share."""
    tardy_set: set[int] = set()
    schedule, seen = list(jobs.everyone), set()
    while found := jobs.first_tardy(schedule, tardy_set):
        check_time()
        position, time = found
        head = [job for job in schedule[: position + 1] if job not in tardy_set]
        grown = tardy_set | {choose(jobs, head, time)}
        tardy_set, schedule = revise(jobs, grown, schedule[position])
        # The paper does not show that the loop ends. To make sure that it does, we skip a
        # revision that would bring back an earlier tardy set.
        if frozenset(tardy_set) in seen:
            tardy_set, schedule = grown, jobs.tight_schedule(jobs.everyone, grown)
        seen.add(frozenset(tardy_set))
    return schedule


def _drop_on_time(jobs: Jobs, tardy_set: set[int], first: int) -> tuple[set[int], list[int]]:
    """Steps (e) and (f)."""
    schedule = jobs.tight_schedule(jobs.everyone, tardy_set)
    return {j for j, end in jobs.ends(schedule) if j in tardy_set and end > jobs.d[j]}, schedule


def candidates(jobs: Jobs, head: list[int], time: int) -> list[int]:
    """Step 3(c): the non-dominated jobs whose deadline is at least t.

    The paper does not say what to do if there is none. We then take any job with such a deadline.
    """
    able = [job for job in non_dominated(jobs, head) if jobs.deadline[job] >= time]
    return able or [job for job in head if jobs.deadline[job] >= time]


def _longest(jobs: Jobs, head: list[int], time: int) -> int:
    return max(candidates(jobs, head, time), key=lambda job: (jobs.p[job], jobs.deadline[job]))


def _last_deadline(jobs: Jobs, head: list[int], time: int) -> int:
    return max(candidates(jobs, head, time), key=lambda job: (jobs.deadline[job], jobs.p[job]))


def lpt_f(instance: Deadlines) -> Solution:
    """LPT-F: at the first tardy job, move the longest candidate into the tardy set.

    It meets all deadlines if that is possible, and has no guarantee on the number of tardy jobs.
    Time: O(n log n) a step, with no polynomial bound known on the number of steps. Source: Huo,
    Leung and Zhao (2005), section 4.1.
    """
    return solved_by(instance, lambda jobs: forward(jobs, _longest, _drop_on_time))


def ldl_f(instance: Deadlines) -> Solution:
    """LDL-F: at the first tardy job, move the candidate with the last deadline into the tardy set.

    It meets all deadlines if that is possible, and has no guarantee on the number of tardy jobs.
    Time: O(n log n) a step, with no polynomial bound known on the number of steps. Source: Huo,
    Leung and Zhao (2005), section 4.1.
    """
    return solved_by(instance, lambda jobs: forward(jobs, _last_deadline, _drop_on_time))
