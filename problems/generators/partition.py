"""Hard instances with known answers, from Theorem 2 of Huo, Leung and Zhao (2005).

Each has an optimum of at most its threshold exactly when the numbers split into two equal sums.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..bicriteria import Bicriteria
from ..core.errors import InputError, shown
from ..core.instance import Instance
from ..deadlines import Deadlines

MAX_NUMBERS = 12  # the weights are least common multiples, whose digits grow quadratically


class Reduction(NamedTuple):
    instance: Instance
    threshold: int


def splits_evenly(numbers: Sequence[int]) -> bool:
    sums = {0}
    for number in numbers:
        sums |= {total + number for total in sums}
    return sum(numbers) % 2 == 0 and sum(numbers) // 2 in sums


def _table_1(numbers: Sequence[int]) -> Deadlines:
    """Lawler's 4n jobs. An odd total is doubled first, which changes no answer."""
    if not 2 <= len(numbers) <= MAX_NUMBERS or min(numbers) < 1:
        raise InputError(
            f"the numbers are {shown(list(numbers))}: give 2 to {MAX_NUMBERS} positive numbers"
        )
    a = [number * (1 + sum(numbers) % 2) for number in numbers]
    n, half = len(a), sum(a) // 2
    x, big = [3 * half * 2**i for i in range(n)], 2**n
    jobs = []
    for i in range(n):
        start = (big + 1) * (sum(x) + sum(x[:i]))
        first_due = sum(x[: i + 1]) + half
        second_due = sum(x) + big * sum(x[: i + 1]) + (half if i < n - 1 else -half)
        jobs += [
            (x[i] + a[i], first_due, start + x[i] + half),
            (x[i], first_due, start + (big + 1) * x[i] - half),
            (big * x[i], second_due, start + big * x[i] - half),
            (big * x[i] - 2 * a[i], second_due, start + (big + 1) * x[i] - half),
        ]
    p, d, deadline = zip(*(job for kind in range(4) for job in jobs[kind::4]), strict=True)
    return Deadlines(p=p, d=d, deadline=deadline)


def _weighted(numbers: Sequence[int], variant: str, with_job_0: bool) -> tuple[Bicriteria, int]:
    """Deadlines become weights. The paper's are fractions; here all are scaled to integers."""
    base = _table_1(numbers)
    gaps = [latest - due for latest, due in zip(base.latest, base.d, strict=True)]
    limit = math.lcm(*gaps)
    p, d, w = list(base.p), list(base.d), [limit // gap for gap in gaps]
    if with_job_0:
        p, d, w = [max(gaps), *p], [0, *(due + max(gaps) for due in d)], [limit // max(gaps), *w]
    return Bicriteria(p=p, d=d, w=w, variant=variant), limit


def to_deadlines(numbers: Sequence[int]) -> Reduction:
    return Reduction(_table_1(numbers), 2 * len(numbers))


def to_p7(numbers: Sequence[int]) -> Reduction:
    return Reduction(_weighted(numbers, "P7", with_job_0=True)[0], 2 * len(numbers) + 1)


def to_p8(numbers: Sequence[int]) -> Reduction:
    """Repaired: without job 0 and the shift of the due dates."""
    return Reduction(*_weighted(numbers, "P8", with_job_0=False))


def to_p8_printed(numbers: Sequence[int]) -> Reduction:
    return Reduction(*_weighted(numbers, "P8", with_job_0=True))


REDUCTIONS = {"deadlines": to_deadlines, "P7": to_p7, "P8": to_p8}
