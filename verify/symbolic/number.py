"""A number that stands for many. Each comparison is a branch of the current path.

It is no subclass of int, so compiled code cannot read it without calling one of these methods.
Each of them is exact, or records an assumption or a doubt.
"""

import math
import numbers
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from .origins import asked_by_definition
from .path import current
from .terms import (
    ONE,
    Atom,
    Point,
    Polynomial,
    constant,
    constant_value,
    floor_quotient,
    nesting,
    not_negative,
    plus,
    times,
    zero,
)

EXACT_DIVISION = "division with / is exact, as is arithmetic on its result: floats do not round"
FINITE_FLOATS = "numbers that are combined with infinity are below 10^308"
_EXACT_FLOATS = 2**53
_MOST_POWER, _MOST_NESTING = 8, 8
_probes: list[bool] = []  # while a key is being probed: whether its hash has met a Number


class Number:
    """top / bottom, where bottom is positive. `kind` is the type of the plain number."""

    __slots__ = ("_bottom", "_divided", "_kind", "_top")
    symbolic = True

    def __init__(
        self, top: Polynomial, bottom: Polynomial = ONE, kind: type = int, divided: bool = False
    ) -> None:
        self._top, self._bottom, self._kind = top, bottom, kind
        self._divided = divided  # it is a float that came from /

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        # `isinstance` asks this. A Fraction is told the truth, so that it leaves the work to us.
        frame = sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__") == "abc":
            frame = frame.f_back
        return Number if frame.f_globals.get("__name__") == "fractions" else self._kind

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__array"):
            current().escape("it hands a number to NumPy, whose integers can overflow")
        if not hasattr(self._kind, name):
            raise AttributeError(f"{self._kind.__name__!r} object has no attribute {name!r}")
        if name in _ATTRIBUTES:
            return _ATTRIBUTES[name](self)
        return getattr(_plain(self, f"for .{name}"), name)

    def __bool__(self) -> bool:
        return not current().zero(self._top)

    def __neg__(self) -> Any:
        return Number(plus({}, self._top, -1), self._bottom, self._kind, self._divided)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return self if current().not_negative(self._top) else -self

    def __invert__(self) -> Any:
        return -self - 1 if self._kind is int else ~_plain(self, "for ~")

    def __floor__(self) -> Any:
        return _made(_rounded_down(self._top, self._bottom), ONE, int, False)

    def __ceil__(self) -> Any:
        return -math.floor(-self)

    def __trunc__(self) -> Any:
        whole = self._bottom == ONE or current().not_negative(self._top)
        return math.floor(self) if whole else math.ceil(self)

    def __round__(self, places: Any = None) -> Any:
        if places is not None:
            unchanged = self._kind is int and operator.index(places) >= 0
            return self if unchanged else round(_plain(self, "to round it"), places)
        if self._bottom == ONE:
            return math.floor(self)
        raised = converted(self, Fraction) + Fraction(1, 2)
        nearest = math.floor(raised)
        return nearest - nearest % 2 if nearest == raised else nearest

    def __index__(self) -> int:
        return operator.index(_plain(self, "as an index or a count"))

    def __int__(self) -> int:
        return int(_plain(math.trunc(self), "as a plain int"))

    def __float__(self) -> float:
        return float(_plain(self, "as a float"))

    def __hash__(self) -> int:
        frame = sys._getframe(1)
        generated = (frame.f_code.co_filename, frame.f_code.co_name) == ("<string>", "__hash__")
        # A hash that a user wrote may do anything with ours. That of a tuple or a dataclass cannot.
        if _probes and (generated or frame.f_code is holds_symbol.__code__):
            return symbol_hash()
        return hash(_plain(self, "to hash it"))

    def __format__(self, form: str) -> str:
        if asked_by_definition():
            return "?"  # in the message of an infeasible answer
        return format(_plain(self, "as text"), form)

    def __str__(self) -> str:
        return "?" if asked_by_definition() else str(_plain(self, "as text"))

    def __repr__(self) -> str:
        return "?" if asked_by_definition() else repr(_plain(self, "as text"))

    def __copy__(self) -> "Number":
        return self

    def __deepcopy__(self, memo: Any) -> "Number":
        return self

    def __reduce_ex__(self, protocol: Any) -> NoReturn:
        current().escape("it pickles a number")

    __add__: Callable[[Any, Any], Any]
    __sub__: Callable[[Any, Any], Any]
    __mul__: Callable[[Any, Any], Any]


def symbol_hash() -> int:
    """The hash of anything symbolic, which only `holds_symbol` may ask for."""
    if not _probes:
        current().escape("it needs a concrete number to hash it")
    _probes[-1] = True
    return 0


def holds_symbol(key: Any) -> bool:
    """Whether the key's hash depends on a Number. Raises TypeError if it has no hash."""
    _probes.append(False)
    try:
        hash(key)
        return _probes[-1]
    finally:
        _probes.pop()


def unknown(name: str) -> Any:
    return Number({(name,): 1})


