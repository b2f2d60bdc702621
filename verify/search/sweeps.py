"""Which chunks of a search are sweeps: hundreds of instances that are made and judged in arrays."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ...problems.core.claim import Claim
from ...problems.core.field import Field
from ...problems.machines.environment import Environment
from ...problems.machines.jobs import MachineProblem
from ..targets.python_runner import PythonRunner
from ..targets.runner import Runner
from . import tiny
from .gauge import gauge_of
from .space import MAX_NUMBER, Space

SIZES = (3, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9)
_MOST_JOBS = 10
_FIRST_CHUNK = 4
# Up to this many sweeps follow each other chunk, while a call of each stays within these lines.
_MOST_SWEEPS, _LINES = 6, 600
_FIXED_SIZE_FACTOR = 12  # the other chunks then have few directions left to go in


class Place(NamedTuple):
    sweep: bool
    number: int  # among the chunks that are no sweeps


@lru_cache(maxsize=8)
def _fits_arrays(space: Space) -> bool:
    """Whether any numbers within their ranges make an instance, and jobs run back to back."""
    problem = space.problem
    if not isinstance(problem, MachineProblem) or problem.environment != Environment():
        return False
    neutral = problem.neutral.values()
    return (
        not (problem.objective.formula.own or problem.waits or problem.choices)
        and all(type(field) is Field and field.level == "job" for field in problem.fields)
        and all(name in neutral for name in space.assumptions)
        and not (space.predicates or space.epsilons)
        and max(space.max_time, space.max_weight) <= MAX_NUMBER
        and (space.size or _MOST_JOBS) <= min(_MOST_JOBS, space.max_size)
    )


@lru_cache(maxsize=8)
def narrowed(space: Space) -> Space:
    """With numbers for which the oracle needs only 32 bits, and half the time."""
    most, cheaper = 10**6, space.cheaper
    return replace(
        cheaper, max_time=min(cheaper.max_time, most), max_weight=min(cheaper.max_weight, most)
    )


def _takes_columns(runner: Runner, space: Space) -> bool:
    if not isinstance(runner, PythonRunner) or runner.solver.used:
        return False
    names = ["n", *(field.parameter for field in space.problem.fields)]
    asked = {parameter.name for parameter in runner.parameters}
    return runner.convention.reads_as_usual and bool(asked - {"n"}) and asked.issubset(names)


def place_of(number: int, chunk_size: int, runner: Runner, claim: Claim, space: Space) -> Place:
    """Sweeps begin after the tiny instances. A ratio is better climbed, so they serve `exact`."""
    if number < _FIRST_CHUNK or claim.kind != "exact" or not _fits_arrays(space):
        return Place(False, number)
    first = max(_FIRST_CHUNK, 2 * -(-tiny.count(space) // chunk_size))
    if number < first or not _takes_columns(runner, space):
        return Place(False, number)
    sweeps = min(_MOST_SWEEPS, _LINES // max(gauge_of(runner, space).usual.lines, 1))
    sweeps *= _FIXED_SIZE_FACTOR if space.size else 1
    turn, step = divmod(number - first, sweeps + 1)
    return Place(step < sweeps, first + turn)
