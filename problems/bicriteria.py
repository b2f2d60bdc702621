"""Huo, Leung and Zhao's eight problems in the number of tardy jobs and the largest tardiness."""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from random import Random
from typing import Any, Self

from .core.answers import Answer, check_jobs
from .core.errors import InfeasibleAnswerError, InputError, shown
from .core.field import DUE_DATE, LENGTH, WEIGHT, Field
from .core.job_instance import JobInstance
from .core.problem import Problem
from .core.special_case import (
    COMMON_DUE_DATE,
    DUE_DATE_ORDER,
    JOB_CASES,
    UNIT_JOBS,
    SpecialCase,
)
from .core.timeline import Slot
from .core.units import Dimension
from .deadlines import Deadlines
from .generators.shapes import Shape
from .huo_cases import BICRITERIA_CASES

VARIANTS = tuple(f"P{number}" for number in range(1, 9))
_JOB_FIELDS = (LENGTH, DUE_DATE, WEIGHT)
_COUNT_BOUND = Field("bound", "bound", "instance", "count", "bound on tardy jobs", signed=True)
_BOUNDS = {
    "P1": Field("bound", "bound", "instance", "date", "bound on tardiness", signed=True),
    "P2": _COUNT_BOUND,
    "P5": Field("bound", "bound", "instance", "cost", "bound on w·T", signed=True),
    "P6": _COUNT_BOUND,
}


def _variant_case(variant: str) -> SpecialCase:
    return SpecialCase(
        variant,
        f"the variant is {variant}",
        lambda instance: instance.variant == variant,
        lambda instance: instance.as_variant(variant),
        "variant",
    )


