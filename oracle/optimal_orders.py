"""The optimal orders of one machine, without trying the others."""

import math
import operator
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeGuard

from ..problems.core.instance import Instance
from ..problems.core.units import Value
from ..problems.machines.instance import MachineInstance
from ..problems.machines.schedules import Placed, past_breaks


def has_partial_costs(instance: Instance) -> TypeGuard[MachineInstance]:
    """Whether the first jobs of an order have a cost that the later ones cannot change."""
    if not isinstance(instance, MachineInstance) or type(instance).cost is not MachineInstance.cost:
        return False
    problem = instance.definition
    combination = problem.objective.combination
    by_job = combination == "sum" or (combination == "max" and not instance.maximise)
    return by_job and not (problem.environment.parallel or problem.waits or problem.rejects)


class _State(NamedTuple):
    """All that the later jobs depend on."""

    placed: int  # a bit for each job
    time: Value
    last: int | None  # kept only where setups depend on it


class OptimalOrders:
    """A dynamic program without dominance rules, so that it loses no optimal order.

    It ignores `no-idle`, so some of the orders that it yields may be infeasible, or better than
    the optimum for that reason. `spend` is called for each state.
    """

    def __init__(self, jobs: MachineInstance, optimum: Value, spend: Callable[[], None]) -> None:
        self.jobs, self.spend = jobs, spend
        self._sign = -1 if jobs.maximise else 1
        self._goal = self._sign * optimum
        summed = jobs.definition.objective.combination == "sum"
        self._combine: Callable[[Any, Any], Any] = operator.add if summed else max
        self._nothing = 0 if summed else -math.inf
        self._has_deadlines = "deadline" in jobs.definition.environment
        self._before = [sum(1 << job for job in set(before)) for before in jobs.after]
        # For each state: each next job with its cost, the state after it, and the least cost then.
        self._moves: dict[_State, list[tuple[int, Any, _State, Any]]] = {}
        self._least: dict[_State, Any] = {}

    def _after(self, state: _State, job: int) -> tuple[Any, _State] | None:
        jobs, position = self.jobs, state.placed.bit_count()
        ready = max(state.time + jobs.setup_before(job, state.last), jobs.r[job])
        start, end = past_breaks(jobs, Placed(job, 0, position, state.last), ready)
        if self._has_deadlines and (limit := jobs.deadline[job]) is not None and end > limit:
            return None
        if (cost := jobs.job_cost(job, start, end, position)) is None:
            return None
        return self._sign * cost, _State(state.placed | 1 << job, end, job if jobs.setups else None)

    def _least_from(self, state: _State) -> Any:
        if state.placed.bit_count() == self.jobs.size:
            return self._nothing
        if state not in self._least:
            self.spend()
            moves = self._moves[state] = []
            for job in range(self.jobs.size):
                free = not state.placed >> job & 1 and not self._before[job] & ~state.placed
                if free and (move := self._after(state, job)):
                    moves.append((job, *move, self._least_from(move[1])))
            totals = (self._combine(cost, rest) for _, cost, _, rest in moves)
            self._least[state] = min(totals, default=math.inf)
        return self._least[state]

    def _completions(self, order: list[int], state: _State, spent: Any) -> Iterator[list[int]]:
        if len(order) == self.jobs.size:
            yield order
            return
        for job, cost, following, rest in self._moves[state]:
            if self._combine(so_far := self._combine(spent, cost), rest) <= self._goal:
                yield from self._completions([*order, job], following, so_far)

    def __iter__(self) -> Iterator[list[int]]:
        self._least_from(first := _State(0, 0, None))
        return self._completions([], first, self._nothing)
