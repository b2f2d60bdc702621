"""The questions that are put to solvers about a model. This runs in a process of its own."""

import math
from collections.abc import Sequence
from fractions import Fraction
from importlib import import_module
from typing import Literal, NamedTuple

from ...runtime.errors import UnsupportedError
from .formulation import CpText, Exact, Formulation, Goal, Linear, ModelFile, Outcome, Witness
from .terms import Numbers, Statement, Term

# A solution, or why there is none in hand. "none": z3 shows that none exists. "not the hint": the
# solver's is none, but z3 cannot tell more. "rounded": the model's numbers have lost digits.
Found = Witness | Literal["none", "not the hint", "unknown", "rounded"]

_MARGIN = Fraction(1, 10**6)


class Budget(NamedTuple):
    steps: int  # of z3; unlike seconds, they repeat from run to run
    seconds: float


def _linear(source: Linear | ModelFile) -> Linear:
    from . import files

    return files.read(source) if isinstance(source, ModelFile) else source


def load_solver(cp: bool) -> None:
    """Apart from any solve, whose time limit would otherwise have to cover an import."""
    import_module(".cpsat" if cp else ".linear", __package__)


def solve(source: Formulation, most_work: int, seconds: float) -> Outcome:
    if isinstance(source, CpText):
        from . import cpsat

        return cpsat.solve(source, most_work, seconds)
    from . import linear

    model = _linear(source)
    finite = all(map(math.isfinite, [model.constant, *model.coefficients()]))
    if not finite or not all(low < math.inf and high > -math.inf for low, high in model.ranges()):
        return Outcome(linear.SOLVER, "invalid", reason="its model holds NaN or a misplaced ∞")
    return linear.solve(model, most_work, seconds)


def second_opinion(source: Formulation, most_work: int, seconds: float) -> Outcome:
    if isinstance(source, CpText):
        return Outcome("", "unknown")  # only z3 reads its constraints
    from . import second_solver

    return second_solver.solve(_linear(source), most_work, seconds)


def _stated(source: Formulation, widened: bool = False) -> tuple[Statement, Numbers]:
    if isinstance(source, CpText):
        from . import cpsat

        return cpsat.stated(source)
    from . import linear

    return linear.stated(_linear(source), widened)


def _by_z3(
    statement: Statement, goal: Goal | None, further: Sequence[Term], budget: Budget
) -> Found:
    import z3

    solver = z3.SimpleSolver()
    solver.set(rlimit=budget.steps, timeout=max(1, int(1000 * budget.seconds)))
    solver.from_string(statement.script([*further, statement.reaching(goal) if goal else True]))
    if (result := solver.check()) != z3.sat:
        return "none" if result == z3.unsat else "unknown"
    model = solver.model()
    texts = {x.name(): model[x].sexpr() for x in model.decls() if not x.arity()}

    def number(text: str) -> Fraction:
        """From `true`, `3`, `(- 3)` or `(- (/ 1.0 3.0))`."""
        words = text.replace("true", "1").replace("false", "0").replace(")", "").split()
        parts = [Fraction(x) for x in words if x[0] != "("]
        return (-1 if "-" in text else 1) * parts[0] / (parts[1] if parts[1:] else 1)

    point = [number(texts.get(f"v{k}", "0")) for k in range(len(statement.variables))]
    found = statement.witness(point)  # not even z3 is taken at its word
    return found if found and (goal is None or goal.is_met_by(found.value)) else "unknown"


def _tidied(statement: Statement, point: Sequence[float]) -> list[Exact]:
    return [
        round(value) if x.integer else Fraction(value).limit_denominator(1000)
        for x, value in zip(statement.variables, point, strict=True)
    ]


def _from_hint(
    statement: Statement, goal: Goal | None, hint: Sequence[float], budget: Budget
) -> Found:
    """The hint as it stands, or with its integers kept and the rest worked out again."""
    point = _tidied(statement, hint)
    if (found := statement.witness(point)) and (goal is None or goal.is_met_by(found.value)):
        return found
    kept = [("=", ("var", k), point[k]) for k, x in enumerate(statement.variables) if x.integer]
    if len(kept) == len(point):
        return "none"
    return _by_z3(statement, goal, kept, budget)


def solution(
    source: Formulation, goal: Goal | None, hint: Sequence[float], steps: int, seconds: float
) -> Found:
    """A solution that meets the goal; without a goal, any. The `hint` is a solver's solution."""
    try:
        statement, numbers = _stated(source)
    except UnsupportedError:
        return "unknown"
    if numbers.too_large:
        return "rounded"
    # Where numbers were rounded, the doubt goes in the model's favour: a solution that counts
    # against it has to be clearly too good, and one that speaks for it gets some room.
    against = goal is None or goal.strictly
    if numbers.rounded and goal:
        margin = _MARGIN * (1 + abs(Fraction(goal.value))) * (1 if against == goal.maximise else -1)
        goal = goal._replace(value=goal.value + margin)
        statement = statement if against else _stated(source, widened=True)[0]
    budget = Budget(steps, seconds)
    near = _from_hint(statement, goal, hint, budget) if hint else "unknown"
    found = near if isinstance(near, Witness) else _by_z3(statement, goal, (), budget)
    if numbers.rounded and against and not isinstance(found, Witness):
        return "unknown"
    return "not the hint" if (near, found) == ("none", "unknown") else found
