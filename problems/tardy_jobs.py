"""1 || Σ wⱼUⱼ: the least total weight of tardy jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import Self

from .bicriteria import Bicriteria
from .core.field import DUE_DATE, LENGTH, WEIGHT
from .core.job_instance import JobInstance
from .core.solution import Answer
from .core.special_case import COMMON_DUE_DATE, JOB_CASES
from .generators.shapes import Shape


@dataclass(frozen=True, kw_only=True)
class TardyJobs(JobInstance):
    """Job j costs `w[j]` if it ends after `d[j]`."""

    problem = "tardy-jobs"
    fields = (LENGTH, DUE_DATE, WEIGHT)
    special_cases = (*JOB_CASES, COMMON_DUE_DATE)

    d: Sequence[int]

    def cost(self, answer: Answer) -> int:
        w, d = self.w, self.d
        return sum([w[job] for job, end in self.completions(answer) if end > d[job]])

    def due_date(self, job: int) -> int:
        return self.d[job]

    def as_trade_off(self) -> Bicriteria:
        return Bicriteria(
            name=self.name,
            ids=self.ids,
            units=self.units,
            p=self.p,
            d=self.d,
            w=self.w,
            variant="P7",
        )

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        return cls(p=p, w=w, d=shape.due_dates(rng, p, sum(p), size))
