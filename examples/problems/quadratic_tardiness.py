"""Quadratic tardiness: a job costs w·T²."""

from functools import cache

from schedcheck import problem


@problem("1||sum")
def quadratic_tardiness(C, d, w):
    return w * max(0, C - d) ** 2


def right(p, d, w):
    """A recursion over sets: try each job last."""

    @cache
    def best(jobs):
        end = sum(p[j] for j in jobs)
        options = []
        for j in jobs:
            cost, order = best(jobs - {j})
            options.append((cost + quadratic_tardiness(end, d[j], w[j]), [*order, j]))
        return min(options, default=(0, []))

    return best(frozenset(range(len(p))))


def faulty(p, d, w):
    """From the end, take the job that costs least there: Lawler's rule, which is for a maximum."""
    left, order = set(range(len(p))), []
    while left:
        end = sum(p[j] for j in left)
        order.insert(0, min(left, key=lambda j: quadratic_tardiness(end, d[j], w[j])))
        left.remove(order[0])
    return order
