"""1 | s_f | Σ wⱼUⱼ: jobs in families, with a setup at each change of family."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, product
from random import Random
from typing import Any, Self

from .core.answers import Answer, check_jobs
from .core.errors import InfeasibleAnswerError, InputError
from .core.field import LENGTH, WEIGHT, Field
from .core.instance import distinct_labels
from .core.job_instance import JobInstance
from .core.problem import Problem
from .core.special_case import (
    JOB_CASES,
    UNIT_JOBS,
    SpecialCase,
    any_case,
    choice_cases,
    constant_case,
)
from .core.timeline import Slot
from .generators.shapes import Shape, uniform

OBJECTIVES = ("weighted-tardy", "max-weight", "weighted-early")
MEMBERSHIP = Field(
    "family",
    "family",
    "job",
    "count",
    "family number",
    headings=("family id", "family name", "fam"),
)


@dataclass(frozen=True, kw_only=True)
class FamilySetup(JobInstance):
    """Jobs in families. A setup precedes the first job and each change of family.

    Parameters
    ----------
    p
        The lengths of the jobs.
    w
        Their weights; 1 for each if not given.
    family
        Each job's family, by position.
    setup
        Each family's setup time.
    family_d
        Each family's due date.
    max_tardy
        How many of each family's jobs may be tardy; None for any number.
    own_d
        For each job, a due date that overrides its family's, or None.
    family_ids
        The families' labels.
    objective
        `weighted-tardy`, `max-weight`, or `weighted-early`, which is maximised.

    Examples
    --------
    >>> FamilySetup(p=[2, 1], family=[0, 1], setup=[1, 2], family_d=[3, 5]).cost([0, 1])
    1
    """

    group_name = "family"

    p: Sequence[int]
    w: Sequence[int] = ()
    family: Sequence[int]
    setup: Sequence[int]
    family_d: Sequence[int]
    max_tardy: Sequence[int | None] = ()
    own_d: Sequence[int | None] = ()
    family_ids: Sequence[str] = ()
    objective: str = OBJECTIVES[0]

    def _validate(self) -> None:
        super()._validate()
        count = self.family_count
        self._store("family", MEMBERSHIP.checked_column(self.family, self.size))
        for job, family in enumerate(self.family):
            if family >= count:
                raise InputError(
                    f"jobs[{job}].family is {family}: number the {count} families from 0"
                )
        labels = self.family_ids if len(self.family_ids) else [f"F{f}" for f in range(count)]
        self._store("family_ids", distinct_labels(labels, count, "families"))

    def cost(self, answer: Answer) -> int:
        tardy = [job for job, end in self.completions(answer) if end > self.d[job]]
        for family, count in Counter(self.family[job] for job in tardy).items():
            limit = self.max_tardy[family]
            if limit is not None and count > limit:
                raise InfeasibleAnswerError(
                    f"family {self.family_ids[family]} has {count} tardy jobs, "
                    f"more than its limit of {limit}"
                )
        weights = [self.w[job] for job in tardy]
        if self.objective == "max-weight":
            return max(weights, default=0)
        return sum(self.w) - sum(weights) if self.maximise else sum(weights)

    def completions(self, sequence: Sequence[int]) -> Iterator[tuple[int, int]]:
        check_jobs(self, sequence)
        time, current = 0, None
        for job in sequence:
            if self.family[job] != current:
                current = self.family[job]
                time += self.setup[current]
            time += self.p[job]
            yield job, time

    @cached_property
    def d(self) -> tuple[int, ...]:
        """The due date that holds for each job."""
        return tuple(
            self.family_d[family] if own is None else own
            for family, own in zip(self.family, self.own_d, strict=True)
        )

    @property
    def has_family_due_dates(self) -> bool:
        return self.d == tuple(self.family_d[family] for family in self.family)

    @property
    def family_count(self) -> int:
        return len(self.setup)

    @property
    def maximise(self) -> bool:
        return self.objective == "weighted-early"

    @property
    def trivial_bound(self) -> int:
        return sum(self.w) if self.maximise else 0

    def timeline(self, answer: Answer) -> list[Slot]:
        slots: list[Slot] = []
        for job, end in self.completions(answer):
            late, group = end > self.d[job], self.family_ids[self.family[job]]
            slot = Slot(job, end - self.p[job], end, self.d[job], self.w[job] * late, late, group)
            if not slots or slots[-1].group != slot.group:
                start = slot.start - self.setup[self.family[job]]
                slots.append(Slot(None, start, slot.start, group=slot.group))
            slots.append(slot)
        return slots

    def plain_answer(self) -> Answer:
        return sorted(range(self.size), key=lambda j: (self.d[j], self.family[j], self.p[j]))

    @classmethod
    def skeletons(cls, size: int) -> Iterator[Self]:
        for objective, family in product(OBJECTIVES, product(range(size), repeat=size)):
            used = list(dict.fromkeys(family))
            if used == list(range(len(used))):
                zeros = [0] * len(used)
                yield cls(
                    p=[1] * size, family=family, setup=zeros, family_d=zeros, objective=objective
                )

    def select(self, positions: Iterable[int]) -> Self:
        kept = list(positions)
        members = [self.family[job] for job in kept]
        chosen = self.changed(name="", ids=(), family=members, **self._selected(kept))
        return chosen.without_empty_families()

    def without_empty_families(self) -> Self:
        used = sorted(set(self.family))
        number = {family: position for position, family in enumerate(used)}
        return self.changed(
            family=[number[family] for family in self.family],
            setup=[self.setup[family] for family in used],
            family_d=[self.family_d[family] for family in used],
            max_tardy=[self.max_tardy[family] for family in used],
            family_ids=(),
        )

    def regroupings(self) -> Iterator[Self]:
        for gone, kept in permutations(range(self.family_count), 2):
            merged = [kept if family == gone else family for family in self.family]
            yield self.changed(family=merged).without_empty_families()

    def arguments(self) -> dict[str, Any]:
        found = super().arguments() | {"d": list(self.d), "family": list(self.family)}
        del found["own_d"]
        return found

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        if shape.wide:
            count = rng.choice((size, rng.randint((size + 1) // 2, size)))
        else:
            count = rng.randint(min(size, 1), min(size, 3 + size // 5))
        family = [*range(count), *uniform(rng, 0, count - 1, size - count)]
        rng.shuffle(family)
        setup = shape.like(rng, p, count)
        horizon = sum(p) + sum(setup)
        limited, overridden = rng.random() < 0.25, rng.random() < 0.15
        members = Counter(family)
        return cls(
            p=p,
            w=w,
            family=family,
            setup=setup,
            family_d=shape.due_dates(rng, p, horizon, count),
            own_d=shape.due_dates(rng, p, horizon, size) if overridden else (),
            max_tardy=[
                rng.randint(members[f] // 3, members[f]) if limited and rng.random() < 0.7 else None
                for f in range(count)
            ],
            objective=rng.choices(OBJECTIVES, (3, 1, 1))[0],
        )


FAMILY_SETUP = Problem(
    "family-setup",
    FamilySetup,
    choices={"objective": OBJECTIVES},
    fields=(
        LENGTH,
        WEIGHT,
        Field("own_d", "d", "job", "date", "due date", signed=True, required=False),
        Field(
            "setup",
            "setup",
            "family",
            "delay",
            "setup time",
            headings=("s", "family setup", "batch setup", "changeover", "changeover time"),
        ),
        Field("family_d", "d", "family", "date", "due date", signed=True),
        Field("max_tardy", "max_tardy", "family", "count", "tardy limit", required=False),
    ),
    neutral={
        **UNIT_JOBS,
        "setup": "no-setups",
        "family": "one-family",
        "max_tardy": "no-tardy-limits",
        "own_d": "family-due-dates",
        "objective": "weighted-tardy",
    },
    extensions=("max_tardy", "own_d", "objective"),
    substitutes={"family_d": "d"},
    special_cases=(
        *JOB_CASES,
        *choice_cases("objective", OBJECTIVES),
        SpecialCase(
            "family-due-dates",
            "every job has its family's due date",
            lambda instance: instance.has_family_due_dates,
            lambda instance: instance.changed(own_d=()),
            "own_d",
        ),
        SpecialCase(
            "common-due-date",
            "all jobs have one due date",
            lambda instance: len(set(instance.d)) <= 1,
            lambda instance: instance.changed(
                own_d=(), family_d=instance.family_d[:1] * instance.family_count
            ),
        ),
        any_case("any-objective", "the objective varies", "objective"),
        any_case("any-tardy-limits", "families may have a max_tardy", "max_tardy"),
        any_case("any-due-dates", "jobs may have due dates of their own", "own_d"),
        constant_case("no-tardy-limits", "no family has a max_tardy", "max_tardy", None),
        constant_case("no-setups", "setups take no time", "setup", 0),
        SpecialCase(
            "one-family",
            "all jobs are of one family",
            lambda instance: len(set(instance.family)) <= 1,
            lambda instance: instance.changed(
                family=instance.family[:1] * instance.size
            ).without_empty_families(),
        ),
    ),
)
