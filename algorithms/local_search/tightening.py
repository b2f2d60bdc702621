"""From a good schedule to a bound on the optimum, and on one machine perhaps to a proof."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from ...problems.core.answers import Answer
from ...problems.core.units import Value, simplest
from ...problems.machines.instance import MachineInstance
from ...runtime.errors import UnsupportedError
from .cost_table import cost_table
from .lagrangian import Lagrangian, horizon_of
from .pruned_subsets import can_prove, pruned_subsets

# Rounds of pricing, and then the states that a proof may use. Better prices prune more.
_STAGES = ((30, 20_000), (90, 100_000), (300, 400_000), (600, 3_000_000))


def tightening(jobs: MachineInstance, answer: Answer) -> Iterator[tuple[Answer, Value]]:
    """The best schedule and the best bound so far, after each short step, until they meet."""
    horizon = horizon_of(jobs)
    if horizon is None or (table := cost_table(jobs, horizon)) is None:
        return
    try:
        relaxed = Lagrangian(jobs, table)
    except UnsupportedError:
        return
    sign = -1 if jobs.maximise else 1
    upper, proved = sign * jobs.cost(answer), Fraction(-(2**62))
    pricing = relaxed.bounds(upper, jobs.schedule(answer).end)
    for rounds, max_states in _STAGES:
        for bound in islice(pricing, rounds):
            proved = max(proved, bound)
            yield answer, simplest(sign * proved)
            if proved >= upper:
                return
        for bound, order in pruned_subsets(relaxed, upper, max_states) if can_prove(jobs) else ():
            if order is not None:
                answer = [order] if jobs.definition.environment.parallel else order
                upper = sign * jobs.cost(answer)
            proved = max(proved, bound)
            yield answer, simplest(sign * proved)
        if proved >= upper:
            return
