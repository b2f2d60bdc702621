"""Deteriorating jobs: one that starts at time t takes p + b·t. Minimise the makespan."""

from fractions import Fraction

from schedcheck import problem


@problem("1||max", jobs={"b": range(4)}, length=lambda p, b, start: p + b * start)
def deteriorating(C):
    return C


def right(p, b):
    """By rising p/b, with the jobs that do not deteriorate last."""
    return sorted(range(len(p)), key=lambda j: (b[j] == 0, Fraction(p[j], b[j] or 1)))


def faulty(p, b):
    """The fastest to deteriorate first, whatever its length."""
    return sorted(range(len(p)), key=lambda j: -b[j])
