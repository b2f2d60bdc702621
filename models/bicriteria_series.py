"""The bi-criteria problems that take more than one model."""

from collections.abc import Callable
from dataclasses import replace

from ..problems import Bicriteria, Instance, Solution
from ..problems.core.solution import INFEASIBLE
from ..runtime.limits import offer, relaying

SolveOne = Callable[[Instance, str], Solution]


def _answer_only(solution: Solution) -> Solution:
    return Solution(solution.answer, finished=False, details=solution.details)


def _primary_then_secondary(instance: Bicriteria, solve_one: SolveOne) -> Solution:
    """The solver finds the primary optimum itself, so that it also checks the cost function's."""
    by_count, by_tardiness = ("P5", "P6") if instance.weighted else ("P1", "P2")
    if instance.minimises_count:
        first, second = instance.changed(variant=by_tardiness, bound=instance.size), by_count
    else:
        worst = max((instance.penalty(j, sum(instance.p)) for j in range(instance.size)), default=0)
        first, second = instance.changed(variant=by_count, bound=worst), by_tardiness
    with relaying(_answer_only):
        primary = solve_one(first, "direct")
    if not primary.finished or primary.answer is None:
        return _answer_only(primary)
    bounded = instance.changed(variant=second, bound=first.cost(primary.answer))
    return solve_one(bounded, "direct")


def _search_over_bounds(instance: Bicriteria, solve_one: SolveOne) -> Solution:
    """Lemma 3 of Huo, Leung and Zhao: bisect on the tardiness, with a model of deadlines."""
    best = Solution(instance.plain_answer())
    if instance.value_or_none(best.answer or []) is None:
        return INFEASIBLE
    low, high = 0, instance.cost(best.answer or [])
    trial = high - 1
    while low < high:
        offer(Solution(best.answer, bound=low))
        just_below = trial == high - 1
        bounded = instance.with_deadlines(trial)
        with relaying(_answer_only):
            step = solve_one(bounded, "compact")
        reached = None if step.answer is None else instance.value_or_none(step.answer)
        if reached is not None and reached < high:
            best, high = step, int(reached)
        elif step.infeasible or (
            step.finished and bounded.value_or_none(step.answer or []) == step.value
        ):
            low = trial + 1
        else:
            wrong = {"reason": "the solver's schedule is not worth what it reported"}
            details = step.details | (wrong if step.finished else {})
            return replace(best, value=None, bound=low, finished=False, details=details)
        # A value in hand is often optimal, which one call just below it proves.
        trial = high - 1 if best is step and not just_below else (low + high) // 2
    return replace(best, value=high, bound=high, finished=True)


def solve(instance: Bicriteria, form: str, solve_one: SolveOne) -> Solution:
    if form == "direct" and instance.bound is None:
        return _primary_then_secondary(instance, solve_one)
    if form == "compact" and not instance.minimises_count:
        return _search_over_bounds(instance, solve_one)
    return solve_one(instance, form)
