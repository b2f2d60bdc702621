"""Telling a call that never ends from one that is slow because its instance is large.

Slow growth passes through middling times on the way. A hang does not: the target answers at once
on one instance, and never on the next larger one.
"""

import math
import time

from ...problems.core.errors import InputError
from ..targets.kinds import Case
from ..targets.runner import Runner
from .space import Space

SMALL_SIZE, SMALL_NUMBER = 15, 1000


def is_small(case: Case) -> bool:
    """Whether the instance is too small to explain a hang, or a glut of memory."""
    return case.instance.size <= SMALL_SIZE and case.instance.magnitude <= SMALL_NUMBER


def with_halved_numbers(case: Case, space: Space) -> list[Case]:
    """The case with its numbers halved again and again, the smallest first and itself last."""
    instance, ladder = case.instance, [case]
    for shift in range(1, instance.magnitude.bit_length() - 2):
        numbers = {
            field: [x and (x >> shift or 1) for x in column]
            for field, column in instance.numbers().items()
            if field.dimension != "count"
        }
        try:
            smaller = space.admitted(instance.with_numbers(numbers))
        except InputError:
            break
        if smaller is None:
            break
        ladder.append(Case(smaller, case.eps))
    return ladder[::-1]


def with_fewer_jobs(case: Case, space: Space) -> list[Case]:
    """The case's first job, its first two jobs, and so on up to itself."""
    parts = (case.instance.select(range(count)) for count in range(1, case.instance.size))
    return [*(Case(x, case.eps) for x in map(space.admitted, parts) if x), case]


def _seconds(runner: Runner, case: Case, limit: float, enough: float) -> float:
    """Infinite past the limit. A middling time is taken again, since the machine may be busy."""
    least = math.inf
    for _ in range(3):
        runner.warm_up()
        started = time.monotonic()
        with runner.limited(limit):
            (reply,) = runner.replies([case], None)
        if reply.state == "hang":
            break
        # Running out of room is growth, however quickly it happens.
        taken = limit if reply.state in ("memory", "too-large") else time.monotonic() - started
        if (least := min(least, taken)) <= enough or taken == limit:
            break
    return least


def sudden_hang(runner: Runner, ladder: list[Case]) -> Case | None:
    """The case at which quick answers turn to none at all. The last case is known to time out.

    The result timed out under a short limit only, so the caller has yet to confirm it.
    """
    limit = runner.limits.seconds
    if len(ladder) < 2 or (base := _seconds(runner, ladder[0], limit / 4, 0)) > limit / 8:
        return None
    flat, low, high = 1.5 * base + limit / 40, 0, len(ladder) - 1
    while high - low > 1:
        middle = (low + high) // 2
        seconds = _seconds(runner, ladder[middle], 3 * base + limit / 4, flat)
        if flat < seconds < math.inf:
            return None
        low, high = (middle, high) if seconds <= flat else (low, middle)
    return ladder[high]
