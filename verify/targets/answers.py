"""Reading whatever a target returns."""

import math
import numbers
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from ...problems.core.answers import AnswerKind, Timed
from ...problems.core.errors import InputError, shown
from ...problems.machines.environment import MAX_MACHINES
from ..formulations.formulation import Formulation

# Solvers keep integers to about a millionth, and so do 32-bit floats.
_RELATIVE_NOISE = Fraction(1, 10**6)
_FLOAT_NOISE = Fraction(1, 10**9)
_MOST_NOISE = Fraction(1, 4)
_RESULT_ATTRIBUTES = (
    *("sequence", "machines", "batches", "chosen", "allocation", "answer", "schedule"),
    *("start", "value", "status", "feasible", "infeasible"),
)
UNREAD = "unread"

Number = int | Fraction | float | Decimal


class TargetOutput(NamedTuple):
    """Plain data only, since it crosses from the target's process into ours."""

    state: str = "finished"
    answer: list[Any] | None = None
    reported: Number | None = None
    infeasible: bool = False
    reason: str = ""
    changed: str = ""  # the arguments that the target altered
    refuted: str = ""  # why the result is infeasible, where the answer alone does not show it
    returned: Any = None  # in the state UNREAD: the result as plain data
    model: Formulation | None = None  # in place of an answer


class ShapeError(Exception):
    """A part of a result is not what its place calls for."""


class UnreadableError(InputError):
    """A target's result cannot be read, which is no verdict on the target."""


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


def says_infeasible(value: Any) -> bool:
    return _is_infinite(value) or (isinstance(value, str) and value.lower() == "infeasible")


def _is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, list | tuple) and not value)


def as_number(value: Any) -> Number:
    if not _is_number(value) or value != value or _is_infinite(value):
        raise ShapeError
    if isinstance(value, numbers.Rational):
        exact = Fraction(int(value.numerator), int(value.denominator))
        return int(exact) if exact.denominator == 1 else exact
    return value if isinstance(value, Decimal) else float(value)


def _plain(value: Any, limit: int) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(islice(value, limit)) if isinstance(value, Iterator) else value


def whole_numbers(values: Any, limit: int) -> list[int]:
    values = _plain(values, limit)
    if not isinstance(values, Sequence | set | frozenset) or isinstance(values, str | bytes):
        raise ShapeError
    found = [
        x if type(x) is int else without_noise(as_number(_plain(x, 0)))
        for x in islice(values, limit)
    ]
    if not all(isinstance(x, int) for x in found):
        raise ShapeError
    return [int(x) for x in found]


def _answer(value: Any, kind: AnswerKind, size: int) -> list[Any]:
    limit = 2 * size + 10  # more than any answer has, and enough to show what is wrong
    value = _plain(value, limit)
    unordered = not kind.ordered and isinstance(value, set | frozenset)
    if not (unordered or isinstance(value, Sequence)) or isinstance(value, str | bytes):
        raise ShapeError
    parts = list(islice(value, MAX_MACHINES if kind.nested else limit))
    return kind.parse(parts, lambda numbers: whole_numbers(numbers, limit))


def _timed(answer: list[Any], start: Any, size: int, first: int = 0) -> list[Any]:
    start = _plain(start, size + 1)
    if isinstance(start, Mapping):
        start = [start.get(job + first) for job in range(size)]
    if not isinstance(start, Sequence):
        return answer
    return Timed(
        answer, [None if x is None else without_noise(as_number(_plain(x, 0))) for x in start]
    )


def _from_object(value: Any, kind: AnswerKind, size: int, first: int) -> TargetOutput:
    def get(name: str) -> Any:
        return value.get(name) if isinstance(value, Mapping) else getattr(value, name, None)

    reported = _plain(get("value"), 0)
    flagged = _plain(get("infeasible"), 0) is True or _plain(get("feasible"), 0) is False
    if flagged or says_infeasible(get("status")) or says_infeasible(reported):
        return TargetOutput(infeasible=True)
    if get("status") == "unsupported":
        return TargetOutput("unsupported", reason=str(get("reason") or "the target declined"))
    answer = next(
        (x for name in (kind.key, "answer", "schedule") if (x := get(name)) is not None), None
    )
    if reported is None and (answer is None or (size and _is_absent(answer) and not kind.partial)):
        if get("infeasible") is False or get("status") == "unknown":
            return TargetOutput(
                "no-answer", reason="its result holds neither an answer nor a value"
            )
        names = value if isinstance(value, Mapping) else dir(value)
        if not any(name in names for name in (kind.key, "answer", "schedule", "value")):
            raise ShapeError
        return TargetOutput(infeasible=True)
    if answer is not None:
        start = get("start") if kind.timed else None
        answer = _timed(_answer(answer, kind, size), start, size, first)
    return TargetOutput(answer=answer, reported=None if reported is None else as_number(reported))


