"""Many instances at once: sorted into batches that one set of arrays can hold."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..problems.core.claim import EXACT
from ..problems.core.instance import Instance
from ..problems.core.method import Method
from ..problems.core.solution import INFEASIBLE, Solution
from ..problems.core.units import Value
from ..runtime.errors import UnsupportedError
from ..runtime.limits import check_budget
from .effort import MAX_JOBS, oracle_of

if TYPE_CHECKING:
    from .subsets import Optima

_BATCH_CELLS = 1 << 20  # keeps the tables near the processor's cache


def within(instance: Instance, work: int) -> bool:
    """Whether the oracle can solve the instance in about this many steps."""
    oracle = oracle_of(instance)
    steps = oracle.work(instance)
    return 30 * steps <= work or (steps <= work and not (oracle.on_arrays and _is_wide(instance)))


def _is_wide(instance: Instance) -> bool:
    """Whether it may need Python integers, which would slow every instance beside it."""
    return instance.magnitude >= 2**27


def _batches(instances: Sequence[Instance]) -> Iterator[tuple[list[int], "Optima"]]:
    from .subsets import Optima  # NumPy is loaded only when the oracle runs

    groups: dict[Hashable, list[int]] = defaultdict(list)
    for position, instance in enumerate(instances):
        oracle = oracle_of(instance)
        key = (
            instance.definition,
            id(oracle),
            instance.size,
            _is_wide(instance),
            oracle.group(instance),
        )
        groups[key].append(position)
    for positions in groups.values():
        first = instances[positions[0]]
        oracle = oracle_of(first)
        if not first.size:
            yield positions, Optima([_value_of_nothing(instances[k]) for k in positions], _nothing)
            continue
        # The work varies little within a group, and few jobs are always within reach.
        sample = positions if first.size > 8 else positions[:1]
        if not all(oracle.reaches(instances[position]) for position in sample):
            raise UnsupportedError(
                f"exhaustive tries every answer, so it stops at {MAX_JOBS} jobs (or 2^{MAX_JOBS} "
                "allocations), and sooner where the order changes the times: use exact or auto"
            )
        cells = max(oracle.cells(instances[position]) for position in sample)
        width = 8 if first.magnitude < 2**50 else 24 + first.magnitude.bit_length() // 4
        check_budget(cells * width, "exact or auto")
        step = max(1, _BATCH_CELLS // cells)
        for start in range(0, len(positions), step):
            part = positions[start : start + step]
            yield part, oracle.solve([instances[position] for position in part])


def _nothing(column: int) -> list[int]:
    return []


def _value_of_nothing(instance: Instance) -> Value | None:
    return instance.value_or_none([])


def optima(instances: Sequence[Instance]) -> list[Value | None]:
    """The optimum of each instance; None where it is infeasible."""
    values: list[Value | None] = [None] * len(instances)
    for positions, found in _batches(instances):
        for position, value in zip(positions, found.values, strict=True):
            values[position] = value
    return values


def solutions(instances: Sequence[Instance]) -> list[Solution]:
    """An optimal answer to each instance."""
    solved = [INFEASIBLE] * len(instances)
    for positions, found in _batches(instances):
        for column, (position, value) in enumerate(zip(positions, found.values, strict=True)):
            if value is not None:
                solved[position] = Solution(found.answer(column), value, bound=value)
    return solved


def exhaustive(instance: Instance) -> Solution:
    return solutions([instance])[0]


def oracle_method(problem: str) -> Method:
    return Method(problem, "exhaustive", EXACT, exhaustive, "the definition", "exponential")
