"""Huo, Leung and Zhao (2005), section 4.1: the forward heuristics LPT-F and LDL-F."""

from collections.abc import Callable

from ...problems import Deadlines, Solution
from ...problems.budget import check_time
from .huo_backward import non_dominated
from .tight import Jobs, solved_by

# Step (c): chooses among the jobs, up to the first tardy one, that could end when it does.
Choice = Callable[[Jobs, list[int]], int]
# Takes jobs out of the grown tardy set, given the first tardy job. Gives the set and the schedule.
Revision = Callable[[Jobs, set[int], int], tuple[set[int], list[int]]]


def forward(jobs: Jobs, choose: Choice, revise: Revision) -> list[int]:
    """The loop that the forward and the hybrid heuristics share."""
    tardy_set: set[int] = set()
    schedule, seen = list(jobs.everyone), set()
    while found := jobs.first_tardy(schedule, tardy_set):
        check_time()
        position, time = found
        able = [
            j for j in schedule[: position + 1] if jobs.deadline[j] >= time and j not in tardy_set
        ]
        grown = tardy_set | {choose(jobs, able)}
        tardy_set, schedule = revise(jobs, grown, schedule[position])
        # The paper does not show that the loop ends. It does, if no revision is made twice.
        if frozenset(tardy_set) in seen:
            tardy_set, schedule = grown, jobs.tight_schedule(jobs.everyone, grown)
        seen.add(frozenset(tardy_set))
    return schedule


def _drop_on_time(jobs: Jobs, tardy_set: set[int], first: int) -> tuple[set[int], list[int]]:
    """Steps (e) and (f)."""
    schedule = jobs.tight_schedule(jobs.everyone, tardy_set)
    return {j for j, end in jobs.ends(schedule) if j in tardy_set and end > jobs.d[j]}, schedule


def _longest(jobs: Jobs, able: list[int]) -> int:
    return max(non_dominated(jobs, able), key=lambda job: (jobs.p[job], jobs.deadline[job]))


def _last_deadline(jobs: Jobs, able: list[int]) -> int:
    return max(non_dominated(jobs, able), key=lambda job: (jobs.deadline[job], jobs.p[job]))


def lpt_f(instance: Deadlines) -> Solution:
    return solved_by(instance, lambda jobs: forward(jobs, _longest, _drop_on_time))


def ldl_f(instance: Deadlines) -> Solution:
    return solved_by(instance, lambda jobs: forward(jobs, _last_deadline, _drop_on_time))
