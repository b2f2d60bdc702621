"""`exact` for deadlines: branch and bound on the packing problem. See docs/proofs.md."""

from collections.abc import Callable

import numpy as np

from ...problems import Deadlines, Solution
from ...problems.core.arrays import Array
from ...problems.core.solution import INFEASIBLE
from ...runtime.limits import offer
from .packing import Packing, sequence_of
from .prices import Basis, Priced, Simplex

Node = tuple[Basis | None, Array, Array]  # the parent's basis, the taken and the allowed items


def decided(priced: Priced, target: int, taken: Array, allowed: Array) -> tuple[Array, Array]:
    """Takes or bars each free item whose other choice would lose more than the bound can spare."""
    spare, free = priced.total - (target << priced.bits), allowed & ~taken
    return taken | (free & (priced.reduced > spare)), allowed & ~(free & (priced.reduced < -spare))


def rounded(packing: Packing, priced: Priced, taken: Array, allowed: Array, tries: int) -> Array:
    """The whole items of the fractional solution, and some more of the most promising."""
    chosen = taken | (allowed & (priced.share > 1 - 1e-9))
    if not packing.fits(chosen):
        chosen = taken
    others = np.flatnonzero(allowed & ~chosen)
    return packing.filled(chosen, others[np.argsort(-priced.reduced[others])[:tries]])


def _children(packing: Packing, priced: Priced, taken: Array, allowed: Array) -> list[Node]:
    """Some optimum takes a job only with all that are no longer, no lighter and no wider."""
    free, share = allowed & ~taken, priced.share
    candidates = np.flatnonzero(free)
    split = np.minimum(share, 1 - share)[candidates] * (
        packing.p[candidates] / packing.p.max()
    ).astype(float)
    item = int(candidates[split.argmax()])
    columns = packing.p, -packing.w, -packing.first, packing.stop
    better = np.logical_and.reduce([column <= column[item] for column in columns])
    worse = np.logical_and.reduce([column >= column[item] for column in columns])
    twins, numbers = better & worse, np.arange(len(free))
    better &= ~twins | (numbers <= item)
    worse &= ~twins | (numbers >= item)
    nodes: list[Node] = []
    if not (worse & taken).any():
        nodes.append((priced.basis, taken, allowed & ~worse))
    if not (better & ~allowed).any():
        nodes.insert(int(share[item] > 0.5), (priced.basis, taken | better, allowed))
    return nodes


def heaviest_packing(packing: Packing, beat: int, found: Callable[[list[int], int], None]) -> int:
    """Reports ever better choices of jobs, each with its gain. Returns the last gain, or `beat`."""
    size = len(packing.p)
    if not size or not len(packing.room):
        if packing.gain(np.ones(size, bool)) > beat:
            beat = packing.gain(np.ones(size, bool))
            found(packing.jobs.tolist(), beat)
        return beat
    simplex = Simplex(packing)
    pending: list[Node] = [(None, np.zeros(size, bool), np.ones(size, bool))]
    while pending:
        start, taken, allowed = pending.pop()
        if not packing.fits(taken):
            continue
        priced = simplex.solve(start, taken, allowed)
        if priced.bound <= beat:
            continue
        chosen = rounded(packing, priced, taken, allowed, size if start is None else 8)
        if packing.gain(chosen) > beat:
            beat = packing.gain(chosen)
            found(packing.jobs[chosen].tolist(), beat)
        if priced.bound <= beat or (taken == allowed).all():
            continue
        taken, allowed = decided(priced, beat + 1, taken, allowed)
        free = allowed & ~taken
        if size > 200 and 3 * free.sum() < size and packing.fits(taken):
            base, jobs = packing.gain(taken), packing.jobs[taken].tolist()

            def relay(more: list[int], gain: int, base: int = base, jobs: list[int] = jobs) -> None:
                found(jobs + more, base + gain)

            beat = base + heaviest_packing(packing.restricted(free, taken), beat - base, relay)
        elif free.any():
            pending += _children(packing, priced, taken, allowed)
        else:
            pending.append((priced.basis, taken, allowed))
    return beat


def exact(instance: Deadlines) -> Solution:
    sequence = instance.plain_answer()
    if instance.value_or_none(sequence) is None:
        return INFEASIBLE
    total = sum(instance.w)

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
