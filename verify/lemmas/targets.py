"""A user's lemma as a target: an algorithm that returns an optimal schedule with the property.

The search can then try, confirm and shrink it like any other.
"""

import sys
from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property, partial
from random import Random
from typing import Any

from ...oracle.batches import exhaustive, within
from ...oracle.optimal_schedules import MAX_STEPS, optimal_answers
from ...problems.core import exact_json
from ...problems.core.answers import Answer, Timed
from ...problems.core.claim import LEMMA, Claim
from ...problems.core.errors import DefinitionError, InputError, shown
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.machines.jobs import MachineProblem
from ...runtime.errors import UnsupportedError
from ..search.space import Space
from ..targets.calling import Callee, Parameter, arguments_for
from ..targets.kinds import Function, Target
from ..targets.loading import describe
from .schedules import TIMES, schedule_arguments, schedule_names, witness

_MOST_JOBS, _ORACLE_WORK = 10, 2**20
_QUICK_STEPS = 6000  # enough for the orders of 7 jobs
_LONGEST_WITH_WAITING = 30  # every start time is tried, so the horizon must be short
# Other usual names, as the stems that a Vocabulary holds.
_ORDERS = ("order", "schedule", "seq", "perm", "permutation")
_TIMES = {"completion": "C", "completiontime": "C", "start": "start", "starttime": "start"}


def _from_one(jobs: Answer) -> list[Any]:
    return [_from_one(x) if isinstance(x, list) else x + 1 for x in jobs]


@dataclass(frozen=True)
class _WitnessSearch:
    """This runs only in the target's own process."""

    lemma: Callee
    one_based: bool
    steps: int

    @cached_property
    def _timed(self) -> bool:
        return any(x.name in TIMES for x in self.lemma.parameters)

    def holds(self, instance: Instance, answer: Answer) -> bool:
        schedule = schedule_arguments(instance, answer, self._timed)
        if self.one_based and instance.definition.answer.lists_jobs:
            schedule |= {name: _from_one(x) for name, x in schedule.items() if name not in TIMES}
        fields = arguments_for(self.lemma.parameters, instance, None, self.one_based)
        try:
            result = self.lemma(fields | schedule)
            result = result.tolist() if hasattr(result, "tolist") else result
        except NotImplementedError:
            raise
        except Exception as error:
            fault = f"raised {describe(error)}"
        else:
            if isinstance(result, int) and result in (0, 1):
                return bool(result)
            fault = f"returned {shown(result)}"
        # It refutes nothing, so it is no verdict.
        raise DefinitionError(
            f"the lemma {fault} on the schedule {answer} of "
            f"{exact_json.dumps(instance.to_json())[:1000]}: let it return True or False"
        )

    def __call__(self, instance: Instance, **asked: Any) -> Answer | None:
        if not within(instance, _ORACLE_WORK):
            raise UnsupportedError("there are too many schedules to try them all")
        # The search keeps to instances on which a target runs few lines. These are not its own.
        tracer = sys.gettrace()
        sys.settrace(None)
        try:
            best, holds = exhaustive(instance), partial(self.holds, instance)
            found = best.answer
            if best.value is not None:
                found = witness(instance, best.value, holds, found, self._timed, self.steps)
        finally:
            sys.settrace(tracer)
        if found is None or not (self.one_based and instance.definition.answer.lists_jobs):
            return found
        return (
            Timed(_from_one(found), found.start) if isinstance(found, Timed) else _from_one(found)
        )


@dataclass(frozen=True)
class _AsAlgorithm:
    names: tuple[str, ...]
    one_based: bool
    steps: int

    def __call__(self, lemma: Callee) -> Callee:
        if not any(x.name in self.names for x in lemma.parameters):
            raise InputError(
                "a lemma is true or false of a schedule, and this one asks for none: "
                f"give it the parameter {' or '.join(self.names)}"
            )
        # It takes the whole instance, since a lemma that is silent on a field is about all its
        # values: `shortest first` says nothing of weights, and is false because of them.
        whole = Parameter("instance", False, False, False, "instance")
        # The fields that it names are listed too, so that optional ones vary.
        named = [
            Parameter(x.name, x.optional, False, False, x.name)
            for x in lemma.parameters
            if x.name not in (*self.names, "instance", "eps")
        ]
        return Callee(_WitnessSearch(lemma, self.one_based, self.steps), [whole, *named])


def as_claimed(target: Target, claim: str | None, problem: Problem, thorough: bool) -> Target:
    """The target as it is run for this claim, which changes only a lemma.

    Unless it is `thorough`, it leaves an instance open that would hold the search up.
    """
    if str(claim) != "lemma":
        return target
    names = schedule_names(problem)
    if not isinstance(target, Function) or target.convention.returns:
        raise InputError(
            f"a lemma is a Python function that returns True or False, of the fields and of "
            f"{' or '.join(names)}: give it as file.py:function, without --returns"
        )
    usual = dict.fromkeys(_ORDERS, names[0]) | {x: y for x, y in _TIMES.items() if y in names}
    known = target.vocabulary
    return replace(
        target,
        vocabulary=known._replace(
            fields=(*known.fields, *names), usual=(*known.usual, *usual.items())
        ),
        adapter=_AsAlgorithm(
            names, target.convention.one_based, MAX_STEPS if thorough else _QUICK_STEPS
        ),
    )


def _can_try_all(instance: Instance) -> bool:
    try:
        if within(instance, _ORACLE_WORK) and (optimum := exhaustive(instance).value) is not None:
            deque(optimal_answers(instance, optimum, timed=False, steps=_QUICK_STEPS), 0)
    except UnsupportedError:
        return False
    return within(instance, _ORACLE_WORK)


def within_reach(space: Space, claim: Claim) -> Space:
    """For a lemma, the instances whose optimal schedules can as a rule all be tried."""
    if claim != LEMMA:
        return space
    problem, rng, size = space.problem, Random("lemma"), space.size or 3
    if isinstance(problem, MachineProblem) and problem.waits:
        space = replace(space, max_time=min(space.max_time, _LONGEST_WITH_WAITING))
    shape = space.uniform_shape(min(space.max_time, 10), 10)
    while not space.size and size < _MOST_JOBS:
        if not all(_can_try_all(problem.draw(rng, size + 1, shape)) for _ in range(4)):
            break
        size += 1
    return replace(space, max_size=size)
