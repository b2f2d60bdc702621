"""Three rules that are optimal on one machine."""

from collections.abc import Sequence
from fractions import Fraction

from ...problems.core.solution import INFEASIBLE, Solution
from ...problems.machines.instance import MachineInstance
from ...runtime.limits import check_time


def tails(jobs: MachineInstance) -> Sequence[int]:
    """Delivery times, or their like for lateness: an earlier due date is a longer tail."""
    if "d" not in jobs.definition.objective.formula:
        return jobs.q
    latest = max(jobs.d, default=0)
    return [latest - due for due in jobs.d]


def smith(jobs: MachineInstance) -> Solution:
    """By rising p/w. It is optimal for 1||Σ wⱼCⱼ, in time O(n log n) (Smith 1956)."""

    def length_per_weight(job: int) -> tuple[bool, Fraction]:
        return jobs.w[job] == 0, Fraction(jobs.p[job], jobs.w[job] or 1)

    return Solution(sorted(range(jobs.size), key=length_per_weight))


def jackson(jobs: MachineInstance) -> Solution:
    """By rising due date. It is optimal for 1||Lmax, in time O(n log n) (Jackson 1955)."""
    return Solution(sorted(range(jobs.size), key=tails(jobs).__getitem__, reverse=True))


def lawler(jobs: MachineInstance) -> Solution:
    """From the end: of the jobs that may be last, the one that costs least there.

    It is optimal for 1|prec|f_max where no job's cost falls with time, and a missed deadline is an
    infinite cost. The time is O(n²) (Lawler 1973).
    """
    successors = [0] * jobs.size
    for before in jobs.after:
        for job in before:
            successors[job] += 1
    free = {job for job in range(jobs.size) if not successors[job]}
    end, backwards = sum(jobs.p), []
    while free:
        check_time()
        in_time = [(jobs.penalty(job, end), job) for job in free if end <= jobs.latest[job]]
        if not in_time:
            return INFEASIBLE
        _, last = min(in_time)
        backwards.append(last)
        free.remove(last)
        end -= jobs.p[last]
        for job in jobs.after[last]:
            successors[job] -= 1
            if not successors[job]:
                free.add(job)
    return Solution(backwards[::-1])
