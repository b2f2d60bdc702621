"""Sharing a budget among the ladders, as far up each as the target's speed allows.

Each rung gets a fixed share, so a dear one comes up less often, and takes no more time than a
cheap one.
"""

import time
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

from ...problems.core.claim import Claim
from ..campaigns.tally import Tally
from ..targets.runner import EXHAUSTED, Runner
from .climbing import Plan, climb
from .gauge import Gauge, expected_lines
from .ladders import Ladder, Rung
from .space import QuickRandom
from .trials import JudgedCase
from .witnesses import lines_to_judge

PHASES = ("wide", "middle", "many", "hard", "planted", "fine")

# A full round may take this many lines, and as many as this number of ordinary calls on top.
_ROUND_LINES, _ROUND_CALLS = 6_500_000, 2000
# Of a full round, in sixteenths. Most faults show on small instances, and a short run stays short.
_FIRST_ROUNDS = (1, 4, 8, 12)
_WORTH_A_CLIMB = 40
_FIRST_BATCH = 3


def _coarse(lines: int) -> int:
    """A power of 2, since a target's caches make its counts differ a little between processes."""
    return 1 << (lines * 3 // 4).bit_length()


def _calls_before(number: int, budget: int, lines: int) -> int:
    """A rung's first call comes once a quarter of its cost has been saved up."""
    parts = sum(_FIRST_ROUNDS[:number]) + 16 * max(0, number - len(_FIRST_ROUNDS))
    return (parts * budget + 12 * lines) // (16 * lines)


@lru_cache(maxsize=256)
def _judging(rung: Rung) -> int | None:
    """None if the assumptions leave no instance of this kind."""
    return max((lines_to_judge(case.instance) for case in islice(rung.samples(), 2)), default=None)


@dataclass(frozen=True)
class Round:
    """One turn of each ladder. Unless `timed`, the seed and the number decide its instances."""

    runner: Runner
    gauge: Gauge
    tally: Tally
    claim: Claim
    seed: int
    number: int
    timed: bool

    def _on_rung(self, rung: Rung, count: int) -> Plan:
        rng = QuickRandom(f"depth/{self.seed}/{self.number}/{rung.name}")
        starts = rung.cases(rng)
        first = count // 2 if self.claim.is_relative and count >= _WORTH_A_CLIMB else count
        steps = climb(rng, rung.space, self.claim, starts, first=first, generation=10)
        cases = next(steps)[1]
        while cases:
            trials, step = list[JudgedCase](), _FIRST_BATCH
            # Batches grow, so that a rung that is dearer than it looked is noticed soon.
            while batch := cases[len(trials) : len(trials) + step]:
                if self.timed and self.gauge.overdrawn(rung):
                    return
                started = time.monotonic()
                done = yield rung.phase, batch
                self.gauge.charge(rung, time.monotonic() - started)
                if done and done[-1].attempt.state in EXHAUSTED:
                    self.gauge.end_at(rung, done[-1].attempt.state, done[-1].attempt.reason)
                if len(done) < len(batch) or rung.name in self.gauge.obstacles:
                    return
                trials, step = trials + done, 6 * step
            count -= len(cases)
            cases = steps.send(trials)[1] if count > 0 else []

    def _up(self, ladder: Ladder, budget: int) -> Plan:
        gauge, below = self.gauge, list[int]()
        for rung in ladder.rungs:
            judging, expected = _judging(rung), expected_lines(rung, below)
            if judging is None:
                return
            if not _calls_before(self.number + 1, budget, _coarse(expected + judging)):
                return
            if self.timed and gauge.overdrawn(rung) and not gauge.knows(rung):
                return
            below.append(max([gauge.lines(self.runner, rung, expected), *below[-1:]]))
            if rung.name not in gauge.obstacles:
                lines = _coarse(below[-1] + judging)
                before, after = (_calls_before(self.number + k, budget, lines) for k in (0, 1))
                yield rung.phase, []  # lets the search look at the clock after a measurement
                yield from self._on_rung(rung, after - before)
            if what := gauge.obstacles.get(rung.name):
                self.tally.facts["not reached", rung.phase] = f"{rung.name} ({what})"
                return

    def plan(self, ladders: list[Ladder]) -> Plan:
        whole = _ROUND_LINES + _ROUND_CALLS * _coarse(self.gauge.usual.lines)
        for ladder in ladders:
            if ladder.rungs:
                yield from self._up(ladder, whole * ladder.share // 100 // len(ladder.rungs))


def depth_reached(tally: Tally) -> dict[str, Any]:
    """The values of ε, the instances that were only compared, and where each ladder ended."""
    sizes = sorted(int(size) for size, _ in tally.below(tally.sums, "compared"))
    compared = sum(count for _, count in tally.below(tally.sums, "compared"))
    found = {
        "eps": sorted((eps for eps, _ in tally.below(tally.sums, "eps")), key=Fraction),
        "compared": compared and {"instances": int(compared), "sizes": [sizes[0], sizes[-1]]},
        "not_reached": [what for _, what in sorted(tally.below(tally.facts, "not reached"))],
    }
    return {key: value for key, value in found.items() if value}
