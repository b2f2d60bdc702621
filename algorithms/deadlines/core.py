"""The part of a large instance that the bound leaves open, for `auto` to hand to a solver."""

import numpy as np

from ...problems import Deadlines
from ..catalogue import Core
from .branching import decided
from .packing import Packing
from .prices import Simplex

_FIRST_GUESS = 150  # jobs left open when no value is given


def core(instance: Deadlines, value: int | None) -> Core:
    """For a feasible instance. A deadline forces a job on time; a due date of −1, tardy."""
    packing, total = Packing.of(instance), sum(instance.w)
    if len(packing.p) <= _FIRST_GUESS or not len(packing.room):
        return Core(instance, None)
    nothing = np.zeros(len(packing.p), bool)
    priced = Simplex(packing).solve(None, nothing, ~nothing)
    if value is None:
        margin = int(np.sort(np.abs(priced.reduced))[_FIRST_GUESS])
        target = priced.total - margin >> priced.bits
    else:
        target = min(total - value + 1, priced.bound)
    taken, allowed = decided(priced, target, nothing, ~nothing)
    d, deadline = list(instance.d), list(instance.deadline)
    for job in packing.jobs[taken].tolist():
        deadline[job] = instance.binding_due_dates[job]
    for job in packing.jobs[~allowed].tolist():
        d[job] = -1
    return Core(instance.changed(d=d, deadline=deadline), total - target + 1)
