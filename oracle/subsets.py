"""The subset recursion that the oracles share. Rows are sets of jobs; columns are instances."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ..problems.core.answers import Answer
from ..problems.core.arrays import Array
from ..problems.core.units import Value
from ..runtime.limits import check_time

Step = tuple[int, Array, Array]
_FEW_JOBS = 10  # up to here, listing the steps costs about as much as taking them

# The C library returns each freed table to the system, and touching a fresh one then takes a third
# of the oracle's time. Once it has seen a block this large freed, it keeps smaller ones for reuse.
np.empty(16 << 20, np.uint8)


@dataclass(frozen=True)
class Optima:
    """The optimum of each instance (None: infeasible), and a way to an answer that attains it."""

    values: Sequence[Value | None]
    answer: Callable[[int], Answer]


def by_job(rows: Sequence[Sequence[int]], dtype: Any) -> Array:
    """A row for each job, from a tuple for each instance."""
    return np.ascontiguousarray(np.array(rows, dtype=dtype).reshape(len(rows), -1).T)


def subset_totals(values: Array, combine: np.ufunc = np.add) -> Array:
    totals = np.zeros((1 << len(values), values.shape[1]), dtype=values.dtype)
    for job, row in enumerate(values):
        combine(totals[: 1 << job], row, out=totals[1 << job : 2 << job])
    return totals


@lru_cache(maxsize=24)
def _layers(size: int) -> list[Array]:
    members = subset_totals(np.ones((size, 1), dtype=np.int8))[:, 0]
    return [np.flatnonzero(members == count) for count in range(1, size + 1)]


def _steps(size: int) -> Iterator[Step]:
    for layer in _layers(size):
        for job in range(size):
            check_time()
            sets = layer[layer & (1 << job) != 0]
            yield job, sets, sets ^ (1 << job)


@cache
def _kept_steps(size: int) -> list[Step]:
    return list(_steps(size))


def last_jobs(size: int) -> Iterable[Step]:
    """Each job, the sets that can end with it, and those sets without it; small sets first."""
    check_time()
    return _kept_steps(size) if size <= _FEW_JOBS else _steps(size)


@cache
def whole_layers(size: int) -> list[tuple[Array, Array, Array]]:
    """For each k, the sets of k jobs; and each of them k times over, with each of its jobs."""
    found = []
    for count, layer in enumerate(_layers(size), 1):
        jobs = np.nonzero(layer[:, None] >> np.arange(size) & 1)[1].reshape(-1, count)
        found.append((layer, np.tile(layer, count), jobs.T.ravel()))
    return found


def members(subset: int) -> list[int]:
    return [job for job in range(subset.bit_length()) if subset >> job & 1]


def finite(values: Array, infinity: int) -> list[int | None]:
    return [value if value < infinity else None for value in values.tolist()]
