"""Right algorithms, bounds and lemmas, written with all that a proof must be able to follow."""

import bisect
import heapq
import math
from collections import Counter, defaultdict
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


def by_due_date(d):
    return sorted(range(len(d)), key=d.__getitem__)


# ---- 1||ΣU and 1||ΣwU
def with_a_heap(p, d):
    heap, time = [], 0
    for due, length in sorted(zip(d, p, strict=True)):
        heapq.heappush(heap, -length)
        time += length
        if time > due:
            time -= abs(heapq.heappop(heap))
        print(f"at {time:d}:", heap)
    return len(p) - len(heap)


def with_bisect(p, d):
    kept = []
    for job in by_due_date(d):
        bisect.insort(kept, int(p[job]))
        if sum(kept) > d[job]:
            kept.pop()
    return len(p) - len(kept)


def with_dicts(p, d, w):
    least = {0: 0}
    for job in by_due_date(d):
        later = defaultdict(lambda: float("inf"))
        for time, cost in least.items():
            later[time] = min(later[time], cost + w[job])
            if time + p[job] <= d[job]:
                later[time + p[job]] = min(later[time + p[job]], cost)
        least = deepcopy(later)
    return min(least.values())


def with_a_cache(p, d, w):
    order = by_due_date(d)

    @lru_cache(maxsize=None)  # noqa: UP033
    def rest(k, time):
        if k == len(order):
            return 0
        job = order[k]
        on_time = rest(k + 1, time + p[job]) if time + p[job] <= d[job] else math.inf
        return min(on_time, w[job] + rest(k + 1, time))

    return rest(0, 0)


class Job(NamedTuple):
    due: int
    length: int
    number: int


@dataclass(frozen=True)
class Partial:
    time: int
    count: int


def with_objects(jobs):
    states = {Partial(0, 0)}
    for job in sorted(jobs):
        for state in sorted((x.time, x.count) for x in states):
            if state[0] + job.length <= job.due:
                states.add(Partial(state[0] + job.length, state[1] + 1))
    return max(state.count for state in states)


def from_one(processing_times, due_dates):
    kept = []
    for job in by_due_date(due_dates):
        kept.append(job)
        if sum(processing_times[j] for j in kept) > due_dates[job]:
            kept.remove(max(kept, key=processing_times.__getitem__))
    return {job + 1 for job in kept}


# ---- P||Cmax
def subset_sums(p):
    reached = {0}
    for length in p:
        for load in list(reached):
            reached.add(load + length)
    best = math.inf
    for load in reached:
        best = min(best, max(load, sum(p) - load))
    return best


def list_scheduling(p, m):
    loads, machines = [(0, k) for k in range(m)], [[] for _ in range(m)]
    for job, length in enumerate(p):
        load, machine = heapq.heappop(loads)
        machines[machine].append(job)
        heapq.heappush(loads, (load + length, machine))
    return machines


def load_bound(p, m):
    return max(*p, sum(p) // m + (sum(p) % m > 0))


def rounded_bound(p, m):
    return math.ceil(sum(p) / m)


def bound_one_too_high(p, m):
    return sum(p) // m + 1


def counted_bound(p, m):
    return max(length * Fraction(count, m) for length, count in Counter(p).items())


# ---- others
def shortest_first(p):
    return sorted(range(len(p)), key=p.__getitem__)


def earliest_due_first(p, d):
    return by_due_date(d)


def v_shape(p, d):
    """Optimal for 1|d_j=d|ΣE+T if the due date is late enough (Kanet, 1981)."""
    order = sorted(range(len(p)), key=lambda job: -p[job])
    return order[0::2] + order[1::2][::-1]


def starts_with_a_shortest(p, sequence):
    return p[sequence[0]] == min(p)


def greedy_or_best(size, value, capacity):
    chosen, room = [], capacity
    for item in sorted(range(len(size)), key=lambda j: size[j] / value[j]):
        if size[item] <= room:
            chosen.append(item)
            room -= size[item]
    singles = [[item] for item in range(len(size)) if size[item] <= capacity]
    return max([chosen, *singles], key=lambda items: sum(value[j] for j in items))
