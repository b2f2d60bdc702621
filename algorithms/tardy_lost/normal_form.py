"""The form that the Tardy/Lost algorithms assume: positive numbers and 0 ≤ d1 < d2."""

from collections.abc import Callable
from dataclasses import replace

from ...problems import Solution, TardyLost
from ...runtime.limits import relaying


def in_normal_form(instance: TardyLost, solve: Callable[[TardyLost], Solution]) -> Solution:
    """Jobs of length 0 go first and weightless ones last. Tardiness before time 0 is a constant.

    The constant is not negative, so a ratio that holds for the rest holds for the whole.
    """
    p, w, jobs = instance.p, instance.w, range(instance.size)
    first = [job for job in jobs if not p[job]]
    middle = [job for job in jobs if p[job] and w[job]]
    last = [job for job in jobs if p[job] and not w[job]]
    constant = sum(instance.penalty(job, 0) for job in jobs)
    d1, d2 = max(instance.d1, 0), max(instance.d2, 0)
    if not middle or d1 == d2:
        return Solution(first + middle + last, constant)

    def lifted(part: Solution) -> Solution:
        return replace(
            part,
            answer=None
            if part.answer is None
            else [*first, *(middle[k] for k in part.answer), *last],
            value=None if part.value is None else part.value + constant,
            bound=None if part.bound is None else part.bound + constant,
        )

    with relaying(lifted):
        return lifted(solve(instance.select(middle).changed(d1=d1, d2=d2)))
