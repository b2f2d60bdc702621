"""Huo, Leung and Zhao (2005), section 2: P1 to P8 by way of deadlines, and Lemmas 2 and 3."""

from bisect import bisect_left
from collections.abc import Callable

from ...problems import Bicriteria, Deadlines, Solution
from ...problems.core.answers import Answer
from ...problems.core.solution import INFEASIBLE
from ...runtime.limits import offer, relaying
from .single_criterion import fewest_tardy, least_tardiness


def _within_tardiness(
    instance: Bicriteria, limit: int, solve: Callable[[Deadlines], Solution]
) -> Answer:
    """P1 or P5, for a limit that can be met."""

    def relayed(part: Solution) -> Solution:
        return part if instance.minimises_count else Solution(part.answer)

    with relaying(relayed):
        answer = solve(instance.with_deadlines(limit)).answer
    assert answer is not None, "the limit is at least the least tardiness"
    return answer


def through_deadlines(instance: Bicriteria, solve: Callable[[Deadlines], Solution]) -> Solution:
    """Any variant. The even ones search for the least limit on tardiness, as in Lemma 3."""
    _, low = instance.criteria(least_tardiness(instance))
    if instance.minimises_count:
        limit = low if instance.bound is None else instance.bound
        return INFEASIBLE if limit < low else Solution(_within_tardiness(instance, limit, solve))
    best: Answer = fewest_tardy(instance)
    fewest, high = instance.criteria(best)
    allowed = fewest if instance.bound is None else instance.bound
    if allowed < fewest:
        return INFEASIBLE
    offer(Solution(best, bound=low))
    trial = low
    while low < high:
        answer = _within_tardiness(instance, trial, solve)
        count, reached = instance.criteria(answer)
        if count <= allowed:
            # The optimum is often just below a value in hand, and one more call then settles it.
            again = trial != high - 1
            best, high = answer, reached
            trial = high - 1 if again else (low + high) // 2
        else:
            low = trial + 1
            trial = (low + high) // 2
    return Solution(best, high)


def count_by_search(instance: Bicriteria, solve: Callable[[Bicriteria], Solution]) -> Solution:
    """Lemma 3 the other way: P1 or P5, by a method for P2 or P6."""
    variant = "P6" if instance.weighted else "P2"

    def attempt(count: int) -> Answer | None:
        answer = solve(instance.changed(variant=variant, bound=count)).answer
        return None if answer is None or instance.value_or_none(answer) is None else answer

    counts = range(instance.size + 1)
    least = bisect_left(counts, True, key=lambda count: attempt(count) is not None)
    return Solution(attempt(least), least) if least in counts else INFEASIBLE


def hierarchical_form(instance: Bicriteria) -> Bicriteria:
    """Lemma 2: P1 as P3, or P5 as P7. Deleting the added last job from an optimum gives one.

    It needs jobs, positive weights and a bound that can be met. The added job's length T_w/w* is
    made whole by scaling all times by w*.
    """
    lightest = min(instance.tardiness_weights)
    p, d = ([time * lightest for time in column] for column in (instance.p, instance.d))
    due = 1 + max(d)
    return Bicriteria(
        p=[*p, instance.limit + due - sum(p)],
        d=[*d, due],
        w=[*instance.w, lightest],
        variant="P7" if instance.weighted else "P3",
    )
