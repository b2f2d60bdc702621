"""Noticing that a function hands its instance to a MILP solver, which works in floating point.

Such a solver takes 0.999999 for 1, so a right model gives wrong answers on lengths near a million.
"""

import sys
from contextlib import suppress
from types import FrameType
from typing import Any

from ...runtime.processes import ProcessError
from ..targets import host
from ..targets.calling import arguments_for
from ..targets.kinds import Case, Function
from ..targets.python_runner import PythonRunner
from ..targets.runner import Runner

LARGEST_NUMBER = 10**4
_MODULES = (
    *("pulp", "highspy", "mip", "gurobipy", "cplex", "docplex", "pyscipopt", "pyomo", "cvxpy"),
    *("ortools.linear_solver", "scipy.optimize._milp"),
)


def _entered(arguments: dict[str, Any]) -> str:
    """The solver's package that a call enters, if any. This runs in the target's own process."""
    loaded, found = tuple(f"{name}." for name in _MODULES if name in sys.modules), set[str]()

    def note(frame: FrameType, event: str, function: Any) -> None:
        called = getattr(function, "__module__", None) if event == "c_call" else None
        if (module := f"{called or frame.f_globals.get('__name__')}.").startswith(loaded):
            found.add(module.partition(".")[0])

    if loaded:
        sys.setprofile(note)
        try:
            with suppress(BaseException):  # the search reports a failure
                host.loaded()(arguments)
        finally:
            sys.setprofile(None)
    return max(found, default="")


def float_solver(runner: Runner, case: Case) -> str:
    """Its name, or "". A function that returns its model is judged exactly, so it has none."""
    if not isinstance(runner, PythonRunner) or not isinstance(runner.target, Function):
        return ""
    if runner.solver.used:
        return ""
    arguments = arguments_for(runner.parameters, *case, runner.convention.one_based)
    try:
        name: str = runner.start_on(_entered, arguments)(None)
    except ProcessError:
        return ""
    return name
