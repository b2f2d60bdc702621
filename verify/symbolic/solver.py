"""Questions to z3. This is the only module that imports it."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import mul
from typing import Any

import z3

from .terms import All, Atom, Condition, Monomial, Point, Polynomial, Quotient, atoms_of

_LINEAR_SECONDS = 20
_QUICK_SECONDS = 0.3  # for products, before other methods get their turn
_NONLINEAR_SECONDS = 4


class UnknownError(BaseException):
    """z3 gave no answer. `nonlinear` says whether the question held products of unknowns.

    It is no Exception, since it may pass through a target's own handlers.
    """

    def __init__(self, nonlinear: bool) -> None:
        super().__init__(nonlinear)
        self.nonlinear = nonlinear


def _joined(make: Any, kind: Any, parts: Sequence[Any]) -> Any:
    """z3's own And, Or and Sum spend most of a proof's time on checking their arguments."""
    array = (z3.Ast * len(parts))(*[part.as_ast() for part in parts])
    return kind(make(z3.main_ctx().ref(), len(parts), array))


class _Translation:
    """Over the reals a quotient is a free unknown, so only `unsat` carries over to the integers."""

    def __init__(self, whole: bool) -> None:
        self.whole = whole
        self.number = cache(z3.IntVal if whole else z3.RealVal)
        self.unknown, self.term = cache(self._unknown), cache(self._term)
        self.condition = cache(self._condition)

    def _unknown(self, name: str) -> Any:
        if not self.whole:
            return z3.Real(str(name))
        if not isinstance(name, Quotient):
            return z3.Int(name)
        return self.total(name.dividend.items()) / self.total(name.divisor.items())

    def _term(self, monomial: Monomial, coefficient: int) -> Any:
        factors = [self.number(coefficient)] * (coefficient != 1 or not monomial)
        return reduce(mul, [*factors, *map(self.unknown, monomial)])

    def total(self, terms: Iterable[tuple[Monomial, int]]) -> Any:
        summands = [self.term(*term) for term in terms] or [self.number(0)]
        return summands[0] if len(summands) == 1 else _joined(z3.Z3_mk_add, z3.ArithRef, summands)

    def _condition(self, condition: Condition) -> Any:
        if isinstance(condition, Atom):
            total, bound = self.total(condition.terms), self.number(condition.bound)
            compare = z3.Z3_mk_ge if condition.relation == ">=" else z3.Z3_mk_eq
            holds = z3.BoolRef(compare(total.ctx_ref(), total.as_ast(), bound.as_ast()))
            return z3.Not(holds) if condition.relation == "!=" else holds
        if not condition.parts:
            return z3.BoolVal(isinstance(condition, All))
        make = z3.Z3_mk_and if isinstance(condition, All) else z3.Z3_mk_or
        return _joined(make, z3.BoolRef, list(map(self.condition, condition.parts)))


class Solver:
    """Holds a fixed condition, and the atoms of the latest path, which the next mostly shares."""

    def __init__(self, fixed: Condition, names: Iterable[str]) -> None:
        self.fixed, self.names = fixed, list(names)
        self._integers, self._reals = _Translation(True), _Translation(False)
        self._z3 = z3.SimpleSolver()
        self._z3.set(timeout=1000 * _LINEAR_SECONDS)
        self._nonlinear = False
        self._seen: set[Condition] = set()
        self._stack: list[Condition] = []
        self._assert(fixed)

    def _assert(self, condition: Condition) -> None:
        if not self._nonlinear and not all(x.linear for x in atoms_of(condition, self._seen)):
            self._nonlinear = True
            self._z3.set(timeout=int(1000 * _QUICK_SECONDS))
        formula = self._integers.condition(condition)
        z3.Z3_solver_assert(formula.ctx_ref(), self._z3.solver, formula.as_ast())

    def _hold(self, conditions: Sequence[Condition]) -> None:
        shared = 0
        for held, wanted in zip(self._stack, conditions, strict=False):
            if held != wanted:
                break
            shared += 1
        self._z3.pop(len(self._stack) - shared)
        for condition in conditions[shared:]:
            self._z3.push()
            self._assert(condition)
        self._stack = list(conditions)

    def _afresh(self) -> tuple[Any, Any]:
        """Products are often decided over the reals, or by a solver that is not incremental."""
        for translation, solver in (
            (self._reals, z3.Tactic("qfnra-nlsat").solver()),
            (self._integers, z3.Solver()),
        ):
            solver.set(timeout=1000 * _NONLINEAR_SECONDS)
            solver.add(translation.condition(All([self.fixed, *self._stack])))
            outcome = solver.check()
            if outcome == z3.unsat or (outcome == z3.sat and translation.whole):
                return outcome, solver
        raise UnknownError(True)

    def _decided(self, conditions: Sequence[Condition]) -> Any:
        """The solver that holds a model, or None if there is none."""
        self._hold(conditions)
        outcome, solver = self._z3.check(), self._z3
        if outcome == z3.unknown:
            if not self._nonlinear:
                raise UnknownError(False)
            outcome, solver = self._afresh()
        return solver if outcome == z3.sat else None

    def possible(self, atoms: Sequence[Condition], *more: Condition) -> bool:
        return self._decided([*atoms, *more]) is not None

    def point(self, atoms: Sequence[Condition], *more: Condition) -> Point | None:
        if (solver := self._decided([*atoms, *more])) is None:
            return None
        model, unknown = solver.model(), self._integers.unknown
        return Point({x: int(model.eval(unknown(x), True).as_string()) for x in self.names})


def steepest(atoms: Iterable[Atom], top: Polynomial, bottom: Polynomial) -> Fraction | float | None:
    """The greatest limit of top / bottom along a ray that stays within these linear atoms."""
    reals = _Translation(False)

    def slope(terms: Iterable[tuple[Monomial, int]]) -> Any:
        return reals.total(term for term in terms if term[0])

    rays = [slope(atom.terms) >= 0 for atom in atoms]
    names = {x[0] for terms in (top, bottom, *(dict(a.terms) for a in atoms)) for x in terms if x}
    pending = [name for name in names if isinstance(name, Quotient)]
    for name in pending:
        rays.append(reals.unknown(name) * name.divisor[()] == slope(name.dividend.items()))
        pending += [x[0] for x in name.dividend if x and isinstance(x[0], Quotient)]
    level = z3.Solver()
    level.add(*rays, slope(bottom.items()) == 0, slope(top.items()) > 0)
    if level.check() == z3.sat:
        return math.inf
    best = z3.Optimize()
    best.add(*rays, slope(bottom.items()) == 1)
    best.maximize(slope(top.items()))
    if best.check() != z3.sat:
        return None
    return Fraction(best.model().eval(slope(top.items()), True).as_string())
