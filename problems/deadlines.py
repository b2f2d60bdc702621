"""1 | d̄ⱼ | Σ wⱼUⱼ: the least total weight of tardy jobs, with every deadline met."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Self, TypeVar

from .core.answers import Answer
from .core.field import DEADLINE, DUE_DATE, LENGTH, WEIGHT
from .core.special_case import (
    COMMON_DUE_DATE,
    DUE_DATE_ORDER,
    JOB_CASES,
    LONGEST_FIRST,
    UNIT_JOBS,
    SpecialCase,
    constant_case,
)
from .generators.shapes import Shape
from .huo_cases import DEADLINE_CASES
from .machines.environment import Environment
from .machines.instance import WholeCostInstance
from .machines.jobs import MachineProblem
from .machines.objectives import OBJECTIVES

Same = TypeVar("Same", bound="Deadlines")


def _deadlines_met_by(instance: Same, sequence: Answer) -> Same:
    ends = dict(instance.completions(sequence))
    return instance.changed(
        deadline=[
            None if limit is None else max(limit, ends[job])
            for job, limit in enumerate(instance.deadline)
        ]
    )


@dataclass(frozen=True, kw_only=True)
class Deadlines(WholeCostInstance):
    """The weight of the tardy jobs, where a job may also have a deadline that it must meet.

    Parameters
    ----------
    p
        The lengths of the jobs.
    w
        Their weights; 1 for each if not given.
    d
        Their due dates.
    deadline
        The time by which each job must end, or None for a job that has none.

    Examples
    --------
    >>> Deadlines(p=[1, 2], d=[1, 1], deadline=[3, 2]).cost([1, 0])
    2
    """

    p: Sequence[int]
    w: Sequence[int] = ()
    d: Sequence[int]
    deadline: Sequence[int | None] = ()

    @cached_property
    def binding_due_dates(self) -> tuple[int, ...]:
        """When each job must end to be on time and feasible."""
        return tuple(map(min, self.d, self.latest))

    def plain_answer(self) -> Answer:
        return sorted(range(self.size), key=lambda job: (self.latest[job], self.d[job]))

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        d = shape.due_dates(rng, p, sum(p), size)
        if shape.window:
            return cls(p=p, w=w, d=d, deadline=[date + shape.grace(p) for date in d])
        reach = sum(p) // rng.choice((1, 2, 5))
        earliest = -reach // 3 if shape.edges else 0
        free = 0.3 if shape.edges else 0
        limits = [None if rng.random() < free else x + rng.randint(earliest, reach) for x in d]
        instance = cls(p=p, w=w, d=d, deadline=limits)
        if rng.random() < 0.1:
            return instance  # often infeasible
        order = rng.sample(range(size), size) if rng.random() < 0.5 else instance.plain_answer()
        return _deadlines_met_by(instance, order)


DEADLINES = MachineProblem(
    "deadlines",
    Deadlines,
    notation="1|deadline|sum w_j U_j",
    environment=Environment(constraints=frozenset({"deadline"})),
    objective=OBJECTIVES["sum w_j U_j"],
    fields=(LENGTH, DUE_DATE, DEADLINE, WEIGHT),
    neutral={**UNIT_JOBS, "deadline": "no-deadlines"},
    special_cases=(
        *JOB_CASES,
        COMMON_DUE_DATE,
        constant_case("no-deadlines", "no job has a deadline", "deadline", None),
        SpecialCase(
            "feasible",
            "some order meets every deadline",
            lambda instance: (
                _deadlines_met_by(instance, instance.plain_answer()).deadline == instance.deadline
            ),
            lambda instance: _deadlines_met_by(instance, instance.plain_answer()),
        ),
        *DEADLINE_CASES,
        DUE_DATE_ORDER,
        LONGEST_FIRST,
    ),
)