def _read(value: Any, kind: AnswerKind, size: int, first_job: int) -> TargetOutput:
    value = _plain(value, 2 * size + 10)
    if value is None or says_infeasible(value):
        return TargetOutput(
            infeasible=True, reason=str(float(value)) if _is_infinite(value) else ""
        )
    if _is_number(value):
        return TargetOutput(reported=as_number(value))
    if isinstance(value, Timed) and kind.timed:
        return TargetOutput(answer=_timed(_answer(value, kind, size), value.start, size))
    if isinstance(value, set | frozenset) and not kind.ordered:
        return TargetOutput(answer=_answer(value, kind, size))
    if not isinstance(value, Sequence):
        return _from_object(value, kind, size, first_job)
    if len(value) == 2:
        first, second = (_plain(part, 2 * size + 10) for part in value)
        if says_infeasible(first) or says_infeasible(second):
            return TargetOutput(infeasible=True)
        if first is None or second is None:  # the other half is all that it says
            rest = second if first is None else first
            return _read(None if _is_absent(rest) or rest is False else rest, kind, size, first_job)
        if _is_number(first) != _is_number(second):
            number, answer = (first, second) if _is_number(first) else (second, first)
            return TargetOutput(answer=_answer(answer, kind, size), reported=as_number(number))
        value = first, second
    return TargetOutput(answer=_answer(value, kind, size))


def read_answer(value: Any, kind: AnswerKind, size: int, first_job: int = 0) -> TargetOutput:
    """The usual reading, which goes by the shape of the result."""
    if (
        type(value) is list
        and kind.key == "sequence"
        and set(map(type, value)) == {int}
        and 0 in value
    ):
        return TargetOutput("finished", value[: 2 * size + 10])
    try:
        return _read(value, kind, size, first_job)
    except ShapeError:
        raise UnreadableError(
            f"the target returned {shown(value)}, which cannot be read. It may return: "
            f"{kind.example}; the objective value; a pair of both; an object or a dict with "
            f"{kind.key!r} and perhaps 'value'; or None (null) for an infeasible instance. "
            "Describe any other result with --returns, or reshape it in --call"
        ) from None


def as_plain_data(value: Any, size: int, depth: int = 4) -> Any:
    """A copy of a result that another process can take, without the target's classes."""
    limit = max(2 * size + 10, MAX_MACHINES)
    value = _plain(value, limit)
    if value is None or type(value) in (bool, int, float, str):
        return value
    if _is_number(value):
        return float(value) if value != value or _is_infinite(value) else as_number(value)
    if not depth or isinstance(value, str | bytes):
        return shown(value)

    def copies(parts: Iterable[Any]) -> list[Any]:
        return [as_plain_data(part, size, depth - 1) for part in islice(parts, limit)]

    if isinstance(value, Timed):
        return Timed(copies(value), copies(value.start))
    if isinstance(value, Mapping):
        keys = [x if isinstance(x, Hashable) else shown(x) for x in copies(value)]
        return dict(zip(keys, copies(value.values()), strict=True))
    if isinstance(value, Collection):
        parts = copies(value)
        if isinstance(value, set | frozenset) and all(isinstance(x, int) for x in parts):
            return set(parts)
        return tuple(parts) if isinstance(value, tuple) else parts
    names = dict.fromkeys([*getattr(value, "__dict__", ()), *_RESULT_ATTRIBUTES])
    public = [x for x in names if not x.startswith("_") and hasattr(value, x)]
    return dict(zip(public, copies(getattr(value, x) for x in public), strict=True)) or shown(value)
