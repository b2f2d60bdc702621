"""The oracle that needs nothing but the cost function: every answer is costed."""

from collections.abc import Sequence

from ..problems.core.answers import Answer
from ..problems.core.instance import Instance
from ..problems.core.units import Value
from ..runtime.limits import check_time
from .subsets import Optima


def _best(instance: Instance) -> tuple[Value | None, Answer]:
    best: tuple[Value | None, Answer] = None, []
    for answer in instance.definition.answer.every(instance):
        check_time()
        value = instance.value_or_none(answer)
        if value is not None and (best[0] is None or instance.better(value, best[0])):
            best = value, answer
    return best


def every_answer(batch: Sequence[Instance]) -> Optima:
    found = [_best(instance) for instance in batch]
    return Optima([value for value, _ in found], lambda column: found[column][1])
