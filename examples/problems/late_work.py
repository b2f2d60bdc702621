"""Late work with release dates: a job costs the part of it that runs after its due date."""

from schedcheck import problem


@problem("1|r_j|sum")
def late_work(C, p, d, w):
    return w * min(p, max(0, C - d))


def right(p, r, d, w):
    """For each set of jobs that run first, keep the orders that no other beats in time and cost."""
    fronts = {frozenset(): [(0, 0, [])]}
    for _ in p:
        longer = {}
        for done, front in fronts.items():
            for j in set(range(len(p))) - done:
                for time, cost, order in front:
                    end = max(time, r[j]) + p[j]
                    entry = end, cost + late_work(end, p[j], d[j], w[j]), [*order, j]
                    longer.setdefault(done | {j}, []).append(entry)
        fronts = {done: undominated(entries) for done, entries in longer.items()}
    (front,) = fronts.values()
    return front[-1][2]


def undominated(entries):
    front = []
    for entry in sorted(entries):
        if not front or entry[1] < front[-1][1]:
            front.append(entry)
    return front


def faulty(p, r, d, w):
    """Due-date order, which is optimal only if no job is late."""
    return sorted(range(len(p)), key=lambda j: (d[j], r[j]))