def lifted(value: Any) -> Number | None:
    """Any finite number as a Number."""
    kind = type(value)
    if kind is Number:
        return value  # type: ignore[no-any-return]
    if kind is int or kind is bool:
        return Number(constant(int(value)))
    if kind is Fraction or (kind is float and math.isfinite(value)):
        top, bottom = value.as_integer_ratio()
        return Number(constant(top), constant(bottom), kind)
    if kind is not float and isinstance(value, numbers.Number):
        current().escape(f"it computes with a number of the type {kind.__name__}")
    return None


def parts(value: Any) -> tuple[Polynomial, Polynomial]:
    number = lifted(value)
    assert number is not None
    return number._top, number._bottom


def value_at(value: Any, point: Point) -> Any:
    if type(value) is not Number:
        return value
    exact = Fraction(point.value(value._top.items()), point.value(value._bottom.items()))
    return exact.numerator if exact.denominator == 1 else exact


def _gap(a: Number, b: Number) -> Polynomial:
    """It has the sign of a − b."""
    if a._bottom == b._bottom:
        return plus(a._top, b._top, -1)
    return plus(times(a._top, b._bottom), times(b._top, a._bottom), -1)


def at_least(first: Any, second: Any) -> Atom:
    """The condition first ≥ second, which takes no branch."""
    return not_negative(_gap(Number(*parts(first)), Number(*parts(second))))


def above(first: Any, second: Any) -> Atom:
    return at_least(second, first).negated()


def equal(first: Any, second: Any) -> Atom:
    return zero(_gap(Number(*parts(first)), Number(*parts(second))))


def exact(value: Any) -> Any:
    """The same number as an int or a Fraction, on which arithmetic never rounds."""
    top, bottom = parts(value)
    return _made(top, bottom, int if bottom == ONE else Fraction, False)


def _plain(value: Any, use: str) -> Any:
    if type(value) is not Number:
        return value
    top, bottom = (current().pinned(part, use) for part in (value._top, value._bottom))
    return top if value._kind is int else value._kind(Fraction(top, bottom))


def _lowest_terms(number: Any) -> tuple[Any, int]:
    """With a path for each remainder, where the denominator is a small constant."""
    below = constant_value(number._bottom)
    if below is None or number._kind is float:
        numerator, denominator = _plain(number, "for its lowest terms").as_integer_ratio()
        return numerator, denominator
    top: Any = Number(number._top)
    common = math.gcd(below, _plain(top % below, "for its lowest terms"))
    return top // common, below // common


_ATTRIBUTES: dict[str, Callable[[Any], Any]] = {
    "real": lambda number: number,
    "numerator": lambda number: _lowest_terms(number)[0],
    "denominator": lambda number: _lowest_terms(number)[1],
    "as_integer_ratio": lambda number: lambda: _lowest_terms(number),
    "is_integer": lambda number: lambda: number == math.floor(number),
}


