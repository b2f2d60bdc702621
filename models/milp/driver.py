"""Running a MILP solver through PuLP 3 or 4."""

import math
import tempfile
import warnings
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pulp

from ...problems.budget import current_settings, seconds_left
from ...problems.document import suggestion
from ...problems.errors import InputError, UnsupportedError, shown
from ...problems.solution import Solution
from .encoding import OUT_OF_RANGE, SAFE_COEFFICIENT, SAFE_TOTAL, WRITABLE, Encoding

_LP_ONLY = {"GLOP"}


def _short_name(solver: str) -> str:
    return solver.lower().removeprefix("pulp_").removesuffix("_cmd").replace("coin", "cbc")


@cache
def pulp_name(name: str) -> str:
    """PuLP's name of an installed solver, from that name or a short one such as `cbc`."""
    if name.lower() == "highs":
        return "HiGHS"
    with warnings.catch_warnings(action="ignore"):
        installed = [x for x in pulp.listSolvers(onlyAvailable=True) if x not in _LP_ONLY]
    for solver in installed:
        if name.lower() in (solver.lower(), _short_name(solver)):
            return str(solver)
    known = sorted(set(map(_short_name, installed)))
    raise InputError(
        f"solver is {shown(name)}, which PuLP does not find: {suggestion(name, known)}"
    )


@cache
def _description(name: str) -> str:
    return f"{name} {version('highspy')}" if name == "HiGHS" else name


def _solver(name: str) -> Any:
    settings = current_settings()
    options: dict[str, Any] = {"msg": False, "gapRel": 0}
    if (left := seconds_left()) is not None:
        options["timeLimit"] = max(left, 0.01)
    if name == "HiGHS":
        # The thread count is fixed for a process by its first solve, so it is always 1.
        options |= {"gapAbs": 0, "threads": 1, "random_seed": settings.seed % 2**31}
        options["presolve"] = "choose" if settings.presolve else "off"
    elif _short_name(name) == "cbc":
        options |= {"gapAbs": 0, "threads": settings.threads, "presolve": settings.presolve}
    try:
        return pulp.getSolver(name, **options)
    except TypeError:  # a solver without a gap to set
        del options["gapRel"]
        return pulp.getSolver(name, **options)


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


def _set_objective(encoding: Encoding, sign: int) -> Any:
    model = encoding.model
    objective = model.measured(sign * encoding.objective)
    constant = objective.constant
    model.problem += objective - constant + constant * model.one, "objective"
    return model.problem


def solve(encoding: Encoding) -> Solution:
    settings, model, sign = current_settings(), encoding.model, -1 if encoding.maximise else 1
    name, problem = pulp_name(settings.solver), _set_objective(encoding, sign)
    if model.largest_coefficient > SAFE_COEFFICIENT or model.largest_total > SAFE_TOTAL:
        raise UnsupportedError(OUT_OF_RANGE)
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        optimal, found, infeasible = _outcome(problem, problem.solve(_solver(name)))
    details: dict[str, str | int | bool] = {
        "solver": f"{_description(name)} through PuLP {pulp.__version__}",
        "workers": 1 if name == "HiGHS" else settings.threads,
        "seed": settings.seed,
        "presolve": settings.presolve,
    }
    # CBC also says "infeasible" when its time runs out before the first solution.
    if infeasible and seconds_left() != 0:
        return Solution(infeasible=True, details=details)
    if not found:
        return Solution(finished=False, details=details)
    # At an optimum every variable of the objective is whole, but for the solver's tolerance.
    value = sum(round(c) * round(x.varValue or 0) for x, c in problem.objective.items())
    if abs(value) > SAFE_TOTAL:
        raise UnsupportedError(OUT_OF_RANGE)
    if optimal:
        return Solution(encoding.decode(), sign * value, sign * value, details=details)
    dual = problem.solverModel.getInfo().mip_dual_bound if name == "HiGHS" else -math.inf
    bound = sign * math.ceil(dual - 0.5) if math.isfinite(dual) else None
    return Solution(encoding.decode(), bound=bound, finished=False, details=details)


def export(encoding: Encoding, form: str) -> bytes:
    problem, model = _set_objective(encoding, 1), encoding.model
    if max(model.largest_coefficient, model.largest_total) >= WRITABLE:
        raise UnsupportedError("its numbers would lose digits in the file: export a cpsat model")
    problem.sense = pulp.LpMaximize if encoding.maximise else pulp.LpMinimize
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{form}"
        if form == "lp":
            problem.writeLP(str(path))
        else:
            problem.writeMPS(str(path), with_objsense=encoding.maximise)
        return path.read_bytes()
