"""The part of a large instance that the bound leaves open, for `auto` to hand to a solver."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...problems import Deadlines
from ...problems.core.answers import Answer
from ...problems.core.arrays import Array
from ..catalogue import Core
from .branching import decided
from .packing import Packing, sequence_of
from .prices import Simplex

_FIRST_GUESS = 200  # jobs left open when no value is given


def _as_instance(packing: Packing, certain_cost: int) -> Deadlines:
    """Job k is item k. One more job is always tardy, and weighs `certain_cost`."""
    forced = np.zeros(len(packing.room) + 1, packing.p.dtype)
    np.add.at(forced, packing.stop, packing.p)
    # The jobs due by a row's time fit into it. A later row with an earlier time implies as much.
    times = np.minimum.accumulate((packing.room + forced.cumsum()[:-1])[::-1])[::-1].tolist()
    due_dates, deadlines = [*times, int(packing.p.sum())], [*times, None]
    return Deadlines(
        p=[*packing.p.tolist(), 1],
        w=[*packing.w.tolist(), certain_cost],
        d=[*(due_dates[row] for row in packing.first), -1],
        deadline=[*(deadlines[row] for row in packing.stop), None],
    )


def _on_rows(
    instance: Deadlines,
    packing: Packing,
    certain: list[int],
    outside: int,
    slack: Array,
    most_slack: int,
) -> Core:
    """The core without the rows of more slack. Leaving rows out keeps its optimum a bound."""
    kept, everything = slack <= most_slack, np.ones(len(packing.p), bool)
    room = np.where(kept, packing.room, packing.load(everything))
    relaxed = replace(packing, room=room).restricted(everything, ~everything)
    uncertain = sum(instance.w) - sum(instance.w[job] for job in certain)
    part = _as_instance(relaxed, uncertain - packing.gain(everything))

    def lift(answer: Answer) -> Answer:
        early = [item for item, end in part.completions(answer) if end <= part.d[item]]
        return sequence_of(instance, certain + packing.jobs[early].tolist())

    stricter = partial(_on_rows, instance, packing, certain, outside, slack, 4 * most_slack + 1)
    return Core(part, outside, lift, None if kept.all() else stricter)


def core(instance: Deadlines, value: int | None) -> Core | None:
    """The open jobs of a feasible instance, or None if it is too small to be worth reducing.

    This is reduced-cost fixing, with rows added only as they are needed. Baptiste, Della Croce,
    Grosso and T'kindt (2010) also fix jobs by the linear relaxation before they search.
    """
    packing, total = Packing.of(instance), sum(instance.w)
    if len(packing.p) <= _FIRST_GUESS or not len(packing.room):
        return None
    nothing = np.zeros(len(packing.p), bool)
    priced = Simplex(packing).solve(None, nothing, ~nothing)
    if value is None:
        margin = int(np.sort(np.abs(priced.reduced))[_FIRST_GUESS])
        target = priced.total - margin >> priced.bits
    else:
        target = min(total - value + 1, priced.bound)
    taken, allowed = decided(priced, target, nothing, ~nothing)
    if not packing.fits(taken):
        return None
    free = allowed & ~taken
    rest = packing.restricted(free, taken)
    slack = rest.room - rest.load(priced.share[free] > 0.5)
    certain, longest = packing.jobs[taken].tolist(), int(packing.p.max())
    # A row with room to spare for the longest job is left out, until an answer breaks it.
    return _on_rows(instance, rest, certain, total - target + 1, slack, longest)
