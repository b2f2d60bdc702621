"""What several methods have found on one instance, and on whose word each bound rests."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..models.methods import solver_title
from ..problems.core.instance import Bound, Instance, finite
from ..problems.core.method import Method
from ..problems.core.units import Value
from .attempt import Attempt
from .reference import source_of

# In a proof: the value is one that plainly no answer can beat, such as a cost of 0.
TRIVIAL = "trivial-bound"
SLOW_TO_COST = 20_000  # jobs; with more, the plain answer is costed within a limit, not after it


@dataclass(frozen=True)
class Refutation:
    """A method said that no answer beats `claimed`, and an answer worth `value` does.

    `claimed` is None if it said that no answer is feasible. `solver` is empty for an algorithm.
    """

    method: str
    solver: str
    claimed: Value | None
    value: Value

    def describe(self, instance: Instance) -> str:
        said = "that no answer meets the constraints"
        if self.claimed is not None:
            said = f"that no answer beats {instance.in_user_units(self.claimed)}"
        who = f"{self.solver} ({self.method})" if self.solver else self.method
        worth = instance.in_user_units(self.value)
        return f"{who} is refuted: it said {said}, but there is one of value {worth}"

    def to_json(self, instance: Instance) -> dict[str, Any]:
        return {
            "method": self.method,
            "solver": self.solver or None,
            "claimed": None if self.claimed is None else instance.in_user_units(self.claimed),
            "value": instance.in_user_units(self.value),
        }


class _Assertion(NamedTuple):
    """A method's word that no answer beats `bound`."""

    method: str
    source: str
    solver: str  # empty for an algorithm
    bound: Bound


class Findings:
    """The best answer in hand, and the bounds that it has not refuted."""

    def __init__(self, instance: Instance, solver: str) -> None:
        self.instance, self._milp_solver = instance, solver
        self.best = Attempt("stopped")
        self.no_answer: Bound = -math.inf if instance.maximise else math.inf
        self._assertions: list[_Assertion] = []

    def source(self, method: Method) -> str:
        return source_of(method, self._milp_solver) or method.name

    def add_answer(self, attempt: Attempt) -> bool:
        """Whether it is the best so far."""
        if attempt.value is None or (
            self.best.value is not None and not self.instance.better(attempt.value, self.best.value)
        ):
            return False
        self.best = attempt
        return True

    def add_plain_answer(self) -> None:
        if self.best.value is not None and self.instance.size > SLOW_TO_COST:
            return
        answer = self.instance.with_times(self.instance.plain_answer())
        self.add_answer(Attempt.costed(self.instance, answer, None))

    def add_bound(self, method: Method, bound: Bound | None) -> None:
        if bound is not None:
            solver = solver_title(method.engine, self._milp_solver) if method.engine else ""
            self._assertions.append(_Assertion(method.name, self.source(method), solver, bound))

    def _beaten(self) -> dict[str, _Assertion]:
        value, better = self.best.value, self.instance.better
        return {
            x.source: x for x in self._assertions if value is not None and better(value, x.bound)
        }

    def is_refuted(self, method: Method) -> bool:
        return self.source(method) in self._beaten()

    @property
    def refutations(self) -> tuple[Refutation, ...]:
        value = self.best.value or 0
        return tuple(
            Refutation(x.method, x.solver, finite(x.bound), value) for x in self._beaten().values()
        )

    def _strongest(self) -> list[_Assertion]:
        """One for each source of the best bound. No bound of a refuted source counts."""
        beaten = self._beaten()
        standing = [x for x in self._assertions if x.source not in beaten]
        standing.append(_Assertion(TRIVIAL, TRIVIAL, "", self.instance.trivial_bound))
        bound = (min if self.instance.maximise else max)(x.bound for x in standing)
        return list({x.source: x for x in standing if x.bound == bound}.values())

    @property
    def bound(self) -> Value | None:
        """A value that no answer can beat; None if none is known, or no answer is feasible."""
        return finite(self._strongest()[0].bound)

    @property
    def infeasible(self) -> bool:
        return self._strongest()[0].bound == self.no_answer

    @property
    def settled(self) -> bool:
        """Whether some source says that the instance is infeasible, or the best answer optimal."""
        return self._strongest()[0].bound in (self.no_answer, self.best.value)

    @property
    def proof(self) -> tuple[str, ...]:
        return tuple(x.method for x in self._strongest()) if self.settled else ()

    @property
    def lone_solver(self) -> str:
        """The solver's name, if the bound rests on its word alone."""
        first, *others = self._strongest()
        return "" if others else first.solver

    @property
    def proven(self) -> bool:
        return self.settled and not self.lone_solver

    def vouches(self, method: Method) -> bool:
        """Whether the method's source has settled the instance already."""
        return self.settled and any(x.source == self.source(method) for x in self._strongest())
