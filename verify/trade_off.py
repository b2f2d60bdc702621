"""The whole trade-off between the number of tardy jobs and the largest (weighted) tardiness."""

import time
from dataclasses import dataclass, field
from typing import Any

from ..problems import Bicriteria, Instance
from ..problems.solution import Answer
from .display import Displayed
from .solving import SolveResult, checked_seconds, solve


@dataclass(frozen=True)
class FrontPoint:
    tardy: int
    tardiness: int
    sequence: Answer


@dataclass(frozen=True)
class FrontResult(Displayed):
    """The points by rising number of tardy jobs. If `optimal`, they are the whole front."""

    instance: Bicriteria = field(repr=False)
    method: str
    status: str
    points: list[FrontPoint]
    seconds: float
    reason: str = ""

    @property
    def complete(self) -> bool:
        return not self.reason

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
            "weighted": instance.weighted,
            "seconds": round(self.seconds, 6),
            "front": points,
            **({"reason": self.reason} if self.reason else {}),
        }


def front(
    instance: Instance, method: str = "auto", *, time_limit: float | None = None, **options: Any
) -> FrontResult:
    """A schedule for each undominated pair. The other options are those of `solve`."""
    jobs, started = instance.as_trade_off(), time.monotonic()
    checked_seconds(time_limit)
    variant = "P6" if jobs.weighted else "P2"
    least_tardiness = jobs.changed(variant="P7" if jobs.weighted else "P3", bound=None).limit
    allowed = jobs.changed(variant="P4", bound=None).limit
    points: list[FrontPoint] = []
    steps: list[SolveResult] = []
    while not points or points[-1].tardiness > least_tardiness:
        left = None if time_limit is None else max(started + time_limit - time.monotonic(), 1e-3)
        step = solve(
            jobs.changed(variant=variant, bound=allowed), method, time_limit=left, **options
        )
        steps.append(step)
        if step.answer is not None:
            point = FrontPoint(*jobs.criteria(step.answer), step.answer)
            if not points or point.tardiness < points[-1].tardiness:
                points = [*(x for x in points if x.tardy < point.tardy), point]
        if not step.complete:
            break
        allowed += 1
    proved = all(step.status == "optimal" for step in steps)
    status = "optimal" if proved else "feasible" if points else steps[-1].status
    reason = "" if steps[-1].complete else steps[-1].reason
    return FrontResult(jobs, method, status, points, time.monotonic() - started, reason)
