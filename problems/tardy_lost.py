"""Tardy/Lost penalties: tardiness past a common due date d1, capped at a second one, d2."""

from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random
from typing import Self

from .core.errors import InputError
from .core.field import LENGTH, WEIGHT, Field
from .core.job_instance import JobInstance
from .core.solution import Answer
from .core.special_case import JOB_CASES, SpecialCase
from .core.timeline import Slot
from .core.units import Dimension
from .generators.shapes import Shape


@dataclass(frozen=True, kw_only=True)
class TardyLost(JobInstance):
    """A job that ends at C costs w · max(0, min(C, d2) − d1)."""

    problem = "tardy-lost"
    fields = (
        LENGTH,
        WEIGHT,
        Field("d1", "d1", "instance", "time", "first due date", signed=True),
        Field("d2", "d2", "instance", "time", "second due date", signed=True),
    )
    neutral = {**JobInstance.neutral, "d2": "nothing-lost"}
    special_cases = (
        *JOB_CASES,
        SpecialCase(
            "nothing-lost",
            "d2 is at least the total length",
            lambda instance: instance.d2 >= sum(instance.p),
            lambda instance: instance.changed(d2=max(instance.d2, sum(instance.p))),
        ),
    )

    d1: int
    d2: int

    def _validate(self) -> None:
        super()._validate()
        if self.d2 < self.d1:
            d1, d2 = (self.units.restore(date, "time") for date in (self.d1, self.d2))
            raise InputError(f"d2 is {d2}, before d1 = {d1}: give a d2 of at least d1")

    def penalty(self, job: int, completion: int) -> int:
        return self.w[job] * max(0, min(completion, self.d2) - self.d1)

    def cost(self, answer: Answer) -> int:
        return sum(self.penalty(job, end) for job, end in self.completions(answer))

    @property
    def value_dimension(self) -> Dimension:
        return "time*weight"

    def due_date(self, job: int) -> int:
        return self.d1

    def slot(self, job: int, end: int) -> Slot:
        return replace(super().slot(job, end), lost_after=self.d2)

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
