"""The one way from an answer's order to times, and from times to feasibility and cost."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import itemgetter
from typing import Any, NamedTuple

from ..core.errors import InfeasibleAnswerError
from ..core.units import Value, simplest
from .jobs import Jobs

Lanes = Sequence[Sequence[int]]  # the jobs of each machine, in order


class Placed(NamedTuple):
    job: int
    machine: int
    position: int
    previous: int | None  # the job before it on its machine


class Schedule(NamedTuple):
    """Times are by job, and None for a job that is left out."""

    lanes: Lanes
    start: list[Any]
    end: list[Any]


def in_running_order(jobs: Jobs, lanes: Lanes) -> Iterator[Placed]:
    """Each job after its predecessors, and after the jobs before it on its machine."""
    done: set[int] = set()
    reached = [0] * len(lanes)
    waiting: dict[int, list[int]] = {}  # the machines that wait for a job
    ready = list(reversed(range(len(lanes))))
    while ready:
        lane = lanes[machine := ready.pop()]
        while (position := reached[machine]) < len(lane):
            job = lane[position]
            if (awaited := next((i for i in jobs.after[job] if i not in done), None)) is not None:
                waiting.setdefault(awaited, []).append(machine)
                break
            yield Placed(job, machine, position, lane[position - 1] if position else None)
            done.add(job)
            reached[machine] += 1
            ready += waiting.pop(job, ())
    for awaited, (machine, *_) in waiting.items():
        raise InfeasibleAnswerError(
            f"job {jobs.label(lanes[machine][reached[machine]])} must wait for job "
            f"{jobs.label(awaited)}, which this order does not let run before it"
        )


def ready_time(jobs: Jobs, placed: Placed, end: Sequence[Any]) -> Any:
    """When its machine, its release date and its predecessors let a job start."""
    job, _, _, previous = placed
    free = (0 if previous is None else end[previous]) + jobs.setup_before(job, previous)
    return max(free, jobs.r[job], *[end[before] for before in jobs.after[job]])


def past_breaks(jobs: Jobs, placed: Placed, start: Any) -> tuple[Any, Any]:
    """The first start, from this one on, at which the job overlaps no break; and its end."""
    job, machine, position, _ = placed
    end = start + jobs.duration(job, start, position, machine)
    breaks = jobs.ordered_breaks
    ahead = bisect_right(breaks, start, key=itemgetter(1))
    while ahead < len(breaks) and end > breaks[ahead][0]:
        start, ahead = breaks[ahead][1], ahead + 1
        end = start + jobs.duration(job, start, position, machine)
    return start, end


def earliest(jobs: Jobs, lanes: Lanes) -> Schedule:
    """Every job starts as early as it can."""
    problem, size = jobs.definition, len(jobs.p)
    start: list[Any] = [None] * size
    end: list[Any] = [None] * size
    constraints = problem.environment.constraints
    if problem.length or not constraints.isdisjoint(("prec", "s_ij", "nr-a")):
        for placed in in_running_order(jobs, lanes):
            job = placed.job
            start[job], end[job] = past_breaks(jobs, placed, ready_time(jobs, placed, end))
        return Schedule(lanes, start, end)
    # The search costs thousands of schedules a second, and most need only this.
    release = jobs.r if "r_j" in constraints else ()
    for machine, lane in enumerate(lanes):
        time, lengths = 0, jobs.lengths(machine) if lane else ()
        for job in lane:
            if release and release[job] > time:
                time = release[job]
            start[job] = time
            end[job] = time = time + lengths[job]
    return Schedule(lanes, start, end)


def _time(jobs: Jobs, time: Value) -> Any:
    return jobs.units.restore(time, "time")


def at_times(jobs: Jobs, lanes: Lanes, given: Sequence[Value | None]) -> Schedule:
    """Every job starts when the answer says, which must be possible."""
    if len(given) != jobs.size:
        raise InfeasibleAnswerError(f"it has {len(given)} start times for {jobs.size} jobs")
    start: list[Any] = [None] * jobs.size
    end: list[Any] = [None] * jobs.size
    for placed in in_running_order(jobs, lanes):
        job, time = placed.job, given[placed.job]
        if time is None:
            raise InfeasibleAnswerError(f"job {jobs.label(job)} has no start time")
        starts = f"job {jobs.label(job)} starts at {_time(jobs, time)}"
        if jobs.definition.waits and time != int(time):
            raise InfeasibleAnswerError(f"{starts}, but times are whole numbers of one unit")
        if time < (ready := ready_time(jobs, placed, end)):
            why = "its release date" if ready == jobs.r[job] > 0 else "it can start, at"
            raise InfeasibleAnswerError(f"{starts}, before {why} {_time(jobs, ready)}")
        start[job], end[job] = past_breaks(jobs, placed, time)
        if start[job] != time:
            raise InfeasibleAnswerError(f"{starts}, and so overlaps a break")
    return Schedule(lanes, start, end)


def _check_dates(jobs: Jobs, schedule: Schedule) -> None:
    lanes, start, end = schedule
    constraints = jobs.definition.environment.constraints
    for job in (job for lane in lanes for job in lane) if "deadline" in constraints else ():
        if (limit := jobs.deadline[job]) is not None and end[job] > limit:
            raise InfeasibleAnswerError(
                f"job {jobs.label(job)} ends at {_time(jobs, end[job])}, "
                f"after its deadline {_time(jobs, limit)}"
            )
    for job, _, _, previous in in_running_order(jobs, lanes) if "no-idle" in constraints else ():
        free = (0 if previous is None else end[previous]) + jobs.setup_before(job, previous)
        if start[job] > free:
            raise InfeasibleAnswerError(
                f"the machine is idle from {_time(jobs, free)} to {_time(jobs, start[job])}, "
                f"before job {jobs.label(job)}"
            )


def _by_job(jobs: Jobs, schedule: Schedule, name: str) -> Sequence[Any]:
    """One parameter of the objective's formula, for every job."""
    if name in ("C", "start"):
        times = schedule.end if name == "C" else schedule.start
        scaled = jobs.units.time and jobs.definition.objective.formula.own
        return jobs.unscaled(times, "time") if scaled else times
    if name != "position" and (name != "p" or jobs.definition.identical_machines):
        return jobs.column(name)
    column: list[Any] = [None] * jobs.size
    for machine, lane in enumerate(schedule.lanes):
        lengths = jobs.column("p", machine) if lane else ()
        for position, job in enumerate(lane):
            column[job] = lengths[job] if name == "p" else position
    return column


