"""Good answers to instances beyond the oracle. A better answer refutes a claim without a proof."""

from random import Random
from typing import Any

from ...algorithms.registry import CATALOGUES, catalogue_of
from ...oracle.batches import within
from ...oracle.effort import oracle_of
from ...problems.core.instance import Instance
from ...problems.core.method import Method
from ...runtime.limits import Settings
from ...solving.attempt import Attempt
from ...solving.running import run

ORACLE_WORK = 2**20  # up to here a referee asks the oracle
_SETTINGS = Settings(time_limit=0.5)
_MOVES = 150
# For these, `exact` takes about a millisecond on hundreds of jobs.
_QUICKLY_SOLVED = ("tardy-jobs", "family-setup", "knapsack")


def _exact_method(instance: Instance) -> Method | None:
    methods = catalogue_of(instance.definition).methods
    exact = (x for x in methods if x.claim.kind == "exact" and not x.printed)
    usable = [x for x in exact if instance.problem in CATALOGUES or x.quick_on(instance)]
    fitting = (x for x in usable if not x.unmet(instance))
    return min(fitting, key=lambda x: x.name != "exact", default=None)


def _moved(rng: Random, lanes: list[list[int]]) -> list[list[int]]:
    """One job goes to another place, or two change places."""
    lanes = [list(lane) for lane in lanes]
    source, goal = rng.choice([lane for lane in lanes if lane]), rng.choice(lanes)
    place = rng.randrange(len(source))
    if goal and rng.random() < 0.6:
        near = place + rng.choice((1, 1, 2, 3))
        other = near % len(goal) if rng.random() < 0.75 else rng.randrange(len(goal))
        source[place], goal[other] = goal[other], source[place]
    else:
        job = source.pop(place)
        goal.insert(rng.randint(0, len(goal)), job)
    return lanes


def _improved(instance: Instance, start: Attempt) -> Attempt:
    """A descent of a fixed length, so that it finds the same answer when it is run again."""
    kind, rng, best = instance.definition.answer, Random(0), start
    if start.answer is None or not (
        kind.lists_jobs and kind.ordered and kind.numbers(start.answer)
    ):
        return start
    for _ in range(_MOVES):
        answer: Any = best.answer
        lanes = _moved(rng, answer if kind.nested else [answer])
        found = Attempt.costed(instance, lanes if kind.nested else lanes[0], None)
        best = _better(instance, found, best)
    return best


def _better(instance: Instance, one: Attempt, other: Attempt) -> Attempt:
    """The first, unless it is infeasible or the second beats it."""
    beaten = one.value is None or (
        other.value is not None and instance.better(other.value, one.value)
    )
    return other if beaten else one


def witness(instance: Instance, attempt: Attempt) -> Attempt:
    """The best answer that can be had in a moment. It proves nothing about the optimum.

    It comes from an exact method, or else from improving the target's own `attempt`.
    """
    if method := _exact_method(instance):
        found = run(method, instance, None, _SETTINGS)
        if found.value is not None or found.infeasible:
            return found
    plain = Attempt.costed(instance, instance.plain_answer(), None)
    return _improved(instance, _better(instance, attempt, plain))


def lines_to_judge(instance: Instance) -> int:
    """About as many lines of Python as take the time of the oracle, or else of a witness."""
    size = instance.size
    if within(instance, ORACLE_WORK):
        return 400 * size + oracle_of(instance).work(instance) // 10
    if (method := _exact_method(instance)) is None:
        return _MOVES * (300 + 25 * size)
    if instance.problem in _QUICKLY_SOLVED or method.complexity == "O(n log n)":
        return 3000 + 300 * size
    return 20_000 + 60 * size**2
