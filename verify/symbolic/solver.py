"""Questions to z3. This is the only module that imports it."""

import math
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property, reduce
from operator import mul
from typing import Any

import z3

from .products import consequences
from .terms import (
    All,
    Atom,
    Condition,
    Monomial,
    Point,
    Polynomial,
    Quotient,
    atoms_of,
    cell,
    is_linear,
)

# z3's own count of steps, of which a second has some millions. A timer would triple the cost of an
# easy question, and would make the verdict depend on the machine's load.
_LINEAR_STEPS = 500_000_000
# Work on products is not always counted, so it gets a timer too.
_QUICK_STEPS, _QUICK_SECONDS, _NONLINEAR_SECONDS = 100_000, 2, 6
_CONTEXT = z3.main_ctx().ref()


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
    return kind(make(_CONTEXT, len(parts), array))


class _Translation:
    """Only `unsat` carries over from the reals, where a quotient is a free unknown.

    The same goes for an `opaque` translation, in which each product is a free unknown.
    """

    def __init__(self, whole: bool, opaque: bool = False) -> None:
        self.whole, self.opaque = whole, opaque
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
        if self.opaque and not is_linear(monomial):
            monomial = ("*".join([*monomial, ""]),)
        return reduce(mul, [*factors, *map(self.unknown, monomial)])

    def total(self, terms: Iterable[tuple[Monomial, int]]) -> Any:
        summands = [self.term(*term) for term in terms] or [self.number(0)]
        return summands[0] if len(summands) == 1 else _joined(z3.Z3_mk_add, z3.ArithRef, summands)

    def _condition(self, condition: Condition) -> Any:
        if isinstance(condition, Atom):
            total, bound = self.total(condition.terms), self.number(condition.bound)
            compare = z3.Z3_mk_ge if condition.relation == ">=" else z3.Z3_mk_eq
            holds = z3.BoolRef(compare(_CONTEXT, total.as_ast(), bound.as_ast()))
            return z3.Not(holds) if condition.relation == "!=" else holds
        if not condition.parts:
            return z3.BoolVal(isinstance(condition, All))
        make = z3.Z3_mk_and if isinstance(condition, All) else z3.Z3_mk_or
        return _joined(make, z3.BoolRef, list(map(self.condition, condition.parts)))


class _Stack:
    """Holds a fixed condition, and those of the latest question, which the next mostly shares."""

    def __init__(self, fixed: Condition, translation: _Translation, **limits: int) -> None:
        self.solver, self.translation = z3.SimpleSolver(), translation
        self.solver.set(**limits)
        self._held: list[Condition] = []
        self._assert(fixed)

    def _assert(self, condition: Condition) -> None:
        z3.Z3_solver_assert(_CONTEXT, self.solver.solver, self.translation.condition(condition).ast)

    def check(self, conditions: list[Condition]) -> Any:
        shared = 0
        for held, wanted in zip(self._held, conditions, strict=False):
            if held != wanted:
                break
            shared += 1
        if shared < len(self._held):
            z3.Z3_solver_pop(_CONTEXT, self.solver.solver, len(self._held) - shared)
        for condition in conditions[shared:]:
            z3.Z3_solver_push(_CONTEXT, self.solver.solver)
            self._assert(condition)
        self._held = conditions
        return self.solver.check()


def _decide(solver: Any, formula: Any) -> Any:
    solver.set(timeout=1000 * _NONLINEAR_SECONDS)
    solver.add(formula)
    return solver.check()


class Solver:
    """Decides conditions beside a fixed one, which keeps the unknowns in `positive` above 0."""

    def __init__(self, fixed: Condition, names: Iterable[str], positive: Collection[str]) -> None:
        self._fixed, self._names, self._positive = fixed, list(names), positive
        self._integers = _Translation(whole=True)
        self._is_linear = cache(lambda condition: all(x.linear for x in atoms_of(condition)))

    @cached_property
    def _linear(self) -> _Stack:
        """It is exact on a question without products, and relaxes any other."""
        return _Stack(self._fixed, _Translation(whole=True, opaque=True), rlimit=_LINEAR_STEPS)

    @cached_property
    def _nonlinear(self) -> _Stack:
        limits = {"rlimit": _QUICK_STEPS, "timeout": 1000 * _QUICK_SECONDS}
        return _Stack(self._fixed, self._integers, **limits)

    def _whole_point(self, solver: Any) -> Point:
        model, value, point = solver.model(), (z3.Ast * 1)(), Point()
        for name in self._names:
            z3.Z3_model_eval(_CONTEXT, model.model, self._integers.unknown(name).ast, True, value)
            point[name] = int(z3.Z3_get_numeral_string(_CONTEXT, value[0]))
        return point

    def _afresh(self, conditions: list[Condition]) -> Point | None:
        """Products are often decided over the reals, or by a solver that is not incremental."""
        question, reals = All([self._fixed, *conditions]), _Translation(whole=False)
        solver = z3.Tactic("qfnra-nlsat").solver()
        if (outcome := _decide(solver, reals.condition(question))) == z3.unsat:
            return None
        if outcome == z3.sat:  # most conditions stay true when all numbers are scaled up
            found = (solver.model().eval(reals.unknown(name), True) for name in self._names)
            values = [(x.approx() if z3.is_algebraic_value(x) else x).as_fraction() for x in found]
            scale = math.lcm(*(x.denominator for x in values))
            point = Point(zip(self._names, (int(x * scale) for x in values), strict=True))
            if cell(question, point) is not None:
                return point
        if (
            outcome := _decide(solver := z3.Solver(), self._integers.condition(question))
        ) == z3.sat:
            return self._whole_point(solver)
        if outcome == z3.unknown:
            raise UnknownError(nonlinear=True)
        return None

    def plainly_impossible(self, conditions: Sequence[Condition]) -> bool:
        """Whether linear reasoning about the products is enough to rule these out."""
        more = consequences(conditions, self._positive)
        return bool(self._linear.check([*conditions, *more]) == z3.unsat)

    def point(self, atoms: Sequence[Condition], *more: Condition) -> Point | None:
        """Integers that meet all these conditions, if there are any."""
        conditions = [*atoms, *more]
        linear = all(map(self._is_linear, [self._fixed, *conditions]))
        if not linear and self.plainly_impossible(conditions):
            return None
        stack = self._linear if linear else self._nonlinear
        if (outcome := stack.check(conditions)) != z3.unknown:
            return self._whole_point(stack.solver) if outcome == z3.sat else None
        if linear:
            raise UnknownError(nonlinear=False)
        return self._afresh(conditions)

    def possible(self, atoms: Sequence[Condition], *more: Condition) -> bool:
        return self.point(atoms, *more) is not None


def steepest(atoms: Iterable[Atom], top: Polynomial, bottom: Polynomial) -> Fraction | float | None:
    """The greatest limit of top / bottom along a ray that stays within these linear atoms."""
    reals = _Translation(whole=False)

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