def _results(jobs: Jobs, rows: Sequence[Sequence[Any]]) -> list[Any]:
    """A user's formula is asked twice, since one that does not repeat defines nothing."""
    formula, whole = jobs.definition.objective.formula, not jobs.definition.objective.combination
    first = jobs.evaluated(formula, _copied(rows) if whole else rows)
    second = jobs.evaluated(formula, _copied(rows) if whole else rows)
    for row, one, other in zip(rows, first, second, strict=True) if first != second else ():
        if one != other:
            raise jobs.fault(formula, row, f"does not repeat: it returned {one}, and then {other}")
    return first


def _copied(rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    return [[list(x) if isinstance(x, list | tuple) else x for x in row] for row in rows]


def job_costs(jobs: Jobs, schedule: Schedule) -> list[Any]:
    """The cost of each job that is scheduled, by job; None where the definition forbids it."""
    formula = jobs.definition.objective.formula
    problem = jobs.definition
    if not formula.own and not problem.rejects and problem.identical_machines:
        # Our formulas take C, and then numbers that are attributes of the instance.
        others = [
            jobs.column(x) if x in problem.shared else getattr(jobs, x)
            for x in formula.parameters[1:]
        ]
        return list(map(formula.function, schedule.end, *others))
    columns = [_by_job(jobs, schedule, name) for name in formula.parameters]
    present = [job for job, end in enumerate(schedule.end) if end is not None]
    rows = [[column[job] for column in columns] for job in present]
    return _results(jobs, rows) if formula.own else jobs.evaluated(formula, rows)


def _whole_cost(jobs: Jobs, schedule: Schedule) -> Any:
    fields, row = jobs.definition.by_parameter, list[Any]()
    for name in jobs.definition.objective.formula.parameters:
        if name in fields and fields[name].level == "instance":
            row.append(jobs.unscaled(vars(jobs)[fields[name].attribute], fields[name].dimension))
        else:
            row.append(jobs.size if name == "n" else _by_job(jobs, schedule, name))
    return _results(jobs, [row])[0]


def value_of(jobs: Jobs, schedule: Schedule) -> Value:
    """The objective value; InfeasibleAnswerError says why there is none."""
    problem = jobs.definition
    objective = problem.objective
    if not problem.environment.constraints.isdisjoint(("deadline", "no-idle")):
        _check_dates(jobs, schedule)
    total: Value
    if not objective.combination:
        if (total := _whole_cost(jobs, schedule)) is None:
            raise InfeasibleAnswerError(f"the definition of {problem} calls it infeasible")
    else:
        costs = job_costs(jobs, schedule)
        if objective.formula.own and any(cost is None for cost in costs):
            present = [job for job, end in enumerate(schedule.end) if end is not None]
            job = next(job for job, cost in zip(present, costs, strict=True) if cost is None)
            raise InfeasibleAnswerError(
                f"the definition of {problem} does not let job {jobs.label(job)} "
                f"end at {_time(jobs, schedule.end[job])}"
            )
        total = sum(costs) if objective.combination == "sum" else max(costs, default=0)
    if problem.rejects:
        pairs = zip(jobs.rejection_costs(), schedule.end, strict=True)
        rejected = sum(cost for cost, end in pairs if end is None)
        total += -rejected if objective.maximise else rejected
    return simplest(total) if isinstance(total, Fraction) else total
