"""An approximation scheme for the weight of tardy jobs: two common slips, and a sound version."""


def optimal_order(p, w, d):
    """Lawler and Moore's program, keeping the shortest early set for each tardy weight."""
    order = sorted(range(len(p)), key=lambda j: d[j])
    states = {0: (0, [])}
    for job in order:
        grown = {tardy + w[job]: state for tardy, state in states.items()}
        for tardy, (time, early) in states.items():
            end = time + p[job]
            if end <= d[job] and (tardy not in grown or end < grown[tardy][0]):
                grown[tardy] = (end, [*early, job])
        states = grown
    early = states[min(states)][1]
    return early + [job for job in order if job not in early]


def tardy_weights(order, p, w, d):
    ends = [sum(p[j] for j in order[: k + 1]) for k in range(len(order))]
    return [w[job] for job, end in zip(order, ends, strict=True) if end > d[job]]


def scales_by_heaviest(p, w, d, eps):
    """The heaviest weight is no lower bound on the optimum: that job may be on time."""
    unit = max(1, int(eps * max(w) / len(p)))
    return optimal_order(p, [x // unit for x in w], d)


def rounds_lengths(p, w, d, eps):
    """A length that is off by a little can make a job tardy, at its whole weight."""
    unit = max(1, int(eps * max(p) / len(p)))
    return optimal_order([-(-x // unit) * unit for x in p], w, d)


def mended(p, w, d, eps):
    """Scales by the least possible weight of the heaviest tardy job, which is a lower bound."""
    for bound in sorted({0, *w}):
        order = sorted(range(len(p)), key=lambda j: (w[j] <= bound, d[j]))
        if max(tardy_weights(order, p, w, d), default=0) <= bound:
            break
    unit = max(1, int(eps * bound / len(p)))
    return optimal_order(p, [min(x, len(p) * bound + 1) // unit for x in w], d)
