"""Huo, Leung and Zhao (2005), section 4.1: the backward heuristics LPT-B, LS-P and LS-D."""

from collections.abc import Callable, Iterable

from ...problems import Deadlines, Solution
from ...runtime.limits import check_time
from ..orders import early_first
from ..tardy_jobs.moore_hodgson import most_on_time
from .tight import Jobs, solved_by

# Step 3(a): chooses among the candidates, given all unscheduled jobs.
Rule = Callable[[Jobs, list[int], list[int]], int]


def non_dominated(jobs: Jobs, candidates: Iterable[int]) -> list[int]:
    """A job dominates another if it is no shorter and has no more slack, and differs in one."""
    kept: list[int] = []
    last: tuple[int, int] | None = None
    for length, slack, job in sorted((-jobs.p[j], jobs.d[j] - jobs.p[j], j) for j in candidates):
        if last is None or slack < last[1] or (length, slack) == last:
            kept.append(job)
            last = length, slack
    return kept


def scores(jobs: Jobs, candidates: list[int], unscheduled: list[int]) -> dict[int, int]:
    """The fall in the number of tardy jobs, in due-date order, if a candidate moved to the end."""
    tardiness = {job: end - jobs.d[job] for job, end in jobs.ends(unscheduled) if end > jobs.d[job]}
    return {
        i: sum(j > i and late <= jobs.p[i] for j, late in tardiness.items()) - (i not in tardiness)
        for i in candidates
    }


def backward(jobs: Jobs, rule: Rule) -> list[int]:
    """The backward-scheduling heuristic, with `rule` as its step 3(a)."""
    unscheduled, backwards = list(jobs.everyone), list[int]()
    time = jobs.length(unscheduled)
    while unscheduled:
        check_time()
        job = unscheduled[-1]
        if jobs.d[job] < time:
            able = [job for job in unscheduled if jobs.deadline[job] >= time]
            if len(able) == len(unscheduled):
                break
            job = rule(jobs, non_dominated(jobs, able), unscheduled)
        unscheduled.remove(job)
        backwards.append(job)
        time -= jobs.p[job]
    return early_first(most_on_time(unscheduled, jobs.p, jobs.d), unscheduled) + backwards[::-1]


def _longest(jobs: Jobs, candidates: list[int], unscheduled: list[int]) -> int:
    return max(candidates, key=lambda job: (jobs.p[job], -jobs.d[job]))


def _best_score_then_longest(jobs: Jobs, candidates: list[int], unscheduled: list[int]) -> int:
    score = scores(jobs, candidates, unscheduled)
    return max(candidates, key=lambda job: (score[job], jobs.p[job]))


def _best_score_then_first_due(jobs: Jobs, candidates: list[int], unscheduled: list[int]) -> int:
    score = scores(jobs, candidates, unscheduled)
    return max(candidates, key=lambda job: (score[job], -jobs.d[job]))


def lpt_b(instance: Deadlines) -> Solution:
    """LPT-B: schedule from the end, and make the longest job tardy when one must be.

    It meets all deadlines if that is possible, and has no guarantee on the number of tardy jobs.
    Time: O(n² log n). Source: Huo, Leung and Zhao (2005), section 4.1.
    """
    return solved_by(instance, lambda jobs: backward(jobs, _longest))


def ls_p(instance: Deadlines) -> Solution:
    """LS-P: schedule from the end, and make tardy the job of best score; on a tie, the longest.

    It meets all deadlines if that is possible, and has no guarantee on the number of tardy jobs.
    Time: O(n³). Source: Huo, Leung and Zhao (2005), section 4.1.
    """
    return solved_by(instance, lambda jobs: backward(jobs, _best_score_then_longest))


def ls_d(instance: Deadlines) -> Solution:
    """LS-D: schedule from the end, and make tardy the job of best score; on a tie, the first due.

    It meets all deadlines if that is possible, and has no guarantee on the number of tardy jobs.
    Time: O(n³). Source: Huo, Leung and Zhao (2005), section 4.1.
    """
    return solved_by(instance, lambda jobs: backward(jobs, _best_score_then_first_due))
