"""SCIP's word on a linear model, for where z3 is too slow to confirm HiGHS's."""

import math
from fractions import Fraction

from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

from .formulation import Linear, Outcome

SOLVER = "SCIP"
_NODES_PER_WORK = 50
# Outside this range, two solvers that work in floating point may make the same slip.
_SMALLEST, _LARGEST = 0.01, 10_000


def _is_well_scaled(model: Linear) -> bool:
    numbers = [*model.coefficients(), *(side for pair in model.ranges() for side in pair)]
    return all(x in (0, math.inf) or _SMALLEST <= x <= _LARGEST for x in map(math.fabs, numbers))


def solve(model: Linear, most_work: int, seconds: float) -> Outcome:
    solver = pywraplp.Solver.CreateSolver(SOLVER) if _is_well_scaled(model) else None
    if solver is None:
        return Outcome(SOLVER, "unknown")
    variables = [solver.Var(float(x.low), float(x.high), x.integer, "") for x in model.columns]
    objective = solver.Objective()
    objective.SetOptimizationDirection(model.maximise)
    sums = [(solver.RowConstraint(float(x.low), float(x.high), ""), x.terms) for x in model.rows]
    for total, terms in (*sums, (objective, model.objective)):
        for position, coefficient in terms:
            total.SetCoefficient(variables[position], float(coefficient))
    solver.SetTimeLimit(int(1000 * seconds))
    solver.SetSolverSpecificParametersAsString(f"limits/nodes = {most_work * _NODES_PER_WORK}")
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    status = solver.Solve(parameters)
    if status == solver.OPTIMAL:
        return Outcome(SOLVER, "optimal", Fraction(objective.Value()) + Fraction(model.constant))
    return Outcome(SOLVER, "infeasible" if status == solver.INFEASIBLE else "unknown")
