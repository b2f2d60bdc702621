"""Huo, Leung and Zhao (2005), section 4.1: the hybrid heuristic and its Update."""

from collections.abc import Callable

from ...problems import Deadlines, Solution
from ...problems.core.errors import NoAnswerError
from .huo_forward import forward
from .tight import Jobs, solved_by

# The job that Update places at t when CS is empty, given the unscheduled jobs by due date.
WhenStuck = Callable[[list[int]], int]


def last_due_job(unscheduled: list[int]) -> int:
    """Repaired: place the last-due job although it is tardy. The main loop deals with it later."""
    return unscheduled[-1]


def no_way_on(unscheduled: list[int]) -> int:
    """As printed: Update has no step for an empty CS (erratum HLZ1)."""
    raise NoAnswerError("Update must choose a job from CS, which is empty")


def _among_several(jobs: Jobs, unscheduled: list[int], tardy_set: set[int], able: list[int]) -> int:
    """Update's y: the longest job of CS up to x, the first tardy job outside TS″.

    If there is no x, or no job of CS comes before it, we take the longest job of CS.
    """
    others = tardy_set.difference(able)
    schedule = jobs.tight_schedule(unscheduled, others)
    found = jobs.first_tardy(schedule, others)
    before_x = set(schedule[: found[0] + 1] if found else ())
    return max([job for job in able if job in before_x] or able, key=jobs.p.__getitem__)


def update(jobs: Jobs, tardy_set: set[int], last: int, when_stuck: WhenStuck) -> set[int]:
    """Update(TS, {1, …, i}): schedules backwards, and frees the jobs that come out on time."""
    unscheduled, kept = list(range(last + 1)), set(tardy_set)
    time = jobs.length(unscheduled)
    while unscheduled:
        job = unscheduled[-1]
        if jobs.d[job] >= time:
            kept.discard(job)
        else:
            able = [j for j in unscheduled if j in kept and jobs.deadline[j] >= time]
            if len(able) > 1:
                job = _among_several(jobs, unscheduled, kept, able)
            else:
                job = able[0] if able else when_stuck(unscheduled)
        unscheduled.remove(job)
        time -= jobs.p[job]
    return kept


def hybrid(instance: Deadlines, when_stuck: WhenStuck = last_due_job) -> Solution:
    """Hybrid: the forward heuristic, with Update after each step. Erratum HLZ1 is repaired.

    It meets all deadlines if that is possible, and has no guarantee on the number of tardy jobs.
    Time: O(n² log n) a step, with no polynomial bound known on the number of steps. Source: Huo,
    Leung and Zhao (2005), section 4.1.
    """

    def longest(jobs: Jobs, head: list[int], time: int) -> int:
        able = [job for job in head if jobs.deadline[job] >= time]
        return max(able, key=lambda job: (jobs.p[job], jobs.deadline[job]))

    def revise(jobs: Jobs, tardy_set: set[int], first: int) -> tuple[set[int], list[int]]:
        updated = update(jobs, tardy_set, first, when_stuck)
        return updated, jobs.tight_schedule(jobs.everyone, updated)

    return solved_by(instance, lambda jobs: forward(jobs, longest, revise))


def hybrid_printed(instance: Deadlines) -> Solution:
    """Hybrid as printed. It claims a feasible schedule, but can be stuck (erratum HLZ1).

    Time: that of `hybrid`. Source: Huo, Leung and Zhao (2005), section 4.1.
    """
    return hybrid(instance, no_way_on)
