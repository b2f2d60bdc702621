"""What a schedule costs (γ): one job's cost, and how those of all jobs combine."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ..core.units import Dimension

Combination = Literal["sum", "max", ""]


@dataclass(frozen=True)
class Formula:
    """A function whose parameters are filled by name, and are passed in this order."""

    function: Callable[..., Any]
    parameters: tuple[str, ...]
    own: bool = False  # a user's, so that nothing is taken on trust

    @staticmethod
    def of(function: Callable[..., Any]) -> "Formula":
        return Formula(function, tuple(inspect.signature(function).parameters))

    def __contains__(self, parameter: str) -> bool:
        return parameter in self.parameters


@dataclass(frozen=True)
class Objective:
    """With no combination, the formula gets lists by job and gives the whole cost.

    A formula of ours never falls as a job ends later, unless `waiting`; and it is plain arithmetic,
    so it also works on arrays. A user's is given the user's units, so its dimension is "count".
    """

    formula: Formula
    combination: Combination
    dimension: Dimension = "count"
    waiting: bool = False  # a job may start later than it could
    maximise: bool = False
    signed: bool = False
    unweighted: bool = False  # its `w` is no field, and is 1 for every job


def _positive(x: Any) -> Any:
    return x * (x > 0)


def _late_work(C: Any, p: Any, d: Any) -> Any:
    return _positive(C - d) - _positive(C - d - p)


def _of(
    combination: Combination, dimension: Dimension, function: Callable[..., Any], **more: bool
) -> Objective:
    return Objective(Formula.of(function), combination, dimension, **more)


MAKESPAN_WITH_DELIVERIES = _of("max", "time", lambda C, q: C + q)
OBJECTIVES = {
    "Cmax": _of("max", "time", lambda C: C),
    "Lmax": _of("max", "time", lambda C, d: C - d, signed=True),
    "Tmax": _of("max", "time", lambda C, d: _positive(C - d)),
    "max w_j T_j": _of("max", "time*weight", lambda C, d, w: w * _positive(C - d)),
    "sum C_j": _of("sum", "time", lambda C: C),
    "sum w_j C_j": _of("sum", "time*weight", lambda C, w: w * C),
    "sum F_j": _of("sum", "time", lambda C, r: C - r),
    "sum w_j F_j": _of("sum", "time*weight", lambda C, r, w: w * (C - r)),
    "sum T_j": _of("sum", "time", lambda C, d: _positive(C - d)),
    "sum w_j T_j": _of("sum", "time*weight", lambda C, d, w: w * _positive(C - d)),
    "sum U_j": _of("sum", "weight", lambda C, d, w: w * (d < C), unweighted=True),
    "sum w_j U_j": _of("sum", "weight", lambda C, d, w: w * (d < C)),
    "sum Y_j": _of("sum", "time", _late_work),
    "sum w_j Y_j": _of("sum", "time*weight", lambda C, p, d, w: w * _late_work(C, p, d)),
    "sum E_j + T_j": _of("sum", "time", lambda C, d: abs(C - d), waiting=True),
    "sum a_j E_j + w_j T_j": _of(
        "sum",
        "time*weight",
        lambda C, d, a, w: a * _positive(d - C) + w * _positive(C - d),
        waiting=True,
    ),
}
