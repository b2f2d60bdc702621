"""The exact method and the scheme, for an instance whose jobs have been put in a line."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...problems.core.answers import Answer
from ...problems.core.job_instance import JobInstance
from ...problems.core.solution import Solution
from ...runtime.limits import offer
from ..orders import early_first
from ..scheme import scheme
from .line import Line
from .relaxation import relax
from .search import heaviest_choice


class LinedUp(NamedTuple):
    instance: JobInstance
    order: Sequence[int]  # all jobs, those of the line among them in its order
    line: Line
    feasible: list[int]  # some feasible choice of positions

    def sequence(self, chosen: list[int]) -> list[int]:
        return early_first(map(self.line.jobs.__getitem__, chosen), self.order)

    def value(self, gain: int) -> int:
        return gain if self.instance.maximise else sum(self.instance.w) - gain

    def exact(self) -> Solution:
        def progress(chosen: list[int], bound: int) -> None:
            offer(Solution(self.sequence(chosen), bound=self.value(bound)))

        worth_reporting = len(self.line.jobs) > 200 or self.line.d[-1:] > [10**5]
        chosen = heaviest_choice(self.line, self.feasible, progress if worth_reporting else None)
        return Solution(self.sequence(chosen), self.value(self.line.gain(chosen)))

    def fptas(self, eps: Fraction) -> Solution:
        line = self.line
        if not line.jobs:
            return self.exact()
        relaxation = relax(line)
        best = relaxation.improved(line, self.feasible)

        def improve(answer: Answer, error: int) -> Answer:
            nonlocal best
            unit = error // len(line.jobs) + 1
            rounded = heaviest_choice(line._replace(w=[w // unit for w in line.w]), best)
            best = max(best, rounded, key=line.gain)
            return self.sequence(best)

        bound = self.value(min(relaxation.bound, sum(line.w)))
        return scheme(self.instance, eps, self.sequence(best), bound, improve)
