"""All tiny instances, in order: every combination of small numbers in every structure."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...problems.core.errors import InputError
from ...problems.core.field import Field
from ...problems.core.instance import Instance
from ...problems.core.special_case import imposed
from .space import Space

_BUDGETS = {1: 300, 2: 2600, 3: 5200}  # the most combinations at each size


class Box(NamedTuple):
    """Every instance that differs from the skeleton by these ranges of numbers."""

    skeleton: Instance
    ranges: dict[Field, range]

    @property
    def members(self) -> int:
        numbers = self.skeleton.numbers()
        return math.prod(
            len(values) ** len(numbers[field]) for field, values in self.ranges.items()
        )

    def member(self, index: int) -> Instance | None:
        changes: dict[Field, list[int]] = {}
        for field, column in self.skeleton.numbers().items():
            for _ in column if field in self.ranges else ():
                index, digit = divmod(index, len(self.ranges[field]))
                changes.setdefault(field, []).append(self.ranges[field][digit])
        try:
            return self.skeleton.with_numbers(changes)
        except InputError:
            return None


def _varies(space: Space, skeleton: Instance, field: Field) -> bool:
    """Whether the assumptions let the field be anything but what the skeleton has."""
    column = skeleton.numbers()[field]
    if None in column:
        return False
    for value in (2, 5):
        try:
            changed = skeleton.with_numbers({field: [value] * len(column)})
        except InputError:
            return True
        if all(case.holds(changed) for case in space.cases):
            return True
    return False


def _widest(space: Space, skeleton: Instance, budget: int) -> Box:
    """The ranges grow in turn, dates twice as fast as the rest, while the budget lasts."""
    fields = [field for field in skeleton.numbers() if _varies(space, skeleton, field)]
    starts = {field: -1 if (least := space.least(field)) is None else least for field in fields}
    box = Box(skeleton, {field: range(start, start + 1) for field, start in starts.items()})
    for _ in range(4):
        for field in [
            *fields,
            *(field for field in fields if field.signed or field.role == "date"),
        ]:
            values = box.ranges[field]
            wider = Box(skeleton, box.ranges | {field: range(values.start, values.stop + 1)})
            allowed = field.values is None or values.stop in field.values
            box = wider if allowed and wider.members <= budget else box
    return box


@lru_cache(maxsize=8)
def boxes(space: Space) -> list[Box]:
    found = []
    for size, budget in _BUDGETS.items():
        if size <= space.max_size and space.size in (None, size):
            skeletons = (imposed(x, space.cases) for x in space.problem.skeletons(size))
            distinct = list(dict.fromkeys(filter(None, skeletons)))
            found += [_widest(space, skeleton, budget // len(distinct)) for skeleton in distinct]
    return found


def count(space: Space) -> int:
    return sum(box.members for box in boxes(space))


def instances(space: Space, start: int, stop: int) -> Iterator[Instance]:
    """Those numbered from `start` to `stop` that lie in the space."""
    for box in boxes(space):
        for index in range(max(start, 0), min(stop, box.members)):
            if (instance := box.member(index)) and space.contains(instance):
                yield instance
        start, stop = start - box.members, stop - box.members


def describe(space: Space, covered: int) -> list[str]:
    """For each size that has been gone through whole, the ranges that all its boxes share."""
    lines = []
    for size in _BUDGETS:
        own = [box for box in boxes(space) if box.skeleton.size == size]
        covered -= sum(box.members for box in own)
        if own and covered >= 0:
            spans: dict[str, list[range]] = {}
            for box in own:
                for field, values in box.ranges.items():
                    spans.setdefault(field.parameter, []).append(values)
            shared = {name: min(found, key=len) for name, found in spans.items()}
            words = [f"{name} {x[0]}" + f"…{x[-1]}" * (len(x) > 1) for name, x in shared.items()]
            lines.append(f"n = {size} with {', '.join(words)}")
    return lines
