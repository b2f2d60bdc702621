"""Adding trials to a chunk's tally."""

from fractions import Fraction

from ..campaigns.tally import Tally
from ..formulations.summary import record_findings
from ..judge import HOLDS, UNDECIDED
from .trials import JudgedCase


def record(tally: Tally, trial: JudgedCase, hunting: bool) -> None:
    (instance, eps), found = trial.case, trial.judgement
    skipped = trial.attempt.state == "unsupported"
    tally.add("skipped" if skipped else found.verdict)
    tally.done += 1
    tally.add("size", str(instance.size))
    if eps:
        tally.add("eps", str(eps))
    if found.ratio is not None:
        tally.raise_peak(("ratio", str(eps or "")), found.ratio)
        if hunting:
            tally.raise_peak(
                ("worst", str(instance.size)), found.ratio, lambda: trial.example().to_json()
            )
    if trial.findings:
        record_findings(tally, instance, trial.findings)
    if trial.changed:
        tally.facts.setdefault(("changed",), trial.changed)
    if found.unbounded:
        tally.add("unbounded")
    if found.verdict == HOLDS and not found.unbounded:
        return
    if found.verdict == UNDECIDED:
        key = "skipped" if skipped else UNDECIDED
        if (key,) not in tally.facts:
            tally.facts[key,], tally.facts[key, "on"] = found.reason, instance.to_json()
    elif found.verdict == HOLDS and ("unbounded",) not in tally.facts:
        tally.facts["unbounded",] = trial.example().to_json()


def record_optimal(tally: Tally, size: int, count: int) -> None:
    """Instances of one size on which the target's answer was optimal."""
    tally.done += count
    tally.add(HOLDS, amount=count)
    tally.add("size", str(size), amount=count)
    tally.raise_peak(("ratio", ""), Fraction(1))
