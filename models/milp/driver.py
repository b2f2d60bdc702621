"""Running a MILP solver through PuLP 3 or 4."""

import math
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import pulp

from ...problems.core.solution import Solution
from ...runtime.errors import UnsupportedError
from ...runtime.limits import current_settings, offer
from .encoding import OUT_OF_RANGE, SAFE_COEFFICIENT, SAFE_TOTAL, WRITABLE, Encoding
from .solvers import configured, pulp_name, safe_coefficient

_NEGATED = b"* The objective is negated: the greatest value is minus this model's minimum.\n"


def _outcome(problem: Any, result: Any) -> tuple[bool, bool, bool]:
    """(proved optimal, has a solution, proved infeasible)."""
    if isinstance(result, int):  # PuLP 3 says "Optimal" after a time-out; its sol_status does not
        found = problem.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
        return (
            problem.sol_status == pulp.LpSolutionOptimal,
            found,
            result == pulp.LpStatusInfeasible,
        )
    status = pulp.LpSolveStatus
    return result.status == status.Optimal, result.has_solution, result.status == status.Infeasible


def solve(encoding: Encoding) -> Solution:
    settings, model, sign = current_settings(), encoding.model, -1 if encoding.maximise else 1
    name, problem = pulp_name(settings.solver), model.minimising(sign * encoding.objective)
    if model.largest_coefficient > SAFE_COEFFICIENT or model.largest_total > SAFE_TOTAL:
        raise UnsupportedError(OUT_OF_RANGE)
    if model.largest_coefficient > (limit := safe_coefficient(name)):
        raise UnsupportedError(
            f"its coefficients pass {limit:,}, the range of {name}: use highs or exact"
        )
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        solver, started = configured(name), time.monotonic()
        optimal, found, infeasible = _outcome(problem, solver.solve(problem))
    details = solver.details
    # When their time runs out, CBC may say "infeasible", and GLPK through PuLP 3 "optimal".
    if solver.seconds is not None and time.monotonic() - started >= 0.99 * solver.seconds:
        optimal = infeasible = False
    elif solver.seconds is None and not (optimal or infeasible):
        details = details | {"reason": "the solver gave up before it reached a result"}
    if infeasible:
        return Solution(infeasible=True, details=details)
    if not found:
        return Solution(finished=False, details=details)
    # At an optimum every variable of the objective is whole, but for the solver's tolerance.
    value = sum(round(c) * round(x.varValue or 0) for x, c in problem.objective.items())
    if abs(value) > SAFE_TOTAL:
        raise UnsupportedError(OUT_OF_RANGE)
    if optimal and not solver.proves:
        offer(Solution(encoding.decode()))
        raise UnsupportedError(
            f"PuLP cannot set the gap of {name} to 0, so its answer is not proven: use highs"
        )
    if optimal:
        return Solution(encoding.decode(), sign * value, sign * value, details=details)
    dual = problem.solverModel.getInfo().mip_dual_bound if name == "HiGHS" else -math.inf
    bound = sign * math.ceil(dual - 0.5) if math.isfinite(dual) else None
    return Solution(encoding.decode(), bound=bound, finished=False, details=details)


def export(encoding: Encoding, form: str) -> bytes:
    """MPS has no way to say "maximise" that every solver reads, so there the sign is turned."""
    model, negated = encoding.model, encoding.maximise and form == "mps"
    problem = model.minimising(-encoding.objective if negated else encoding.objective)
    if max(model.largest_coefficient, model.largest_total) >= WRITABLE:
        raise UnsupportedError("its numbers would lose digits in the file: export a cpsat model")
    problem.sense = pulp.LpMaximize if encoding.maximise and not negated else pulp.LpMinimize
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{form}"
        if form == "lp":
            problem.writeLP(str(path))
        else:
            problem.writeMPS(str(path))
        return (_NEGATED if negated else b"") + path.read_bytes()
