"""Tardy/Lost penalties: tardiness past a common due date d1, capped at a second one, d2."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, Self

from .core.answers import Answer
from .core.errors import InputError
from .core.field import LENGTH, WEIGHT, Field
from .core.special_case import JOB_CASES, UNIT_JOBS, SpecialCase
from .generators.shapes import Shape
from .machines.environment import Environment
from .machines.instance import WholeCostInstance
from .machines.jobs import MachineProblem
from .machines.objectives import Formula, Objective


def _penalty(C: Any, w: Any, d1: Any, d2: Any) -> Any:
    return w * ((C - d1) * (d1 < C) - (C - d2) * (d2 < C))


@dataclass(frozen=True, kw_only=True)
class TardyLost(WholeCostInstance):
    """A job that ends at C costs w · max(0, min(C, d2) − d1).

    Parameters
    ----------
    p
        The lengths of the jobs.
    w
        Their weights; 1 for each if not given.
    d1
        The common due date, after which a job is tardy.
    d2
        The time after which a job is lost, and its cost stops rising.

    Examples
    --------
    >>> TardyLost(p=[2, 15], w=[1, 7], d1=14, d2=17).cost([1, 0])
    10
    """

    p: Sequence[int]
    w: Sequence[int] = ()
    d1: int
    d2: int

    def _validate(self) -> None:
        super()._validate()
        if self.d2 < self.d1:
            d1, d2 = (self.units.restore(date, "time") for date in (self.d1, self.d2))
            raise InputError(f"d2 is {d2}, before d1 = {d1}: give a d2 of at least d1")

    def penalty(self, job: int, completion: int) -> int:
        # The papers' dynamic programs call this for every state, so it skips the general way.
        cost: int = _penalty(completion, self.w[job], self.d1, self.d2)
        return cost

    def _dates(self, job: int) -> dict[str, Any]:
        return {"due": self.d1, "lost_after": self.d2}

    def plain_answer(self) -> Answer:
        def length_per_weight(job: int) -> tuple[bool, Fraction]:
            return self.w[job] == 0, Fraction(self.p[job], self.w[job] or 1)

        return sorted(range(self.size), key=length_per_weight)

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        d1, d2 = sorted(shape.due_dates(rng, p, sum(p), 2))
        if rng.random() < 0.3 or (d1 == d2 and rng.random() < 0.9):
            d2 = d1 + 1 + shape.like(rng, p, 1)[0]
        return cls(p=p, w=w, d1=d1, d2=d2)


TARDY_LOST = MachineProblem(
    "tardy-lost",
    TardyLost,
    environment=Environment(),
    objective=Objective(Formula.of(_penalty), "sum", "time*weight"),
    fields=(
        LENGTH,
        WEIGHT,
        Field("d1", "d1", "instance", "date", "first due date", signed=True),
        Field("d2", "d2", "instance", "date", "second due date", signed=True),
    ),
    neutral={**UNIT_JOBS, "d2": "nothing-lost"},
    special_cases=(
        *JOB_CASES,
        SpecialCase(
            "nothing-lost",
            "d2 is at least the total length",
            lambda instance: instance.d2 >= sum(instance.p),
            lambda instance: instance.changed(d2=max(instance.d2, sum(instance.p))),
        ),
    ),
)
