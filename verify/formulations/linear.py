"""A linear model: HiGHS's word on it, and its exact statement."""

import math
from fractions import Fraction
from itertools import accumulate
from typing import Any

import highspy

from .files import quiet_highs
from .formulation import Linear, Outcome, Weighted
from .terms import Numbers, Statement, Term, Variable, total

SOLVER = "HiGHS"
_ITERATIONS_PER_WORK, _NODES_PER_WORK = 100, 5
_ROUNDING = Fraction(1, 10**9)
# The tolerances stay at their defaults, since those are what the model will meet in use.
_OPTIONS = {
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # On models this small, the heuristics take longer than the search.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
}


def _loaded(model: Linear) -> Any:
    lp, highs = highspy.HighsLp(), quiet_highs()
    lp.num_col_, lp.num_row_ = len(model.columns), len(model.rows)
    costs = dict(model.objective)
    lp.col_cost_ = [float(costs.get(k, 0)) for k in range(len(model.columns))]
    lp.col_lower_ = [float(x.low) for x in model.columns]
    lp.col_upper_ = [float(x.high) for x in model.columns]
    lp.row_lower_ = [float(x.low) for x in model.rows]
    lp.row_upper_ = [float(x.high) for x in model.rows]
    lp.sense_ = highspy.ObjSense.kMaximize if model.maximise else highspy.ObjSense.kMinimize
    kinds, matrix = highspy.HighsVarType, lp.a_matrix_
    lp.integrality_ = [kinds.kInteger if x.integer else kinds.kContinuous for x in model.columns]
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *accumulate(len(x.terms) for x in model.rows)]
    matrix.index_ = [k for row in model.rows for k, _ in row.terms]
    matrix.value_ = [float(c) for row in model.rows for _, c in row.terms]
    return None if highs.passModel(lp) == highspy.HighsStatus.kError else highs


def _relaxed(highs: Any) -> float | None:
    highs.setOptionValue("solve_relaxation", True)
    highs.clearSolver()
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(highs.getInfo().objective_function_value) if solved else None


def solve(model: Linear, most_work: int, seconds: float) -> Outcome:
    sense = model.maximise if any(c for _, c in model.objective) else None
    said = Outcome(SOLVER, "unknown", maximise=sense)
    constant = Numbers(model.exact_below)(model.constant)
    if any(x.low > x.high for x in model.columns):
        return said._replace(status="infeasible")
    if not model.columns:
        possible = all(row.low <= 0 <= row.high for row in model.rows)
        return said._replace(status="optimal" if possible else "infeasible", value=constant)
    if (highs := _loaded(model)) is None:
        return said._replace(status="failed", reason="HiGHS refuses its numbers")
    limits = {"time_limit": seconds, "mip_max_nodes": most_work * _NODES_PER_WORK}
    for name, value in (_OPTIONS | limits).items():
        highs.setOptionValue(name, value)
    highs.run()
    status, states, info = highs.getModelStatus(), highspy.HighsModelStatus, highs.getInfo()
    said = said._replace(work=max(0, info.simplex_iteration_count) / _ITERATIONS_PER_WORK)
    if status == states.kUnboundedOrInfeasible:
        highs.setOptionValue("presolve", "off")  # which leaves the two apart
        highs.run()
        status = highs.getModelStatus()
    if status == states.kInfeasible:
        return said._replace(status="infeasible")
    if status in (states.kUnbounded, states.kUnboundedOrInfeasible):
        return said._replace(status="unbounded")
    if status in (states.kTimeLimit, states.kSolutionLimit, states.kIterationLimit):
        return said._replace(reason="HiGHS did not solve the model within its limits")
    if status != states.kOptimal or not math.isfinite(info.objective_function_value):
        reason = f"HiGHS ends with {highs.modelStatusToString(status)!r}"
        return said._replace(status="failed", reason=reason)
    optimum = Fraction(info.objective_function_value) + constant
    point = tuple(highs.getSolution().col_value)
    relaxed = _relaxed(highs) if any(x.integer for x in model.columns) else None
    relaxed = None if relaxed is None else relaxed + float(constant)
    return said._replace(status="optimal", value=optimum, point=point, relaxed=relaxed)


def stated(model: Linear, widened: bool = False) -> tuple[Statement, Numbers]:
    """`widened` gives each row the room that rounding its numbers may have taken from it."""
    exact = Numbers(model.exact_below)

    def weighted(terms: Weighted) -> Term:
        return total(("*", exact(c), ("var", k)) for k, c in terms)

    conditions = []
    sums: list[Weighted] = [[(k, 1)] for k in range(len(model.columns))]
    sums += [x.terms for x in model.rows]
    for terms, (low, high) in zip(sums, model.ranges(), strict=True):
        for side, sign in ((low, -1), (high, 1)):
            if side != sign * math.inf:
                limit = exact(side)
                if widened:
                    size = math.fabs(side) + sum(math.fabs(c) for _, c in terms)
                    limit += sign * _ROUNDING * math.ceil(size)
                pair = weighted(terms), limit
                conditions.append(("<=", *pair[::sign]))
    variables = [
        Variable(x.name, x.integer, x.integer and x.low >= 0 and x.high <= 1) for x in model.columns
    ]
    objective = ("+", weighted(model.objective), exact(model.constant))
    return Statement(variables, conditions, objective), exact
