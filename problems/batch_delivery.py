"""1 | s, q | Σ wⱼUⱼ + bq: jobs are made and delivered in batches, late ones too."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from random import Random
from typing import Self

from .core.answers import BATCHES, Answer
from .core.field import DUE_DATE, LENGTH, WEIGHT, Field
from .core.job_instance import JobInstance
from .core.problem import Problem
from .core.special_case import (
    COMMON_DUE_DATE,
    DUE_DATE_ORDER,
    JOB_CASES,
    UNIT_JOBS,
    any_case,
    choice_cases,
    constant_case,
)
from .core.timeline import Slot
from .generators.shapes import Shape

OBJECTIVES = ("weighted-tardy", "max-weight")


@dataclass(frozen=True, kw_only=True)
class BatchDelivery(JobInstance):
    """Jobs run in batches, and all of a batch are delivered together. An answer lists the batches.

    Parameters
    ----------
    p
        The lengths of the jobs.
    w
        Their weights; 1 for each if not given.
    d
        Their due dates.
    setup
        The time that precedes each batch.
    delivery_cost
        What each batch costs.
    delivery_time
        A batch's jobs arrive this long after its last one ends.
    objective
        `weighted-tardy` is the weight of the late jobs plus the deliveries' costs.
        `max-weight` is the weight of the heaviest late job alone.

    Examples
    --------
    >>> BatchDelivery(p=[1, 1], d=[1, 4], setup=1, delivery_cost=1).cost([[0, 1]])
    2
    """

    group_name = "batch"

    p: Sequence[int]
    w: Sequence[int] = ()
    d: Sequence[int]
    setup: int
    delivery_cost: int
    delivery_time: int = 0
    objective: str = OBJECTIVES[0]

    def cost(self, answer: Answer) -> int:
        late = [
            self.w[job]
            for batch, end in self.batch_ends(answer)
            for job in batch
            if end + self.delivery_time > self.d[job]
        ]
        if self.objective == "max-weight":
            return max(late, default=0)
        return sum(late) + self.delivery_cost * len(answer)

    def batch_ends(self, batches: Answer) -> Iterator[tuple[Sequence[int], int]]:
        BATCHES.check(self, batches)
        end = 0
        for batch in batches:
            end += self.setup + sum(self.p[job] for job in batch)
            yield batch, end

    def timeline(self, answer: Answer) -> list[Slot]:
        slots, time = [], 0
        for number, (batch, end) in enumerate(self.batch_ends(answer), start=1):
            group, arrival = str(number), end + self.delivery_time
            slots.append(Slot(None, time, time + self.setup, group=group))
            time += self.setup
            for job in batch:
                start, time = time, time + self.p[job]
                due, penalty = self.d[job], self.w[job] * (arrival > self.d[job])
                slots.append(
                    Slot(job, start, time, due, penalty, arrival > due, group, arrival=arrival)
                )
        return slots

    def plain_answer(self) -> Answer:
        return [sorted(range(self.size), key=self.d.__getitem__)] if self.size else []

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        p, w = shape.jobs(rng, size)
        setup, trip = shape.like(rng, p, 2)
        delivery_time = trip if rng.random() < 0.25 else 0
        if shape.wide:  # each job is due just as its own batch could arrive, and batches are cheap
            setup //= 4
            d = [end + delivery_time for end in accumulate(setup + length for length in p)]
            d = [date - (rng.random() < 0.1 and date > 1) for date in d]
            cost = rng.randint(0, min(w, default=0))
            jobs = cls(p=p, w=w, d=d, setup=setup, delivery_cost=cost, delivery_time=delivery_time)
            return jobs.select(rng.sample(range(size), size))
        horizon = sum(p) + setup * rng.randint(1, max(size, 1)) + delivery_time
        return cls(
            p=p,
            w=w,
            d=shape.due_dates(rng, p, horizon, size),
            setup=setup,
            delivery_cost=shape.like(rng, w, 1)[0] // rng.choice((1, 1, 10)),
            delivery_time=delivery_time,
            objective=rng.choices(OBJECTIVES, (5, 1))[0],
        )


BATCH_DELIVERY = Problem(
    "batch-delivery",
    BatchDelivery,
    answer=BATCHES,
    choices={"objective": OBJECTIVES},
    fields=(
        LENGTH,
        DUE_DATE,
        WEIGHT,
        Field("setup", "setup", "instance", "delay", "setup time"),
        Field("delivery_cost", "delivery_cost", "instance", "weight", "delivery cost"),
        Field(
            "delivery_time",
            "delivery_time",
            "instance",
            "delay",
            "delivery time",
            required=False,
            default=0,
        ),
    ),
    neutral={
        **UNIT_JOBS,
        "setup": "no-setups",
        "delivery_cost": "no-delivery-cost",
        "delivery_time": "no-delivery-time",
        "objective": "weighted-tardy",
    },
    extensions=("delivery_time", "objective"),
    special_cases=(
        *JOB_CASES,
        COMMON_DUE_DATE,
        DUE_DATE_ORDER,
        *choice_cases("objective", OBJECTIVES),
        any_case("any-objective", "the objective varies", "objective"),
        any_case("any-delivery-time", "deliveries may take time", "delivery_time"),
        constant_case("no-setups", "the setup takes no time", "setup", 0),
        constant_case("no-delivery-cost", "deliveries are free", "delivery_cost", 0),
        constant_case("no-delivery-time", "deliveries take no time", "delivery_time", 0),
    ),
)