def _made(top: Polynomial, bottom: Polynomial, kind: type, divided: bool) -> Any:
    below = constant_value(bottom)
    if below is not None and (above := constant_value(top)) is not None:
        return above if kind is int else kind(Fraction(above, below))
    if bottom is not ONE and (common := math.gcd(*top.values(), *bottom.values())) > 1:
        top, bottom = ({key: x // common for key, x in part.items()} for part in (top, bottom))
    if kind is float and not divided:
        below = constant_value(bottom)
        dyadic = below and below.bit_count() == 1 and below <= _EXACT_FLOATS
        if not (current().doubt or (dyadic and current().stays_within(top, _EXACT_FLOATS))):
            current().distrust("it computes in floats, which may round")
    return Number(top, bottom, kind, divided and kind is float)


def converted(number: Number, kind: type) -> Any:
    """What `float` or `Fraction` makes of it."""
    return _made(number._top, number._bottom, kind, number._divided and kind is float)


def _result(top: Polynomial, bottom: Polynomial, a: Number, b: Number) -> Any:
    kinds, divided = (a._kind, b._kind), a._divided or b._divided
    if float in kinds and not divided:  # the other operand becomes a float first
        for operand in (a, b):
            converted(operand, float)
    kind = float if float in kinds else Fraction if Fraction in kinds else int
    return _made(top, bottom, kind, divided)


def _sum(a: Number, b: Number, sign: int = 1) -> Any:
    if a._bottom == b._bottom:
        return _result(plus(a._top, b._top, sign), a._bottom, a, b)
    top = plus(times(a._top, b._bottom), times(b._top, a._bottom), sign)
    return _result(top, times(a._bottom, b._bottom), a, b)


def _product(a: Number, b: Number) -> Any:
    return _result(times(a._top, b._top), times(a._bottom, b._bottom), a, b)


def _ratio(a: Number, b: Number) -> tuple[Polynomial, Polynomial]:
    if not (sign := constant(_sign(b._top))):
        raise ZeroDivisionError("division by zero")
    return times(times(a._top, b._bottom), sign), times(times(a._bottom, b._top), sign)


def _quotient(a: Number, b: Number) -> Any:
    top, bottom = _ratio(a, b)
    if {a._kind, b._kind} in ({Fraction}, {Fraction, int}):
        return _made(top, bottom, Fraction, False)
    current().assumed.add(EXACT_DIVISION)
    return _made(top, bottom, float, True)


def _rounded_down(top: Polynomial, bottom: Polynomial) -> Polynomial:
    if nesting(whole := floor_quotient(top, bottom)) > _MOST_NESTING:
        current().escape("it divides again and again, as a bisection over the numbers does")
    return whole


def _floored(a: Number, b: Number) -> Any:
    whole = _rounded_down(*_ratio(a, b))
    floats = float in (a._kind, b._kind)
    return _result(whole, ONE, a, b) if floats else _made(whole, ONE, int, False)


def _remainder(a: Number, b: Number) -> Any:
    return a - b * _floored(a, b)


def _power(a: Number, b: Number) -> Any:
    exponent = _plain(b, "as an exponent")
    if type(exponent) is not int or not 0 <= exponent <= _MOST_POWER:
        return _plain(a, "for a power") ** exponent
    factors: list[Any] = [a] * exponent
    return math.prod(factors, start=a._kind(1))


def _shift(scale: Callable[[Any, Any], Any]) -> Callable[[Number, Number], Any]:
    def shifted(a: Number, b: Number) -> Any:
        if a._kind is not int:
            raise TypeError("only an int can be shifted")
        return scale(a, 1 << _plain(b, "for a shift"))

    return shifted


def _on_bits(operation: Callable[[Any, Any], Any]) -> Callable[[Number, Number], Any]:
    return lambda a, b: operation(_plain(a, "for its bits"), _plain(b, "for its bits"))


def _masked(a: Number, b: Number) -> Any:
    """`x & 1`, and any other mask of the lowest bits, is a remainder."""
    for number, mask in ((a, b), (b, a)):
        ones = constant_value(mask._top)
        if a._kind is b._kind is int and ones is not None and ones >= 0 and not ones & (ones + 1):
            return _remainder(number, Number(constant(ones + 1)))
    return _on_bits(operator.and_)(a, b)


def _with_other(name: str, number: Number, other: Any, reflected: bool) -> Any:
    """With an infinity, at most the sign counts. A list or a string does the work itself."""
    if type(other) is not float:
        return NotImplemented
    if name not in ("add", "sub", "mul", "truediv"):
        stand_in = _plain(number, "to combine it with infinity")
    else:
        current().assumed.add(FINITE_FLOATS)
        stand_in = 1 if name in ("add", "sub") else _sign(number._top)
    operation = divmod if name == "divmod" else getattr(operator, f"__{name}__")
    return operation(other, stand_in) if reflected else operation(stand_in, other)


def _sign(polynomial: Polynomial) -> int:
    if not current().not_negative(polynomial):
        return -1
    return int(current().not_negative(plus(polynomial, ONE, -1)))


def _arithmetic(name: str, operation: Callable[[Number, Number], Any], reflected: bool) -> Any:
    def method(self: Number, other: Any) -> Any:
        if (second := lifted(other)) is None:
            return _with_other(name, self, other, reflected)
        return operation(second, self) if reflected else operation(self, second)

    return method


def _comparison(name: str, test: Callable[[Polynomial], bool]) -> Any:
    def method(self: Number, other: Any) -> Any:
        if (second := lifted(other)) is None:
            return getattr(operator, name)(0, other) if type(other) is float else NotImplemented
        return test(_gap(self, second))

    return method


ARITHMETIC: dict[str, Callable[[Number, Number], Any]] = {
    "add": _sum,
    "sub": lambda a, b: _sum(a, b, -1),
    "mul": _product,
    "truediv": _quotient,
    "floordiv": _floored,
    "mod": _remainder,
    "divmod": lambda a, b: (_floored(a, b), _remainder(a, b)),
    "pow": _power,
    "lshift": _shift(operator.mul),
    "rshift": _shift(operator.floordiv),
    "and": _masked,
    "or": _on_bits(operator.or_),
    "xor": _on_bits(operator.xor),
}
COMPARISONS: dict[str, Callable[[Polynomial], bool]] = {
    "ge": lambda gap: current().not_negative(gap),
    "lt": lambda gap: not current().not_negative(gap),
    "gt": lambda gap: current().not_negative(plus(gap, ONE, -1)),
    "le": lambda gap: not current().not_negative(plus(gap, ONE, -1)),
    "eq": lambda gap: current().zero(gap),
    "ne": lambda gap: not current().zero(gap),
}
for _name, _operation in ARITHMETIC.items():
    setattr(Number, f"__{_name}__", _arithmetic(_name, _operation, False))
    setattr(Number, f"__r{_name}__", _arithmetic(_name, _operation, True))
for _name, _test in COMPARISONS.items():
    setattr(Number, f"__{_name}__", _comparison(_name, _test))
