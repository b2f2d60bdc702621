"""The three special cases that Huo, Leung and Zhao solve in polynomial time.

Each is read as the paper restates it: there is an order of the jobs in which the numbers agree.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from .core.special_case import SpecialCase

# The problems list these cases, so their classes cannot be imported here.
Deadlines = Any
Bicriteria = Any


def due_date_order(instance: Deadlines) -> list[int]:
    due, latest, p = instance.binding_due_dates, instance.latest, instance.p
    return sorted(range(instance.size), key=lambda job: (due[job], latest[job], p[job]))


def _rises(numbers: Iterable[Any]) -> bool:
    return all(a <= b for a, b in pairwise(numbers))


def _agreeable(instance: Deadlines, jobs: Sequence[int]) -> bool:
    return all(_rises(column[job] for job in jobs) for column in (instance.p, instance.latest))


def _longer_has_less_slack(instance: Deadlines, jobs: Sequence[int]) -> bool:
    due, p = instance.binding_due_dates, instance.p
    return _rises(slack for _, slack in sorted((-p[job], due[job] - p[job]) for job in jobs))


def is_case_1(instance: Deadlines) -> bool:
    return _agreeable(instance, due_date_order(instance))


def is_case_2(instance: Deadlines) -> bool:
    return _longer_has_less_slack(instance, range(instance.size))


def case_3_split(instance: Deadlines) -> int | None:
    """The paper's m for Case 3, with 1 < m < n, or None if the instance is not of that case.

    The first m jobs by due date are of Case 1 and the others of Case 2, and no deadline in the
    first part is later than one in the second.
    """
    order = due_date_order(instance)
    for m in range(2, instance.size):
        if not _agreeable(instance, order[m - 2 : m]):
            break
        separated = instance.latest[order[m - 1]] <= min(instance.latest[j] for j in order[m:])
        if separated and _longer_has_less_slack(instance, order[m:]):
            return m
    return None


def _split(instance: Any, case: int) -> int:
    """How many jobs to arrange as in Case 1. For Case 3 it varies with the instance."""
    if case == 3:
        return 2 + sum(instance.p) % max(1, instance.size - 2)
    return int(instance.size) if case == 1 else 0


def _contested(instance: Any, m: int) -> bool:
    """Whether to make this one of the hard instances of Case 3, as about half of them are.

    In those, the first m jobs are only just on time and the others have similar slacks. Only then
    must Algorithm 3 make one of the first m jobs tardy in place of a longer job.
    """
    return bool(0 < m < instance.size and sum(instance.d) % 4 < 2)


def _arranged(instance: Any, m: int) -> Any:
    """Rising due dates, with rising lengths for the first m jobs and falling ones after them."""
    lengths = [*sorted(instance.p[:m]), *sorted(instance.p[m:], reverse=True)]
    dates = sorted(instance.d)
    if _contested(instance, m):
        dates[:m] = accumulate(lengths[:m])
        least = max(0, dates[m - 1] - lengths[-1]) + instance.d[0] % (lengths[m - 1] + 1)
        slacks = accumulate((d % 4 == 0 for d in instance.d[m + 1 :]), initial=least)
        dates[m:] = map(operator.add, slacks, lengths[m:])
    elif sum(dates) % 2:  # Case 2 asks only that the slacks rise, so due dates may also fall
        floor = dates[m - 1] if 0 < m <= len(dates) else 0
        dates[m:] = [max(d, floor) + p for d, p in zip(dates[m:], lengths[m:], strict=True)]
    return instance.changed(p=lengths, d=dates)


def _impose_on_deadlines(instance: Deadlines, case: int) -> Deadlines:
    m, arranged = _split(instance, case), _arranged(instance, _split(instance, case))
    ranked = sorted(range(instance.size), key=instance.latest.__getitem__)
    limits = [instance.latest[job] for job in ranked[:m] + sorted(ranked[m:])]
    if _contested(instance, m):
        limits[m - 1 :] = [max(sum(instance.p), *limits, *arranged.d)] * (instance.size - m + 1)
    limits = [max(limit, due) for limit, due in zip(limits, arranged.d, strict=True)]
    result: Deadlines = arranged.changed(deadline=limits)
    # Shifting every deadline alike keeps the case, and makes the instance just feasible.
    ends = result.completions(result.plain_answer())
    shift = max((end - limits[job] for job, end in ends), default=0)
    return result.changed(deadline=[limit + shift for limit in limits]) if shift > 0 else result


def _at_every_bound(instance: Bicriteria, holds: Callable[[Deadlines], bool]) -> bool:
    """Whether the case holds at every bound on the tardiness that a method may try.

    Deadlines are linear in the bound. So if one order of the jobs suits both the bound 0 and a
    very large bound, it suits every bound between them.
    Case 2 does not depend on the order.
    """
    if instance.minimises_count:
        return holds(instance.with_deadlines(max(instance.limit, 0)))
    spread = max(instance.d, default=0) - min(instance.d, default=0) + sum(instance.p)
    far = instance.with_deadlines(max(instance.w, default=1) ** 2 * (spread + 2) + spread)
    one_order = _rises((instance.d[job], instance.p[job]) for job in due_date_order(far))
    return holds(far) and (one_order or holds is is_case_2)


def _impose_on_bicriteria(instance: Bicriteria, case: int) -> Bicriteria:
    m = _split(instance, case)
    ranked = sorted(range(instance.size), key=instance.w.__getitem__, reverse=True)
    weights = [instance.w[job] for job in ranked[:m] + sorted(ranked[m:])]
    arranged: Bicriteria = _arranged(instance, m).changed(w=weights)
    return arranged.as_variant(instance.variant)


_TESTS: dict[int, tuple[str, Callable[[Deadlines], bool]]] = {
    1: ("due dates, deadlines and lengths rise together", is_case_1),
    2: ("a longer job never has more slack", is_case_2),
    3: (
        "the first m jobs are of Case 1, and the others of Case 2 with later deadlines",
        lambda instance: case_3_split(instance) is not None,
    ),
}


def _cases(applied: Callable[..., bool], impose: Callable[[Any, int], Any]) -> list[SpecialCase]:
    def case(number: int) -> SpecialCase:
        description, holds = _TESTS[number]
        return SpecialCase(
            f"huo-case-{number}",
            description,
            lambda instance: applied(instance, holds),
            lambda instance: impose(instance, number),
        )

    return [case(number) for number in _TESTS]


DEADLINE_CASES = _cases(lambda instance, holds: holds(instance), _impose_on_deadlines)
BICRITERIA_CASES = _cases(_at_every_bound, _impose_on_bicriteria)
