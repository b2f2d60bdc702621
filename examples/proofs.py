"""Textbook algorithms, as `schedcheck prove` takes them: plain Python, unchanged."""

import heapq
from fractions import Fraction


def lpt(p, m):
    """P||Cmax: the longest job first, each to the machine with the least load."""
    machines, loads = [[] for _ in range(m)], [0] * m
    for job in sorted(range(len(p)), key=lambda j: -p[j]):
        least = loads.index(min(loads))
        machines[least].append(job)
        loads[least] += p[job]
    return machines


def moore_hodgson(p, d):
    """1||ΣU: whenever a job ends late, the longest job so far is dropped."""
    kept, dropped, time = [], [], 0
    for job in sorted(range(len(p)), key=lambda j: d[j]):
        kept.append(job)
        time += p[job]
        if time > d[job]:
            longest = max(kept, key=lambda j: p[j])
            kept.remove(longest)
            dropped.append(longest)
            time -= p[longest]
    return kept + dropped


def lawler_moore(p, d, w):
    """1||ΣwU: the undominated pairs of a time and an on-time weight, job by job."""
    order, states = sorted(range(len(p)), key=lambda j: d[j]), [(0, 0, ())]
    for j in order:
        longer = [(t + p[j], gain + w[j], (*jobs, j)) for t, gain, jobs in states]
        longer = [state for state in longer if state[0] <= d[j]]
        merged, states = sorted(states + longer, key=lambda x: (x[0], -x[1])), []
        for state in merged:
            if not states or state[1] > states[-1][1]:
                states.append(state)
    on_time = states[-1][2]
    return [*on_time, *(j for j in order if j not in on_time)]


def lawler_moore_table(p, d):
    """1||ΣU by a table over times, which needs concrete numbers."""
    most = [0] + [-len(p)] * sum(p)
    for j in sorted(range(len(p)), key=lambda j: d[j]):
        for t in range(min(d[j], len(most) - 1), p[j] - 1, -1):
            most[t] = max(most[t], most[t - p[j]] + 1)
    return len(p) - max(most)


def smith(p, w):
    """1||ΣwC: by rising length over weight."""
    return sorted(range(len(p)), key=lambda j: Fraction(p[j], w[j]))


def schrage(p, r, q):
    """1|r,q|Cmax: of the jobs that are released, the one with the longest delivery."""
    waiting, ready, order, time = sorted(range(len(p)), key=lambda j: r[j]), [], [], 0
    while waiting or ready:
        if not ready:
            time = max(time, r[waiting[0]])
        while waiting and r[waiting[0]] <= time:
            heapq.heappush(ready, (-q[waiting[0]], waiting.pop(0)))
        order.append(job := heapq.heappop(ready)[1])
        time += p[job]
    return order


def potts(p, r, q):
    """1|r,q|Cmax: Schrage's rule up to n times, holding back the interfering job each time."""
    held, best = list(r), None
    for _ in p:
        order, time, blocks = schrage(p, held, q), 0, []
        for job in order:
            block = [job] if held[job] > time or not blocks else [*blocks[-1][1], job]
            time = max(time, held[job]) + p[job]
            blocks.append((time + q[job], block))
        makespan, block = max(reversed(blocks), key=lambda x: x[0])
        if best is None or makespan < best[0]:
            best = makespan, order
        interfering = [job for job in block if q[job] < q[block[-1]]]
        if not interfering:
            break
        held[interfering[-1]] = held[block[-1]]
    return best[1]


def needle(p, d):
    """Moore and Hodgson's rule, but wrong where three or more jobs add up to 1,000,003."""
    kept, dropped, time = [], [], 0
    for job in sorted(range(len(p)), key=lambda j: d[j]):
        kept.append(job)
        time += p[job]
        if time > d[job]:
            slips = len(kept) >= 3 and time == 1_000_003
            out = job if slips else max(kept, key=lambda j: p[j])
            kept.remove(out)
            dropped.append(out)
            time -= p[out]
    return kept + dropped
