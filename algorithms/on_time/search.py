"""The search for the heaviest choice: passes of the dynamic program, each aimed at a target."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import groupby
from math import isqrt

from ...runtime.limits import check_time, fits_memory
from .bidirectional import meet_in_the_middle
from .core import Core, core_for
from .frontier import ListFrontier, ListTooLongError
from .nested_knapsack import NestedKnapsack
from .relaxation import Relaxation, relax

# Receives the best choice so far and a bound on the gain.
Progress = Callable[[list[int], int], None]

FIRST_WIDTH = 1000  # pairs in a sparse frontier
LEAST_CORE = 200  # open jobs, when more are decided than the bound allows
MOST_JOBS_FOR_LISTS = 3000
LEAST_JOBS_FOR_TWINS = 300  # fewer have too few twins to repay the search for them


def _suits_dense_frontier(core: Core, most_lost: int) -> bool:
    """A dense frontier costs little for each time in its range; a sparse one, more a pair."""
    _, lengths, weights, _ = zip(*core.items, strict=True)
    span = min(sum(lengths), core.capacity)
    pairs = min(most_lost + 1, sum(weights), 2 ** len(lengths))
    return (
        span <= 20 * pairs
        and max(lengths) <= 5000
        and sum(weights) < 2**60
        and fits_memory(1000 * span)
    )


def _with_small_core(relaxation: Relaxation, gap: int, count: int) -> Relaxation:
    """Leaves `count` jobs open at each price, and decides the rest as the fractional solution."""
    reduced, whole = relaxation.reduced.copy(), set(relaxation.whole)
    undecided = [k for k, margin in enumerate(reduced) if -gap <= margin <= gap]
    for _, jobs in groupby(undecided, relaxation.price.__getitem__):
        for k in sorted(jobs, key=lambda k: abs(reduced[k]))[count:]:
            reduced[k] = gap + 1 if k in whole else -gap - 1
    return relaxation._replace(reduced=reduced)


class Search:
    """Holds a feasible choice and an upper bound, and brings them together.

    A pass finds the optimum if that reaches its target, and otherwise lowers the bound to below
    the target. Targets fall so that the number of open jobs doubles. A pass whose frontiers
    outgrow their width is a beam search: it may find a better choice, but proves less.
    """

    def __init__(self, knapsack: NestedKnapsack, chosen: list[int]) -> None:
        self._knapsack, self._relaxation = knapsack, relax(knapsack)
        self.chosen = self._relaxation.improved(knapsack, chosen)
        self.gain, self._total_weight = knapsack.gain(self.chosen), sum(knapsack.w)
        self.bound = min(self._relaxation.bound, self._total_weight)
        self._margins: list[int] = []
        self._open_jobs = 2 + isqrt(len(knapsack.p))
        self._small_core = max(LEAST_CORE, self._open_jobs)
        self._on_lists = len(knapsack.p) <= MOST_JOBS_FOR_LISTS
        self._lacked_width = False

    def _consider(self, chosen: list[int] | None) -> None:
        if chosen is not None and (gain := self._knapsack.gain(chosen)) > self.gain:
            self.chosen, self.gain = chosen, gain

    def _run(self, relaxation: Relaxation, target: int, width: int) -> int | None:
        """One pass. Returns `Beam.lost`, which is None if the width was enough."""
        check_time()
        core = core_for(self._knapsack, relaxation, target)
        if core is None:
            return None
        if self._on_lists or not core.decisions:
            try:
                self._consider(meet_in_the_middle(core, ListFrontier([(0, 0)])))
                return None
            except ListTooLongError:
                self._on_lists = False
        # Imported here, so that small instances never load NumPy.
        from .dense_frontier import DenseFrontier, FusedSteps
        from .sparse_frontier import Beam, SparseFrontier

        if _suits_dense_frontier(core, self._total_weight - target):
            origin = DenseFrontier.origin(sum(decision.weight for decision in core.decisions))
            self._consider(meet_in_the_middle(core, origin, FusedSteps))
            return None
        beam = Beam(core, width)
        self._consider(meet_in_the_middle(core, SparseFrontier.origin(beam)))
        return beam.lost

    def _gap(self, target: int) -> int:
        return self._relaxation.total - (target << self._relaxation.bits)

    def _try_small_core(self, width: int) -> None:
        """Looks for a better choice among a few jobs, where it usually is. This proves nothing."""
        target = self.gain + 1
        narrowed = _with_small_core(self._relaxation, self._gap(target), self._small_core)
        self._run(narrowed, target, width)
        self._small_core *= 4

    def _aim(self) -> int:
        """The lowest target that the next pass should risk."""
        relaxation = self._relaxation
        if self._lacked_width:
            # The frontiers now grow steeply with the gap, so it widens by only a half.
            return self.bound - (relaxation.bound - self.bound) // 2
        if self._open_jobs >= len(self._margins):
            return 0
        return (relaxation.total - self._margins[self._open_jobs] >> relaxation.bits) + 1

    def advance(self, width: int, tolerance: int = 0) -> bool:
        """One pass, which ignores improvements within `tolerance`. False if it lacked width."""
        if not self._margins:
            knapsack = self._knapsack
            if len(knapsack.p) >= LEAST_JOBS_FOR_TWINS and not knapsack.blocks:
                self._relaxation = self._relaxation.with_twins_in_order(knapsack)
            self._margins = sorted(map(abs, self._relaxation.reduced))
        target = max(self.gain + tolerance + 1, min(self.bound - tolerance, self._aim()))
        open_jobs = bisect_right(self._margins, self._gap(target))
        if open_jobs > 4 * self._small_core:
            self._try_small_core(width)
            return True
        lost = self._run(self._relaxation, target, width)
        self.bound = min(self.bound, max(self.gain, target - 1 if lost is None else target + lost))
        # With many jobs open, a small core has given a good choice, which keeps the target high.
        growth = 4 if open_jobs > 4 * LEAST_CORE else 2
        self._open_jobs = growth * max(self._open_jobs, open_jobs)
        self._lacked_width |= lost is not None
        return lost is None

    def round_weights(self, width: int) -> bool:
        """Tries to halve the gap by solving with coarser weights. False if that cannot be done."""
        knapsack = self._knapsack
        unit = (self.bound - self.gain) // (2 * len(knapsack.w))
        if unit < 2:
            return False
        # Weights are rounded up, so that a bound on the rounded gain is a bound on the true one.
        rounded = Search(knapsack._replace(w=[-(-w // unit) for w in knapsack.w]), self.chosen)
        while rounded.gain < rounded.bound and rounded.advance(width):
            pass
        self._consider(rounded.chosen)
        self.bound = min(self.bound, rounded.bound * unit)
        return rounded.gain == rounded.bound


def heaviest_choice(
    knapsack: NestedKnapsack,
    chosen: list[int],
    progress: Progress | None = None,
    tolerance: int = 0,
) -> list[int]:
    """A feasible choice of positions within `tolerance` of the greatest gain, given any one.

    The time is O(n log n · min(d_max, Σw)), times the need of a block where there is one.
    With `progress`, a hard search also solves ever finer roundings of the weights, so that a run
    which is stopped has reported a good choice and a close bound.
    """
    if not knapsack.jobs:
        return chosen
    search, width = Search(knapsack, chosen), FIRST_WIDTH
    while search.bound - search.gain > tolerance:
        if progress:
            progress(search.chosen, search.bound)
        if not search.advance(width, tolerance):
            while progress:
                progress(search.chosen, search.bound)
                # Rounding gets as much width as the search at first, and later a small share.
                if not search.round_weights(min(width, max(16 * FIRST_WIDTH, width // 16))):
                    break
            width *= 4
    return search.chosen
