"""A CP-SAT model: CP-SAT's word on it, and its exact statement."""

from typing import Any

from ortools.sat.python import cp_model

from .cpsat_constraints import Constraints, variable, within
from .formulation import CpText, Exact, Outcome
from .terms import Numbers, Statement, Variable, simplest, total

SOLVER = "CP-SAT"
_SECONDS_PER_WORK = 0.002  # of CP-SAT's deterministic time
_TOO_LARGE = ("overflow", "kint64", "too large")


def _parsed(source: CpText) -> cp_model.CpModel:
    model = cp_model.CpModel()
    model.proto.parse_text_format(source.text)
    return model


def _objective(proto: Any, exact: Numbers) -> tuple[list[tuple[int, Exact]], Exact, bool]:
    """The terms, the constant, and whether it is maximised. The proto negates a maximum."""
    scale: Exact
    if proto.has_floating_point_objective():
        given = proto.floating_point_objective
        scale, maximise = 1, given.maximize
    else:
        given = proto.objective
        scale, maximise = exact(given.scaling_factor or 1.0), given.scaling_factor < 0
    terms = [(k, scale * exact(c)) for k, c in zip(given.vars, given.coeffs, strict=True)]
    return terms, scale * exact(given.offset), maximise


def solve(source: CpText, most_work: int, seconds: float) -> Outcome:
    model, solver = _parsed(source), cp_model.CpSolver()
    terms, constant, maximise = _objective(model.proto, Numbers(2**53))
    said = Outcome(SOLVER, "unknown", maximise=maximise if terms else None)
    # CP-SAT calls a variable without values an error, though it only leaves no solution.
    if any(not (ends := list(x.domain)) or ends[0] > ends[-1] for x in model.proto.variables):
        return said._replace(status="infeasible")
    parameters = solver.parameters
    parameters.num_workers, parameters.catch_sigint_signal = 1, False
    parameters.absolute_gap_limit = parameters.relative_gap_limit = 0
    parameters.max_deterministic_time = most_work * _SECONDS_PER_WORK
    parameters.max_time_in_seconds = seconds
    status: Any = solver.solve(model)
    said = said._replace(work=solver.deterministic_time / _SECONDS_PER_WORK)
    if status == cp_model.MODEL_INVALID:
        complaint = " ".join((model.validate() or solver.solution_info()).split())
        large = any(words in complaint for words in _TOO_LARGE)
        reason = f"CP-SAT refuses the model ({complaint[:120]})"
        return said._replace(status="failed" if large else "invalid", reason=reason)
    if status == cp_model.INFEASIBLE:
        return said._replace(status="infeasible")
    if status != cp_model.OPTIMAL:
        return said._replace(reason="CP-SAT did not solve the model within its limits")
    point = tuple(solver.response_proto.solution)
    # Summed here, since the solver's own objective value is a double.
    value = constant + sum(c * (point[k] if k >= 0 else -point[~k]) for k, c in terms)
    return said._replace(status="optimal", value=simplest(value), point=point)


def stated(source: CpText) -> tuple[Statement, Numbers]:
    model, exact = _parsed(source), Numbers(2**53)
    proto: Any = model.proto
    terms, constant, _ = _objective(proto, exact)
    variables, conditions = [], []
    for k, x in enumerate(proto.variables):
        ends = list(x.domain) or [1, 0]
        name = x.name or ("" if ends[0] == ends[-1] else f"unnamed #{k}")
        variables.append(Variable(name, True, ends[0] >= 0 and ends[-1] <= 1))
        conditions.append(within(("var", k), ends))
    conditions += Constraints(proto).conditions()
    objective = total([constant, *(("*", c, variable(k)) for k, c in terms)])
    return Statement(variables, conditions, objective), exact
