"""Proving once, for all instances of a definition, that starting later never helps a job."""

import math
import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any

import z3

from ..problems.machines.inspection import is_arithmetic
from ..problems.machines.jobs import MachineProblem
from ..problems.machines.objectives import Formula

_MAX_PATHS, _MAX_DECISIONS = 32, 16
_EFFORT = 2_000_000  # z3's own count of steps, which repeats where seconds would not


class _Path:
    """Takes the given decisions, and then always the true branch."""

    def __init__(self, decisions: list[bool]) -> None:
        self.decisions, self.conditions = decisions, list[Any]()

    def decide(self, condition: Any) -> bool:
        if len(self.conditions) == len(self.decisions):
            self.decisions.append(True)
        if len(self.decisions) > _MAX_DECISIONS:
            raise ArithmeticError("too many branches")
        taken = self.decisions[len(self.conditions)]
        self.conditions.append(condition if taken else z3.Not(condition))
        return taken


def _real(number: Any) -> Any:
    if isinstance(number, _Term):
        return number.value
    return z3.RealVal(str(Fraction(number)))


def _arithmetic(function: Callable[[Any, Any], Any]) -> Any:
    return lambda self, other: _Term(function(self.value, _real(other)), self.path)


def _comparison(function: Callable[[Any, Any], Any]) -> Any:
    return lambda self, other: self.path.decide(function(self.value, _real(other)))


class _Term:
    """A real number. What it does not support raises, and then nothing is proved."""

    def __init__(self, value: Any, path: _Path) -> None:
        self.value, self.path = value, path

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __neg__(self) -> Any:
        return 0 - self

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    def __pow__(self, exponent: int) -> Any:
        if not 0 <= operator.index(exponent) <= 4:
            raise ArithmeticError("too high a power")
        return math.prod([self] * exponent)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __repr__(self) -> str:
        raise ArithmeticError("it has no digits")


def _outcomes(formula: Formula, numbers: dict[str, Any]) -> Iterator[tuple[list[Any], Any]]:
    """The conditions of each path through the formula, and its result; None for infeasible."""
    if not is_arithmetic(formula.function):
        raise ArithmeticError("it does more than compute")
    decisions: list[bool] = []
    for _ in range(_MAX_PATHS):
        path = _Path(decisions)
        found = formula.function(*(_Term(numbers[name], path) for name in formula.parameters))
        forbidden = found is None or (isinstance(found, float) and math.isinf(found))
        yield path.conditions, None if forbidden else _real(found)
        while decisions and not decisions[-1]:
            decisions.pop()
        if not decisions:
            return
        decisions[-1] = False
    raise ArithmeticError("too many branches")


def _runs(problem: MachineProblem, numbers: dict[str, Any]) -> list[tuple[list[Any], Any, Any]]:
    """Each way that a job can run from `start`: its conditions, its end and its cost."""
    if problem.length is None:
        lengths = [(list[Any](), numbers["p"])]
    elif "start" in problem.length:
        lengths = list(_outcomes(problem.length, numbers))
    else:  # whatever it is, it is the same at both starts
        lengths = [([], numbers["a length"])]
    return [
        ([*before, *after, length >= 0], end, cost)
        for before, length in lengths
        for end in [numbers["start"] + length]
        for after, cost in _outcomes(problem.objective.formula, numbers | {"C": end})
    ]


def _proved(problem: MachineProblem) -> bool:
    unsigned = {f.parameter for f in problem.fields if not f.signed} | {"n", "position", "start"}
    names = {*problem.by_parameter, *unsigned, "a length", "a delay"}
    numbers = {name: z3.Real(name) for name in sorted(names)}
    solver = z3.SolverFor("QF_NRA")
    solver.set("rlimit", _EFFORT)
    solver.add([numbers[name] >= 0 for name in (*sorted(unsigned), "a delay")])
    sign, helps = -1 if problem.objective.maximise else 1, []
    later = _runs(problem, numbers | {"start": numbers["start"] + numbers["a delay"]})
    for conditions, end, cost in _runs(problem, numbers):
        for later_conditions, later_end, later_cost in later:
            if later_cost is not None:
                gains = cost is None or z3.Or(later_end < end, sign * later_cost < sign * cost)
                helps.append(z3.And(*conditions, *later_conditions, gains))
    solver.add(z3.Or(helps))
    return bool(solver.check() == z3.unsat)


@lru_cache(maxsize=64)
def is_always_regular(problem: MachineProblem) -> bool:
    """False says nothing: each instance may still be regular."""
    try:
        return _proved(problem)
    except Exception:  # whatever the formula makes of a symbolic number
        return False
