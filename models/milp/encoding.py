"""A PuLP model that keeps track of how large its numbers are."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import pulp

from ...problems.core.answers import Answer
from ...problems.core.instance import Instance
from ...runtime.errors import UnsupportedError

# A solver takes 1 ± 10⁻⁶ for 1, so a coefficient of 10⁶ can hide a whole unit.
SAFE_COEFFICIENT = 200_000
SAFE_TOTAL = 10**8
# PuLP writes twelve digits to a file.
WRITABLE = 10**12
OUT_OF_RANGE = (
    f"its numbers pass the range of floating-point solvers (coefficients to "
    f"{SAFE_COEFFICIENT:,}, totals to {SAFE_TOTAL:,}): use auto, or CP-SAT"
)

Key = TypeVar("Key")
total: Callable[[Any], Any] = pulp.lpSum


class Model:
    def __init__(self, instance: Instance) -> None:
        if instance.magnitude >= WRITABLE:
            raise UnsupportedError(OUT_OF_RANGE)
        self.problem = pulp.LpProblem(
            re.sub(r"[^A-Za-z0-9]+", "_", instance.problem), pulp.LpMinimize
        )
        self.largest_coefficient = self.largest_total = 0.0
        self._rows = 0
        # Constants multiply this variable, because LP and MPS files lose a bare one.
        self.one = self.problem.add_variable("one", 1, 1, pulp.LpInteger)

    def binary(self, name: str) -> Any:
        return self.problem.add_variable(name, 0, 1, pulp.LpInteger)

    def number(self, name: str, high: int, integer: bool = False) -> Any:
        """A variable from 0 to `high`."""
        self.largest_total = max(self.largest_total, high)
        return self.problem.add_variable(
            name, 0, high, pulp.LpInteger if integer else pulp.LpContinuous
        )

    def at_most(self, name: str, left: Any, right: Any) -> None:
        self._add(name, self.measured(left - right) <= 0)

    def equal(self, name: str, left: Any, right: Any) -> None:
        self._add(name, self.measured(left - right) == 0)

    def measured(self, expression: Any) -> Any:
        """The expression, with its numbers counted, and with a variable in it at least."""
        expression = total([expression])
        coefficients = [abs(coefficient) for _, coefficient in expression.items()]
        self.largest_coefficient = max([self.largest_coefficient, *coefficients])
        self.largest_total = max(self.largest_total, abs(expression.constant))
        return expression if any(coefficients) else expression + self.one - 1

    def minimising(self, objective: Any) -> Any:
        """The finished PuLP problem."""
        objective = self.measured(objective)
        constant = objective.constant
        self.problem += objective - constant + constant * self.one, "objective"
        if not self._rows:  # GLPK reads no file without one
            self.equal("unit", self.one, 1)
        return self.problem

    def _add(self, name: str, row: Any) -> None:
        self._rows += 1
        self.problem += row, f"{name}_r{self._rows}"


@dataclass(frozen=True)
class Encoding:
    model: Model
    objective: Any
    decode: Callable[[], Answer]
    maximise: bool = False
    scale: int = 1  # the objective is this multiple of the value


def is_set(variable: Any) -> bool:
    return bool((variable.varValue or 0) > 0.5)


def chosen(variables: Mapping[Key, Any]) -> list[Key]:
    return [key for key, variable in variables.items() if is_set(variable)]


def heaviest(model: Model, weighted: list[tuple[int, Any]]) -> Any:
    """A variable of at least each weight whose indicator is 1."""
    top = model.number("heaviest_late", max(weight for weight, _ in weighted), integer=True)
    for weight, indicator in weighted:
        model.at_most("heaviest", weight * indicator, top)
    return top
