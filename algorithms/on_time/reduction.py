"""The exact method and the scheme, for an instance that has been reduced to a nested knapsack."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...problems.core.answers import Answer
from ...problems.core.job_instance import JobInstance
from ...problems.core.solution import Solution
from ...runtime.limits import offer
from ..scheme import scheme
from .nested_knapsack import NestedKnapsack
from .relaxation import relax
from .search import Progress, heaviest_choice


class Reduction(NamedTuple):
    """An instance, its nested knapsack, and the way back from a choice to a sequence."""

    instance: JobInstance
    order: Sequence[int]  # all jobs; those of the knapsack come in its order
    knapsack: NestedKnapsack
    feasible: list[int]  # some feasible choice of positions

    def sequence(self, chosen: list[int]) -> list[int]:
        """The chosen jobs and then the others. Flags are quicker than a set of so many."""
        jobs, late = self.knapsack.jobs, bytearray([True]) * len(self.order)
        early = [jobs[position] for position in sorted(chosen)]
        for job in early:
            late[job] = False
        return early + [job for job in self.order if late[job]]

    def value(self, gain: int) -> int:
        return gain if self.instance.maximise else sum(self.instance.w) - gain

    def _reporter(self) -> Progress | None:
        """Offers each new choice and bound, unless the instance is too small to be slow."""
        if len(self.knapsack.jobs) <= 200 and self.knapsack.d[-1:] <= [10**5]:
            return None
        offered = None

        def report(chosen: list[int], bound: int) -> None:
            nonlocal offered
            sequence = None if chosen is offered else self.sequence(chosen)
            offered = chosen
            offer(Solution(sequence, bound=self.value(bound)))

        return report

    def exact(self) -> Solution:
        chosen = heaviest_choice(self.knapsack, self.feasible, self._reporter())
        return Solution(self.sequence(chosen), self.value(self.knapsack.gain(chosen)))

    def fptas(self, eps: Fraction) -> Solution:
        knapsack = self.knapsack
        if not knapsack.jobs:
            return self.exact()
        relaxation = relax(knapsack)
        best = relaxation.improved(knapsack, self.feasible)

        def improve(answer: Answer, error: int) -> Answer:
            nonlocal best
            # Rounding takes a quarter of the error. The search may stop short by the rest.
            unit = error // (4 * len(knapsack.jobs)) + 1
            tolerance = (error - (unit - 1) * len(knapsack.jobs)) // unit
            rounded = knapsack._replace(w=[w // unit for w in knapsack.w])
            best = max(best, heaviest_choice(rounded, best, None, tolerance), key=knapsack.gain)
            return self.sequence(best)

        bound = self.value(min(relaxation.bound, sum(knapsack.w)))
        return scheme(self.instance, eps, self.sequence(best), bound, improve)
