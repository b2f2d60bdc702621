"""Polynomials in integer unknowns, and conditions on them. All of it is plain, exact data."""

import hashlib
import math
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

Monomial = tuple[str, ...]  # the sorted names of its factors; () is the constant term
Polynomial = dict[Monomial, int]  # never changed once made, and without zero coefficients
Terms = tuple[tuple[Monomial, int], ...]

ONE: Polynomial = {(): 1}


class Quotient(str):
    """The name of an unknown that stands for a quotient, rounded down. The divisor is positive."""

    dividend: Polynomial
    divisor: Polynomial
    nesting: int


def constant(value: int) -> Polynomial:
    return {(): value} if value else {}


def constant_value(polynomial: Polynomial) -> int | None:
    return polynomial.get((), 0) if len(polynomial) == (() in polynomial) else None


def plus(first: Polynomial, second: Polynomial, factor: int = 1) -> Polynomial:
    """first + factor · second."""
    total = dict(first)
    for monomial, coefficient in second.items():
        if combined := total.get(monomial, 0) + factor * coefficient:
            total[monomial] = combined
        else:
            total.pop(monomial, None)
    return total


def times(first: Polynomial, second: Polynomial) -> Polynomial:
    if second == ONE:
        return first
    if first == ONE:
        return second
    product: Polynomial = {}
    for left, a in first.items():
        for right, b in second.items():
            monomial = tuple(sorted(left + right))
            product[monomial] = product.get(monomial, 0) + a * b
    return {monomial: x for monomial, x in product.items() if x}


def floor_quotient(dividend: Polynomial, divisor: Polynomial) -> Polynomial:
    """The divisor is positive. The name comes from the operands, so every process agrees on it."""
    if (by := constant_value(divisor)) and not any(x % by for key, x in dividend.items() if key):
        return {monomial: x // by for monomial, x in dividend.items() if x // by}
    operands = f"{sorted(dividend.items())}//{sorted(divisor.items())}"
    name = Quotient(f"//{hashlib.sha256(operands.encode()).hexdigest()[:32]}")
    name.dividend, name.divisor = dividend, divisor
    name.nesting = 1 + max(nesting(dividend), nesting(divisor))
    return {(name,): 1}


def nesting(polynomial: Polynomial) -> int:
    """How many quotients lie inside one another."""
    names = (name for monomial in polynomial for name in monomial)
    return max((name.nesting for name in names if isinstance(name, Quotient)), default=0)


def is_linear(monomial: Monomial) -> bool:
    if len(monomial) == 1 and isinstance(name := monomial[0], Quotient):
        return constant_value(name.divisor) is not None and all(map(is_linear, name.dividend))
    return len(monomial) <= 1


class Point(dict[str, int]):
    """A value for each unknown."""

    def __missing__(self, name: str) -> int:
        assert isinstance(name, Quotient), name
        divisor = self.value(name.divisor.items())
        # A divisor of 0 is met only beside a condition that rules the point out.
        self[name] = divisor and self.value(name.dividend.items()) // divisor
        return self[name]

    def value(self, terms: Iterable[tuple[Monomial, int]]) -> int:
        total = 0
        for monomial, product in terms:
            for name in monomial:
                product *= self[name]
            total += product
        return total


class Atom(NamedTuple):
    """The condition `terms relation bound`."""

    terms: Terms
    bound: int
    relation: Literal[">=", "==", "!="] = ">="

    def negated(self) -> "Atom":
        if self.relation == ">=":
            return Atom(tuple([(monomial, -x) for monomial, x in self.terms]), 1 - self.bound)
        return Atom(self.terms, self.bound, "!=" if self.relation == "==" else "==")

    def holds(self, point: Point) -> bool:
        value = point.value(self.terms)
        if self.relation == ">=":
            return value >= self.bound
        return (value == self.bound) == (self.relation == "==")

    def sides(self, point: Point) -> list["Atom"]:
        """Inequalities that hold at the point and imply this atom, which holds there."""
        if self.relation == ">=":
            return [self]
        reached, passed = Atom(self.terms, self.bound), Atom(self.terms, self.bound + 1)
        if self.relation == "==":
            return [reached, passed.negated()]
        return [passed if passed.holds(point) else reached.negated()]

    @property
    def linear(self) -> bool:
        return all(is_linear(monomial) for monomial, _ in self.terms)


def not_negative(polynomial: Polynomial) -> Atom:
    """With coefficients that have no common divisor, so that equal conditions look alike."""
    terms = sorted([item for item in polynomial.items() if item[0]])
    divisor = math.gcd(*[x for _, x in terms]) or 1
    if divisor > 1:
        terms = [(monomial, x // divisor) for monomial, x in terms]
    return Atom(tuple(terms), -(polynomial.get((), 0) // divisor))


def zero(polynomial: Polynomial) -> Atom:
    terms = sorted([item for item in polynomial.items() if item[0]])
    if terms and terms[0][1] < 0:
        return Atom(tuple([(key, -x) for key, x in terms]), polynomial.get((), 0), "==")
    return Atom(tuple(terms), -polynomial.get((), 0), "==")


class _Compound:
    """Compared by identity, since large conditions share their parts."""

    def __init__(self, parts: Iterable["Condition"]) -> None:
        self.parts = tuple(parts)


class All(_Compound):
    """A conjunction."""


class Some(_Compound):
    """A disjunction."""


Condition = Atom | All | Some
TRUE = All(())


def _mapped(condition: Condition, change: Callable[[Atom], Condition], dual: bool) -> Condition:
    known: dict[Condition, Condition] = {}

    def of(part: Condition) -> Condition:
        if isinstance(part, Atom):
            return change(part)
        if part not in known:
            known[part] = (Some if isinstance(part, All) == dual else All)(map(of, part.parts))
        return known[part]

    return of(condition)


def negation(condition: Condition) -> Condition:
    return _mapped(condition, Atom.negated, dual=True)


def without(condition: Condition, name: str) -> Condition:
    """With every atom that holds this unknown taken for true."""
    return _mapped(condition, lambda x: TRUE if (name,) in dict(x.terms) else x, dual=False)


def atoms_of(condition: Condition, seen: set[Condition] | None = None) -> Iterator[Atom]:
    seen = set() if seen is None else seen
    if condition not in seen:
        seen.add(condition)
        if isinstance(condition, Atom):
            yield condition
        else:
            for part in condition.parts:
                yield from atoms_of(part, seen)


def cell(condition: Condition, point: Point) -> set[Atom] | None:
    """Inequalities that hold at the point and imply the condition; None if it fails there."""
    known: dict[Condition, set[Atom] | None] = {}

    def of(part: Condition) -> set[Atom] | None:
        if part not in known:
            known[part] = worked_out(part)
        return known[part]

    def worked_out(part: Condition) -> set[Atom] | None:
        if isinstance(part, Atom):
            return set(part.sides(point)) if part.holds(point) else None
        if isinstance(part, Some):
            return next((x for x in map(of, part.parts) if x is not None), None)
        found: set[Atom] = set()
        for atoms in map(of, part.parts):
            if atoms is None:
                return None
            found |= atoms
        return found

    return of(condition)
