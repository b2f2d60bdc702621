"""The whole trade-off between the number of tardy jobs and the largest (weighted) tardiness."""

import time
from dataclasses import dataclass, field
from typing import Any

from ..problems import Bicriteria, InputError, Instance, TardyJobs
from ..problems.core.answers import Answer
from ..runtime.limits import DEFAULT_MEMORY_MB, DEFAULT_SOLVER
from .display import Displayed
from .findings import Refutation
from .solve import DEFAULT_EPS, Eps, SolveResult, checked_seconds, solve


@dataclass(frozen=True)
class FrontPoint:
    tardy: int
    tardiness: int
    sequence: Answer


@dataclass(frozen=True)
class FrontResult(Displayed):
    """The points by rising number of tardy jobs. If `optimal`, they are the whole front.

    `proof`, `lone_solver` and `refuted` gather those of the `solve` for each number of tardy jobs.
    """

    instance: Bicriteria = field(repr=False)
    method: str
    status: str
    points: list[FrontPoint]
    seconds: float
    reason: str = ""
    proof: list[str] = field(default_factory=list)
    lone_solver: str = ""
    refuted: list[Refutation] = field(default_factory=list)

    @property
    def complete(self) -> bool:
        return self.status == "optimal" or not self.reason

    @property
    def steps_instance(self) -> Bicriteria:
        """The jobs with tardiness as their objective, which gives a refutation its units."""
        return _as_step(self.instance, self.instance.size)

    def to_json(self) -> dict[str, Any]:
        instance = self.instance
        points = [
            {
                "tardy": point.tardy,
                "tardiness": instance.units.restore(point.tardiness, instance.penalty_dimension),
                "sequence": point.sequence,
            }
            for point in self.points
        ]
        return {
            "name": instance.name,
            "problem": instance.problem,
            "method": self.method,
            "status": self.status,
            "proof": self.proof,
            "weighted": instance.weighted,
            "seconds": round(self.seconds, 6),
            "jobs": instance.size,
            "notes": list(instance.notes),
            "front": points,
            **({"reason": self.reason} if self.reason else {}),
            **({"lone_solver": self.lone_solver} if self.lone_solver else {}),
            **(
                {"refuted": [x.to_json(self.steps_instance) for x in self.refuted]}
                if self.refuted
                else {}
            ),
        }


def _as_step(jobs: Bicriteria, allowed: int) -> Bicriteria:
    """The least tardiness with at most this many tardy jobs."""
    return jobs.changed(variant="P6" if jobs.weighted else "P2", bound=allowed)


def _beaten(step: SolveResult, answers: list[Answer]) -> list[Refutation]:
    """The schedule of one step may disprove what a solver alone said of another."""
    if not step.lone_solver:
        return []
    values = [x for x in map(step.instance.value_or_none, answers) if x is not None]
    if not values or (step.bound is not None and min(values) >= step.bound):
        return []
    return [Refutation(step.method, step.lone_solver, step.bound, min(values))]


def as_trade_off(instance: Instance) -> Bicriteria:
    """These jobs, for the trade-off between the number of tardy jobs and their tardiness."""
    if isinstance(instance, Bicriteria):
        return instance
    if not isinstance(instance, TardyJobs):
        raise InputError(
            f"{instance.problem} has no trade-off front: give a bicriteria or a tardy-jobs instance"
        )
    shared = ("name", "ids", "units", "notes", "p", "d", "w")
    return Bicriteria(variant="P7", **{name: getattr(instance, name) for name in shared})


def front(
    instance: Instance,
    method: str = "auto",
    *,
    eps: Eps = DEFAULT_EPS,
    time_limit: float | None = None,
    solver: str = DEFAULT_SOLVER,
    memory_mb: int = DEFAULT_MEMORY_MB,
    threads: int = 1,
) -> FrontResult:
    """Find the whole trade-off between the number of tardy jobs and the largest tardiness.

    Parameters
    ----------
    instance
        Of `bicriteria`; or of `tardy-jobs`, whose weights then multiply the tardiness.
    method, eps, solver, memory_mb, threads
        As for `solve`, which runs once for each number of tardy jobs.
    time_limit
        Seconds in all.

    Returns
    -------
    FrontResult
        With a `status`, and one of its `points` for each pair that no schedule improves on.

    Examples
    --------
    >>> [(x.tardy, x.tardiness) for x in front(TardyJobs(p=[3, 2, 2], d=[3, 4, 4])).points]
    [(1, 4), (2, 3)]
    """
    jobs, started = as_trade_off(instance), time.monotonic()
    checked_seconds(time_limit)
    least_tardiness = jobs.changed(variant="P7" if jobs.weighted else "P3", bound=None).limit
    allowed = jobs.changed(variant="P4", bound=None).limit
    points: list[FrontPoint] = []
    steps: list[SolveResult] = []
    while not points or points[-1].tardiness > least_tardiness:
        left = None if time_limit is None else max(started + time_limit - time.monotonic(), 1e-3)
        step = solve(
            _as_step(jobs, allowed),
            method,
            eps=eps,
            time_limit=left,
            solver=solver,
            memory_mb=memory_mb,
            threads=threads,
        )
        steps.append(step)
        if step.answer is not None:
            point = FrontPoint(*jobs.criteria(step.answer), step.answer)
            if not points or point.tardiness < points[-1].tardiness:
                points = [*(x for x in points if x.tardy < point.tardy), point]
        if not step.complete or allowed >= jobs.size:
            break
        allowed += 1
    answers = [step.answer for step in steps if step.answer is not None]
    beaten = [x for step in steps for x in _beaten(step, answers)]
    refuted = [*(x for step in steps for x in step.refuted), *beaten]
    reached = bool(points) and points[-1].tardiness <= least_tardiness
    proved = reached and not beaten and all(step.status == "optimal" for step in steps)
    reasons = [x.describe(steps[0].instance) for x in refuted]
    if not steps[-1].complete and not steps[-1].refuted:
        reasons.append(steps[-1].reason)
    alone = dict.fromkeys(step.lone_solver for step in steps if step.lone_solver)
    return FrontResult(
        jobs,
        method,
        "optimal" if proved else "feasible" if points else steps[-1].status,
        points,
        time.monotonic() - started,
        "; ".join(reasons),
        list(dict.fromkeys(name for step in steps for name in step.proof)) if proved else [],
        " or ".join(alone) if proved else "",
        refuted,
    )
