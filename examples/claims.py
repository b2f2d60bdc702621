"""What a paper claims besides its final value: bounds, lemmas and running times."""

from itertools import pairwise

from scheme import optimal_order


def average_load(p, m):
    """P||Cmax: a true lower bound."""
    return max(*p, sum(p) / m)


def two_longest(p, m):
    """P||Cmax: a false lower bound, since the two longest jobs need not share a machine."""
    return sum(sorted(p)[-2:]) if len(p) > m else max(p)


def on_time_jobs_by_due_date(d, C, sequence):
    """1||ΣwU: a true lemma."""
    due = [d[job] for job in sequence if C[job] <= d[job]]
    return due == sorted(due)


def all_jobs_by_due_date(d, sequence):
    """1||ΣwU: a false lemma, since a job that is late anyway should not delay the others."""
    return all(d[first] <= d[second] for first, second in pairwise(sequence))


def shortest_first(p):
    """1||ΣC, by selection: right, but quadratic."""
    left, order = list(range(len(p))), []
    while left:
        order.append(min(left, key=lambda job: p[job]))
        left.remove(order[-1])
    return order


def never_rounds(p, w, d, eps):
    """1||ΣwU: within 1 + ε, since it is exact. But its states double with each job."""
    return optimal_order(p, w, d)