@dataclass(frozen=True, kw_only=True)
class Bicriteria(JobInstance):
    """Two criteria: the number of tardy jobs, and the largest tardiness.

    The value is the secondary criterion, among schedules that keep the primary one's limit.

    Parameters
    ----------
    p
        The lengths of the jobs.
    w
        Their weights; 1 for each if not given.
    d
        Their due dates.
    variant
        P1, P3, P5 and P7 minimise the number of tardy jobs; P2, P4, P6 and P8, the largest
        tardiness, which is weighted from P5 on.
    bound
        The limit in P1, P2, P5 and P6. In the others, the limit is the least value that the
        primary criterion can take.

    Examples
    --------
    >>> Bicriteria(p=[3, 2, 2], d=[3, 4, 4], variant="P1", bound=3).cost([0, 1, 2])
    2
    """

    p: Sequence[int]
    w: Sequence[int] = ()
    d: Sequence[int]
    variant: str
    bound: int | None = None

    @classmethod
    def fields_for(cls, choices: Mapping[str, Any]) -> tuple[Field, ...]:
        variant = choices.get("variant")
        if variant not in VARIANTS:
            found = "missing" if variant is None else shown(variant)
            raise InputError(f"variant is {found}: use one of {', '.join(VARIANTS)}")
        return (*_JOB_FIELDS, _BOUNDS[variant]) if variant in _BOUNDS else _JOB_FIELDS

    def _validate(self) -> None:
        if self.bound is not None and self.variant not in _BOUNDS:
            raise InputError(f"bound is {self.bound}, but {self.variant} takes none: remove it")
        super()._validate()

    @property
    def weighted(self) -> bool:
        return self.variant >= "P5"

    @property
    def minimises_count(self) -> bool:
        return self.variant in ("P1", "P3", "P5", "P7")

    @cached_property
    def tardiness_weights(self) -> Sequence[int]:
        return self.w if self.weighted else (1,) * self.size

    def penalty(self, job: int, completion: int) -> int:
        return self.tardiness_weights[job] * max(0, completion - self.d[job])

    def criteria(self, sequence: Answer) -> tuple[int, int]:
        """The number of tardy jobs, and the largest (weighted) tardiness."""
        tardy = [self.penalty(j, end) for j, end in self.completions(sequence) if end > self.d[j]]
        return len(tardy), max(tardy, default=0)

    def cost(self, answer: Answer) -> int:
        count, largest = self.criteria(answer)
        if self.minimises_count and largest > self.limit:
            found, limit = (
                self.units.restore(x, self.penalty_dimension) for x in (largest, self.limit)
            )
            raise InfeasibleAnswerError(
                f"the largest {'weighted ' * self.weighted}tardiness is {found}, "
                f"above {self._limit_name} {limit}"
            )
        if not self.minimises_count and count > self.limit:
            raise InfeasibleAnswerError(
                f"{count} jobs are tardy, more than {self._limit_name} {self.limit}"
            )
        return count if self.minimises_count else largest

    @property
    def _limit_name(self) -> str:
        return "the least possible," if self.bound is None else "the bound"

    @cached_property
    def limit(self) -> int:
        """What the primary criterion may not exceed."""
        if self.bound is not None:
            return self.bound
        count, largest = self.criteria(self._best_for_primary)
        return largest if self.minimises_count else count

    @cached_property
    def _best_for_primary(self) -> list[int]:
        # Feasibility is defined by these two optima, so they stand here, apart from the
        # algorithms that they judge. The exhaustive oracle uses neither, and checks both.
        return self._least_tardiness() if self.minimises_count else self._fewest_tardy()

    def _least_tardiness(self) -> list[int]:
        def by_deadline(limit: int) -> list[int]:
            weights = self.tardiness_weights
            return sorted(
                range(self.size),
                key=lambda j: (weights[j] == 0, self.d[j] + limit // (weights[j] or 1)),
            )

        low, high = 0, self.criteria(by_deadline(0))[1]
        while self.weighted and low < high:
            middle = (low + high) // 2
            reached = self.criteria(by_deadline(middle))[1]
            low, high = (low, reached) if reached <= middle else (middle + 1, high)
        return by_deadline(high)

    def _fewest_tardy(self) -> list[int]:
        order = sorted(range(self.size), key=self.d.__getitem__)
        longest: list[tuple[int, int]] = []
        load, tardy = 0, set()
        for job in order:
            heapq.heappush(longest, (-self.p[job], job))
            load += self.p[job]
            if load > self.d[job]:
                _, dropped = heapq.heappop(longest)
                load -= self.p[dropped]
                tardy.add(dropped)
        return sorted(order, key=tardy.__contains__)

    @property
    def penalty_dimension(self) -> Dimension:
        return "time*weight" if self.weighted else "time"

    @property
    def value_dimension(self) -> Dimension:
        return "count" if self.minimises_count else self.penalty_dimension

    def completions(self, sequence: Answer) -> Iterable[tuple[int, int]]:
        check_jobs(self, sequence)
        return zip(sequence, accumulate(map(self.p.__getitem__, sequence)), strict=True)

    def timeline(self, answer: Answer) -> list[Slot]:
        return [
            Slot(j, end - self.p[j], end, self.d[j], self.penalty(j, end), end > self.d[j])
            for j, end in self.completions(answer)
        ]

    def plain_answer(self) -> Answer:
        return list(self._best_for_primary)

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | {"bound": self.bound}

    def with_deadlines(self, limit: int) -> Deadlines:
        """Unit-weight jobs whose deadlines keep each (weighted) tardiness within `limit` ≥ 0."""
        pairs = zip(self.d, self.tardiness_weights, strict=True)
        deadline = [due + limit // weight if weight else None for due, weight in pairs]
        return Deadlines(p=self.p, d=self.d, deadline=deadline)

    def as_variant(self, variant: str) -> Self:
        """The same jobs in another variant; a bound is put midway along the trade-off."""
        if variant not in _BOUNDS:
            return self.changed(variant=variant, bound=None)
        least, most = self._bound_range(variant)
        return self.changed(variant=variant, bound=(least + most) // 2)

    def _bound_range(self, variant: str) -> tuple[int, int]:
        tight = self.changed(variant=VARIANTS[VARIANTS.index(variant) + 2], bound=None)
        if tight.minimises_count:
            return tight.limit, tight.criteria(tight._fewest_tardy())[1]
        return tight.limit, tight.criteria(tight._least_tardiness())[0]

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        variant = rng.choice(VARIANTS)
        jobs = cls(p=p, w=w, d=shape.due_dates(rng, p, sum(p), size), variant="P3")
        if variant not in _BOUNDS:
            return jobs.changed(variant=variant)
        least, most = jobs._bound_range(variant)
        unreachable = rng.random() < 0.1 and (least > 0 or shape.edges)
        bound = least - 1 if unreachable else rng.randint(least, most)
        return jobs.changed(variant=variant, bound=bound)


BICRITERIA = Problem(
    "bicriteria",
    Bicriteria,
    neutral=UNIT_JOBS,
    choices={"variant": VARIANTS},
    fields=(*_JOB_FIELDS, _COUNT_BOUND),
    special_cases=(
        *JOB_CASES,
        COMMON_DUE_DATE,
        *map(_variant_case, VARIANTS),
        *BICRITERIA_CASES,
        DUE_DATE_ORDER,
    ),
)
