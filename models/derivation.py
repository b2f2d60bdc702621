"""What the derived models need of any problem on machines: each job's cost, in linear pieces."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from ..problems.core.answers import Answer, Timed
from ..problems.machines import piecewise
from ..problems.machines.instance import MachineInstance
from ..problems.machines.tracing import cost_pieces
from ..runtime.limits import check_time
from .limits import check_size


class Way(NamedTuple):
    """One way to run a job: it ends from `first` to `last`, at the cost `cost + slope · delay`."""

    length: int
    first: int
    last: int
    cost: int  # signed so that less is better, and scaled to a whole number
    slope: int
    opens: int  # the first start after the break before it
    ready_from: int  # a job that is ready sooner than this fits before that break


def _windows(jobs: MachineInstance, length: int, horizon: int) -> list[tuple[int, int]]:
    """The intervals in which a job of this length can start, between the breaks."""
    windows, opens = [], 0
    for pause, resume in (*jobs.ordered_breaks, (horizon, horizon)):
        if opens <= pause - length:
            windows.append((opens, pause - length))
        opens = max(opens, resume)
    return windows


@dataclass(frozen=True)
class Derivation:
    jobs: MachineInstance
    horizon: int
    ways: dict[tuple[int, int, int], list[Way]]  # by job, position and machine
    rejection: list[int]
    scale: int  # by which every cost was multiplied
    largest_cost: int  # of one job
    # Whether the model must start jobs as early as they can, since a solver would gain by waiting.
    forces_earliest: bool

    @staticmethod
    def of(jobs: MachineInstance) -> "Derivation":
        problem = jobs.definition
        cost_pieces(jobs, 0, 0)  # raises where there are none, before a horizon is asked for
        places = list(
            product(
                range(jobs.size),
                range(jobs.size if problem.positional else 1),
                range(1 if problem.identical_machines else jobs.m),
            )
        )
        check_size(len(places))
        horizon = int(jobs.horizon)
        if problem.waits:
            for job, position, machine in places:
                cost_pieces(jobs, job, math.inf, position, machine)
            assert jobs.waiting_costs is not None
            horizon = jobs.waiting_costs.horizon
        costs, regular = {}, True
        for job, position, machine in places:
            check_time()
            limit = jobs.deadline[job] if "deadline" in problem.environment else None
            last = horizon if limit is None else min(horizon, limit)
            pieces = cost_pieces(jobs, job, last, position, machine)
            costs[job, position, machine] = piecewise.negated(pieces) if jobs.maximise else pieces
            soonest = jobs.r[job] + jobs.duration(job, 0, position, machine)
            regular &= piecewise.never_falls(costs[job, position, machine], soonest)
        rejection = list(jobs.rejection_costs()) if problem.rejects else []
        numbers = [x for f in costs.values() for piece in f for x in (piece.intercept, piece.slope)]
        scale = math.lcm(*(number.denominator for number in (*numbers, *rejection)))
        ways = {place: _ways(jobs, place, f, horizon, scale) for place, f in costs.items()}
        ends = (
            abs(x.cost + x.slope * delay)
            for listed in ways.values()
            for x in listed
            for delay in (0, x.last - x.first)
        )
        return Derivation(
            jobs,
            horizon,
            ways,
            [int(cost * scale) for cost in rejection],
            scale,
            max(ends, default=0),
            not (problem.waits or regular or "no-idle" in problem.environment),
        )

    def ways_of(self, job: int, position: int, machine: int) -> list[Way]:
        problem = self.jobs.definition
        return self.ways[
            job, position * problem.positional, machine * (not problem.identical_machines)
        ]

    @property
    def machines(self) -> range:
        jobs = self.jobs
        return range(min(jobs.m, jobs.size) if jobs.definition.identical_machines else jobs.m)

    @property
    def combination(self) -> str:
        """Of the signed costs: the largest of what is maximised is the least of those."""
        combination = self.jobs.definition.objective.combination
        return "min" if self.jobs.maximise and combination == "max" else combination

    @property
    def largest_total(self) -> int:
        return self.largest_cost * (self.jobs.size if self.combination == "sum" else 1) + sum(
            self.rejection
        )

    @property
    def has_empty_jobs(self) -> bool:
        """Times alone do not order jobs of length 0."""
        return any(not way.length for ways in self.ways.values() for way in ways)

    def answer(self, lanes: list[list[int]], start: list[Any]) -> Answer:
        jobs = self.jobs
        lanes = lanes + [[] for _ in range(jobs.m - len(lanes))]
        answer: Answer = lanes if jobs.definition.environment.parallel else lanes[0]
        present = {job for lane in lanes for job in lane}
        times = [time if job in present else None for job, time in enumerate(start)]
        return Timed(answer, times) if jobs.definition.waits else answer


def _ways(
    jobs: MachineInstance,
    place: tuple[int, int, int],
    pieces: piecewise.Pieces,
    horizon: int,
    scale: int,
) -> list[Way]:
    length, ways, ready_from = jobs.duration(place[0], 0, *place[1:]), [], 0
    for opens, closes in _windows(jobs, length, horizon):
        for piece in piecewise.between(pieces, opens + length, closes + length):
            cost, slope = int(piece.at(piece.first) * scale), int(piece.slope * scale)
            ways.append(Way(length, piece.first, piece.last, cost, slope, opens, ready_from))
        ready_from = closes + 1
    return ways
