"""Running CP-SAT."""

import math
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from ...problems.core.errors import InputError
from ...problems.core.solution import Solution
from ...runtime.errors import UnsupportedError
from ...runtime.limits import current_settings, offer, seconds_left
from .encoding import Encoding, SizedModel

_VERSION = version("ortools")
# The fuller relaxation closes gaps sooner, but gave wrong optima on numbers from about 2^26.
_FULL_RELAXATION_BELOW = 2**20
_CAUTIOUS_WORK = 0.25  # in CP-SAT's deterministic seconds


class _Incumbents(cp_model.CpSolverSolutionCallback):
    def __init__(self, encoding: Encoding) -> None:
        super().__init__()
        self._encoding = encoding

    def on_solution_callback(self) -> None:
        if self.wall_time > 1:  # a quick solve is never stopped from outside
            offer(Solution(self._encoding.decode(self.value)))


def _with_objective(encoding: Encoding) -> cp_model.CpModel:
    model = encoding.model
    model.maximize(encoding.objective) if encoding.maximise else model.minimize(encoding.objective)
    if complaint := model.validate():
        raise UnsupportedError(f"CP-SAT refuses the model ({complaint[:80]}): use exact")
    return model


def _search(solver: cp_model.CpSolver, model: cp_model.CpModel, encoding: Encoding) -> Any:
    """With large numbers, the fuller relaxation is used only if the default one is slow."""

    def search(level: int, work: float) -> Any:
        solver.parameters.linearization_level = level
        solver.parameters.max_deterministic_time = work
        if (left := seconds_left()) is not None:
            solver.parameters.max_time_in_seconds = left
        return solver.solve(model, _Incumbents(encoding))

    if not isinstance(model, SizedModel) or model.largest >= _FULL_RELAXATION_BELOW:
        status = search(1, _CAUTIOUS_WORK)
        if status not in (cp_model.FEASIBLE, cp_model.UNKNOWN) or seconds_left() == 0:
            return status
        if status == cp_model.FEASIBLE:
            offer(Solution(encoding.decode(solver.value)))
    return search(2, math.inf)


def solve(encoding: Encoding) -> Solution:
    settings, model, solver = current_settings(), _with_objective(encoding), cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers, parameters.random_seed = settings.threads, settings.seed % 2**31
    parameters.cp_model_presolve = settings.presolve
    parameters.absolute_gap_limit = parameters.relative_gap_limit = 0
    parameters.catch_sigint_signal = False
    status = _search(solver, model, encoding)
    details: dict[str, str | int | bool] = {
        "solver": f"CP-SAT {_VERSION}",
        "workers": settings.threads,
        "seed": settings.seed,
        "presolve": settings.presolve,
    }
    if status == cp_model.MODEL_INVALID:
        raise UnsupportedError(f"CP-SAT refuses to run ({solver.solution_info()[:120]})")
    if status == cp_model.INFEASIBLE:
        return Solution(infeasible=True, details=details)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Solution(finished=False, details=details)
    answer = encoding.decode(solver.value)
    if status == cp_model.OPTIMAL:
        # Summed from the integer variables: the solver's own objective value is a double.
        value = int(solver.value(encoding.objective))
        return Solution(answer, value, value, details=details)
    bound = (math.ceil if encoding.maximise else math.floor)(solver.best_objective_bound)
    return Solution(answer, bound=bound, finished=False, details=details)


def export(encoding: Encoding, form: str) -> bytes:
    """The model's proto: as text for `pbtxt` or `txt`, and otherwise binary."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ("model.txt" if form.endswith("txt") else "model.pb")
        if not _with_objective(encoding).export_to_file(str(path)):
            raise InputError("the model could not be written to a temporary folder: make room")
        return path.read_bytes()
