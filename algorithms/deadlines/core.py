"""The part of a large instance that the bound leaves open, for `auto` to hand to a solver."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...problems import Deadlines, Solution
from ...problems.core.answers import Answer
from ...problems.core.arrays import Array
from ..catalogue import Core
from .branching import rounded
from .fixing import decided, decided_by_dominance
from .packing import Packing, sequence_of
from .prices import DualSolution, Simplex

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


def _on_rows(packing: Packing, kept: Array) -> Packing:
    """Without the other rows. The optimum can only rise, so it remains a bound."""
    everything = np.ones(len(packing.p), bool)
    room = np.where(kept, packing.room, packing.load(everything))
    return replace(packing, room=room).restricted(everything, ~everything)


def _tight_rows(packing: Packing, dual: DualSolution) -> Array:
    """Those in which the fractional solution leaves no room for the longest job."""
    tight: Array = packing.room - packing.load(dual.share > 0.5) < packing.p.max()
    return tight


def _target(dual: DualSolution, incumbent: int | None) -> int:
    if incumbent is None:
        margin = int(np.sort(abs(dual.reduced))[_FIRST_GUESS])
        return min((dual.total - margin >> dual.bits) + 1, dual.bound)
    return min(incumbent + 1, dual.bound)


def core(instance: Deadlines, value: int | None, rows: Collection[int] = ()) -> Core | None:
    """The open jobs of a feasible instance, or None if it is too small to be worth reducing.

    Jobs are fixed by reduced cost, as Baptiste, Della Croce, Grosso and T'kindt (2010) do before
    they search, and then by dominance. The core has only the tight rows and these `rows`: the
    fewer it has, the more jobs dominate one another.
    """
    whole, total = Packing.of(instance), sum(instance.w)
    if len(whole.p) <= _FIRST_GUESS or not len(whole.room):
        return None
    nothing = np.zeros(len(whole.p), bool)
    dual = Simplex(whole).solve(None, nothing, ~nothing)
    target = _target(dual, None if value is None else total - value)
    kept = _tight_rows(whole, dual)
    kept[[*rows, *dual.basis.rows]] = True  # the prices bound the core only with their rows
    relaxed = _on_rows(whole, kept)

    taken, allowed = decided(dual, target, nothing, ~nothing)
    free = allowed & ~taken
    taken[free], allowed[free] = decided_by_dominance(
        relaxed.restricted(free, taken), dual.reduced[free], dual.spare(target)
    )
    if not relaxed.fits(taken):
        return None
    items = np.flatnonzero(allowed & ~taken)
    certain_cost = total - whole.gain(allowed)
    part = _as_instance(relaxed.restricted(allowed & ~taken, taken), certain_cost)

    def chosen(answer: Answer) -> Array:
        early = taken.copy()
        early[items[[k for k, end in part.completions(answer) if end <= part.d[k]]]] = True
        return early

    greedy = rounded(whole, dual, nothing, ~nothing, _FIRST_GUESS)
    return Core(
        part,
        total - target + 1,
        lambda answer: sequence_of(instance, whole.jobs[chosen(answer)].tolist()),
        lambda answer: set(np.flatnonzero(whole.load(chosen(answer)) > whole.room).tolist()),
        Solution(sequence_of(instance, whole.jobs[greedy].tolist()), bound=total - dual.bound),
    )
