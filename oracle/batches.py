"""Many instances at once: sorted into batches that one set of arrays can hold."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..problems.core.claim import EXACT
from ..problems.core.instance import Instance
from ..problems.core.method import Method
from ..problems.core.solution import INFEASIBLE, Solution
from ..runtime.errors import UnsupportedError
from ..runtime.limits import check_budget
from .effort import MAX_JOBS, ORACLES

if TYPE_CHECKING:
    from .subsets import Optima

_BATCH_CELLS = 1 << 20  # keeps the tables near the processor's cache


def within(instance: Instance, work: int) -> bool:
    """Whether the oracle can solve the instance in about this many steps."""
    oracle = ORACLES[instance.problem]
    steps = oracle.work(instance)
    return steps <= work and steps * (30 if _is_wide(instance) else 1) <= work


def _is_wide(instance: Instance) -> bool:
    """Whether it may need Python integers, which would slow every instance beside it."""
    return instance.magnitude >= 2**27


def _batches(instances: Sequence[Instance]) -> Iterator[tuple[list[int], "Optima"]]:
    from .subsets import Optima  # NumPy is loaded only when the oracle runs

    groups: dict[Hashable, list[int]] = defaultdict(list)
    for position, instance in enumerate(instances):
        oracle = ORACLES[instance.problem]
        key = instance.problem, instance.size, _is_wide(instance), oracle.group(instance)
        groups[key].append(position)
    for positions in groups.values():
        first = instances[positions[0]]
        oracle = ORACLES[first.problem]
        if not first.size:
            yield positions, Optima([_value_of_nothing(instances[k]) for k in positions], _nothing)
            continue
        if not oracle.reaches(first):
            raise UnsupportedError(
                f"exhaustive tries every answer, so it stops at {MAX_JOBS} jobs "
                f"(or 2^{MAX_JOBS} allocations): use exact or auto"
            )
        width = 8 if first.magnitude < 2**50 else 24 + first.magnitude.bit_length() // 4
        check_budget(oracle.cells(first) * width, "exact or auto")
        step = max(1, _BATCH_CELLS // oracle.cells(first))
        for start in range(0, len(positions), step):
            part = positions[start : start + step]
            yield part, oracle.solve([instances[position] for position in part])


def _nothing(column: int) -> list[int]:
    return []


def _value_of_nothing(instance: Instance) -> int | None:
    return instance.value_or_none([])


def optima(instances: Sequence[Instance]) -> list[int | None]:
    """The optimum of each instance; None where it is infeasible."""
    values: list[int | None] = [None] * len(instances)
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
