"""Finding a solver through PuLP 3 or 4, and setting it up to prove an optimum."""

import contextlib
import inspect
import warnings
from functools import cache
from importlib.metadata import version
from typing import Any, NamedTuple

import pulp

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError, shown
from ...runtime.limits import current_settings, seconds_left
from ..methods import short_name
from .encoding import SAFE_COEFFICIENT

_LP_ONLY = {"GLOP", "CLARABEL"}
_NO_GAP_BY_DEFAULT = {"CPSAT", "GLPK_CMD", "CHOCO_CMD"}


class Solver(NamedTuple):
    pulp: Any
    seconds: float | None  # the limit that it was given
    proves: bool  # whether it is known to close the gap before it says "optimal"
    details: dict[str, str | int | bool]

    def solve(self, problem: Any) -> Any:
        folder = getattr(self.pulp, "tmpDir", "")
        if not any(map(str.isspace, folder)):
            return problem.solve(self.pulp)
        # PuLP splits a command line at spaces, so its files are named from inside their folder.
        self.pulp.tmpDir = "."
        with contextlib.chdir(folder):
            return problem.solve(self.pulp)


@cache
def pulp_name(name: str) -> str:
    """PuLP's name of an installed solver, from that name or a short one such as `cbc`."""
    if name.lower() == "highs":
        return "HiGHS"
    with warnings.catch_warnings(action="ignore"):
        installed = [x for x in pulp.listSolvers(onlyAvailable=True) if x not in _LP_ONLY]
    for solver in installed:
        if name.lower() in (solver.lower(), short_name(solver)):
            return str(solver)
    known = sorted(set(map(short_name, installed)))
    raise InputError(
        f"solver is {shown(name)}, which PuLP does not find: {suggestion(name, known)}"
    )


def safe_coefficient(name: str) -> int:
    """Some solvers, such as GLPK, take even 1 ± 10⁻⁵ for 1."""
    strict = short_name(name) in ("highs", "cbc", "cpsat", "scip", "scip_py")
    return SAFE_COEFFICIENT if strict else SAFE_COEFFICIENT // 10


@cache
def _description(name: str) -> str:
    release = f" {version('highspy')}" if name == "HiGHS" else ""
    return f"{name}{release} through PuLP {pulp.__version__}"


@cache
def _declared(name: str) -> frozenset[str]:
    """An option that a solver does not declare may be taken now, and fail in the solve."""
    return frozenset(inspect.signature(type(pulp.getSolver(name))).parameters)


def _seconds(name: str) -> float | None:
    if (left := seconds_left()) is None:
        return None
    if short_name(name) in ("highs", "cbc", "cpsat"):
        return max(left, 0.01)
    return max(int(left), 1)  # GLPK, for one, takes only whole seconds


def configured(name: str) -> Solver:
    """The solver of that PuLP name, under the current settings."""
    settings, seconds = current_settings(), _seconds(name)
    wanted = {"gapRel": 0, "gapAbs": 0, "threads": settings.threads, "presolve": settings.presolve}
    options: dict[str, Any] = {key: x for key, x in wanted.items() if key in _declared(name)}
    if name == "HiGHS":
        # The thread count is fixed for a process by its first solve, so it is always 1.
        options |= {"threads": 1, "random_seed": settings.seed % 2**31}
        options["presolve"] = "choose" if settings.presolve else "off"
        # At its default of 10⁻⁶ it cuts off more optima; at 10⁻⁹ it fails on the direct models.
        options["mip_feasibility_tolerance"] = 1e-8
    elif short_name(name) == "cbc":
        # CBC's preprocessing, which is not its presolve, calls feasible models infeasible.
        options["options"] = ["preprocess off"]
        options["threads"] = min(
            settings.threads, 99
        )  # CBC takes the hundreds of this number for a mode
    elif name == "CPSAT":
        options |= {"threads": settings.threads, "random_seed": settings.seed % 2**31}
        options["cp_model_presolve"] = settings.presolve
    # Only what the solver was told is recorded.
    details: dict[str, str | int | bool] = {"solver": _description(name)}
    if "threads" in options:
        details["workers"] = options["threads"]
    if "random_seed" in options:
        details["seed"] = settings.seed
    if options.keys() & {"presolve", "cp_model_presolve"}:
        details["presolve"] = settings.presolve
    solver = pulp.getSolver(name, msg=False, timeLimit=seconds, **options)
    return Solver(solver, seconds, "gapRel" in options or name in _NO_GAP_BY_DEFAULT, details)
