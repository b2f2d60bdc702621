"""Seeded instances, and the recorded cases of the papers."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

from ..core.document import MAX_JOBS, suggestion
from ..core.errors import InputError, shown
from ..core.instance import Instance
from ..core.problem import Problem
from ..core.special_case import imposed
from ..names import instance_from
from ..own.choosing import chosen_problem
from .partition import REDUCTIONS
from .shapes import SHAPES


def generate(
    problem: Problem | str,
    size: int,
    seed: int | str = 0,
    shape: str = "standard",
    assume: Sequence[str] = (),
) -> Instance:
    """Make a random instance. The same arguments give the same one, in every release.

    Parameters
    ----------
    problem
        A name, a three-field notation, or what `@problem` made.
    size
        The number of jobs.
    seed
        Any number or text.
    shape
        The kind of numbers, such as `small`, `ties` or `huge`; `schedcheck generate --help` lists
        them.
    assume
        Special cases that the instance must be in, from `schedcheck list --cases`.

    Returns
    -------
    Instance
        Its name records the arguments.

    Examples
    --------
    >>> generate("tardy-jobs", 3, seed=1, assume=["unit-weights"]).w
    (1, 1, 1)
    """
    problem = chosen_problem(problem)
    if shape not in SHAPES:
        raise InputError(f"shape is {shown(shape)}: {suggestion(shape, SHAPES)}")
    if not 0 <= size <= MAX_JOBS:
        raise InputError(f"size is {shown(size)}: give 0 to {MAX_JOBS:,} jobs")
    cases = [problem.special_case(name) for name in assume]
    rng = Random(f"{problem}/{size}/{seed}/{shape}")
    for _ in range(100):
        drawn: Instance = problem.draw(rng, size, SHAPES[shape])
        if instance := imposed(drawn, cases):
            return replace(instance, name=f"{problem}-{shape}-n{size}-seed{seed}")
    raise InputError(
        f"found no instance of {size} jobs that is {' and '.join(assume)}: "
        "drop an assumption, or change the size"
    )


@cache
def recorded_cases() -> dict[str, Instance]:
    """The papers' examples and the counterexamples to them, by name."""
    lines = (Path(__file__).parent / "cases" / "papers.jsonl").read_text("utf-8").splitlines()
    return {instance.name: instance for instance in map(instance_from, map(json.loads, lines))}


def hard_cases(problem: Problem) -> list[Instance]:
    """The recorded cases, and partition instances that do and do not split."""
    partitions = [
        reduction(numbers).instance
        for reduction in REDUCTIONS.values()
        for numbers in ((1, 1), (1, 3), (1, 2, 3))
    ]
    return [
        case for case in (*recorded_cases().values(), *partitions) if case.definition is problem
    ]
