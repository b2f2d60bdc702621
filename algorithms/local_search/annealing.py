"""Simulated annealing on the machines' sequences. It needs nothing but the cost function."""

import math
from collections.abc import Sequence
from random import Random
from typing import Any

from ...problems.core.answers import Answer
from ...problems.core.errors import InfeasibleAnswerError
from ...problems.core.solution import Solution
from ...problems.core.units import Value
from ...problems.machines import schedules
from ...problems.machines.instance import MachineInstance
from ...problems.machines.waiting import best_timing
from ...runtime.limits import check_time, offer

# How far it is from feasible, and then its cost; for a maximum, the sum that breaks ties.
Score = tuple[Any, Any, Any]
_HOPELESS: Score = (math.inf, math.inf, math.inf)
_IDLE_ROUNDS = 3  # without a better schedule, after which it ends


def _violation(jobs: MachineInstance, schedule: schedules.Schedule) -> Value:
    lanes, start, end = schedule
    environment, total = jobs.definition.environment, 0
    if "deadline" in environment:
        total += sum(max(0, end[job] - jobs.latest[job]) for lane in lanes for job in lane)
    if "no-idle" in environment:
        for job, _, _, previous in schedules.in_running_order(jobs, lanes):
            free = (0 if previous is None else end[previous]) + jobs.setup_before(job, previous)
            total += start[job] - free
    return total


def score(jobs: MachineInstance, lanes: schedules.Lanes) -> Score:
    problem, sign = jobs.definition, -1 if jobs.maximise else 1
    try:
        schedule = schedules.earliest(jobs, lanes)
    except InfeasibleAnswerError:
        return _HOPELESS
    if violation := _violation(jobs, schedule):
        return violation, 0, 0
    if problem.waits:
        schedule = best_timing(jobs, schedule, jobs.waiting_costs)
    try:
        value = sign * schedules.value_of(jobs, schedule)
    except InfeasibleAnswerError:
        costs = schedules.job_costs(jobs, schedule) if problem.objective.combination else [None]
        return costs.count(None), 0, 0
    if problem.objective.combination != "max":
        return 0, value, 0
    return 0, value, sum(schedule.end[lane[-1]] ** 2 for lane in lanes if lane)


def _moved(rng: Random, lanes: Sequence[list[int]], size: int) -> list[list[int]]:
    """A job changes places with another, or moves; mostly not far."""
    index, source = rng.randrange(size), 0
    while index >= len(lanes[source]):
        index, source = index - len(lanes[source]), source + 1
    target = rng.randrange(len(lanes)) if rng.random() < 0.7 else source
    changed = [list(lane) if k in (source, target) else lane for k, lane in enumerate(lanes)]
    one, other = changed[source], changed[target]
    reach = rng.choice((2, 6, 20, size))
    centre = min(index * (len(other) + 1) // len(one), len(other))
    place = rng.randint(max(0, centre - reach), min(len(other), centre + reach))
    if place < len(other) and rng.random() < 0.45:
        one[index], other[place] = other[place], one[index]
    else:
        count = rng.choice((1, 1, 1, 2, 3))
        moving, one[index : index + count] = one[index : index + count], []
        other[place:place] = moving
    return changed


def _worsening(new: Score, old: Score) -> float:
    """Only the walk rests on this float."""
    if new[0] != old[0]:
        return math.inf
    return float(min(new[1] - old[1], 10**300))


def anneal(
    jobs: MachineInstance, start: Answer, bound: Value | None, rng: Random, brief: bool
) -> Answer:
    """Rounds of cooling, each longer than the last, from the best schedule so far."""
    problem, size, m = jobs.definition, jobs.size, jobs.m

    def answer(lanes: list[list[int]]) -> Answer:
        return lanes[:m] if problem.environment.parallel else lanes[0]

    # Rejected jobs have a lane of their own, after the machines'.
    best = [list(lane) for lane in jobs.lanes(start)] + [list[int]()] * problem.rejects
    record, idle, steps = score(jobs, best[:m]), 0, 12 * size
    goal = None if bound is None else (0, -bound if jobs.maximise else bound)
    while idle < (1 if brief else _IDLE_ROUNDS):
        lanes, current, before, rises = best, record, record[:2], list[float]()
        for step in range(steps):
            if record[:2] == goal:
                return answer(best)
            check_time()
            moved = _moved(rng, lanes, size)
            if (found := score(jobs, moved[:m])) > current:
                if (rise := _worsening(found, current)) == math.inf:
                    continue
                if rise and len(rises) < 30:
                    rises.append(rise)
                # The heat starts below a small rise, and cools a hundredfold.
                heat = sorted(rises)[len(rises) // 4] * 0.3 * 0.01 ** (step / steps) if rises else 0
                if rise >= -heat * math.log(1 - rng.random()) or (not rise and rng.random() < 0.9):
                    continue
            lanes, current = moved, found
            if found < record:
                if found[:2] < record[:2] and not found[0] and (size < 100 or not step % 16):
                    offer(Solution(answer(lanes)))
                best, record = lanes, found
        offer(Solution(answer(best)))
        # A brief search ends after three rounds, however well they went.
        idle = 0 if record[:2] < before and not (brief and steps > 100 * size) else idle + 1
        steps = min(3 * steps, 30 * size**2)
    return answer(best)
