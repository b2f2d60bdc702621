"""The result of `prove`."""

from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...solving.display import Displayed
from ..counterexample import Counterexample


@dataclass(frozen=True)
class ProofResult(Displayed):
    """What `prove` has established.

    Attributes
    ----------
    verdict : str
        "holds" for every instance of 1 to `size` jobs that meets the assumptions, "violated", or
        "undecided".
    proved_size : int
        The claim is proved for every instance of up to this many jobs.
    paths : int
        How many paths through the target were followed, or instances tried one by one.
    worst_ratio : Fraction or None
        The least upper bound of the ratio up to `proved_size`. None if it was not asked for, could
        not be found, or is `unbounded`.
    attained : bool or None
        Whether an instance has that ratio, or instances only come ever closer to it.
    assumptions : list of str
        All that the proof takes for granted.
    reason : str
        Why it is violated or undecided.
    counterexample : Counterexample or None
        An instance that breaks the claim.
    worst : Counterexample or None
        An instance that attains the worst ratio, or comes close to it.
    """

    verdict: str
    proved_size: int
    paths: int
    worst_ratio: Fraction | None
    attained: bool | None
    assumptions: list[str]
    reason: str
    counterexample: Counterexample | None
    target: str
    problem: str
    claim: str | None
    size: int
    unbounded: bool = False
    max_number: int | None = None
    worst: Counterexample | None = field(default=None, repr=False)
    notes: list[str] = field(default_factory=list, repr=False)
    saved: list[Path] = field(default_factory=list, repr=False)
    seconds: float | None = field(default=None, compare=False)

    def to_json(self) -> dict[str, Any]:
        """The object that `schedcheck prove --json` prints."""
        document = {name: x for name, x in vars(self).items() if name != "seconds"}
        return document | {
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "worst": self.worst and self.worst.to_json(),
            "saved": list(map(str, self.saved)),
        }
