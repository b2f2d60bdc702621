"""From part of an answer, such as a set of jobs or their times, to the whole that it stands for.

What a target leaves open is filled in at its best, so that it is never blamed for our choice.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from random import Random
from typing import Any

from ...oracle.batches import exhaustive, within
from ...problems.core.answers import Timed, check_jobs
from ...problems.core.errors import InfeasibleAnswerError
from ...problems.core.units import Value
from ...problems.generators.shapes import SHAPES
from ...problems.machines.jobs import MachineProblem
from ...problems.machines.objectives import OBJECTIVES
from ...runtime.errors import UnsupportedError
from .answers import Number, TargetOutput, without_noise

_ORACLE_WORK = 2**16
_MOST_ORDERS = 1000
_SAMPLES = 60


class RefutedError(Exception):
    """The result stands for no feasible answer. `answer` is the nearest thing to show."""

    def __init__(self, reason: str, answer: Sequence[Any] = ()) -> None:
        super().__init__(reason)
        self.answer = answer if isinstance(answer, list) else list(answer)


def require_jobs(instance: Any, jobs: Sequence[int]) -> None:
    try:
        check_jobs(instance, jobs, every=False)
    except InfeasibleAnswerError as error:
        raise RefutedError(str(error), () if instance.definition.answer.nested else jobs) from None


def _late(instance: Any, answer: Sequence[Any]) -> list[int]:
    return [slot.job for slot in instance.timeline(answer) if slot.late]


@cache
def _costs_its_late_jobs(problem: MachineProblem) -> bool:
    """Told by trial, so that a user's own way of writing Σ wⱼUⱼ counts too."""
    if "d" not in problem.by_parameter or problem.rejects:
        return False
    rng, shapes, seen = Random("late jobs"), [x for x in SHAPES.values() if not x.edges], False
    for _ in range(_SAMPLES):
        instance = problem.draw(rng, 3, rng.choice(shapes))
        if (cost := instance.value_or_none(answer := instance.plain_answer())) is not None:
            if instance.maximise or cost != sum(instance.w[j] for j in _late(instance, answer)):
                return False
            seen = seen or cost > 0
    return seen


def counts_late_jobs(instance: Any) -> bool:
    """Whether a late job costs its weight, however late it is."""
    if getattr(instance, "objective", None) in ("weighted-tardy", "weighted-early"):
        return True
    problem = instance.definition
    return isinstance(problem, MachineProblem) and _costs_its_late_jobs(problem)


def complement(instance: Any, amount: Value) -> Value:
    """The profit of a value, or the value of a profit: together they make up all the weight."""
    if instance.maximise:
        return amount
    rejects = instance.definition.answer.partial
    total: Value = sum(instance.rejection_costs() if rejects else instance.w)
    return total - amount


def _best(instance: Any, what: str) -> Any:
    if not within(instance, _ORACLE_WORK):
        raise UnsupportedError(f"it gave {what} alone, and there are too many jobs to order them")
    return exhaustive(instance).answer


def _in_order(instance: Any, accepted: Sequence[int]) -> list[Any]:
    """The best schedule of these jobs, with the others rejected."""
    nested = instance.definition.answer.nested
    if not accepted:
        return [[] for _ in range(instance.m)] if nested else []
    part = instance.select(accepted)
    dear = 1 + abs(part.value_or_none(part.plain_answer()) or 0) + part.magnitude**3
    answer = _best(part.changed(e=[math.ceil(2 * dear)] * part.size), "the accepted jobs")
    kind = instance.definition.answer
    if answer is None or len(kind.numbers(answer)) < part.size:
        answer = part.plain_answer()
    whole: list[Any] = kind.parse(answer, lambda jobs: [accepted[job] for job in jobs])
    return whole


def _on_time_first(instance: Any, on_time: set[int]) -> tuple[list[Any], Value | None]:
    """A schedule for this set, and its cost to a target that gives up all other jobs."""
    problem, jobs = instance.definition, range(instance.size)
    lost = sum(instance.w[job] for job in jobs if job not in on_time)
    if isinstance(problem, MachineProblem):
        environment = problem.environment
        simple = environment.constraints <= {"deadline", "d_j=d", "p_j=1", "p_j=p", "no-idle"}
        if simple and not environment.parallel and problem.length is None:
            limits = [math.inf if x is None else x for x in instance.deadline]
            # By Jackson's rule, this order meets the dates if any does.
            answer = sorted(
                jobs, key=lambda j: min(limits[j], instance.d[j]) if j in on_time else limits[j]
            )
        else:  # with the set first, the others can only be in the way through constraints
            if "w" in problem.by_parameter:
                only = instance.changed(w=[int(job in on_time) for job in jobs])
            elif "d_j=d" in environment:
                raise UnsupportedError("give the schedule: a set alone cannot be checked here")
            else:
                never = instance.horizon
                only = instance.changed(d=[instance.d[j] if j in on_time else never for j in jobs])
            answer = _best(only, "the on-time jobs") or instance.plain_answer()
        return answer, lost
    dear = 1 + instance.size * instance.magnitude  # more than all deliveries cost
    only = instance.changed(w=[dear * (job in on_time) for job in jobs])
    answer = _best(only, "the on-time jobs") or instance.plain_answer()
    if instance.maximise:
        return answer, sum(instance.w) - lost
    return answer, None if (rest := only.value_or_none(answer)) is None else lost + rest


