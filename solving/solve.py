"""Solving one instance, and saying exactly what is proved."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from ..algorithms.local_search import NAME as LOCAL_SEARCH
from ..problems.core.answers import Answer
from ..problems.core.claim import positive_fraction
from ..problems.core.errors import InputError, shown
from ..problems.core.instance import Instance
from ..problems.core.method import Method
from ..problems.core.units import Value
from ..runtime.limits import DEFAULT_MEMORY_MB, DEFAULT_SOLVER, Settings, running
from .attempt import TIME_IS_UP, Attempt
from .auto import Route
from .display import Displayed
from .findings import Findings, Refutation
from .registry import is_sound, method_named, methods_of
from .running import run

DEFAULT_EPS = Fraction(1, 10)
DEFAULT_SECONDS = 30  # for problems that have a local search
MAX_THREADS = 10_000  # CP-SAT takes no more
Eps = Fraction | float | str


@dataclass(frozen=True)
class SolveResult(Displayed):
    """`value` and `bound` are the instance's integers; `to_json` gives them in the user's units.

    `proof` names the sources on which `optimal` or `infeasible` rests. `lone_solver` names the
    solver if that status, or else `bound`, rests on its word alone. `refuted` lists the methods
    whose word `answer` disproves.
    """

    instance: Instance = field(repr=False)
    method: str
    status: str  # optimal, feasible, infeasible, unknown or unsupported
    value: Value | None = None
    bound: Value | None = None
    answer: Answer | None = None
    seconds: float = 0
    reason: str = ""
    complete: bool = True  # whether the method did all that it claims
    details: dict[str, str | int | bool] = field(default_factory=dict, repr=False)
    proof: list[str] = field(default_factory=list)
    lone_solver: str = ""
    refuted: list[Refutation] = field(default_factory=list)

    def __getattr__(self, name: str) -> Answer | None:
        """The answer also goes by its key in JSON: `sequence`, `batches` or `allocation`."""
        if "instance" in vars(self) and name == self.instance.answer_key:
            return self.answer
        raise AttributeError(f"a SolveResult has no attribute {name!r}")

    @property
    def notes(self) -> Sequence[str]:
        """How the instance was read from its file: what was guessed, and what was left out."""
        return self.instance.notes

    @property
    def dates(self) -> dict[str, list[Any]]:
        """With a calendar: each job's `start` and `end`, by position, as ISO text."""
        units, size = self.instance.units, self.instance.size
        if units.calendar is None or self.answer is None:
            return {}
        slots = {slot.job: slot for slot in self.instance.timeline(self.answer)}
        return {
            key: [units.moment(getattr(slots[k], key)) if k in slots else None for k in range(size)]
            for key in ("start", "end")
        }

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
            "proof": self.proof,
            "seconds": round(self.seconds, 6),
            "jobs": instance.size,
            "notes": list(self.notes),
            **instance.answer_json(self.answer),
            **({"dates": dates} if (dates := self.dates) else {}),
            **({"reason": self.reason} if self.reason else {}),
            **({"lone_solver": self.lone_solver} if self.lone_solver else {}),
            **({"refuted": [x.to_json(instance) for x in self.refuted]} if self.refuted else {}),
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
    if threads > MAX_THREADS:
        raise InputError(
            f"threads is {threads}, past the limit of {MAX_THREADS:,}: give the number of cores"
        )
    if solver.lower() != "highs":
        from ..models.milp.solvers import pulp_name

        pulp_name(solver)
    return Settings(checked_seconds(time_limit), memory_mb, solver, threads)


def _result(
    found: Findings, method: str, reason: str, details: dict[str, str | int | bool]
) -> SolveResult:
    if found.best.value is None:
        status = "infeasible" if found.infeasible else "unknown"
    else:
        status = "optimal" if found.settled else "feasible"
    reasons = [*(x.describe(found.instance) for x in found.refutations), reason]
    return SolveResult(
        found.instance,
        method,
        status,
        found.best.value,
        found.bound,
        found.best.answer,
        reason="; ".join(filter(None, reasons)),
        complete=found.settled,
        details={key: x for key, x in details.items() if key not in ("method", "reason")},
        proof=list(found.proof),
        lone_solver=found.lone_solver,
        refuted=list(found.refutations),
    )


def _by_auto(route: Route) -> SolveResult:
    route.follow()
    if not route.findings.settled:
        route.findings.add_plain_answer()
    return _result(route.findings, str(route.details["method"]), route.reason, route.details)


