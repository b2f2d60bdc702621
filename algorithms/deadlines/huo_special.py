"""Huo, Leung and Zhao (2005), section 3: exact algorithms for three special cases."""

from collections.abc import Sequence

from ...problems import Deadlines, Solution
from ...problems.huo_cases import case_3_split, due_date_order
from ...runtime.limits import check_time
from .tight import Jobs, solved_by


def _case_1_tardy_set(jobs: Jobs, members: range) -> set[int]:
    tardy_set: set[int] = set()
    schedule = list(members)
    while found := jobs.first_tardy(schedule, tardy_set):
        check_time()
        tardy_set.add(schedule[found[0]])
        schedule = jobs.tight_schedule(members, tardy_set)
    return tardy_set


def _case_1(jobs: Jobs) -> list[int]:
    return jobs.tight_schedule(jobs.everyone, _case_1_tardy_set(jobs, jobs.everyone))


def _longest_able(jobs: Jobs, candidates: Sequence[int], time: int) -> int | None:
    """The longest job whose deadline allows it to end at this time; on a tie, the first due."""
    able = [job for job in candidates if jobs.deadline[job] >= time]
    return min(able, key=lambda job: (-jobs.p[job], jobs.d[job]), default=None)


def _case_2(jobs: Jobs) -> list[int]:
    unscheduled, backwards = list(jobs.everyone), []
    time = jobs.length(unscheduled)
    while unscheduled:
        check_time()
        job = (
            unscheduled[-1]
            if jobs.d[unscheduled[-1]] >= time
            else _longest_able(jobs, unscheduled, time)
        )
        assert job is not None, "the instance is feasible"
        unscheduled.remove(job)
        backwards.append(job)
        time -= jobs.p[job]
    return backwards[::-1]


def _case_3_choice(jobs: Jobs, m: int, schedule: list[int], tardy_set: set[int]) -> int:
    """Step 5(c), for a schedule that ends at t₀. If x₁ or x₂ is missing, the other is taken."""
    t0 = jobs.length(schedule)
    first_part = [job for job in schedule if job < m and job not in tardy_set]
    x1 = max(first_part, key=lambda job: (jobs.p[job], job), default=None)
    x2 = _longest_able(jobs, [job for job in schedule if job >= m], t0)
    if x1 is None or jobs.deadline[x1] < t0:
        assert x2 is not None, "the instance is feasible"
        return x2
    if x2 is None or jobs.p[x1] >= jobs.p[x2]:
        return x1
    for job, end in list(jobs.ends(schedule))[schedule.index(x1) + 1 :]:
        if job >= m and jobs.p[job] > jobs.p[x1]:  # this is u, which is not "between"
            break
        if job >= m and end > jobs.d[job]:
            return x1
    return x2


def _case_3(jobs: Jobs, m: int) -> list[int]:
    tardy_set = _case_1_tardy_set(jobs, range(m))
    schedule, settled = jobs.tight_schedule(jobs.everyone, tardy_set), list[int]()
    while True:
        check_time()
        tardy = [
            position
            for position, (job, end) in enumerate(jobs.ends(schedule))
            if end > jobs.d[job] and job not in tardy_set
        ]
        if not tardy:
            return schedule + settled
        head = schedule[: tardy[-1] + 1]
        x = _case_3_choice(jobs, m, head, tardy_set)
        tardy_set.add(x)
        settled = [x, *schedule[len(head) :], *settled]
        schedule = jobs.tight_schedule((job for job in head if job != x), tardy_set)


def algorithm_1(instance: Deadlines) -> Solution:
    """Exact for equal weights when due dates, deadlines and lengths rise together (Case 1).

    Time: O(n² log n). Source: Huo, Leung and Zhao (2005), Algorithm 1 and Theorem 3.
    """
    return solved_by(instance, _case_1)


def algorithm_2(instance: Deadlines) -> Solution:
    """Exact for equal weights when a longer job never has more slack (Case 2).

    Time: O(n²). Source: Huo, Leung and Zhao (2005), Algorithm 2 and Theorem 4.
    """
    return solved_by(instance, _case_2)


def algorithm_3(instance: Deadlines) -> Solution:
    """Exact for equal weights when jobs of Case 1 are followed by jobs of Case 2 (Case 3).

    Time: O(n² log n). Source: Huo, Leung and Zhao (2005), Algorithm 3 and Theorem 5.
    """
    m = case_3_split(instance)
    assert m is not None, "the precondition is checked before a method runs"
    return solved_by(instance, lambda jobs: _case_3(jobs, m), due_date_order(instance))
