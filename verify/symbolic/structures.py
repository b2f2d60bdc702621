"""The shapes that instances of one size can have: all that is not a free number."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any

from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.machines.jobs import MachineProblem
from ..search.space import Space
from .question import Structure

MOST_BREAKS = 2
_FEW_OPTIONS = 10  # a field with no more values than this gets a structure for each
_STRUCTURAL = ("m", "after", "breaks", "family")
WEIGHT_PATTERNS = ((1,), (1, 2, 3, 4, 5, 6, 7, 8), (8, 7, 6, 5, 4, 3, 2, 1), (3, 10, 1, 7, 2, 5))


def obstacle(problem: Problem) -> str:
    """Why the instances of one size cannot be gone through, if they cannot."""
    if problem.fields:
        return ""
    return f"{problem} has endlessly many shapes of each size, so no proof covers them all"


def _machine_counts(space: Space, most_jobs: int) -> Sequence[int]:
    problem = space.problem
    assert isinstance(problem, MachineProblem)
    if problem.environment.count is not None:
        return [problem.environment.count]
    for case in space.cases:
        if case.topic == "m":
            return [case.impose(problem.skeletons(1)[0]).m]
    return range(1, max(2, most_jobs) + 1)


def _acyclic(size: int) -> Iterator[list[list[int]]]:
    """Every acyclic graph once, in layers: each job has a predecessor in the layer before."""

    def subsets(jobs: Sequence[int]) -> list[tuple[int, ...]]:
        return [x for count in range(len(jobs) + 1) for x in combinations(jobs, count)]

    def grown(after: dict[int, Any], last: Sequence[int]) -> Iterator[dict[int, Any]]:
        if len(after) == size:
            yield after
        choices = [x for x in subsets(sorted(after)) if not last or set(x) & set(last)]
        for layer in reversed(subsets([job for job in range(size) if job not in after])[1:]):
            for chosen in product(choices, repeat=len(layer)):
                yield from grown(after | dict(zip(layer, chosen, strict=True)), layer)

    return ([list(after[job]) for job in range(size)] for after in grown({}, ()))


def _skeletons(space: Space, size: int, most_jobs: int) -> Iterator[Instance]:
    problem = space.problem
    if not isinstance(problem, MachineProblem):
        yield from problem.skeletons(size)
        return
    first, environment = problem.skeletons(size)[0], problem.environment
    pauses = MOST_BREAKS + 1 if "nr-a" in environment else 1
    for m, count in product(_machine_counts(space, most_jobs), range(pauses)):
        changes: dict[str, Any] = {"m": m} if environment.parallel else {}
        if environment.machines == "R":
            changes["p"] = [[1] * m] * size
        if "nr-a" in environment:
            changes["breaks"] = [[1, 2]] * count
        if "prec" in environment and "after" not in space.fixed:
            yield from (first.changed(after=after, **changes) for after in _acyclic(size))
        else:
            yield first.changed(**changes)


def _with_options(space: Space, skeleton: Instance) -> Iterator[tuple[Instance, tuple[str, ...]]]:
    """With each choice of the numbers that may be absent, and of those that have few values."""
    options: dict[Any, list[Any]] = {}
    fixed = []
    for field, column in skeleton.numbers().items():
        if field.values is not None and len(field.values) <= _FEW_OPTIONS:
            options[field] = list(product(field.values, repeat=len(column)))
            fixed.append(field.attribute)
        elif not field.required and field.default is None and field.level != "instance":
            always = field.not_below and not space.edges  # a deadline that never binds is as good
            entries = [None] if field.attribute in space.fixed else [1] if always else [None, 1]
            options[field] = list(product(entries, repeat=len(column)))
    for columns in product(*options.values()):
        yield skeleton.with_numbers(dict(zip(options, columns, strict=True))), tuple(fixed)


def structures(space: Space, size: int, most_jobs: int) -> Iterator[Structure]:
    topics = (*_STRUCTURAL, *space.problem.choices)
    cases = [case for case in space.cases if case.topic in topics or case.name == "one-family"]
    for skeleton in _skeletons(space, size, most_jobs):
        if all(case.holds(skeleton) for case in cases):
            for instance, fixed in _with_options(space, skeleton):
                for eps in dict.fromkeys(space.epsilons or [None]):
                    yield Structure(instance, eps, fixed)


def weight_vectors(size: int) -> list[list[int]]:
    return [[*pattern * math.ceil(size / len(pattern))][:size] for pattern in WEIGHT_PATTERNS]


def with_fixed_weights(structure: Structure) -> Iterator[Structure]:
    """Products of a weight and a time are linear in each of these."""
    skeleton = structure.skeleton
    weights = [x for x in skeleton.numbers() if x.role == "weight" and x.level == "job"]
    for vector in weight_vectors(skeleton.size) if weights else ():
        yield Structure(
            skeleton.with_numbers(dict.fromkeys(weights, vector)),
            structure.eps,
            (*structure.fixed, *(field.attribute for field in weights)),
        )


def limits_of(space: Space, most_jobs: int) -> list[str]:
    """What these structures leave out, for a proof's assumptions."""
    problem, limits = space.problem, []
    if isinstance(problem, MachineProblem):
        if len(counts := _machine_counts(space, most_jobs)) > 1:
            limits.append(f"there are 1 to {counts[-1]} machines")
        if "nr-a" in problem.environment and "breaks" not in space.fixed:
            limits.append(f"there are at most {MOST_BREAKS} breaks")
    if any(field.level == "family" for field in problem.fields):
        limits.append("no family is empty, and families are numbered in the order of their jobs")
    if space.epsilons:
        limits.append(f"ε is {' or '.join(map(str, sorted(set(space.epsilons))))}")
    return limits
