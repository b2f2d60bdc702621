"""Huo, Leung and Zhao (2005), section 4.1: the hybrid heuristic and its Update."""

from collections.abc import Callable

from ...problems import Deadlines, Solution
from ...problems.errors import NoAnswerError
from .huo_forward import forward
from .tight import Jobs, solved_by

# What Update returns when no job can be placed, given the tardy set that it started with.
WhenStuck = Callable[[set[int]], set[int]]


def keep_tardy_set(tardy_set: set[int]) -> set[int]:
    """Repaired: abandon this Update."""
    return tardy_set


def no_way_on(tardy_set: set[int]) -> set[int]:
    """As printed. HLZ1."""
    raise NoAnswerError("Update must choose a job from CS, which is empty")


def _among_several(jobs: Jobs, unscheduled: list[int], tardy_set: set[int], able: list[int]) -> int:
    """The longest job of CS up to x, the first tardy job outside TS″; if there is none, of CS."""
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
            if not able:
                return when_stuck(tardy_set)
            job = able[0] if len(able) == 1 else _among_several(jobs, unscheduled, kept, able)
        unscheduled.remove(job)
        time -= jobs.p[job]
    return kept


def hybrid(instance: Deadlines, when_stuck: WhenStuck = keep_tardy_set) -> Solution:
    def longest(jobs: Jobs, able: list[int]) -> int:
        return max(able, key=lambda job: (jobs.p[job], jobs.deadline[job]))

    def revise(jobs: Jobs, tardy_set: set[int], first: int) -> tuple[set[int], list[int]]:
        updated = update(jobs, tardy_set, first, when_stuck)
        return updated, jobs.tight_schedule(jobs.everyone, updated)

    return solved_by(instance, lambda jobs: forward(jobs, longest, revise))


def hybrid_printed(instance: Deadlines) -> Solution:
    return hybrid(instance, no_way_on)