def _record(found: Findings, method: Method, eps: Fraction, attempt: Attempt) -> None:
    found.add_answer(attempt)
    if attempt.state == "stopped" and attempt.value is None:
        found.add_plain_answer()
    if not is_sound(method):
        return
    if attempt.infeasible:
        found.add_bound(method, found.no_answer)
    if attempt.consistent and attempt.value is not None:
        maximise = found.instance.maximise
        claim = method.claim.on(found.instance)
        found.add_bound(method, claim.implied_bound(attempt.value, maximise, eps))
    if attempt.state != "finished" or attempt.consistent:
        found.add_bound(method, attempt.bound)


def _by_method(route: Route, method: Method, eps: Fraction, attempt: Attempt) -> SolveResult:
    instance, found = route.instance, route.findings
    reason = str(attempt.details.get("reason", attempt.reason))
    if attempt.state == "unsupported":
        return SolveResult(instance, method.name, "unsupported", reason=reason, complete=False)
    _record(found, method, eps, attempt)
    if method.engine and not found.proven and (found.settled or found.refutations):
        route.confirm()
    if attempt.value is not None and attempt.reported not in (None, attempt.value):
        reason = f"it reported {instance.in_user_units(attempt.reported or 0)}, which is wrong"
    elif found.settled and attempt.state == "stopped":
        reason = ""
    elif found.best.value is None and not found.settled and not reason:
        reason = "it reports infeasibility, but a variant known to be faulty proves nothing"
    result = _result(found, method.name, reason, attempt.details)
    return replace(result, complete=found.settled or (attempt.consistent and not result.refuted))


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    eps: Eps = DEFAULT_EPS,
    time_limit: float | None = None,
    solver: str = DEFAULT_SOLVER,
    memory_mb: int = DEFAULT_MEMORY_MB,
    threads: int = 1,
) -> SolveResult:
    """Solve an instance by the named method.

    The value always comes from the problem's cost function. A solver's `optimal` or `infeasible`
    is put to a second source wherever one is quick.

    Parameters
    ----------
    instance
        One instance, such as `load(path)[0]`.
    method
        A name from `schedcheck list`. `auto` chooses among the exact ones.
    eps
        ε, for an approximation scheme: a number, or a text such as "1/10".
    time_limit
        Seconds in all; then the result holds the best answer and bound so far. For three-field
        problems and your own, `auto` takes at most 30 s unless this says otherwise.
    solver
        The MILP solver: any that PuLP finds.
    memory_mb
        The budget for a dynamic program's tables, in megabytes.
    threads
        The number of threads that CP-SAT may use.

    Returns
    -------
    SolveResult
        With `status`, `value`, `bound`, `answer`, and the sources of its `proof`. The `status` is
        optimal, feasible, infeasible, unknown or unsupported. `to_json()` gives the numbers in
        the user's units.

    Raises
    ------
    InputError
        If the problem has no such method, or an option is out of range.

    Examples
    --------
    >>> from schedcheck.problems import TardyJobs
    >>> result = solve(TardyJobs(p=[2, 2], d=[2, 3]), "cpsat")
    >>> result.status, result.value, result.proof
    ('optimal', 1, ['cpsat', 'exhaustive'])
    """
    if not isinstance(instance, Instance):
        raise InputError(
            f"instance is {shown(instance)}: give one instance, "
            "such as load(path)[0] or from_json(…)"
        )
    chosen, fraction = method_named(instance.definition, method), positive_fraction(eps)
    # Most of these problems cannot be settled at any real size, so a run must end by itself.
    unasked = time_limit is None and method in ("auto", LOCAL_SEARCH)
    limited = unasked and LOCAL_SEARCH in methods_of(instance.definition)
    settings = checked_settings(
        DEFAULT_SECONDS if limited else time_limit, solver, memory_mb, threads
    )
    started, apart = time.monotonic(), time_limit is not None
    with running(settings):
        route = Route(instance, apart)
        if method == "auto":
            result = _by_auto(route)
        else:
            attempt = run(chosen, instance, fraction, settings, apart)
            result = _by_method(route, chosen, fraction, attempt)
    if limited and TIME_IS_UP in result.reason:
        remedy = f"it stopped after {DEFAULT_SECONDS} s, and --time-limit gives it longer"
        result = replace(result, reason=result.reason.replace(TIME_IS_UP, remedy))
    return replace(result, seconds=time.monotonic() - started)
