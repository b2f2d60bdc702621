"""Every optimal answer to an instance, which is what it takes to refute a lemma."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import permutations
from typing import Any

from ..problems.core.answers import Answer, Timed
from ..problems.core.errors import DefinitionError, InfeasibleAnswerError
from ..problems.core.instance import Instance
from ..problems.core.units import Value
from ..problems.machines.instance import MachineInstance
from ..problems.machines.schedules import (
    Placed,
    Schedule,
    in_running_order,
    past_breaks,
    ready_time,
    value_of,
)
from ..problems.machines.waiting import latest_start
from ..runtime.errors import UnsupportedError
from ..runtime.limits import check_time
from .optimal_orders import OptimalOrders, has_partial_costs

MAX_STEPS = 500_000  # enough for the orders of 9 jobs
_TIMING_AN_ORDER = 25  # finding an order's best times takes about as long as this many steps


def waits(instance: Instance) -> bool:
    """Whether a job may gain by waiting, so that an order has many schedules."""
    return isinstance(instance, MachineInstance) and instance.definition.waits


class _Budget:
    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int = 1) -> None:
        check_time()
        self.left -= steps
        if self.left < 0:
            raise UnsupportedError("there are too many schedules to try them all")


def _on_other_machines(instance: Instance, answer: Answer) -> Iterator[Answer]:
    """The answer with identical machines numbered in every way, itself first."""
    problem = instance.definition
    if problem.answer.key != "machines" or not problem.identical_machines:
        yield answer
        return
    busy = [lane for lane in answer if lane]
    for places in permutations(range(len(answer)), len(busy)):
        placed = dict(zip(places, busy, strict=True))
        yield [list(placed.get(machine, ())) for machine in range(len(answer))]


class _Timings:
    """The start times at which one order is optimal.

    Past `last` no job's cost falls any more. So if no optimal schedule starts a job at `last`,
    none starts one later; and if one does, there may be no end to them.
    """

    def __init__(
        self, jobs: MachineInstance, answer: Answer, optimum: Value, budget: _Budget
    ) -> None:
        self.jobs, self.answer, self.optimum, self.budget = jobs, answer, optimum, budget
        self.lanes, costs = jobs.lanes(answer), jobs.waiting_costs
        self.order = list(in_running_order(jobs, self.lanes))
        self.last = 1 + (costs.horizon if costs else latest_start(jobs))
        self.endless = False
        self._start: list[Any] = [None] * jobs.size
        self._end: list[Any] = [None] * jobs.size
        # With a cost for each job, times that cannot reach the optimum are cut off early.
        self._own: dict[int, list[Any]] = {}
        self._rest: dict[int, list[Any]] = {}
        self._sign = -1 if jobs.maximise else 1
        combination = costs.combination if costs else "sum"
        operations: dict[str, Callable[..., Any]] = {"sum": operator.add, "max": max, "min": min}
        self._combine = operations[combination]
        self._nothing = {"sum": 0, "max": -math.inf, "min": math.inf}[combination]
        self._goal = self._sign * optimum
        if jobs.definition.rejects:
            self._goal -= sum(jobs.rejection_costs()[job] for job in jobs.rejected(answer))
        if costs:
            budget.spend(len(self.order) * self.last // 8)
            for placed in reversed(self.order):
                self._tabulate(placed)

    def _next_on_machine(self, placed: Placed) -> int | None:
        lane = self.lanes[placed.machine]
        return lane[placed.position + 1] if placed.position + 1 < len(lane) else None

    def _least_from(self, job: int | None, time: int) -> Any:
        """The least cost of this job and those after it on its machine, from this time on."""
        return self._nothing if job is None else self._rest[job][min(time, self.last + 1)]

    def _tabulate(self, placed: Placed) -> None:
        jobs, (job, machine, position, _) = self.jobs, placed
        length, following = jobs.duration(job, 0, position, machine), self._next_on_machine(placed)
        own: list[Any] = [None] * (self.last + 1)
        rest: list[Any] = [math.inf] * (self.last + 2)
        for time in range(self.last, -1, -1):
            rest[time] = rest[time + 1]
            if time < jobs.r[job]:
                continue
            if (cost := jobs.job_cost(job, time, time + length, position, machine)) is not None:
                own[time] = self._sign * cost
                after = self._least_from(following, int(time + length))
                rest[time] = min(rest[time], self._combine(own[time], after))
        self._own[job], self._rest[job] = own, rest

    def _is_optimal(self) -> bool:
        try:
            return value_of(self.jobs, Schedule(self.lanes, self._start, self._end)) == self.optimum
        except InfeasibleAnswerError:
            return False

    def _from_step(self, step: int, spent: Any, ahead: list[Any]) -> Iterator[Answer]:
        """`ahead` is, for each machine, the least cost of its jobs that are not yet placed."""
        if step == len(self.order):
            self.budget.spend()
            if self._is_optimal():
                self.endless |= self.last in self._start
                yield Timed(self.answer, self._start)
            return
        placed = self.order[step]
        job, following = placed.job, self._next_on_machine(placed)
        times = range(math.ceil(ready_time(self.jobs, placed, self._end)), self.last + 1)
        self.budget.spend(1 + len(times) // 8)
        for time in times:
            self._start[job], self._end[job] = past_breaks(self.jobs, placed, time)
            cost, later = spent, list(ahead)
            if self._start[job] != time or (self._own and self._own[job][time] is None):
                continue
            if self._own:
                cost = self._combine(spent, self._own[job][time])
                later[placed.machine] = self._least_from(following, int(self._end[job]))
                if reduce(self._combine, later, cost) > self._goal:
                    continue
            yield from self._from_step(step + 1, cost, later)

    def __iter__(self) -> Iterator[Answer]:
        firsts = [lane[0] if lane and self._own else None for lane in self.lanes]
        return self._from_step(0, self._nothing, [self._least_from(job, 0) for job in firsts])


def optimal_answers(
    instance: Instance, optimum: Value, timed: bool = True, steps: int = MAX_STEPS
) -> Iterator[Answer]:
    """Yields every answer whose value is `optimum`, perhaps some of them twice.

    Where jobs may wait, `timed` gives each order with all its optimal start times. If some could
    not be yielded, since they are too many or without end, it ends by raising UnsupportedError.
    """
    budget, orders = _Budget(steps), []
    candidates: Iterable[Answer] = instance.definition.answer.every(instance)
    if has_partial_costs(instance):
        candidates = OptimalOrders(instance, optimum, budget.spend)
    for answer in candidates:
        budget.spend(_TIMING_AN_ORDER if waits(instance) else 1)
        value = instance.value_or_none(answer)
        if value is not None and instance.better(value, optimum):
            raise DefinitionError(
                f"the definition of {instance.problem} does not repeat: {answer} has the value "
                f"{value}, and the optimum was {optimum}: let its result depend on its arguments"
            )
        for renumbered in _on_other_machines(instance, answer) if value == optimum else ():
            budget.spend(renumbered != answer)
            orders.append(renumbered)
            if timed and isinstance(instance, MachineInstance) and waits(instance):
                renumbered = Timed(renumbered, instance.schedule(renumbered).start)
            yield renumbered
    endless = False
    if timed and isinstance(instance, MachineInstance) and waits(instance):
        for order in orders:
            yield from (timings := _Timings(instance, order, optimum, budget))
            endless |= timings.endless
    if endless:
        raise UnsupportedError("a job can wait without end at no cost, so not all can be tried")
