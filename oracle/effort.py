"""The table of oracles."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from ..problems.core.instance import Instance
from ..problems.core.method import Lazy

MAX_JOBS = 22


@dataclass(frozen=True)
class Oracle:
    solve: Callable[..., Any]
    cells: Callable[[Any], int]  # numbers held at once
    work: Callable[[Any], int]  # elementary steps, roughly
    group: Callable[[Any], Hashable] = lambda instance: None  # what a batch must share

    def reaches(self, instance: Instance) -> bool:
        return self.cells(instance) <= 32 << MAX_JOBS and self.work(instance) <= 2**33


def _lazy(module: str, function: str) -> Lazy:
    return Lazy(f"{__package__}.{module}", function)


def _subsets(power: int, factor: int = 1) -> Callable[[Any], int]:
    def count(instance: Instance) -> int:
        if instance.size > MAX_JOBS:
            return 2**99
        return int(factor * (instance.size + 2) ** power << instance.size)

    return count


def _vectors(instance: Any) -> int:
    choices = [len(row) for row in instance.costs if len(row) > 1]
    return 32 * math.prod(choices[: MAX_JOBS + 1])


ORACLES = {
    "tardy-jobs": Oracle(_lazy("sequences", "tardy_jobs"), _subsets(0, 3), _subsets(1)),
    "family-setup": Oracle(_lazy("family_setup", "family_setup"), _subsets(1), _subsets(1, 4)),
    "allocation": Oracle(_lazy("allocation", "allocation"), _vectors, _vectors),
    "batch-delivery": Oracle(
        _lazy("batch_delivery", "batch_delivery"),
        _subsets(1),
        lambda instance: _subsets(3)(instance) // 16,
        lambda instance: instance.objective,
    ),
    "tardy-lost": Oracle(_lazy("sequences", "tardy_lost"), _subsets(0, 3), _subsets(1)),
    "deadlines": Oracle(_lazy("sequences", "deadlines"), _subsets(0, 3), _subsets(1)),
    "bicriteria": Oracle(_lazy("bicriteria", "bicriteria"), _subsets(1), _subsets(2)),
}
