"""Reading whatever a target returns."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from ...problems.core.answers import AnswerKind, Timed
from ...problems.core.errors import InputError, shown
from ...problems.machines.environment import MAX_MACHINES

# Solvers keep integers to about a millionth, and so do 32-bit floats.
_RELATIVE_NOISE = Fraction(1, 10**6)
_FLOAT_NOISE = Fraction(1, 10**9)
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


def without_noise(value: Number, scale: int = 1, expected: Any = None) -> int | Fraction:
    """A float within rounding noise of an integer is that integer; any other keeps its digits.

    The noise grows with the value and with `scale`, the largest number that went into it, but it
    never reaches a whole unit. A Fraction is exact, and is left as it is. Where the
    `expected` value is a fraction, a float that only rounds it is that fraction.
    """
    if isinstance(value, int | Fraction):
        return value
    whole = round(exact := Fraction(value))
    if isinstance(expected, Fraction) and abs(exact - expected) <= _FLOAT_NOISE * (
        1 + abs(expected)
    ):
        return expected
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


def _answer(value: Any, kind: AnswerKind, size: int) -> list[Any]:
    limit = 2 * size + 10  # more than any answer has, and enough to show what is wrong
    value = _plain(value, limit)
    unordered = not kind.ordered and isinstance(value, set | frozenset)
    if not (unordered or isinstance(value, Sequence)) or isinstance(value, str | bytes):
        raise _UnreadableError
    parts = list(islice(value, MAX_MACHINES if kind.nested else limit))
    answer = kind.parse(parts, lambda numbers: _whole_numbers(numbers, limit))
    jobs = kind.numbers(answer)
    if kind.lists_jobs and size in jobs and sorted(jobs) == list(range(1, size + 1)):
        raise InputError(f"the target returned {shown(answer)}: number the jobs from 0, not from 1")
    return answer


def _timed(answer: list[Any], start: Any, size: int) -> list[Any]:
    start = _plain(start, size + 1)
    if isinstance(start, Mapping):
        start = [start.get(job) for job in range(size)]
    if not isinstance(start, Sequence):
        return answer
    return Timed(
        answer, [None if x is None else without_noise(_number(_plain(x, 0))) for x in start]
    )


def _from_object(value: Any, kind: AnswerKind, size: int) -> Reply:
    def get(name: str) -> Any:
        return value.get(name) if isinstance(value, Mapping) else getattr(value, name, None)

    reported = _plain(get("value"), 0)
    flagged = _plain(get("infeasible"), 0) is True or _plain(get("feasible"), 0) is False
    if flagged or _says_infeasible(get("status")) or _says_infeasible(reported):
        return Reply(infeasible=True)
    if get("status") == "unsupported":
        return Reply("unsupported", reason=str(get("reason") or "the target declined"))
    answer = next(
        (x for name in (kind.key, "answer", "schedule") if (x := get(name)) is not None), None
    )
    if reported is None and (answer is None or (size and _is_absent(answer) and not kind.partial)):
        if get("infeasible") is False or get("status") == "unknown":
            return Reply("no-answer", reason="its result holds neither an answer nor a value")
        names = value if isinstance(value, Mapping) else dir(value)
        if not any(name in names for name in (kind.key, "answer", "schedule", "value")):
            raise _UnreadableError
        return Reply(infeasible=True)
    if answer is not None:
        answer = _timed(_answer(answer, kind, size), get("start") if kind.timed else None, size)
    return Reply(answer=answer, reported=None if reported is None else _number(reported))


def _read(value: Any, kind: AnswerKind, size: int) -> Reply:
    value = _plain(value, 2 * size + 10)
    if value is None or _says_infeasible(value):
        return Reply(infeasible=True)
    if _is_number(value):
        return Reply(reported=_number(value))
    if isinstance(value, Timed) and kind.timed:
        return Reply(answer=_timed(_answer(value, kind, size), value.start, size))
    if isinstance(value, set | frozenset) and not kind.ordered:
        return Reply(answer=_answer(value, kind, size))
    if not isinstance(value, Sequence):
        return _from_object(value, kind, size)
    if len(value) == 2:
        first, second = (_plain(part, 2 * size + 10) for part in value)
        if _says_infeasible(first) or _says_infeasible(second):
            return Reply(infeasible=True)
        if first is None or second is None:  # the other half is all that it says
            rest = second if first is None else first
            return _read(None if _is_absent(rest) or rest is False else rest, kind, size)
        if _is_number(first) != _is_number(second):
            number, answer = (first, second) if _is_number(first) else (second, first)
            return Reply(answer=_answer(answer, kind, size), reported=_number(number))
        value = first, second
    return Reply(answer=_answer(value, kind, size))


def read_answer(value: Any, kind: AnswerKind, size: int) -> Reply:
    if (
        type(value) is list
        and kind.key == "sequence"
        and set(map(type, value)) == {int}
        and 0 in value
    ):
        return Reply("finished", value[: 2 * size + 10])
    try:
        return _read(value, kind, size)
    except _UnreadableError:
        raise InputError(
            f"the target returned {shown(value)}, which cannot be read. It may return: "
            f"{kind.example}; the objective value; a pair of both; an object or a dict with "
            f"{kind.key!r} and perhaps 'value'; or None (null) for an infeasible instance"
        ) from None
