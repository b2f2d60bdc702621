"""What follows from comparisons of quotients, such as p₁/w₁ ≤ p₂/w₂, which z3 is slow to see."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .terms import Atom, Condition, Monomial, not_negative

_MOST_FACTS = 200


class _Comparison(NamedTuple):
    """a · larger ≥ b · smaller, for positive a and b, and products of positive unknowns."""

    a: int
    larger: Monomial
    b: int
    smaller: Monomial
    strict: bool

    @property
    def atom(self) -> Atom:
        return not_negative({self.larger: self.a, self.smaller: -self.b, (): -self.strict})


def _comparisons(atom: Atom, positive: Collection[str]) -> list[_Comparison]:
    if len(atom.terms) != 2 or atom.relation == "!=" or atom.bound < 0:
        return []
    (smaller, b), (larger, a) = sorted(atom.terms, key=lambda term: term[1])
    if not b < 0 < a or not all(name in positive for name in larger + smaller):
        return []
    found = [_Comparison(a, larger, -b, smaller, atom.bound > 0)]
    if atom.relation == "==" and not atom.bound:
        found.append(_Comparison(-b, smaller, a, larger, False))
    return found


@lru_cache(maxsize=100_000)
def _multiplied(one: _Comparison, other: _Comparison) -> _Comparison | None:
    """Their product, if common factors cancel so that its degree does not grow."""
    top, bottom = Counter(one.larger + other.larger), Counter(one.smaller + other.smaller)
    larger, smaller = (tuple(sorted(x.elements())) for x in (top - bottom, bottom - top))
    if not (0 < len(larger) <= 2 and 0 < len(smaller) <= 2) or len(larger + smaller) < 3:
        return None
    return _Comparison(one.a * other.a, larger, one.b * other.b, smaller, one.strict | other.strict)


def consequences(conditions: Iterable[Condition], positive: Collection[str]) -> list[Atom]:
    """Atoms that these conditions imply, where the unknowns in `positive` are above 0."""
    atoms = [x for x in conditions if isinstance(x, Atom) and not x.linear]
    given = [found for atom in atoms for found in _comparisons(atom, positive)]
    known, latest = dict.fromkeys(given), given
    while latest and len(known) < _MOST_FACTS:
        products = (_multiplied(*pair) for pair in product(latest, given))
        latest = list(dict.fromkeys(x for x in products if x and x not in known))
        known |= dict.fromkeys(latest)
    return [x.atom for x in known if x not in given]
