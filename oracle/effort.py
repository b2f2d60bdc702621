"""Which recursion solves an instance, and how much work and memory that takes."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..problems.core.instance import Instance
from ..problems.core.method import Lazy
from ..problems.core.problem import Problem
from ..problems.machines.jobs import MachineProblem
from ..problems.machines.waiting import has_job_costs, latest_start
from ..problems.names import PROBLEMS

MAX_JOBS = 22
_BEYOND = 2**99
# A step is one operation on one entry of an array. These take about so many steps:
_A_STATE, _A_CALL, _A_COSTING, _A_FUNCTION = 12, 400, 4000, 8000


@dataclass(frozen=True)
class Oracle:
    solve: Callable[..., Any]
    cells: Callable[[Any], int]  # numbers held at once
    work: Callable[[Any], int]  # elementary steps, roughly
    group: Callable[[Any], Hashable] = lambda instance: None  # what a batch must share
    on_arrays: bool = True  # so that numbers past 64 bits slow it down

    def reaches(self, instance: Instance) -> bool:
        return self.cells(instance) <= 32 << MAX_JOBS and self.work(instance) <= 2**33


def _lazy(module: str, function: str) -> Lazy:
    return Lazy(f"{__package__}.{module}", function)


def _subsets(power: int, factor: int = 1) -> Callable[[Any], int]:
    def count(instance: Instance) -> int:
        size = instance.size
        return _BEYOND if size > MAX_JOBS else int(factor * (size + 2) ** power << size)

    return count


def _vectors(instance: Any) -> int:
    choices = [len(row) for row in instance.costs if len(row) > 1]
    return 32 * math.prod(choices[: MAX_JOBS + 1])


def _times_a_set(jobs: Any) -> int:
    """At how many times a set of jobs may end, on average, among the states that are kept."""
    from .regularity import is_regular
    from .timed_states import worth_finding_out

    size, problem = jobs.size, jobs.definition
    if worth_finding_out(jobs) and is_regular(jobs):
        return 1 + int(size) // 5
    by_order = problem.length or "s_ij" in problem.environment
    orders = 3 * math.factorial(size) if by_order else 3**size // 4
    fractions = problem.length is not None
    return 1 + int(min(orders >> size, _BEYOND if fractions else jobs.horizon // 4))


def _states(jobs: Any) -> int:
    """How many are held for one machine."""
    size, problem = jobs.size, jobs.definition
    if size > MAX_JOBS:
        return _BEYOND
    sets = (size if "s_ij" in problem.environment else 2) << size >> 1
    timed = (problem.environment.delays or problem.length) and not problem.waits
    return int(sets * _times_a_set(jobs) if timed else sets)


def _machine_cells(jobs: Any) -> int:
    problem = jobs.definition
    simple = not (problem.objective.formula.own or problem.environment.delays or problem.waits)
    return _states(jobs) * (3 if simple else 4 * jobs.size + 3)


def _machine_work(jobs: Any) -> int:
    size, problem = jobs.size, jobs.definition
    if size > MAX_JOBS:
        return _BEYOND
    steps, formulas = (size + 2) * _states(jobs), (problem.objective.formula, problem.length)
    if problem.waits:
        tabulated = problem.largest_number is not None
        steps *= _A_FUNCTION // 2 * (1 + (jobs.latest_date + int(jobs.work)) // 8 * tabulated)
    elif problem.objective.formula.own:
        from ..problems.machines.inspection import is_arithmetic

        at_once = all(is_arithmetic(x.function) for x in formulas if x) and not jobs.units.time
        steps *= _A_STATE if at_once else _A_CALL
    elif problem.environment.delays:
        steps *= _A_STATE
    if not problem.environment.parallel:
        return int(steps)
    machines = min(jobs.m, size) if problem.identical_machines else jobs.m
    sharings = max(0, machines - 2 + problem.rejects)
    return int(steps * (1 if problem.identical_machines else machines) + 2 * sharings * 3**size)


def _costings(jobs: Any) -> int:
    size, problem = jobs.size, jobs.definition
    if size > 10:
        return _BEYOND
    orders = math.factorial(size) * (3 if problem.rejects else 1)
    if problem.identical_machines:
        counts = range(1, min(jobs.m, size) + 1)
        orders = sum(orders * math.comb(size - 1, k - 1) // math.factorial(k) for k in counts)
    else:
        orders *= math.comb(size + jobs.m - 1, size)
    if problem.waits:
        every_time = problem.largest_number is not None
        orders *= math.comb(latest_start(jobs) + size, size) if every_time else 10
    return int(orders * _A_COSTING)


_ON_MACHINES = Oracle(
    _lazy("machines", "on_machines"), _machine_cells, _machine_work, lambda x: x.m
)
_BACK_TO_BACK = Oracle(_ON_MACHINES.solve, _subsets(0, 3), _subsets(1))
_WITH_WAITING = Oracle(_ON_MACHINES.solve, _machine_cells, _machine_work, lambda x: x.m, False)
_EVERY_ANSWER = Oracle(
    _lazy("enumeration", "every_answer"), lambda x: 1, _costings, on_arrays=False
)
# The problems that are no jobs on machines have oracles of their own.
_WRITTEN = {
    PROBLEMS["family-setup"]: Oracle(
        _lazy("family_setup", "family_setup"), _subsets(1), _subsets(1, 4)
    ),
    PROBLEMS["allocation"]: Oracle(_lazy("allocation", "allocation"), _vectors, _vectors),
    PROBLEMS["batch-delivery"]: Oracle(
        _lazy("batch_delivery", "batch_delivery"),
        _subsets(1),
        lambda instance: _subsets(3)(instance) // 16,
        lambda instance: instance.objective,
    ),
    PROBLEMS["bicriteria"]: Oracle(_lazy("bicriteria", "bicriteria"), _subsets(1), _subsets(2)),
    PROBLEMS["knapsack"]: Oracle(_lazy("knapsack", "knapsack"), _subsets(0, 3), _subsets(0, 4)),
}


@lru_cache(maxsize=64)
def _for_every_instance(problem: Problem) -> Oracle | None:
    """The oracle, where the problem alone decides it and the number of jobs decides its work."""
    if not isinstance(problem, MachineProblem):
        return _WRITTEN[problem]
    environment, own = problem.environment, problem.objective.formula.own or problem.length
    hindered = environment.parallel or environment.delays or problem.waits
    return None if own or hindered else _BACK_TO_BACK


def oracle_of(instance: Any) -> Oracle:
    problem = instance.definition
    if oracle := _for_every_instance(problem):
        return oracle
    # An arc between machines ties their times together, so they cannot be sequenced apart.
    tied = problem.environment.parallel and any(instance.after) and instance.m > 1
    if tied or not problem.objective.combination or (problem.waits and not has_job_costs(instance)):
        return _EVERY_ANSWER
    return _WITH_WAITING if problem.waits else _ON_MACHINES
