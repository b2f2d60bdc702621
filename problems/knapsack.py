"""The 0-1 knapsack: the most valuable items that fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import Self

from .core.answers import CHOSEN, Answer, check_jobs
from .core.errors import InfeasibleAnswerError
from .core.field import Field
from .core.job_instance import FieldInstance
from .core.problem import Problem
from .core.special_case import SpecialCase, constant_case
from .core.timeline import Table
from .generators.shapes import Shape


@dataclass(frozen=True, kw_only=True)
class Knapsack(FieldInstance):
    """The 0-1 knapsack. An answer lists the chosen items; `size` is the number of items.

    Parameters
    ----------
    sizes
        The size of each item.
    values
        What each item is worth.
    capacity
        The most that the chosen items' sizes may sum to.

    Examples
    --------
    >>> Knapsack(sizes=[3, 4], values=[4, 5], capacity=5).cost([1])
    5
    """

    sizes: Sequence[int]
    values: Sequence[int]
    capacity: int

    @property
    def size(self) -> int:
        return len(self.sizes)

    @property
    def maximise(self) -> bool:
        return True

    @property
    def trivial_bound(self) -> int:
        return sum(self.values)

    def cost(self, answer: Answer) -> int:
        check_jobs(self, answer, every=False)
        if (filled := sum(self.sizes[item] for item in answer)) > self.capacity:
            raise InfeasibleAnswerError(
                f"the items take {self.units.restore(filled, 'time')}, "
                f"more than the capacity {self.units.restore(self.capacity, 'time')}"
            )
        return sum(self.values[item] for item in answer)

    def table(self, answer: Answer) -> Table:
        check_jobs(self, answer, every=False)
        items, chosen = range(self.size), set(answer)
        return Table.of(
            {
                "item": [self.label(item) for item in items],
                "size": [self.units.restore(size, "time") for size in self.sizes],
                "value": [self.units.restore(value, "weight") for value in self.values],
                "chosen": ["yes" if item in chosen else "no" for item in items],
            }
        )

    def plain_answer(self) -> Answer:
        return []

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        sizes, values = shape.jobs(rng, size)
        (capacity,) = shape.due_dates(rng, sizes, sum(sizes), 1)
        if capacity <= 0 and not shape.edges:  # due dates are often 0, and nothing would fit
            capacity = rng.randint(0, sum(sizes))
        return cls(sizes=sizes, values=values, capacity=abs(capacity))


_SIZES = ("weight", "w", "wt", "volume", "item weight", "item size")
_VALUES = ("profit", "p", "v", "benefit", "worth", "item value", "item profit")
KNAPSACK = Problem(
    "knapsack",
    Knapsack,
    fields=(
        Field(
            "sizes", "size", "job", "length", "size", positive=True, alias="size", headings=_SIZES
        ),
        Field(
            "values",
            "value",
            "job",
            "weight",
            "value",
            positive=True,
            alias="value",
            headings=_VALUES,
        ),
        Field("capacity", "capacity", "instance", "date", "capacity"),
    ),
    answer=CHOSEN,
    noun="item",
    special_cases=(
        constant_case("unit-values", "every value is 1", "values", 1),
        constant_case("unit-sizes", "every size is 1", "sizes", 1),
        SpecialCase(
            "subset-sum",
            "each value equals the item's size",
            lambda instance: instance.values == instance.sizes,
            lambda instance: instance.changed(values=instance.sizes),
        ),
        SpecialCase(
            "each-fits",
            "no item is larger than the knapsack",
            lambda instance: max(instance.sizes, default=0) <= instance.capacity,
            lambda instance: instance.changed(capacity=max(instance.sizes)),
        ),
    ),
    neutral={"value": "unit-values", "size": "unit-sizes"},
)
