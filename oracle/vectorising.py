"""Calling a user's formula on many rows at once, by handing it columns in place of numbers.

Where rows disagree on a comparison, those that go the other way are put aside for another call.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..problems.core.arrays import Array

_MAX_CALLS = 200
_WIDE = 2**62


class NotVectorisedError(BaseException):
    """Not an Exception, so that no handler on the way takes it for the formula's own."""


class _Call:
    """The rows that have gone the same way so far, and the sets of rows that were put aside."""

    def __init__(self, size: int) -> None:
        self.rows, self.aside = np.ones(size, dtype=bool), list[Array]()

    def decide(self, condition: Array) -> bool:
        true = condition & self.rows
        if not true.any():
            return False
        if (false := self.rows ^ true).any():
            self.aside.append(false)
            self.rows = true
        return True


def _operation(
    function: Callable[[Any, Any], Any], bound: Callable[[int, int], int], swapped: bool = False
) -> Any:
    def method(self: "_Column", other: Any) -> Any:
        values: Any
        if type(other) is _Column:
            values, largest = other.values, other.largest
        elif isinstance(other, int):
            values, largest = other, abs(other)
        elif other is None and bound is _truth:
            return NotImplemented
        elif isinstance(other, float) and math.isinf(other) and bound is _truth:
            return function(0, other)
        else:
            raise NotVectorisedError
        own, result = self.values, bound(self.largest, largest)
        if max(result, largest) >= _WIDE:
            own = own.astype(object)
        left, right = (values, own) if swapped else (own, values)
        if function in (operator.floordiv, operator.mod):
            if ((right == 0) & self.call.rows).any():
                raise NotVectorisedError
            right = right + (right == 0)  # rows that were put aside may divide by anything
        found = function(left, right)
        return _Column(found.astype(np.int64) if bound is _truth else found, result, self.call)

    return method


def _truth(left: int, right: int) -> int:
    return 1


class _Column:
    """Whole numbers of at most `largest` in size. Past 64 bits they become Python's integers."""

    __slots__ = ("call", "largest", "values")

    def __init__(self, values: Array, largest: int, call: _Call) -> None:
        self.values, self.largest, self.call = values, largest, call

    __add__ = __radd__ = _operation(operator.add, operator.add)
    __sub__ = _operation(operator.sub, operator.add)
    __rsub__ = _operation(operator.sub, operator.add, swapped=True)
    __mul__ = __rmul__ = _operation(operator.mul, operator.mul)
    __floordiv__ = _operation(operator.floordiv, operator.add)
    __rfloordiv__ = _operation(operator.floordiv, operator.add, swapped=True)
    __mod__ = _operation(operator.mod, operator.add)
    __rmod__ = _operation(operator.mod, operator.add, swapped=True)
    __lt__, __le__ = _operation(operator.lt, _truth), _operation(operator.le, _truth)
    __gt__, __ge__ = _operation(operator.gt, _truth), _operation(operator.ge, _truth)
    __eq__, __ne__ = _operation(operator.eq, _truth), _operation(operator.ne, _truth)

    def __neg__(self) -> "_Column":
        return _Column(-self.values, self.largest, self.call)

    def __abs__(self) -> "_Column":
        return _Column(abs(self.values), self.largest, self.call)

    def __pow__(self, exponent: Any) -> Any:
        if not 0 <= (times := operator.index(exponent)) <= 16:
            raise NotVectorisedError
        return math.prod([self] * times)

    def __bool__(self) -> bool:
        return self.call.decide(self.values != 0)

    def __index__(self) -> int:
        first = self.values[self.call.rows.argmax()]
        self.call.decide(self.values == first)
        return int(first)

    def __hash__(self) -> int:
        return hash(self.__index__())

    def __repr__(self) -> str:
        raise NotVectorisedError


def on_columns(
    function: Callable[..., Any], columns: Sequence[Array], size: int, forbidden: float
) -> tuple[Array, Array]:
    """The result for each row, and whether it has one. None and `forbidden` are no results."""
    largest = [int(abs(column).max()) for column in columns]
    values: Array = np.zeros(size, dtype=np.int64)
    allowed, pending = np.ones(size, dtype=bool), [np.arange(size)]
    for _ in range(_MAX_CALLS):
        rows = pending.pop()
        call = _Call(len(rows))
        given = (_Column(x[rows], most, call) for x, most in zip(columns, largest, strict=True))
        try:
            found = function(*given)
        except Exception:
            raise NotVectorisedError from None
        if isinstance(found, int):
            dtype = object if abs(found) >= _WIDE else np.int64
            found = _Column(np.full(len(rows), int(found), dtype), abs(found), call)
        if type(found) is _Column:
            values = values.astype(object) if found.largest >= _WIDE else values
            values[rows[call.rows]] = found.values[call.rows]
        elif found is None or (isinstance(found, float) and found == forbidden):
            allowed[rows[call.rows]] = False
        else:
            raise NotVectorisedError
        pending += [rows[aside] for aside in call.aside]
        if not pending:
            return values, allowed
    raise NotVectorisedError
