"""Huo, Leung and Zhao (2005), section 3.1: jobs in due-date order, and tight schedules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...problems import Deadlines, Solution
from ...problems.core.solution import INFEASIBLE


class Jobs(NamedTuple):
    """A feasible instance, numbered by due date as the paper's are."""

    p: Sequence[int]
    d: Sequence[int]
    deadline: Sequence[int]

    @property
    def everyone(self) -> range:
        return range(len(self.p))

    def ends(self, schedule: Sequence[int]) -> Iterator[tuple[int, int]]:
        return zip(schedule, accumulate(map(self.p.__getitem__, schedule)), strict=True)

    def length(self, jobs: Iterable[int]) -> int:
        return sum(map(self.p.__getitem__, jobs))

    def first_tardy(self, schedule: Sequence[int], excused: set[int]) -> tuple[int, int] | None:
        """The position and the end of the first tardy job outside the tardy set."""
        for position, (job, end) in enumerate(self.ends(schedule)):
            if end > self.d[job] and job not in excused:
                return position, end
        return None

    def tight_schedule(self, jobs: Iterable[int], tardy_set: set[int]) -> list[int]:
        """From the end: a job of the tardy set wherever its deadline allows, else by due date."""
        others = sorted(jobs)
        time, backwards = self.length(others), []
        tardy = sorted((job for job in others if job in tardy_set), key=self.deadline.__getitem__)
        others = [job for job in others if job not in tardy_set]
        while tardy or others:
            fits = tardy and self.deadline[tardy[-1]] >= time
            backwards.append(tardy.pop() if fits or not others else others.pop())
            time -= self.p[backwards[-1]]
        return backwards[::-1]


def solved_by(
    instance: Deadlines, procedure: Callable[[Jobs], Sequence[int]], order: Sequence[int] = ()
) -> Solution:
    """Runs a procedure of the paper, which may assume that the deadlines can be met.

    Unless an order is given, equal due dates go shortest first, as in the paper's Algorithm 1.
    """
    if instance.value_or_none(instance.plain_answer()) is None:
        return INFEASIBLE
    p, due, latest = instance.p, instance.binding_due_dates, instance.latest
    order = order or sorted(range(instance.size), key=lambda job: (due[job], p[job], latest[job]))
    jobs = Jobs(*([column[job] for job in order] for column in (p, due, latest)))
    return Solution([order[job] for job in procedure(jobs)])
