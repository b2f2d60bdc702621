"""Right as a scheme for the profit, though not for the cost. It returns more than is needed."""


def scheme(p, d, w, epsilon):
    jobs = sorted((j for j in range(len(p)) if p[j] <= d[j]), key=d.__getitem__)
    unit = max(1, int(epsilon * max((w[j] for j in jobs), default=0) / len(p)))
    soonest = {0: (0, ())}
    for j in jobs:
        for earned, (time, kept) in list(soonest.items()):
            more, end = earned + w[j] // unit, time + p[j]
            if end <= d[j] and (more not in soonest or end < soonest[more][0]):
                soonest[more] = end, (*kept, j)
    kept = soonest[max(soonest)][1]
    return sum(w[j] for j in kept), kept, {"states": len(soonest)}
