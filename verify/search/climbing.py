"""Hill climbing on the ratio of a target's value to the optimum."""

from collections.abc import Generator, Iterator
from heapq import nlargest
from itertools import chain, islice
from random import Random

from ...problems.core.claim import Claim
from ..judge import strain
from ..targets.kinds import Case
from .moves import neighbour
from .space import Space
from .trials import Trial

_ELITE = 5

# Yields batches of cases with the name of their phase, and is sent the trials of each.
Plan = Generator[tuple[str, list[Case]], list[Trial], None]


def climb(
    rng: Random,
    space: Space,
    claim: Claim,
    starts: Iterator[Case],
    *,
    first: int = 125,
    generation: int = 25,
    resize: bool = False,
) -> Plan:
    """Keeps the few worst cases, and tries their neighbours. Newer cases win ties, so it roams."""
    # Half of a bound's climbs look for where it breaks, and half for where it is loosest.
    loosest = claim.is_bound and rng.random() < 0.5

    def score(trial: Trial) -> float:
        if trial.judgement.ratio == 1:  # as nearly all are, and fractions subtract slowly
            return 0
        return strain(claim, *trial.case, trial.judgement, loosest)

    trials = yield "climbing", list(islice(starts, first))
    elite: list[Trial] = []
    while elite := nlargest(_ELITE, trials + elite, key=score):
        if not score(elite[0]):  # no slope: any of them is as good a start
            elite = rng.sample(trials, min(len(trials), 3 * _ELITE)) or elite
        parents = (elite[int(rng.random() ** 2 * len(elite))] for _ in range(30 * generation))
        moved = (neighbour(rng, space, x.case, x.known.value, resize) for x in parents)
        trials = yield "climbing", list(islice(chain(filter(None, moved), starts), generation))
