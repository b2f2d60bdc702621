"""The best start times for a given order, where a job may gain by waiting."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from ...runtime.errors import UnsupportedError
from ...runtime.limits import check_time
from ..core.errors import DefinitionError, InfeasibleAnswerError
from ..core.units import Value
from . import piecewise
from .convex_timing import is_convex, lowest_cost_ends
from .jobs import Jobs
from .piecewise import Piece, Pieces
from .schedules import Schedule, in_running_order, past_breaks, ready_time, value_of
from .tracing import cost_by_end, cost_pieces, tabulated

MAX_TIMINGS = 500_000
_FAR = (1, 2, 10, 1000)  # multiples of the horizon at which a cost must have stopped falling


def _falls_for_ever(jobs: Jobs) -> DefinitionError:
    return DefinitionError(
        f"the definition of {jobs.problem} still rewards waiting long after every date, so no "
        "schedule may be best: add `deadline` to β, or return None past some time"
    )


class WaitingCosts:
    """Each job's cost by its completion time, to be minimised, at the times that it may end.

    No schedule gains by ending after `horizon`.
    """

    def __init__(self, jobs: Jobs) -> None:
        problem, self.jobs = jobs.definition, jobs
        combination = problem.objective.combination
        self.combination = "min" if jobs.maximise and combination == "max" else combination
        places = product(
            range(jobs.size),
            range(jobs.size if problem.positional else 1),
            range(1 if problem.identical_machines else jobs.m),
        )
        costs = {place: self._cost(*place) for place in places}
        last_turn = max((pieces[-1].first for pieces in costs.values() if pieces), default=0)
        falling = [f[-1].last for f in costs.values() if f and f[-1].slope < 0]
        if math.inf in falling:
            raise _falls_for_ever(jobs)
        self.horizon = max(last_turn, *falling, jobs.latest_date) + int(jobs.work)
        self._costs = {place: self._allowed(f, *place) for place, f in costs.items()}

    def _cost(self, job: int, position: int, machine: int) -> Pieces:
        check_time()
        jobs, deadline = self.jobs, self.jobs.deadline[job]
        last = (
            math.inf
            if deadline is None or "deadline" not in jobs.definition.environment
            else deadline
        )
        try:
            pieces = cost_pieces(jobs, job, last, position, machine)
        except UnsupportedError:
            cost, sign = cost_by_end(jobs, job, position, machine), -1 if jobs.maximise else 1
            settled = jobs.latest_date + int(jobs.work)
            if last == math.inf:
                last = 2 * settled + int(jobs.work)
                late = [cost(settled + (last - settled) * k) for k in _FAR]
                values = [math.inf if x is None else sign * x for x in (cost(last - 1), *late)]
                if values != sorted(values):
                    raise _falls_for_ever(jobs) from None
            first = jobs.r[job] + jobs.duration(job, 0, position, machine)
            pieces = tabulated(cost, first, int(last))
        return piecewise.negated(pieces) if jobs.maximise else pieces

    def _allowed(self, pieces: Pieces, job: int, position: int, machine: int) -> Pieces:
        length, kept, first = self.jobs.duration(job, 0, position, machine), list[Piece](), 0
        for pause, resume in (*self.jobs.ordered_breaks, (self.horizon, self.horizon)):
            kept += piecewise.between(pieces, first, pause)
            first = max(first, resume + length, pause + 1)
        return kept

    def of(self, job: int, position: int, machine: int) -> Pieces:
        problem = self.jobs.definition
        return self._costs[
            job, position * problem.positional, machine * (not problem.identical_machines)
        ]

    def gap(self, job: int, previous: int | None, position: int, machine: int) -> int:
        """The least time from the end of the previous job to the end of this one."""
        return int(
            self.jobs.setup_before(job, previous) + self.jobs.duration(job, 0, position, machine)
        )

    def extended(
        self, so_far: Pieces | None, job: int, previous: int | None, position: int, machine: int
    ) -> Pieces:
        """From the least cost of some jobs by each time, the cost if this one ends at each time."""
        gap, own = self.gap(job, previous, position, machine), self.of(job, position, machine)
        if so_far is None:
            return piecewise.between(own, gap, self.horizon)
        return piecewise.combined(piecewise.shifted(so_far, gap), own, self.combination)


def _lane_by_lane(costs: WaitingCosts, early: Schedule) -> list[Any] | None:
    end = list(early.end)
    for machine, lane in enumerate(early.lanes):
        steps = [
            (job, previous, k, machine)
            for k, (previous, job) in enumerate(pairwise([None, *lane]))
            if job is not None
        ]
        ending: list[Pieces] = []
        for step in steps:
            check_time()
            so_far = piecewise.running_minimum(ending[-1], costs.horizon) if ending else None
            ending.append(costs.extended(so_far, *step))
        by = costs.horizon
        for step, pieces in zip(reversed(steps), reversed(ending), strict=True):
            if (best := piecewise.least(pieces, by)) is None:
                return None
            end[step[0]] = best[1]
            by = best[1] - costs.gap(*step)
    return end


def _every_timing(jobs: Jobs, early: Schedule, horizon: int) -> Iterator[Schedule]:
    order = list(in_running_order(jobs, early.lanes))
    start, end = list(early.start), list(early.end)

    def from_step(step: int) -> Iterator[Schedule]:
        if step == len(order):
            yield Schedule(early.lanes, list(start), list(end))
            return
        job, ready = order[step].job, ready_time(jobs, order[step], end)
        for time in range(ready, max(ready, horizon) + 1):
            start[job], end[job] = past_breaks(jobs, order[step], time)
            if start[job] == time:
                yield from from_step(step + 1)

    return from_step(0)


def latest_start(jobs: Jobs) -> int:
    """Where start times are enumerated, the last that is tried: past every date, and all work."""
    longest = map(max, zip(*map(jobs.lengths, range(jobs.m)), strict=True))
    return jobs.latest_date + int(sum(longest) if jobs.work == math.inf else jobs.work)


def _by_enumeration(jobs: Jobs, early: Schedule, horizon: int) -> Schedule:
    def signed_value(schedule: Schedule) -> Value | float:
        try:
            return value_of(jobs, schedule) * (-1 if jobs.maximise else 1)
        except InfeasibleAnswerError:
            return math.inf

    best, record = early, signed_value(early)
    for count, schedule in enumerate(_every_timing(jobs, early, horizon)):
        check_time()
        if count > MAX_TIMINGS:
            raise UnsupportedError(
                f"the best times for an order of {jobs.problem} are found by trying all, and "
                f"there are more than {MAX_TIMINGS:,}: give the answer's `start`, or fewer jobs"
            )
        if (value := signed_value(schedule)) < record:
            best, record = schedule, value
    order = list(in_running_order(jobs, early.lanes))
    for first, factor in product(range(len(order)), _FAR):
        start, end = list(best.start), list(best.end)
        for placed in order[first:]:
            later = best.start[placed.job] + factor * (horizon + 1)
            time = max(later, ready_time(jobs, placed, end))
            start[placed.job], end[placed.job] = past_breaks(jobs, placed, time)
        if signed_value(Schedule(early.lanes, start, end)) < record:
            raise _falls_for_ever(jobs)
    return best


def has_job_costs(jobs: Jobs) -> bool:
    """Whether the cost comes from each job's completion time, with lengths that do not change."""
    problem = jobs.definition
    return bool(problem.objective.combination) and "start" not in (problem.length or ())


def best_timing(jobs: Jobs, early: Schedule, costs: WaitingCosts | None) -> Schedule:
    """`early` has the order, at its earliest times. It is the result too if no times will do."""
    if costs is None:
        return _by_enumeration(jobs, early, latest_start(jobs))
    order = list(in_running_order(jobs, early.lanes))
    machine_of = {placed.job: placed.machine for placed in order}
    if all(machine_of[i] == x.machine for x in order for i in jobs.after[x.job]):
        end = _lane_by_lane(costs, early)
    else:
        own = {job: costs.of(job, position, machine) for job, machine, position, _ in order}
        smooth = all(is_convex(f) and f[0].first <= early.end[job] for job, f in own.items() if f)
        if costs.combination != "sum" or not smooth:
            return _by_enumeration(jobs, early, costs.horizon)
        arcs = [
            (before, job, early.end[job] - early.start[job])
            for job, _, _, previous in order
            for before in (*jobs.after[job], previous)
            if before is not None
        ]
        end = lowest_cost_ends(own, arcs, early.end)
    if end is None:
        return early
    triples = zip(early.start, early.end, end, strict=True)
    start = [None if old is None else began + new - old for began, old, new in triples]
    return Schedule(early.lanes, start, end)
