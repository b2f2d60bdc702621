"""One run on symbolic numbers: the branches that it takes, and any doubt about it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, NoReturn

from .origins import place
from .terms import (
    Atom,
    Condition,
    Monomial,
    Point,
    Polynomial,
    Some,
    Terms,
    constant,
    constant_value,
    not_negative,
    plus,
    zero,
)

_MOST_BRANCHES = 1000
_MOST_ROUNDS = 70  # branches on the same unknowns, as in a loop that counts up to one of them


class Doubt(NamedTuple):
    """Why a path proves nothing."""

    reason: str
    curable: bool = True  # by running on plain numbers, one instance at a time


class Escape(BaseException):
    """Ends a run. The doubt is already recorded, so code that catches this hides nothing."""


class Path:
    """The run follows `point`. Its `atoms` describe all the points that would run alike.

    A number that stays within `few` of 0 may be made concrete, with a path for each value.
    """

    def __init__(
        self,
        point: Point,
        least: Mapping[str, int],
        possible: Callable[[Sequence[Atom], Condition], bool],
        few: int,
    ) -> None:
        self.point, self.few = point, few
        self.atoms: list[Atom] = []
        self.doubt: Doubt | None = None
        self.assumed: set[str] = set()
        self.shuffled = False  # some set was read in an order that is not Python's
        self._least, self._possible = least, possible
        self._floors: dict[Terms, int] = {}
        self._taken: set[Atom] = set()
        self._rounds: dict[tuple[Monomial, ...], int] = {}

    def _implied(self, atom: Atom) -> bool:
        """Whether an earlier branch, or the least values of the unknowns, show that it holds."""
        if not atom.terms or atom in self._taken:
            return True
        if atom.relation != ">=":
            return atom.relation == "!=" and self._implied(atom.sides(self.point)[0])
        if self._floors.get(atom.terms, atom.bound - 1) >= atom.bound:
            return True
        total = 0
        for monomial, product in atom.terms:
            if product < 0:
                return False
            for name in monomial:
                if (least := self._least.get(name, -1)) < 0:
                    return False
                product *= least
            total += product
        return total >= atom.bound

    def branch(self, atom: Atom) -> bool:
        holds = atom.holds(self.point)
        taken = atom if holds else atom.negated()
        if not self._implied(taken):
            unknowns = tuple([monomial for monomial, _ in taken.terms])
            self._rounds[unknowns] = self._rounds.get(unknowns, 0) + 1
            if self._rounds[unknowns] > _MOST_ROUNDS or len(self.atoms) >= _MOST_BRANCHES:
                self.escape("it takes ever more branches as the numbers grow")
            self.atoms.append(taken)
            self._taken.add(taken)
            if taken.relation == ">=":
                self._floors[taken.terms] = taken.bound
        return holds

    def not_negative(self, polynomial: Polynomial) -> bool:
        return self.branch(not_negative(polynomial))

    def zero(self, polynomial: Polynomial) -> bool:
        return self.branch(zero(polynomial))

    def stays_within(self, polynomial: Polynomial, limit: int) -> bool:
        """Whether its absolute value is at most the limit, everywhere on the path so far."""
        beyond = (not_negative(plus(constant(-limit - 1), polynomial, x)) for x in (1, -1))
        return abs(self.point.value(polynomial.items())) <= limit and not self._possible(
            self.atoms, Some(beyond)
        )

    def pinned(self, polynomial: Polynomial, use: str) -> int:
        """Its value, with a path for each. Bisection makes the branches the same for every run."""
        if (value := constant_value(polynomial)) is not None:
            return value
        if not self.stays_within(polynomial, self.few):
            self.escape(f"it needs a concrete number {use}")

        def reaches(value: int) -> bool:
            return self.not_negative(plus(polynomial, constant(value), -1))

        low, high = 0, 1
        while reaches(high):
            low, high = high, 2 * high
        while not reaches(low):
            low, high = 2 * low - 1, low
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if reaches(middle) else (low, middle)
        return low

    def distrust(self, what: str, where: str | None = None, curable: bool = True) -> None:
        """The run goes on, since it may still lead to a counterexample."""
        if self.doubt is None or (self.doubt.curable and not curable):
            where = place() if where is None else where
            self.doubt = Doubt(f"{what} ({where})" if where else what, curable)

    def escape(self, what: str, curable: bool = True) -> NoReturn:
        self.distrust(what, curable=curable)
        raise Escape


_running: list[Path] = []


def current() -> Path:
    return _running[-1]


@contextmanager
def following(path: Path) -> Iterator[None]:
    _running.append(path)
    try:
        yield
    finally:
        _running.pop()
