"""Hill climbing on the ratio of a target's value to the optimum."""

from collections.abc import Generator, Iterator
from heapq import nlargest
from itertools import chain, islice
from random import Random

from ...problems.core.claim import Claim
from ..judge import strain
from ..targets.kinds import Case
from .moves import neighbour, roundings
from .space import Space
from .trials import JudgedCase

_ELITE = 5
_PROGRESS = 0.002  # a smaller gain does not keep a climb going

# Yields batches of cases with the name of their phase, and is sent the trials of each.
Plan = Generator[tuple[str, list[Case]], list[JudgedCase], None]


def climb(
    rng: Random,
    space: Space,
    claim: Claim,
    starts: Iterator[Case],
    *,
    first: int = 125,
    generation: int = 25,
    resize: bool = False,
    patience: int = 0,
) -> Plan:
    """Keeps the few worst cases, and tries their neighbours. Newer cases win ties, so it roams.

    With `patience` it ends after that many generations without progress.
    """
    # Half of a bound's climbs look for where it breaks, and half for where it is loosest.
    loosest = claim.is_bound and rng.random() < 0.5

    def score(trial: JudgedCase) -> float:
        if trial.judgement.ratio == 1:  # as nearly all are, and fractions subtract slowly
            return 0
        return strain(claim, *trial.case, trial.judgement, loosest)

    trials = yield "climbing", list(islice(starts, first))
    elite: list[JudgedCase] = []
    record, stale = 0.0, 0
    while elite := nlargest(_ELITE, trials + elite, key=score):
        best = score(elite[0])
        record, stale = (best, 0) if best > record * (1 + _PROGRESS) else (record, stale + 1)
        if patience and stale > (patience if best else patience // 3):
            return
        if not best:  # no slope: any of them is as good a start
            elite = rng.sample(trials, min(len(trials), 3 * _ELITE)) or elite
        parents = (elite[int(rng.random() ** 2 * len(elite))] for _ in range(30 * generation))
        moved = (neighbour(rng, space, x.case, x.known.value, resize) for x in parents)
        # A climb that slows down is often near a worst case in small whole numbers.
        rounded = roundings(rng, space, elite[0].case, resize) if best > 0 and stale == 2 else ()
        cases = chain(rounded, filter(None, moved), starts)
        trials = yield "climbing", list(islice(cases, generation))
