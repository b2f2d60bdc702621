"""1 | d̄ⱼ | Σ wⱼUⱼ: the least total weight of tardy jobs, with every deadline met."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import Any, Self, TypeVar

from .core.errors import InfeasibleAnswerError
from .core.field import DUE_DATE, LENGTH, WEIGHT, Field
from .core.job_instance import JobInstance
from .core.solution import Answer
from .core.special_case import COMMON_DUE_DATE, JOB_CASES, SpecialCase, constant_case
from .core.timeline import Slot
from .generators.shapes import Shape
from .huo_cases import DEADLINE_CASES

DEADLINE = Field(
    "deadline", "deadline", "job", "time", "deadline", signed=True, required=False, not_below="d"
)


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
class Deadlines(JobInstance):
    """Job j costs `w[j]` if it ends after `d[j]`, and must end by `deadline[j]` unless None."""

    problem = "deadlines"
    fields = (LENGTH, DUE_DATE, DEADLINE, WEIGHT)
    neutral = {**JobInstance.neutral, "deadline": "no-deadlines"}
    special_cases = (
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
    )

    d: Sequence[int]
    deadline: Sequence[int | None] = ()

    def cost(self, answer: Answer) -> int:
        total = 0
        for job, end in self.completions(answer):
            limit = self.deadline[job]
            if limit is not None and end > limit:
                raise InfeasibleAnswerError(
                    f"job {self.label(job)} ends at {self.units.restore(end, 'time')}, "
                    f"after its deadline {self.units.restore(limit, 'time')}"
                )
            if end > self.d[job]:
                total += self.w[job]
        return total

    @cached_property
    def latest(self) -> tuple[int, ...]:
        """Each job's deadline; a job without one gets a deadline that can never bind."""
        never = 1 + max(sum(self.p), *self.d, *(x for x in self.deadline if x is not None), 0)
        return tuple(never if limit is None else limit for limit in self.deadline)

    @cached_property
    def binding_due_dates(self) -> tuple[int, ...]:
        """When each job must end to be on time and feasible."""
        return tuple(map(min, self.d, self.latest))

    def due_date(self, job: int) -> int:
        return self.d[job]

    def slot(self, job: int, end: int) -> Slot:
        return replace(super().slot(job, end), deadline=self.deadline[job])

    def plain_answer(self) -> Answer:
        return sorted(range(self.size), key=lambda job: (self.latest[job], self.d[job]))

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | {"deadline": list(self.latest)}

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        d = shape.due_dates(rng, p, sum(p), size)
        reach = sum(p) // rng.choice((1, 2, 5))
        earliest = -reach // 3 if shape.edges else 0
        free = 0.3 if shape.edges else 0
        limits = [None if rng.random() < free else x + rng.randint(earliest, reach) for x in d]
        instance = cls(p=p, w=w, d=d, deadline=limits)
        if rng.random() < 0.1:
            return instance  # often infeasible
        order = rng.sample(range(size), size) if rng.random() < 0.5 else instance.plain_answer()
        return _deadlines_met_by(instance, order)
