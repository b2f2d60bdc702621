"""The makespan on identical machines."""

import heapq
from collections.abc import Sequence
from fractions import Fraction

from ...problems.core.solution import Solution
from ...problems.machines.instance import MachineInstance
from ...runtime.limits import check_budget


def _by_list(jobs: MachineInstance, order: Sequence[int]) -> Solution:
    """No machine stays idle while a job could start, and then it takes the first of the list."""
    rank = {job: position for position, job in enumerate(order)}
    missing = [len(before) for before in jobs.after]
    successors: list[list[int]] = [[] for _ in order]
    for job, before in enumerate(jobs.after):
        for other in before:
            successors[other].append(job)
    lanes: list[list[int]] = [[] for _ in range(jobs.m)]
    idle, ready = list(range(jobs.m)), list[int]()
    # A time, a job, and the machine that it then leaves; or −1 if it then becomes ready.
    events = sorted((jobs.r[job], job, -1) for job in order if not missing[job])
    while events:
        time = events[0][0]
        while events and events[0][0] == time:
            _, job, machine = heapq.heappop(events)
            if machine < 0:
                heapq.heappush(ready, rank[job])
                continue
            heapq.heappush(idle, machine)
            for other in successors[job]:
                missing[other] -= 1
                if not missing[other]:
                    heapq.heappush(events, (max(time, jobs.r[other]), other, -1))
        while idle and ready:
            job, machine = order[heapq.heappop(ready)], heapq.heappop(idle)
            lanes[machine].append(job)
            heapq.heappush(events, (time + jobs.p[job], job, machine))
    return Solution(lanes if jobs.definition.environment.parallel else lanes[0])


def list_scheduling(jobs: MachineInstance) -> Solution:
    """A free machine takes the first job that can start, in the order given.

    It is within 2 − 1/m of the optimum, in time O(n log n + arcs) (Graham 1966).
    """
    return _by_list(jobs, range(jobs.size))


def lpt(jobs: MachineInstance) -> Solution:
    """List scheduling with the longest job first.

    It is within 4/3 − 1/(3m) of the optimum, in time O(n log n) (Graham 1969).
    """
    return _by_list(jobs, sorted(range(jobs.size), key=jobs.p.__getitem__, reverse=True))


def sahni(jobs: MachineInstance, eps: Fraction) -> Solution:
    """Every load of the first of two machines, but only one in each interval of εΣp / 2n.

    The errors add up to ε times half the work, so it is within 1 + ε of the optimum. The time is
    O(n²/ε) (Sahni 1976).
    """
    work = sum(jobs.p)
    width = 1 + eps * work // (2 * max(jobs.size, 1))
    loads = {0: (0, 0)}  # by interval: a load, and its jobs as bits
    for job, length in enumerate(jobs.p):
        check_budget(len(loads) * (200 + jobs.size // 4), "a larger --eps")
        for load, chosen in list(loads.values()):
            loads.setdefault((load + length) // width, (load + length, chosen | 1 << job))
    _, first = min(loads.values(), key=lambda entry: max(entry[0], work - entry[0]))
    return Solution([[j for j in range(jobs.size) if first >> j & 1 == k] for k in (1, 0)])
