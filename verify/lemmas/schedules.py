"""Schedules as a lemma gets them, and the search for an optimal one that has its property."""

from collections.abc import Callable
from typing import Any

from ...oracle.optimal_schedules import MAX_STEPS, optimal_answers
from ...problems.core.answers import Answer, Timed
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.core.units import Value
from ...runtime.errors import UnsupportedError

TIMES = ("C", "start")
_TIMED_STEPS = 50_000


def schedule_names(problem: Problem) -> tuple[str, ...]:
    """The parameters by which a lemma may ask for the schedule."""
    key = problem.answer.key
    others = {"sequence": ("machines",), "batches": ("sequence",), "machines": ()}
    return (key, *others[key], *TIMES) if key in others else (key,)


def schedule_arguments(instance: Instance, answer: Answer, times: bool = True) -> dict[str, Any]:
    """The schedule under each of those names. Times are by job, and None for a rejected one."""
    kind = instance.definition.answer
    found: dict[str, Any] = {kind.key: [list(x) for x in answer] if kind.nested else list(answer)}
    if kind.key == "sequence":
        found["machines"] = [list(answer)]
    elif kind.key == "batches":
        found["sequence"] = kind.numbers(answer)
    if times:
        found |= {name: [None] * instance.size for name in TIMES}
        for slot in instance.timeline(answer):
            if slot.job is not None:
                # A job in a batch is complete only when its batch is delivered.
                end = slot.arrival if kind.key == "batches" else slot.end
                found["start"][slot.job], found["C"][slot.job] = slot.start, end
    return found


def witness(
    instance: Instance,
    optimum: Value,
    holds: Callable[[Answer], bool],
    hint: Answer | None = None,
    timed: bool = True,
    steps: int = MAX_STEPS,
) -> Answer | None:
    """An optimal answer that has the property, or None if every one was tried in vain.

    The `hint` is tried first. Raises UnsupportedError where not all can be tried in `steps`.
    """
    for guess in (hint, instance.plain_answer()):
        if guess is not None and instance.value_or_none(guess) == optimum and holds(guess):
            return guess
    return next(filter(holds, optimal_answers(instance, optimum, timed, steps)), None)


def every_optimal(instance: Instance, optimum: Value) -> tuple[Answer, ...]:
    """For a counterexample. Where the start times are too many to list, the orders alone."""
    try:
        found = list(optimal_answers(instance, optimum, steps=_TIMED_STEPS))
    except UnsupportedError:
        found = list(optimal_answers(instance, optimum, timed=False))
    return tuple({(repr(x), isinstance(x, Timed) and x.start): x for x in found}.values())
