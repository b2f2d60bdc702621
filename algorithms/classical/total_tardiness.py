"""1||Σ Tⱼ: Lawler's decomposition, and his scheme."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from ...problems.core.solution import Solution
from ...problems.core.units import Value
from ...problems.machines.instance import MachineInstance
from ...runtime.errors import UnsupportedError
from ...runtime.limits import check_budget

MAX_JOBS = 400  # the recursion is as deep as there are jobs
_BYTES_A_JOB = 16

Jobs = tuple[int, ...]


def _best_order(p: Sequence[int], d: Sequence[Value]) -> Jobs:
    if len(p) > MAX_JOBS:
        raise UnsupportedError(f"it takes at most {MAX_JOBS} jobs: use auto")
    known: dict[tuple[Jobs, int], tuple[Value, Jobs]] = {}

    def best(jobs: Jobs, start: int) -> tuple[Value, Jobs]:
        """`jobs` are in due-date order."""
        ends = accumulate((p[job] for job in jobs), initial=start)
        if all(end + p[job] <= d[job] for job, end in zip(jobs, ends, strict=False)):
            return 0, jobs
        if (jobs, start) not in known:
            check_budget(len(known) * (200 + _BYTES_A_JOB * len(p)), "auto")
            known[jobs, start] = min(splits(jobs, start))
        return known[jobs, start]

    def splits(jobs: Jobs, start: int) -> list[tuple[Value, Jobs]]:
        """The longest job follows all others that are due by some date, and precedes the rest."""
        longest = max(range(len(jobs)), key=lambda k: (p[jobs[k]], k))
        job, options = jobs[longest], []
        for cut in range(longest + 1, len(jobs) + 1):
            before, after = jobs[:longest] + jobs[longest + 1 : cut], jobs[cut:]
            end = start + sum(p[other] for other in jobs[:cut])
            if after and d[after[0]] <= end:
                continue  # that next job is due by then too, so a later cut serves
            (first, head), (second, tail) = best(before, start), best(after, end)
            options.append((first + max(0, end - d[job]) + second, (*head, job, *tail)))
        return options

    return best(tuple(sorted(range(len(p)), key=lambda job: (d[job], p[job]))), 0)[1]


def decomposition(jobs: MachineInstance) -> Solution:
    """The least total tardiness, by splitting the jobs at the longest one.

    It is exact, in time O(n⁴ Σp) (Lawler 1977).
    """
    return Solution(list(_best_order(jobs.p, jobs.d)))


def fptas(jobs: MachineInstance, eps: Fraction) -> Solution:
    """The decomposition, on lengths rounded down to multiples of 2ε·Tmax / (n(n + 1)).

    The least Tmax is at most the optimum, so the result is within 1 + ε of it. The time is
    O(n⁷/ε) (Lawler 1982).
    """
    order = sorted(range(jobs.size), key=jobs.d.__getitem__)
    worst = max((end - jobs.d[job] for job, end in jobs.completions(order)), default=0)
    if worst <= 0:
        return Solution(order)
    unit = max(Fraction(1), 2 * eps * worst / (jobs.size * (jobs.size + 1)))
    lengths = [int(length // unit) for length in jobs.p]
    return Solution(list(_best_order(lengths, [Fraction(due) / unit for due in jobs.d])))
