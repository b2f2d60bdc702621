"""1 || Σ wⱼUⱼ: the least total weight of tardy jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import Self

from .core.answers import Answer
from .core.field import DUE_DATE, LENGTH, WEIGHT
from .core.special_case import COMMON_DUE_DATE, DUE_DATE_ORDER, JOB_CASES, LONGEST_FIRST, UNIT_JOBS
from .generators.shapes import Shape
from .machines.environment import Environment
from .machines.instance import WholeCostInstance
from .machines.jobs import MachineProblem
from .machines.objectives import OBJECTIVES


@dataclass(frozen=True, kw_only=True)
class TardyJobs(WholeCostInstance):
    """1||Σ wⱼUⱼ: job j costs `w[j]` if it ends after `d[j]`.

    Parameters
    ----------
    p
        The lengths of the jobs.
    w
        Their weights; 1 for each if not given.
    d
        Their due dates.

    Examples
    --------
    >>> TardyJobs(p=[3, 2, 2], d=[3, 4, 4]).cost([1, 2, 0])
    1
    """

    p: Sequence[int]
    w: Sequence[int] = ()
    d: Sequence[int]

    def plain_answer(self) -> Answer:
        return sorted(range(self.size), key=self.d.__getitem__)

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        return cls(p=p, w=w, d=shape.due_dates(rng, p, sum(p), size))


TARDY_JOBS = MachineProblem(
    "tardy-jobs",
    TardyJobs,
    notation="1||sum w_j U_j",
    environment=Environment(),
    objective=OBJECTIVES["sum w_j U_j"],
    neutral=UNIT_JOBS,
    fields=(LENGTH, DUE_DATE, WEIGHT),
    special_cases=(*JOB_CASES, COMMON_DUE_DATE, DUE_DATE_ORDER, LONGEST_FIRST),
)
