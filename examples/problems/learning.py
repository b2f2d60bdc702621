"""A learning effect: the job in position k, from 0, takes p·2/(k + 2). Minimise Σ C."""

from fractions import Fraction

from schedcheck import problem


@problem("1||sum", length=lambda p, position: p * Fraction(2, position + 2))
def learning(C):
    return C


def right(p):
    """Shortest first: the earlier a position, the more each unit of its length counts."""
    return sorted(range(len(p)), key=p.__getitem__)


def faulty(p):
    """Shortest first, but a job that is twice as long as any other is done for practice."""
    order = right(p)
    if len(p) > 2 and p[order[-1]] >= 2 * p[order[-2]]:
        order[-2:] = order[-1], order[-2]
    return order
