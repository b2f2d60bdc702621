"""Formulas in an instance's numbers, such as `4/3 - 1/(3*m)` or `O(n² log n / ε)`.

They are parsed here and never run as code. Their values are exact fractions.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from typing import Any

from .document import suggestion
from .errors import InputError, shown

# A number, a name, or an operator or function with its operands.
Node = Fraction | str | tuple[Any, ...]

_MAX_LENGTH, _MAX_BITS, _MAX_DEPTH = 300, 100_000, 30
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2}(?!\d))?|[A-Za-z]\w*|\*\*|\S", re.ASCII)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "0123456789n")
_SIGNS = {"ε": " eps ", "Σ": " sum ", "√": " sqrt ", "·": "*", "×": "*", "−": "-", "^": "**"}
_EXTREME = re.compile(r"(\w+?)_?(max|min)")
_DIGITS = Context(prec=70)
# An irrational value is known to 70 digits, and raised by this share so that it is never too low.
_MARGIN = Fraction(1, 10**40)


class UndefinedError(ArithmeticError):
    """The formula has no value at these numbers, as when it divides by 0."""


def _rounded(name: str, number: Fraction) -> Fraction:
    decimal = _DIGITS.divide(number.numerator, number.denominator)
    return Fraction(getattr(_DIGITS, name)(decimal))


def _ln(number: Fraction) -> Fraction:
    return _rounded("ln", number)


def _power(base: Any, exponent: Fraction) -> Any:
    if isinstance(base, Fraction) and abs(base) not in (0, 1):
        bits = max(base.numerator.bit_length(), base.denominator.bit_length())
        if bits * abs(exponent) > _MAX_BITS:
            raise OverflowError
    if exponent.denominator == 1:
        return base ** int(exponent)
    return base and _rounded("exp", _ln(base) * exponent)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": _power,
    "abs": abs,
    "ceil": lambda x: Fraction(math.ceil(x)),
    "floor": lambda x: Fraction(math.floor(x)),
    "sqrt": lambda x: _power(x, Fraction(1, 2)),
    "exp": lambda x: _power(_rounded("exp", Fraction(1)), x),
    "ln": _ln,
    "log": lambda x: _ln(x) / _ln(Fraction(2)),
    "log2": lambda x: _ln(x) / _ln(Fraction(2)),
}
_AGGREGATES: dict[str, Callable[..., Any]] = {"sum": sum, "max": max, "min": min}
_FUNCTIONS = [name for name in (*_OPERATIONS, *_AGGREGATES) if name[0].isalpha()]
_LOGARITHMS = ("ln", "log", "log2")


class _Parser:
    """Recursive descent. Factors that stand side by side are multiplied, as in `n log n`."""

    def __init__(self, text: str) -> None:
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]+", lambda x: f"**{x[0].translate(_RAISED)} ", text)
        text = re.sub(r"\bepsilon\b", "eps", text.translate(str.maketrans(_SIGNS)))
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.depth = 0

    def _take(self, *expected: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in expected else ""

    def _unexpected(self) -> ValueError:
        token = self.tokens[-1]
        return ValueError(f"{token!r} cannot stand there" if token else "it ends too soon")

    def whole(self) -> Node:
        node = self._sum()
        if self.tokens[-1]:
            raise self._unexpected()
        return node

    def _sum(self) -> Node:
        node = self._product()
        while sign := self._take("+", "-"):
            node = (sign, node, self._product())
        return node

    def _product(self) -> Node:
        node, sign = self._factor(), ""
        while True:
            if written := self._take("*", "/"):
                sign = written
            elif not re.match(r"[A-Za-z(]", self.tokens[-1]):
                return node
            elif sign == "/":
                raise ValueError("a/bc can be read in two ways, so write a/(b*c) or a/b*c")
            node = (written or "*", node, self._factor())

    def _factor(self) -> Node:
        if (depth := self.depth + 1) > _MAX_DEPTH:
            raise ValueError("it is nested too deeply")
        self.depth = depth
        if sign := self._take("+", "-"):
            node: Node = (sign, Fraction(0), self._factor())
        else:
            node = self._atom()
            node = ("**", node, self._factor()) if self._take("**") else node
        self.depth -= 1
        return node

    def _bracketed(self, several: bool) -> list[Node]:
        parts = [self._sum()]
        while several and self._take(","):
            parts.append(self._sum())
        if not self._take(")"):
            raise self._unexpected()
        return parts

    def _atom(self) -> Node:
        if self._take("("):
            return self._bracketed(several=False)[0]
        if name := self._take(*_FUNCTIONS):
            # In log² n the power is that of the logarithm.
            power = self._atom() if name in _LOGARITHMS and self._take("**") else None
            operands = self._bracketed(name in _AGGREGATES) if self._take("(") else [self._factor()]
            return (name, *operands) if power is None else ("**", (name, *operands), power)
        if not re.match(r"[A-Za-z0-9]|\.\d", self.tokens[-1]):
            raise self._unexpected()
        token = self.tokens.pop()
        return token if token[0].isalpha() else Fraction(token)


def _names(node: Node) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, tuple):
        for operand in node[1:]:
            yield from _names(operand)


def _flat(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return [x for part in value for x in _flat(part)]
    return [] if value is None else [Fraction(value) if isinstance(value, int) else value]


@dataclass
class _Evaluation:
    numbers: Mapping[str, Any]
    asymptotic: bool
    exact: bool = True

    def _named(self, name: str) -> Any:
        if name not in self.numbers:
            if (extreme := _EXTREME.fullmatch(name)) and extreme[1] in self.numbers:
                return self.of((extreme[2], extreme[1]))
            if name == "e":
                return self.of(("exp", Fraction(1)))
            raise NameError(name)
        value = self.numbers[name]
        return _flat(value) if isinstance(value, list | tuple) else _flat(value)[0]

    def _applied(self, name: str, *operands: Any) -> Any:
        if self.asymptotic and name in _LOGARITHMS:
            operands = (max(operands[0], Fraction(2)),)
        value = _OPERATIONS[name](*operands)
        if name in ("sqrt", "exp", *_LOGARITHMS) or (name == "**" and operands[1] % 1):
            # The logarithm of 8 must be 3 exactly, or its ceiling would be 4.
            simple = value.limit_denominator(10**9)
            if abs(simple - value) <= abs(value) * _MARGIN**2 * 10**20:
                return simple
            self.exact = False
        return value

    def of(self, node: Node) -> Any:
        """A number, or a list with a number for each job."""
        if not isinstance(node, tuple):
            return self._named(node) if isinstance(node, str) else node
        name, operands = node[0], [self.of(operand) for operand in node[1:]]
        if name in _AGGREGATES:
            return _flat(_AGGREGATES[name](_flat(operands)))[0]
        if not (lengths := [len(x) for x in operands if isinstance(x, list)]):
            return self._applied(name, *operands)
        columns = [x if isinstance(x, list) else [x] * lengths[0] for x in operands]
        return [self._applied(name, *row) for row in zip(*columns, strict=True)]


@dataclass(frozen=True)
class Formula:
    text: str
    tree: Node = field(repr=False)
    role: str = field(default="the formula", compare=False)  # what an error calls it

    @staticmethod
    def parse(text: str, role: str = "the formula") -> "Formula":
        """Reads `text`, which may be wrapped in O(…), or raises InputError."""
        text = " ".join(str(text).split())
        try:
            if len(text) > _MAX_LENGTH:
                raise ValueError(f"it is longer than {_MAX_LENGTH} characters")
            return Formula(text, _Parser(re.sub(r"^[OÕ] ?\(", "(", text)).whole(), role)
        except ValueError as error:
            raise InputError(
                f"{role} is {shown(text)}: {error}: give a number, or a formula such as "
                f"4/3-1/(3*m) or n**2/eps, with + - * / ** and {', '.join(_FUNCTIONS)}"
            ) from None

    def __str__(self) -> str:
        return self.text

    @property
    def names(self) -> frozenset[str]:
        """The names in it, as they are written."""
        return frozenset(_names(self.tree))

    def value(self, numbers: Mapping[str, Any], asymptotic: bool = False) -> Any:
        """Its value, given numbers and lists by name. They may be symbolic.

        An irrational value is rounded up. If `asymptotic`, a logarithm is never taken of less
        than 2, as is usual inside O(…). Raises UndefinedError where there is no value.
        """
        evaluation = _Evaluation(numbers, asymptotic)
        try:
            value = evaluation.of(self.tree)
        except NameError as error:
            raise InputError(
                f"{self.role} {shown(self.text)} has the unknown name {str(error)!r}: "
                + suggestion(str(error), list(numbers))
            ) from None
        except (ArithmeticError, ValueError, IndexError):
            raise UndefinedError(f"{self.role} {self.text} has no value here") from None
        if isinstance(value, list):
            raise InputError(
                f"{self.role} {shown(self.text)} gives a number for each job: "
                "put it inside sum(…), max(…) or min(…)"
            )
        return value if evaluation.exact else value + abs(value) * _MARGIN


def numbers_of(instance: Any) -> dict[str, Any]:
    """What a formula may name: `n`, `m`, and the numbers that a function may ask for."""
    given = {name: x for name, x in instance.arguments().items() if not isinstance(x, str)}
    return {"n": instance.size, "m": getattr(instance, "m", 1), **given}
