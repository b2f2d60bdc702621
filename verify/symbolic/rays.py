"""A ratio that is approached along a ray, where products of unknowns rule out a linear program.

The ratio is guessed among simple fractions, and a ray that approaches it is then constructed. So
what this gives is always approached, though a greater ratio may be too.
"""

import math
from bisect import bisect_left
from collections.abc import Collection
from fractions import Fraction

from .solver import Solver
from .terms import (
    ONE,
    TRUE,
    All,
    Atom,
    Condition,
    Point,
    Polynomial,
    Quotient,
    Some,
    not_negative,
    plus,
    times,
    zero,
)

_SIMPLE = sorted({Fraction(a, b) for b in range(1, 13) for a in range(b, 12 * b + 1)})
_STEPS = "<steps>"


def _degree(*polynomials: Polynomial) -> int:
    return max((len(monomial) for x in polynomials for monomial in x), default=0)


def _of_degree(polynomial: Polynomial, degree: int) -> Polynomial:
    return {monomial: x for monomial, x in polynomial.items() if len(monomial) == degree}


def _positive(polynomial: Polynomial) -> Atom:
    return not_negative(plus(polynomial, ONE, -1))


def _in_the_end(polynomial: Polynomial, direction: Point) -> Condition:
    """The starts from which enough steps in this direction leave the polynomial at 0 or more."""
    by_power: dict[int, Polynomial] = {}
    for monomial, coefficient in polynomial.items():
        moved: Polynomial = {(): coefficient}
        for name in monomial:
            moved = times(moved, plus({(name,): 1}, {(_STEPS,): direction[name]}))
        for term, x in moved.items():
            power, rest = term.count(_STEPS), tuple(name for name in term if name != _STEPS)
            by_power[power] = plus(by_power.get(power, {}), {rest: x})
    condition: Condition = TRUE
    for _, factor in sorted(by_power.items()):
        condition = Some([_positive(factor), All([zero(factor), condition])])
    return condition


def approached(
    atoms: Collection[Atom], top: Polynomial, bottom: Polynomial, least: Fraction
) -> Fraction | float | None:
    """A limit of top / bottom above `least`, along a ray that ends up within these inequalities."""
    sides = [plus(dict(x.terms), ONE, -x.bound) for x in sorted(atoms)] + [plus(bottom, ONE, -1)]
    names = sorted({name for x in (top, *sides) for monomial in x for name in monomial})
    if any(isinstance(name, Quotient) for name in names):
        return None
    leading = [not_negative(_of_degree(x, _degree(x) or 1)) for x in sides]
    high, low = (_of_degree(x, _degree(top, bottom)) for x in (top, bottom))
    starts = Solver(TRUE, names, ())

    def has_a_start(way: Point | None) -> bool:
        return way is not None and starts.possible([_in_the_end(x, way) for x in sides])

    def limit(directions: Solver) -> Fraction | float:
        def direction(ratio: Fraction) -> Point | None:
            gap = plus(times(high, {(): ratio.denominator}), low, -ratio.numerator)
            return directions.point([_positive(low), not_negative(gap)])

        if has_a_start(directions.point([zero(low), _positive(high)])):
            return math.inf
        guesses = [x for x in _SIMPLE if x > least]
        reached = bisect_left(guesses, True, key=lambda ratio: direction(ratio) is None)
        way = direction(guesses[reached - 1]) if reached else None
        if way is None or not has_a_start(way):
            return least
        return Fraction(way.value(high.items()), way.value(low.items()))

    # A direction that leaves some numbers as they are often has no start, so all move in one try.
    moving = [zero({(name,): 1}).negated() for name in names]
    best = max(limit(Solver(All([*leading, *more]), names, ())) for more in (moving, []))
    return best if best > least else None