def with_job_set(
    instance: Any, jobs: Sequence[int], answer: list[Any] | None, reported: Number | None
) -> TargetOutput:
    """`jobs` are the chosen, the accepted or the on-time ones; `answer` is given with them."""
    kind = instance.definition.answer
    if not kind.ordered:
        return TargetOutput(answer=list(jobs), reported=reported)
    if kind.partial:
        if answer is not None and sorted(kind.numbers(answer)) != sorted(jobs):
            raise RefutedError("the jobs that it accepts are not those that it schedules", answer)
        return TargetOutput(answer=answer or _in_order(instance, jobs), reported=reported)
    if not counts_late_jobs(instance):
        raise UnsupportedError("a set of on-time jobs does not settle this objective")
    given, value = answer is not None, None
    if answer is None:
        answer, value = _on_time_first(instance, set(jobs))
    if (cost := instance.value_or_none(answer)) is None:
        return TargetOutput(answer=list(answer) if not given else answer, reported=reported)
    if late := sorted(set(jobs).intersection(_late(instance, answer))):
        reason = f"job {instance.label(late[0])} is late"
        if not given:
            reason = f"the jobs {sorted(jobs)} cannot all be on time: here {reason}"
        raise RefutedError(reason if not given else f"{reason}, though it is listed", answer)
    agrees = reported is None or without_noise(reported, instance.magnitude) == value
    if not given and cost != value and agrees:
        return TargetOutput(
            reported=value
        )  # a job that it gave up is on time by luck, not by its merit
    return TargetOutput(answer=answer, reported=reported)


def _lanes(instance: Any, machines: Sequence[int | None]) -> list[list[int]]:
    count = getattr(instance, "m", 0) if instance.answer_key == "machines" else instance.size + 1
    for job, machine in enumerate(machines):
        if machine is not None and machine >= count:
            raise RefutedError(
                f"job {job} is on machine {machine}, but counted from 0 they end at {count - 1}"
            )
    return [[job for job, its in enumerate(machines) if its == k] for k in range(count)]


def _optimal_rule(instance: Any, machine: int) -> Sequence[Any] | None:
    """A priority for each job that orders one machine optimally, where a classic rule does."""
    problem = instance.definition
    name = next((x for x, known in OBJECTIVES.items() if known is problem.objective), "")
    constraints = problem.environment.constraints - {"rej", "d_j=d", "p_j=1", "p_j=p"}
    if not name or constraints - ({"r_j"} if name == "Cmax" else set()):
        return None
    if name in ("sum C_j", "sum w_j C_j", "sum F_j", "sum w_j F_j"):
        pairs = zip(instance.lengths(machine), instance.w, strict=True)
        return [Fraction(p, w) if w else math.inf for p, w in pairs]
    rule: Sequence[Any] | None = instance.r if name == "Cmax" else None
    return instance.d if name in ("Lmax", "Tmax") else rule


def assigned(instance: Any, machines: Sequence[int | None]) -> list[Any]:
    """The jobs of each machine in their best order, or those of each batch."""
    lanes = _lanes(instance, machines)
    if instance.answer_key == "batches":
        return [jobs for jobs in lanes if jobs]
    rules = [_optimal_rule(instance, machine) for machine in range(len(lanes))]
    if None not in rules:
        return [
            sorted(x, key=(rule or ()).__getitem__) for x, rule in zip(lanes, rules, strict=True)
        ]
    if math.prod(math.factorial(len(jobs)) for jobs in lanes) > _MOST_ORDERS:
        raise UnsupportedError("it gave the machines alone, and there are too many jobs to order")
    sign = -1 if instance.maximise else 1

    def cost(orders: Any) -> Any:
        value = instance.value_or_none(orders)
        return math.inf if value is None else sign * value

    return list(map(list, min(product(*map(permutations, lanes)), key=cost)))


def timed(
    instance: Any,
    answer: list[Any] | None,
    machines: Sequence[int | None] | None,
    times: Sequence[Any],
    are_ends: bool,
) -> Timed:
    """A schedule at these start or completion times, on whatever machines were given."""
    parallel = instance.definition.environment.parallel
    if answer is not None and parallel:
        where = {job: k for k, jobs in enumerate(answer[: instance.m]) for job in jobs}
        machines = [where.get(job) for job in range(instance.size)]
    lanes = None if machines is None else _lanes(instance, machines)
    length = [instance.lengths((machines and machines[j]) or 0)[j] for j in range(instance.size)]
    if instance.definition.length is not None and (are_ends or (parallel and lanes is None)):
        raise UnsupportedError("where lengths vary, give the machines and the start times")
    start = [x if x is None or not are_ends else x - p for x, p in zip(times, length, strict=True)]
    if answer is not None:
        return Timed(answer, start)
    placed = [job for job, time in enumerate(start) if time is not None]
    order = sorted(placed, key=lambda job: (start[job], length[job]))
    if lanes is not None:
        start = [None if k is None else x for k, x in zip(machines or (), start, strict=True)]
        return Timed([[job for job in order if job in lane] for lane in lanes], start)
    if not parallel:
        return Timed(order, start)
    # Taking the machine that is free first uses no more machines than run at one time.
    lanes, free = [[] for _ in range(instance.m)], [0] * instance.m
    for job in order:
        lanes[machine := free.index(min(free))].append(job)
        free[machine] = start[job] + length[job]
    return Timed(lanes, start)
