"""1|rⱼ,qⱼ|Cmax: each job has a head r before it can start, and a tail q after it has ended."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from ...problems.core.solution import Solution
from ...problems.machines.instance import MachineInstance
from ...runtime.limits import check_budget, check_time, offer
from .rules import tails


class _Schedule(NamedTuple):
    makespan: int
    order: list[int]
    # The job that holds up a block of jobs with longer tails, which sets the makespan.
    interfering: int | None
    block: list[int]


def _longest_tail_first(r: Sequence[int], p: Sequence[int], q: Sequence[int]) -> _Schedule:
    waiting = sorted(range(len(p)), key=r.__getitem__, reverse=True)
    ready: list[tuple[int, int]] = []
    order: list[int] = []
    time = makespan = busy_from = 0
    critical = order[:]
    while waiting or ready:
        if not ready and r[waiting[-1]] >= time:
            time, busy_from = r[waiting[-1]], len(order)
        while waiting and r[waiting[-1]] <= time:
            heapq.heappush(ready, (-q[waiting[-1]], waiting.pop()))
        order.append(job := heapq.heappop(ready)[1])
        time += p[job]
        if time + q[job] >= makespan:
            makespan, critical = time + q[job], [busy_from, len(order)]
    path = order[slice(*critical)] if critical else []
    for k in reversed(range(len(path))):
        if q[path[k]] < q[path[-1]]:
            return _Schedule(makespan, order, path[k], path[k + 1 :])
    return _Schedule(makespan, order, None, path)


def _preemptive_bound(r: Sequence[int], p: Sequence[int], q: Sequence[int]) -> int:
    """The optimum if jobs could be interrupted."""
    waiting = sorted(range(len(p)), key=r.__getitem__, reverse=True)
    ready: list[tuple[int, int]] = []  # minus the tail, and the work that is left
    time = bound = 0
    while waiting or ready:
        time = time if ready else max(time, r[waiting[-1]])
        while waiting and r[waiting[-1]] <= time:
            job = waiting.pop()
            heapq.heappush(ready, (-q[job], p[job]))
        tail, left = heapq.heappop(ready)
        worked = min(left, r[waiting[-1]] - time) if waiting else left
        time += worked
        if worked < left:
            heapq.heappush(ready, (tail, left - worked))
        else:
            bound = max(bound, time - tail)
    return bound


def schrage(jobs: MachineInstance) -> Solution:
    """Whenever the machine is free, start the released job with the longest tail.

    It is within twice the optimum, in time O(n log n) (Schrage 1971).
    """
    return Solution(_longest_tail_first(jobs.r, jobs.p, jobs.q).order)


def potts(jobs: MachineInstance) -> Solution:
    """The best of n runs of Schrage's rule, each of which delays the job that interfered before.

    It is within 3/2 of the optimum, in time O(n² log n) (Potts 1980).
    """
    heads, orders = list(jobs.r), []
    for _ in range(max(jobs.size, 1)):
        check_time()
        _, order, interfering, block = _longest_tail_first(heads, jobs.p, jobs.q)
        orders.append(order)
        if interfering is None:
            break
        heads[interfering] = heads[block[-1]]
    return Solution(min(orders, key=jobs.cost))


def carlier(jobs: MachineInstance) -> Solution:
    """Branch and bound: the interfering job goes before the whole block, or after it.

    It is exact, also for 1|rⱼ|Lmax. The time is exponential at worst, but seldom (Carlier 1982).
    """
    p, first_tails = jobs.p, tails(jobs)
    best = _longest_tail_first(jobs.r, p, first_tails)
    pending = [(_preemptive_bound(jobs.r, p, first_tails), list(jobs.r), list(first_tails))]
    offer(Solution(best.order))
    while pending:
        check_budget(16 * jobs.size * len(pending), "auto")
        bound, r, q = pending.pop()
        if bound >= best.makespan:
            continue
        found = _longest_tail_first(r, p, q)
        if found.makespan < best.makespan:
            best = found
            offer(Solution(best.order))
        if (job := found.interfering) is None:
            continue
        work, later, sooner = sum(p[k] for k in found.block), list(r), list(q)
        later[job] = max(r[job], min(r[k] for k in found.block) + work)
        sooner[job] = max(q[job], q[found.block[-1]] + work)
        branches = [(_preemptive_bound(x, p, y), x, y) for x, y in ((later, q), (r, sooner))]
        pending += sorted(branches, key=lambda branch: -branch[0])
    return Solution(best.order)
