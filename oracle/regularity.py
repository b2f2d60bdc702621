"""Finding out whether, in one instance, it never hurts to be free sooner."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from ..problems.core.errors import DefinitionError
from ..problems.machines import piecewise
from ..problems.machines.inspection import tests_types
from ..problems.machines.instance import MachineInstance
from ..problems.machines.tracing import tabulated, traced
from ..runtime.errors import UnsupportedError

_TRACED_FROM = 9  # jobs; with fewer, tracing each job takes longer than it saves
_TRIED_TIMES = 5000  # a cost that has no linear pieces is tried at every time, up to this many


def _grain(jobs: MachineInstance, machine: int) -> Any:
    """A time of which every start is a multiple, if the lengths that depend on it are whole."""
    if jobs.definition.length is None or "start" in jobs.definition.length:
        return 1
    places = range(jobs.size)
    lengths = (jobs.duration(job, 0, position, machine) for job in places for position in places)
    return Fraction(1, parts) if (parts := math.lcm(*(x.denominator for x in lengths))) > 1 else 1


def _rises(jobs: MachineInstance, job: int, position: int, machine: int, grain: Any) -> bool:
    def end(tick: Any) -> Any:
        return tick * grain + jobs.duration(job, tick * grain, position, machine)

    def cost(tick: Any) -> Any:
        value = jobs.job_cost(job, tick * grain, end(tick), position, machine)
        return -value if jobs.maximise and value is not None else value

    first = int(jobs.r[job] / Fraction(grain))
    last = jobs.horizon if jobs.horizon == math.inf else math.ceil(jobs.horizon / Fraction(grain))
    if "start" in (jobs.definition.length or ()):
        ends = traced(end, first, last)
        whole = all(type(x.intercept) is int and type(x.slope) is int for x in ends)
        if not whole or not piecewise.never_falls(ends, first):
            return False
    try:
        return piecewise.never_falls(traced(cost, first, last), first)
    except UnsupportedError:
        return last - first <= _TRIED_TIMES and piecewise.never_falls(
            tabulated(cost, first, int(last)), first
        )


def _found_out(jobs: MachineInstance, machine: int) -> bool:
    problem = jobs.definition
    if any(tests_types(x.function) for x in (problem.objective.formula, problem.length) if x):
        return False
    try:
        rises = partial(_rises, jobs, machine=machine, grain=_grain(jobs, machine))
        positions = range(jobs.size if problem.positional else 1)
        return all(rises(job, position) for job in range(jobs.size) for position in positions)
    except (UnsupportedError, DefinitionError):  # it may be asked about times that never occur
        return False


def is_regular(jobs: MachineInstance, machine: int = 0) -> bool:
    """Whether it is known that no job ends sooner, costs less or becomes feasible by waiting."""
    problem = jobs.definition
    environment = problem.environment
    if "no-idle" in environment and ("r_j" in environment or "nr-a" in environment):
        return False  # being free too soon would leave the machine idle
    if not problem.objective.formula.own:
        return not problem.objective.waiting
    from .monotonicity import is_always_regular  # z3 is loaded only now

    if is_always_regular(problem):
        return True
    if jobs.size < _TRACED_FROM and not problem.length:
        return False
    known = vars(jobs).setdefault("_regular", {})
    if machine not in known:
        known[machine] = _found_out(jobs, machine)
    return bool(known[machine])
