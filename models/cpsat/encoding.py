"""A CP-SAT model with its objective and the way back to an answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar

from ...problems.core.answers import Answer
from ...problems.core.instance import Instance
from ...runtime.errors import UnsupportedError

# Past this, CP-SAT often gives wrong optima and false infeasibility, with presolve and without.
SAFE_SUM = 2**31

Key = TypeVar("Key")
Values = Callable[[Any], int]


@dataclass(frozen=True)
class Encoding:
    model: CpModel
    objective: Any
    decode: Callable[[Values], Answer]
    maximise: bool = False
    scale: int = 1  # the objective is this multiple of the value


class SizedModel(CpModel):
    """A model that knows its largest number, on which the solver's settings depend."""

    largest = SAFE_SUM


def new_model(instance: Instance, *sums: int) -> CpModel:
    """An empty model, if the instance's numbers and these sums of them are in CP-SAT's range."""
    model = SizedModel()
    model.largest = max([instance.magnitude, *sums])
    if model.largest >= SAFE_SUM:
        raise UnsupportedError("its sums pass 2^31, the range of CP-SAT: use exact or auto")
    return model


def chosen(variables: Mapping[Key, IntVar], value: Values) -> list[Key]:
    return [key for key, variable in variables.items() if value(variable)]


def heaviest(model: CpModel, weighted: list[tuple[int, Any]]) -> IntVar:
    """A variable of at least each weight whose indicator is 1."""
    top = model.new_int_var(0, max((weight for weight, _ in weighted), default=0), "heaviest_late")
    for weight, indicator in weighted:
        model.add(top >= weight * indicator)
    return top
