"""Rote and Woeginger's dual resource allocation: the most units within limits on their cost."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random
from typing import Any, NamedTuple, Self

from .core.answers import AMOUNTS, Answer
from .core.document import (
    COMMON_KEYS,
    as_list,
    as_number,
    as_object,
    common_keys,
    required,
    scaled,
    units_for,
)
from .core.errors import InfeasibleAnswerError, InputError, shown
from .core.field import Field, whole_number
from .core.instance import Instance
from .core.problem import Problem
from .core.special_case import SpecialCase, any_case
from .core.timeline import Table
from .core.units import Dimension
from .generators.shapes import Shape

_COSTS = Field("costs", "costs", "job", "length", "cost", signed=True)
_CAPACITIES = Field("capacity", "capacity", "family", "date", "capacity", signed=True)


class Limit(NamedTuple):
    """The costs of the `members`, by position, may sum to at most `capacity`."""

    members: Sequence[int]
    capacity: int


def nested_part(limits: Iterable[Limit]) -> list[Limit]:
    """The limits that cross no larger one kept before them."""
    kept: list[Limit] = []
    innermost: dict[int, int] = {}
    for limit in sorted(limits, key=lambda limit: -len(limit.members)):
        if len({innermost.get(member) for member in limit.members}) == 1:
            innermost |= dict.fromkeys(limit.members, len(kept))
            kept.append(limit)
    return kept


@dataclass(frozen=True, kw_only=True)
class Allocation(Instance):
    """Give each activity a whole amount, as much in all as the limits allow.

    Parameters
    ----------
    costs
        Activity f takes x units at the cost `costs[f][x]`.
    limits
        Pairs (members, capacity): the costs of those activities sum to at most the capacity.

    Examples
    --------
    >>> Allocation(costs=[[0, 5, -1], [1, 2]], limits=[([0, 1], 1)]).cost([2, 1])
    3
    """

    costs: Sequence[Sequence[int]]
    limits: Sequence[Limit]

    def _validate(self) -> None:
        rows = tuple(
            tuple(whole_number(cost, f"costs[{f}][{x}]") for x, cost in enumerate(row))
            for f, row in enumerate(self.costs)
        )
        if () in rows:
            raise InputError(f"costs[{rows.index(())}] is empty: give at least the cost of 0 units")
        self._store("costs", rows)
        self._store("limits", tuple(map(self._checked_limit, range(len(self.limits)))))

    def _checked_limit(self, position: int) -> Limit:
        listed, capacity = self.limits[position]
        place = f"limits[{position}]"
        members = tuple(whole_number(m, f"{place}.members[{k}]") for k, m in enumerate(listed))
        if not members or len(set(members)) < len(members):
            raise InputError(
                f"{place}.members is {shown(list(members))}: list one activity or more, each once"
            )
        for member in members:
            if not 0 <= member < self.size:
                raise InputError(
                    f"{place}.members has {shown(member)}: "
                    f"activities are numbered from 0 to {self.size - 1}"
                )
        return Limit(members, whole_number(capacity, f"{place}.capacity"))

    def cost(self, answer: Answer) -> int:
        AMOUNTS.check(self, answer)
        for position, (members, capacity) in enumerate(self.limits):
            spent = sum(self.costs[f][answer[f]] for f in members)
            if spent > capacity:
                raise InfeasibleAnswerError(
                    f"limit {position} is broken: its members cost "
                    f"{self.units.restore(spent, 'time')}, "
                    f"above its capacity {self.units.restore(capacity, 'time')}"
                )
        return sum(answer)

    @property
    def size(self) -> int:
        return len(self.costs)

    @property
    def maximise(self) -> bool:
        return True

    @property
    def value_dimension(self) -> Dimension:
        return "count"

    @property
    def trivial_bound(self) -> int:
        return sum(len(row) - 1 for row in self.costs)

    def table(self, answer: Answer) -> Table:
        AMOUNTS.check(self, answer)
        rows = tuple(
            (self.label(f), x, len(self.costs[f]) - 1, self.units.restore(self.costs[f][x], "time"))
            for f, x in enumerate(answer)
        )
        return Table(("activity", "units", "most", "cost"), rows)

    def plain_answer(self) -> Answer:
        return [row.index(min(row)) for row in self.costs]

    @classmethod
    def skeletons(cls, size: int) -> Iterator[Self]:
        whole, first = Limit(range(size), 0), Limit([0], 0)
        yield cls(costs=[[0, 0]] * size, limits=[whole])
        yield cls(costs=[[0, 0, 0], *[[0, 0]] * (size - 1)], limits=[whole, first])

    def select(self, positions: Iterable[int]) -> Self:
        kept = list(positions)
        limits = [
            Limit([new for new, old in enumerate(kept) if old in members], capacity)
            for members, capacity in self.limits
        ]
        return self.changed(
            name="",
            ids=(),
            costs=[self.costs[f] for f in kept],
            limits=[limit for limit in limits if limit.members],
        )

    def numbers(self) -> dict[Field, Sequence[int | None]]:
        return {
            _COSTS: [cost for row in self.costs for cost in row],
            _CAPACITIES: [limit.capacity for limit in self.limits],
        }

    def with_numbers(self, changes: Mapping[Field, Sequence[int | None]]) -> Self:
        numbers = self.numbers() | dict(changes)
        flat = iter(numbers[_COSTS])
        return self.changed(
            costs=[list(islice(flat, len(row))) for row in self.costs],
            limits=[(x.members, c) for x, c in zip(self.limits, numbers[_CAPACITIES], strict=True)],
        )

    def regroupings(self) -> Iterator[Self]:
        for gone in range(len(self.limits)):
            yield self.changed(limits=[x for k, x in enumerate(self.limits) if k != gone])
        for f, row in enumerate(self.costs):
            for x in range(len(row) if len(row) > 1 else 0):
                shorter = [*row[:x], *row[x + 1 :]]
                yield self.changed(costs=[*self.costs[:f], shorter, *self.costs[f + 1 :]])

    def arguments(self) -> dict[str, Any]:
        return {
            "costs": [list(row) for row in self.costs],
            "limits": [Limit(list(members), capacity) for members, capacity in self.limits],
        }

    @classmethod
    def from_json(cls, document: Mapping[str, Any]) -> Self:
        as_object(document, "the instance", [*COMMON_KEYS, "costs", "limits"])
        rows = as_list(required(document, "costs", "the instance", "lists of costs"), "costs")
        costs = [
            [as_number(c, f"costs[{f}][{x}]") for x, c in enumerate(as_list(row, f"costs[{f}]"))]
            for f, row in enumerate(rows)
        ]
        members, capacities = [], []
        listed = as_list(required(document, "limits", "the instance", "list of limits"), "limits")
        for position, entry in enumerate(listed):
            place = f"limits[{position}]"
            limit = as_object(entry, place, ("members", "capacity"))
            named = as_list(required(limit, "members", place, "members"), f"{place}.members")
            members.append([as_number(member, f"{place}.members") for member in named])
            capacity = required(limit, "capacity", place, "capacity")
            capacities.append(as_number(capacity, f"{place}.capacity"))
        units = units_for(("time", column) for column in (*costs, capacities))
        return cls(
            costs=[[scaled(cost, units.time, "costs") for cost in row] for row in costs],
            limits=[
                Limit(
                    [scaled(member, 0, f"limits[{k}].members") for member in members[k]],
                    scaled(capacity, units.time, "capacity"),
                )
                for k, capacity in enumerate(capacities)
            ],
            units=units,
            **common_keys(document, units, "count"),
        )

    def to_json(self) -> dict[str, Any]:
        document: dict[str, Any] = {"name": self.name} if self.name else {}
        document["problem"] = self.problem
        document["costs"] = [[self.units.restore(c, "time") for c in row] for row in self.costs]
        document["limits"] = [
            {"members": list(members), "capacity": self.units.restore(capacity, "time")}
            for members, capacity in self.limits
        ]
        return document if self.optimum is None else document | {"optimum": self.optimum}

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        rising = rng.random() < 0.5
        widest = 4 if size <= 6 or size > 20 else 3 if size <= 10 else 2
        costs = []
        for units in _many_units(rng, size) if shape.wide else [0] * size:
            steps, _weights = shape.jobs(rng, units or rng.randint(1, widest - 1))
            row = [shape.like(rng, steps, 1)[0] if rng.random() < 0.2 else 0]
            for step in steps:
                falls = not rising and rng.random() < 0.3 and (shape.edges or row[-1] >= step)
                row.append(row[-1] - step if falls else row[-1] + step)
            costs.append(row)
        limits = []
        for members in _random_sets(rng, size, nested=rng.random() < 0.8):
            least = sum(min(costs[f]) for f in members)
            rooms = [max(costs[f]) - min(costs[f]) for f in members]
            room = shape.due_dates(rng, rooms, sum(rooms), 1)[0]
            if rng.random() < 0.3 / size:
                room = -1 if least > 0 or shape.edges else room
            elif room < 0:
                room = -room
            limits.append(Limit(members, least + room))
        return cls(costs=costs, limits=limits)


def _many_units(rng: Random, size: int) -> list[int]:
    """One or two activities have many, so that all allocations can still be tried."""
    most = (5, 9, 18, 36, 70, 140, 300)[: max(2, 8 - size)]
    many = [rng.choice(most), rng.choice((1, 3, 9))][:size]
    return rng.sample(many + [rng.randint(1, 1 + (size < 7)) for _ in range(size - 2)], size)


def _random_sets(rng: Random, size: int, nested: bool) -> list[list[int]]:
    if not nested:
        return [rng.sample(range(size), rng.randint(1, size)) for _ in range(min(size, 8))]
    sets, pending = [], [rng.sample(range(size), size)] if size else []
    while pending:
        members = pending.pop()
        sets += [members] * rng.choices((0, 1, 2), (8, 11, 1))[0]
        if len(members) > 1:
            cut = rng.randint(1, len(members) - 1)
            pending += [members[:cut], members[cut:]]
    return rng.sample(sets, len(sets))


ALLOCATION = Problem(
    "allocation",
    Allocation,
    answer=AMOUNTS,
    noun="activity",
    neutral={"sets": "nested"},
    extensions=("sets",),
    special_cases=(
        any_case("any-sets", "the sets of members may cross", "sets"),
        SpecialCase(
            "nested",
            "any two sets of members are nested or disjoint",
            lambda instance: len(nested_part(instance.limits)) == len(instance.limits),
            lambda instance: instance.changed(limits=nested_part(instance.limits)),
            "sets",
        ),
        SpecialCase(
            "rising-costs",
            "one more unit never costs less",
            lambda instance: all(list(row) == sorted(row) for row in instance.costs),
            lambda instance: instance.changed(costs=[sorted(row) for row in instance.costs]),
        ),
    ),
)
