"""One statement of a model's constraints, which is evaluated exactly here and is put to z3."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from .formulation import Exact, Goal, Number, Witness

# A number, a truth value, a Shared, ("var", position), or an operator of SMT-LIB and its operands.
Term = Any


@dataclass(frozen=True, eq=False)
class Shared:
    """A truth value that many terms use, and that is worked out once."""

    term: Term


class Variable(NamedTuple):
    name: str  # empty for a constant, which is not shown
    integer: bool
    binary: bool


def total(terms: Iterable[Term]) -> Term:
    return ("+", 0, *terms)


def every(terms: Iterable[Term]) -> Term:
    return ("and", True, *terms)


def some(terms: Iterable[Term]) -> Term:
    return ("or", False, *terms)


_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": lambda *parts: sum(parts),
    "*": lambda *parts: math.prod(parts),
    "-": operator.sub,
    "mod": lambda dividend, divisor: dividend % divisor if divisor else 0,
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "not": operator.not_,
    "=>": lambda condition, consequence: not condition or consequence,
    "ite": lambda condition, then, otherwise: then if condition else otherwise,
}


def evaluated(term: Term, point: Sequence[Exact], known: dict[Shared, Any]) -> Any:
    if type(term) is tuple:
        if term[0] == "var":
            return point[term[1]]
        return _OPERATORS[term[0]](*[evaluated(part, point, known) for part in term[1:]])
    if type(term) is not Shared:
        return term
    if term not in known:
        known[term] = evaluated(term.term, point, known)
    return known[term]


@dataclass(frozen=True)
class Statement:
    variables: list[Variable]
    conditions: list[Term]  # the variables' bounds among them
    objective: Term

    def witness(self, point: Sequence[Exact]) -> Witness | None:
        """The point with its value and names, if it meets every condition."""
        pairs = list(zip(self.variables, point, strict=True))
        if any(x.integer and value.denominator != 1 for x, value in pairs):
            return None
        known: dict[Shared, Any] = {}
        if not all(evaluated(condition, point, known) for condition in self.conditions):
            return None
        named: dict[str, Exact] = {}
        for position, (x, value) in enumerate(pairs):
            if x.name:
                named[f"{x.name} #{position}" if x.name in named else x.name] = simplest(value)
        return Witness(simplest(evaluated(self.objective, point, {})), named)

    def reaching(self, goal: Goal) -> Term:
        sides = (goal.value, self.objective) if goal.maximise else (self.objective, goal.value)
        return ("<" if goal.strictly else "<=", *sides)

    def script(self, further: Iterable[Term]) -> str:
        """In SMT-LIB. The variable at position k is vk; a binary is Boolean, which is faster."""
        sorts = ["Bool" if x.binary else "Int" if x.integer else "Real" for x in self.variables]
        lines = [f"(declare-const v{k} {sort})" for k, sort in enumerate(sorts)]
        names: dict[Shared, str] = {}

        def written(term: Term) -> str:
            if type(term) is tuple:
                if term[0] == "var":
                    return f"(ite v{term[1]} 1 0)" if sorts[term[1]] == "Bool" else f"v{term[1]}"
                return f"({term[0]} {' '.join(map(written, term[1:]))})"
            if type(term) is Shared:
                if term not in names:
                    body = written(term.term)
                    names[term] = f"s{len(names)}"
                    lines.append(f"(define-fun {names[term]} () Bool {body})")
                return names[term]
            if type(term) is bool:
                return str(term).lower()
            size = abs(term)
            text = (
                str(size)
                if size.denominator == 1
                else f"(/ {size.numerator}.0 {size.denominator}.0)"
            )
            return f"(- {text})" if term < 0 else text

        for condition in (*self.conditions, *further):
            assertion = f"(assert {written(condition)})"
            lines.append(assertion)
        return "\n".join(lines)


def simplest(number: Exact) -> Exact:
    return number.numerator if number.denominator == 1 else number


class Numbers:
    """Reads floats as the numbers that their author meant, and notes where it cannot."""

    def __init__(self, exact_below: int) -> None:
        self._exact_below = exact_below
        self.too_large = False  # a number may have lost whole units, or a fraction beside them
        self.rounded = False  # a small number is no short decimal and no simple fraction

    def __call__(self, number: Number) -> Exact:
        if not isinstance(number, float):
            return number
        if number.is_integer():
            self.too_large |= abs(number) >= self._exact_below
            return int(number)
        self.too_large |= abs(number) >= self._exact_below // 10**6
        if float(f"{number:.9g}") == number:
            return Fraction(repr(number))
        exact = Fraction(number)
        for denominator in (10, 100, 1000, 10_000):
            near = exact.limit_denominator(denominator)
            if abs(near - exact) <= abs(exact) * 10 / self._exact_below:
                return near
        self.rounded = True
        return exact
