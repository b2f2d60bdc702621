"""A sweep's calls. This runs only in the target's own process."""

from array import array
from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

from ...problems.core.answers import AnswerKind
from ...problems.core.errors import InputError
from ..targets import host
from ..targets.answers import TargetOutput, read_answer


def _as_order(result: Any, size: int) -> "array[int] | None":
    try:
        return array("q", result) if type(result) is list and len(result) == size else None
    except (TypeError, OverflowError):
        return None


def call_rows(
    kind: AnswerKind, size: int, packed: Mapping[str, bytes], wants_size: bool
) -> tuple[bytes, dict[int, TargetOutput]]:
    """The orders that the target returns, end to end; and by row, any result of another form.

    `packed` has each column as 64-bit integers, instance after instance. It ends after a call
    that was cut short, since that may have left anything behind.
    """
    callee, orders, others = host.loaded(), array("q"), dict[int, TargetOutput]()
    columns: dict[str, Iterable[Any]] = {
        name: memoryview(data).cast("q", (len(data) // 8 // size, size)).tolist()
        for name, data in packed.items()
    }
    if wants_size:
        columns["n"] = repeat(size)
    for row, values in enumerate(zip(*columns.values(), strict=False)):
        result: Any = None
        try:
            result = callee(dict(zip(columns, values, strict=False)))
            if (order := _as_order(result, size)) is not None:
                orders += order
                continue
            others[row] = read_answer(result, kind, size)
        except BaseException as error:
            if result is not None and isinstance(error, InputError):
                raise
            others[row] = host.failure(error)
        orders.extend(range(size))
        if others[row].state == "too-large":
            break
    return orders.tobytes(), others
