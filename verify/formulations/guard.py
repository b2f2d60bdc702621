"""Solvers run apart from both the checker and the target, so that neither pays for their faults."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from ...runtime.processes import Child, ProcessError
from . import solving
from .formulation import CpText, Formulation, Goal, ModelFile, Outcome

_WORK_A_SECOND, _QUICK_WORK = 50, 8
_GRACE_SECONDS, _LOADING_SECONDS = 2, 60
MOST_JOBS = 10  # in a search, unless it is given a size
# Steps of z3. Confirming a fault gets more than clearing a model after a solver's slip.
_STEPS, _THOROUGH_STEPS = 300_000, 2_000_000


class GuardedSolver:
    """Its process starts with the first model. The limits are for each question."""

    def __init__(self, seconds: float, memory_mb: int) -> None:
        self._seconds, self._memory_mb = seconds, memory_mb
        self._most_work = max(_QUICK_WORK, min(round(_WORK_A_SECOND * seconds), 10**8))
        self._child: Child | None = None
        self.used = False
        self.folder = ""  # of the first model that came as a file

    def notice(self, model: Formulation | None) -> None:
        """Learns, from what a target gave, whether it gives models and where it writes them."""
        self.used |= model is not None
        if isinstance(model, ModelFile):
            self.folder = self.folder or model.folder

    def _ask(self, question: Callable[..., Any], model: Formulation, *arguments: Any) -> Any:
        if self._child is None or not self._child.running:
            self.close()
            self._child = Child()
            deadline = time.monotonic() + _LOADING_SECONDS
            self._child.call(solving.load_solver, isinstance(model, CpText), deadline=deadline)
        deadline = time.monotonic() + 2 * self._seconds + _GRACE_SECONDS
        return self._child.call(
            question, model, *arguments, self._seconds, deadline=deadline, memory_mb=self._memory_mb
        )

    def _outcome(self, question: Callable[..., Outcome], model: Formulation, work: int) -> Outcome:
        try:
            outcome: Outcome = self._ask(question, model, work)
        except ProcessError as error:
            return Outcome("the solver", "unknown", reason=f"the solver was lost ({error})")
        return outcome

    def solve(self, model: Formulation) -> Outcome:
        return self._outcome(solving.solve, model, self._most_work)

    def second_opinion(self, model: Formulation) -> Outcome:
        return self._outcome(solving.second_opinion, model, self._most_work)

    def solution(
        self,
        model: Formulation,
        goal: Goal | None,
        hint: Sequence[float] = (),
        thorough: bool = False,
    ) -> solving.Found:
        steps = _THOROUGH_STEPS if thorough else _STEPS
        try:
            found: solving.Found = self._ask(solving.solution, model, goal, hint, steps)
        except ProcessError:
            return "unknown"
        return found

    def too_slow(self, model: Formulation | None, large_numbers: bool) -> str:
        """Why a search should keep to smaller instances than this model's, if it should.

        Large numbers get all the room that there is, since they are where a model turns fragile.
        They may slow CP-SAT's propagation, but not the simplex method.
        """
        if model is None or (large_numbers and not isinstance(model, CpText)):
            return ""
        allowed = self._most_work if large_numbers else _QUICK_WORK
        said = self._outcome(solving.solve, model, allowed)
        slow = said.status == "unknown" or said.work > allowed
        return f"{said.solver} is slow to solve its model" if slow else ""

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None
