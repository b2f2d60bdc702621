"""`exact` for deadlines: branch and bound on the packing problem. See docs/proofs.md."""

from collections.abc import Callable

import numpy as np

from ...problems import Deadlines, Solution
from ...problems.core.arrays import Array
from ...problems.core.solution import INFEASIBLE
from ...runtime.limits import offer
from .fixing import decided, dominates
from .packing import Packing, sequence_of
from .prices import Basis, DualSolution, Simplex

Node = tuple[Basis | None, Array, Array]  # the parent's basis, the taken and the allowed items


def rounded(
    packing: Packing, dual: DualSolution, taken: Array, allowed: Array, tries: int
) -> Array:
    """The whole items of the fractional solution, and up to `tries` more by reduced weight."""
    chosen = taken | (allowed & (dual.share > 1 - 1e-9))
    if not packing.fits(chosen):
        chosen = taken
    others = np.flatnonzero(allowed & ~chosen)
    return packing.filled(chosen, others[np.argsort(-dual.reduced[others])[:tries]])


def _children(packing: Packing, dual: DualSolution, taken: Array, allowed: Array) -> list[Node]:
    """A fractional item is taken with all that dominate it, or left with all it dominates."""
    free, share = allowed & ~taken, dual.share
    candidates = np.flatnonzero(free)
    split = np.minimum(share, 1 - share)[candidates] * (
        packing.p[candidates] / packing.p.max()
    ).astype(float)
    item = int(candidates[split.argmax()])
    numbers = np.arange(len(free))
    better, worse = dominates(packing, numbers, item), dominates(packing, item, numbers)
    nodes: list[Node] = []
    if not (worse & taken).any():
        nodes.append((dual.basis, taken, allowed & ~worse))
    if not (better & ~allowed).any():
        nodes.insert(int(share[item] > 0.5), (dual.basis, taken | better, allowed))
    return nodes


def heaviest_packing(
    packing: Packing, incumbent: int, found: Callable[[list[int], int], None]
) -> int:
    """The greatest gain, or `incumbent` if that is more. `found` gets each better choice."""
    size = len(packing.p)
    if not size or not len(packing.room):
        if packing.gain(np.ones(size, bool)) > incumbent:
            incumbent = packing.gain(np.ones(size, bool))
            found(packing.jobs.tolist(), incumbent)
        return incumbent
    simplex = Simplex(packing)
    pending: list[Node] = [(None, np.zeros(size, bool), np.ones(size, bool))]
    while pending:
        start, taken, allowed = pending.pop()
        if not packing.fits(taken):
            continue
        dual = simplex.solve(start, taken, allowed)
        if dual.bound <= incumbent:
            continue
        chosen = rounded(packing, dual, taken, allowed, size if start is None else 8)
        if packing.gain(chosen) > incumbent:
            incumbent = packing.gain(chosen)
            found(packing.jobs[chosen].tolist(), incumbent)
        if dual.bound <= incumbent or (taken == allowed).all():
            continue
        taken, allowed = decided(dual, incumbent + 1, taken, allowed)
        free = allowed & ~taken
        if size > 200 and 3 * free.sum() < size and packing.fits(taken):
            base, jobs = packing.gain(taken), packing.jobs[taken].tolist()

            def relay(more: list[int], gain: int, base: int = base, jobs: list[int] = jobs) -> None:
                found(jobs + more, base + gain)

            incumbent = base + heaviest_packing(
                packing.restricted(free, taken), incumbent - base, relay
            )
        elif free.any():
            pending += _children(packing, dual, taken, allowed)
        else:
            pending.append((dual.basis, taken, allowed))
    return incumbent


def exact(instance: Deadlines) -> Solution:
    """An optimal sequence and its cost, or a proof that the deadlines cannot be met.

    Depth-first branch and bound, exponential in the worst case. Its bound, reduced-cost fixing and
    dominance rule are of the kind that Baptiste, Della Croce, Grosso and T'kindt (2010) use.
    """
    sequence = instance.plain_answer()
    if instance.value_or_none(sequence) is None:
        return INFEASIBLE
    total = sum(instance.w)
    offer(Solution(sequence))

    def found(early: list[int], gain: int) -> None:
        nonlocal sequence
        sequence = sequence_of(instance, early)
        offer(Solution(sequence))

    packing = Packing.of(instance)
    if len(packing.p) > 60 and len(packing.room):
        nothing = np.zeros(len(packing.p), bool)
        offer(Solution(bound=total - Simplex(packing).solve(None, nothing, ~nothing).bound))
    gain = heaviest_packing(packing, -1, found)
    return Solution(sequence, total - gain)
