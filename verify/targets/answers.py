"""Reading whatever a target returns."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from ...problems.core.errors import InputError, shown

_EXAMPLES = {
    "sequence": "a list of all jobs by 0-based position, like [2, 0, 1]",
    "batches": "a list of batches of 0-based positions, like [[2], [0, 1]]",
    "allocation": "a list with the units of each activity, like [1, 0, 2]",
}


# Solvers keep integers to about a millionth, and so do 32-bit floats.
_RELATIVE_NOISE = Fraction(1, 10**6)
_MOST_NOISE = Fraction(1, 4)

Number = int | Fraction | float | Decimal


class Reply(NamedTuple):
    """Plain data only, since it crosses from the target's process into ours."""

    state: str = "finished"
    answer: list[Any] | None = None
    reported: Number | None = None
    infeasible: bool = False
    reason: str = ""
    changed: str = ""  # the arguments that the target altered


class _UnreadableError(Exception):
    pass


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)


def without_noise(value: Number, scale: int = 1) -> int | Fraction:
    """A float within rounding noise of an integer is that integer; any other keeps its digits.

    The noise grows with the value and with `scale`, the largest number that went into it, but it
    never reaches a whole unit. A Fraction is exact, and is left as it is.
    """
    if isinstance(value, int | Fraction):
        return value
    whole = round(exact := Fraction(value))
    if abs(exact - whole) <= min(_MOST_NOISE, _RELATIVE_NOISE * max(1, scale, abs(whole))):
        return whole
    return Fraction(str(value))


def _is_infinite(value: Any) -> bool:
    return _is_number(value) and value in (math.inf, -math.inf)


def _says_infeasible(value: Any) -> bool:
    return _is_infinite(value) or (isinstance(value, str) and value.lower() == "infeasible")


def _is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, list | tuple) and not value)


def _number(value: Any) -> Number:
    if not _is_number(value) or value != value or _is_infinite(value):
        raise _UnreadableError
    if isinstance(value, numbers.Rational):
        exact = Fraction(int(value.numerator), int(value.denominator))
        return int(exact) if exact.denominator == 1 else exact
    return value if isinstance(value, Decimal) else float(value)


def _plain(value: Any, limit: int) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(islice(value, limit)) if isinstance(value, Iterator) else value


def _whole_numbers(values: Any, limit: int) -> list[int]:
    values = _plain(values, limit)
    if not isinstance(values, Sequence | set | frozenset) or isinstance(values, str | bytes):
        raise _UnreadableError
    found = [
        x if type(x) is int else without_noise(_number(_plain(x, 0))) for x in islice(values, limit)
    ]
    if not all(isinstance(x, int) for x in found):
        raise _UnreadableError
    return [int(x) for x in found]


def _answer(value: Any, key: str, size: int) -> list[Any]:
    limit = 2 * size + 10  # more than any answer has, and enough to show what is wrong
    value = _plain(value, limit)
    if not isinstance(value, Sequence) or isinstance(value, str | bytes):
        raise _UnreadableError
    if key != "batches":
        answer: list[Any] = _whole_numbers(value, limit)
        jobs = answer
    else:  # a batch without jobs is no batch
        answer = [jobs for batch in value[:limit] if (jobs := _whole_numbers(batch, limit))]
        jobs = [job for batch in answer for job in batch]
    if key != "allocation" and size in jobs and sorted(jobs) == list(range(1, size + 1)):
        raise InputError(f"the target returned {shown(answer)}: number the jobs from 0, not from 1")
    return answer


def _from_object(value: Any, key: str, size: int) -> Reply:
    def get(name: str) -> Any:
        return value.get(name) if isinstance(value, Mapping) else getattr(value, name, None)

    reported = _plain(get("value"), 0)
    flagged = _plain(get("infeasible"), 0) is True or _plain(get("feasible"), 0) is False
    if flagged or _says_infeasible(get("status")) or _says_infeasible(reported):
        return Reply(infeasible=True)
    if get("status") == "unsupported":
        return Reply("unsupported", reason=str(get("reason") or "the target declined"))
    answer = next((x for name in (key, "answer", "schedule") if (x := get(name)) is not None), None)
    if reported is None and (answer is None or (size and _is_absent(answer))):
        if get("infeasible") is False or get("status") == "unknown":
            return Reply("no-answer", reason="its result holds neither an answer nor a value")
        names = value if isinstance(value, Mapping) else dir(value)
        if not any(name in names for name in (key, "answer", "schedule", "value")):
            raise _UnreadableError
        return Reply(infeasible=True)
    return Reply(
        answer=None if answer is None else _answer(answer, key, size),
        reported=None if reported is None else _number(reported),
    )


def _read(value: Any, key: str, size: int) -> Reply:
    value = _plain(value, 2 * size + 10)
    if value is None or _says_infeasible(value):
        return Reply(infeasible=True)
    if _is_number(value):
        return Reply(reported=_number(value))
    if not isinstance(value, Sequence):
        return _from_object(value, key, size)
    if len(value) == 2:
        first, second = (_plain(part, 2 * size + 10) for part in value)
        if _says_infeasible(first) or _says_infeasible(second):
            return Reply(infeasible=True)
        if first is None or second is None:  # the other half is all that it says
            rest = second if first is None else first
            return _read(None if _is_absent(rest) or rest is False else rest, key, size)
        if _is_number(first) != _is_number(second):
            number, answer = (first, second) if _is_number(first) else (second, first)
            return Reply(answer=_answer(answer, key, size), reported=_number(number))
        value = first, second
    return Reply(answer=_answer(value, key, size))


def read_answer(value: Any, key: str, size: int) -> Reply:
    if type(value) is list and key == "sequence" and set(map(type, value)) == {int} and 0 in value:
        return Reply("finished", value[: 2 * size + 10])
    try:
        return _read(value, key, size)
    except _UnreadableError:
        raise InputError(
            f"the target returned {shown(value)}, which cannot be read. It may return: "
            f"{_EXAMPLES[key]}; the objective value; a pair of both; an object or a dict with "
            f"{key!r} and perhaps 'value'; or None (null) for an infeasible instance"
        ) from None
