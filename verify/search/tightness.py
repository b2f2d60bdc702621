"""How near a bound that holds comes to the optimum."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..campaigns.tally import Tally
from ..judge import HOLDS
from .trials import JudgedCase

_PARTS = 10**6  # sums are in millionths, or their denominators would grow without end
_KEY = "tightness"
_CLIMBING = "climbing"


@dataclass(frozen=True)
class Tightness:
    """How near a bound came to the optimum.

    A share is the smaller of the two over the larger, so 1 is exact. A gap is their difference.

    Attributes
    ----------
    instances
        Those that the averages are taken over. A climb seeks extremes, so its own are left out.
    exact
        How many of them have the bound equal to the optimum.
    mean, worst
        Shares; None if the values were negative throughout. The worst is of all instances.
    mean_gap, worst_gap
        Gaps; None if the bound was infinite throughout.
    """

    instances: int
    exact: int
    mean: Fraction | None
    worst: Fraction | None
    mean_gap: Fraction | None
    worst_gap: Fraction | None

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))


def _measures(trial: JudgedCase) -> dict[str, Fraction]:
    """The shortfall of the share from 1, and the gap, where they exist."""
    attempt, found, optimum = trial.attempt, trial.judgement, trial.known.optimum
    measures = {}
    if found.ratio is not None or found.unbounded:
        measures["shortfall"] = 1 - 1 / found.ratio if found.ratio else Fraction(1)
    bound = attempt.value if attempt.reported is None else attempt.reported
    if bound is not None and optimum is not None:
        measures["gap"] = abs(Fraction(bound - optimum))
    return measures


def record_tightness(tally: Tally, phase: str, trials: Sequence[JudgedCase]) -> None:
    for trial in trials:
        if trial.judgement.verdict != HOLDS or trial.known.optimum is None:
            continue
        measures, typical = _measures(trial), int(phase != _CLIMBING)
        tally.add(_KEY, "instances", amount=typical)
        tally.add(_KEY, "exact", amount=typical * (measures.get("gap") == 0))
        for name, amount in measures.items():
            tally.raise_peak((_KEY, name), amount)
            tally.add(_KEY, name, "count", amount=typical)
            tally.add(_KEY, name, "sum", amount=typical * round(amount * _PARTS))


def tightness_of(tally: Tally) -> Tightness | None:
    def mean(name: str) -> Fraction | None:
        count = tally.count(_KEY, name, "count")
        return Fraction(tally.count(_KEY, name, "sum") // count, _PARTS) if count else None

    def share(shortfall: Fraction | None) -> Fraction | None:
        return None if shortfall is None else 1 - shortfall

    if not (instances := tally.count(_KEY, "instances")):
        return None
    return Tightness(
        instances,
        tally.count(_KEY, "exact"),
        share(mean("shortfall")),
        share(tally.peak(_KEY, "shortfall")),
        mean("gap"),
        tally.peak(_KEY, "gap"),
    )
