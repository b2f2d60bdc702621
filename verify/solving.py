"""Solving one instance, and saying exactly what is proved."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..problems.budget import DEFAULT_MEMORY_MB, Settings
from ..problems.claim import positive_fraction
from ..problems.errors import InputError, shown
from ..problems.instance import Instance
from ..problems.method import Method
from ..problems.solution import Answer
from .attempt import Attempt
from .display import Displayed
from .registry import is_sound, method_named
from .running import run

DEFAULT_EPS = Fraction(1, 10)
Eps = Fraction | float | str


@dataclass(frozen=True)
class SolveResult(Displayed):
    """`value` and `bound` are the instance's integers; `to_json` gives them in the user's units."""

    instance: Instance = field(repr=False)
    method: str
    status: str  # optimal, feasible, infeasible, unknown or unsupported
    value: int | None = None
    bound: int | None = None
    answer: Answer | None = None
    seconds: float = 0
    reason: str = ""
    complete: bool = True  # whether the method did all that it claims
    details: dict[str, str | int | bool] = field(default_factory=dict, repr=False)

    def __getattr__(self, name: str) -> Answer | None:
        """The answer also goes by its key in JSON: `sequence`, `batches` or `allocation`."""
        if "instance" in vars(self) and name == self.instance.answer_key:
            return self.answer
        raise AttributeError(f"a SolveResult has no attribute {name!r}")

    def to_json(self) -> dict[str, Any]:
        instance = self.instance
        value, bound = (
            None if x is None else instance.in_user_units(x) for x in (self.value, self.bound)
        )
        return {
            "name": instance.name,
            "problem": instance.problem,
            "method": self.method,
            "status": self.status,
            "value": value,
            "bound": bound,
            "seconds": round(self.seconds, 6),
            instance.answer_key: self.answer,
            **({"reason": self.reason} if self.reason else {}),
            **({"solver": self.details} if self.details else {}),
        }


def as_list(value: Any, single: Any) -> list[Any]:
    """An argument that may be absent, one value of the type `single`, or several."""
    return [] if value is None else [value] if isinstance(value, single) else list(value)


def checked_seconds(seconds: float | None, name: str = "the time limit") -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"{name} is {shown(seconds)}: give a number of seconds above 0")
    return seconds


def checked_settings(
    time_limit: float | None, solver: str, memory_mb: int, threads: int = 1
) -> Settings:
    if memory_mb < 1 or threads < 1:
        raise InputError(f"memory is {memory_mb} MB and threads {threads}: give 1 or more of each")
    if solver.lower() != "highs":
        from ..models.milp.solvers import pulp_name

        pulp_name(solver)
    return Settings(checked_seconds(time_limit), memory_mb, solver, threads)


def _proved_bound(method: Method, instance: Instance, eps: Fraction, attempt: Attempt) -> int:
    bounds: list[int | None] = [instance.trivial_bound]
    if is_sound(method):
        if attempt.consistent and attempt.value is not None:
            bounds.append(method.claim.implied_bound(attempt.value, instance.maximise, eps))
        if attempt.state != "finished" or attempt.consistent:
            bounds.append(attempt.bound)
    true = [
        bound
        for bound in bounds
        if bound is not None
        and (attempt.value is None or not instance.better(attempt.value, bound))
    ]
    return min(true) if instance.maximise else max(true)


def _result(method: Method, instance: Instance, eps: Fraction, attempt: Attempt) -> SolveResult:
    details = dict(attempt.details)
    name, reason = (
        str(details.pop("method", method.name)),
        str(details.pop("reason", attempt.reason)),
    )
    common: dict[str, Any] = {"seconds": attempt.seconds, "details": details}
    if attempt.infeasible and is_sound(method):
        return SolveResult(instance, name, "infeasible", **common)
    if attempt.state == "unsupported":
        return SolveResult(instance, name, "unsupported", reason=reason, complete=False, **common)
    if attempt.state == "stopped" and attempt.value is None:
        attempt.answer = instance.plain_answer()
        attempt.value = instance.value_or_none(attempt.answer)
    bound = _proved_bound(method, instance, eps, attempt)
    if attempt.value is None:
        reason = (
            reason or "it reports infeasibility, but a variant known to be faulty proves nothing"
        )
        return SolveResult(
            instance, name, "unknown", None, bound, reason=reason, complete=False, **common
        )
    if attempt.reported not in (None, attempt.value):
        reason = f"it reported {instance.in_user_units(int(attempt.reported or 0))}, which is wrong"
    optimal = attempt.value == bound
    return SolveResult(
        instance,
        name,
        "optimal" if optimal else "feasible",
        attempt.value,
        bound,
        attempt.answer,
        reason="" if optimal and attempt.state == "stopped" else reason,
        complete=optimal or attempt.consistent,
        **common,
    )


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    eps: Eps = DEFAULT_EPS,
    time_limit: float | None = None,
    solver: str = "highs",
    memory_mb: int = DEFAULT_MEMORY_MB,
    threads: int = 1,
) -> SolveResult:
    """Solve an instance by the named method.

    The value always comes from the problem's cost function. At `time_limit` seconds the result
    holds the best answer and bound so far. `solver` names the MILP solver, and `memory_mb` is
    the budget for a dynamic program's tables.
    """
    if not isinstance(instance, Instance):
        raise InputError(
            f"instance is {shown(instance)}: give one instance, "
            "such as load(path)[0] or from_json(…)"
        )
    chosen, fraction = method_named(instance.problem, method), positive_fraction(eps)
    settings = checked_settings(time_limit, solver, memory_mb, threads)
    attempt = run(chosen, instance, fraction, settings, apart=time_limit is not None)
    return _result(chosen, instance, fraction, attempt)
