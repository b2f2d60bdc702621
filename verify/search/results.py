"""The result of `check` or `hunt`, read from its tally."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.names import instance_from
from ...solving.display import Displayed
from ..campaigns.tally import Tally
from ..counterexample import Counterexample
from ..formulations.summary import fragility, relaxation
from ..growth.results import Growth
from ..judge import HOLDS, UNDECIDED, VIOLATED
from . import tiny
from .depth import depth_reached
from .space import MAX_NUMBER, MAX_SIZE, Space
from .tightness import Tightness, tightness_of

_NOT_MEASURED = "its running time could not be measured: too few instances were answered in time"


@dataclass(frozen=True)
class CheckResult(Displayed):
    """`holds` means that no instance tried broke the claim. It is evidence, not proof."""

    verdict: str
    instances: int
    worst_ratio: Fraction | None  # among the instances where it is finite
    counterexample: Counterexample | None
    target: str
    problem: str
    claim: str
    seed: int
    undecided: int = 0
    reason: str = ""
    hunting: bool = False
    worst_by_size: dict[int, Counterexample] = field(default_factory=dict, repr=False)
    unbounded: Counterexample | None = field(default=None, repr=False)  # a ratio that divides by 0
    ratio_by_eps: dict[Fraction, Fraction] = field(default_factory=dict, repr=False)
    coverage: dict[str, Any] = field(default_factory=dict, repr=False)
    notes: list[str] = field(default_factory=list, repr=False)
    saved: list[Path] = field(default_factory=list, repr=False)
    seconds: float | None = field(default=None, compare=False)
    finished: bool = True
    maximising: bool = field(default=False, repr=False)  # in some of its instances
    relaxation: dict[str, Any] | None = field(default=None, repr=False)  # a MILP's LP gaps
    fragility: dict[str, Any] | None = field(default=None, repr=False)  # a solver's slips on it
    growth: Growth | None = field(default=None, repr=False)  # None unless it was measured
    tightness: Tightness | None = field(default=None, repr=False)  # of a bound that holds
    proved_size: int = field(default=0, repr=False)  # up to this many jobs the pass is a proof
    proof_assumes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def decided(self) -> int:
        """The instances on which the claim was seen to hold or to fail."""
        return self.instances - self.undecided

    @property
    def worst(self) -> Counterexample | None:
        return max(self.worst_by_size.values(), key=lambda x: x.ratio or 0, default=None)

    def to_json(self) -> dict[str, Any]:
        def written(example: Counterexample | None) -> Any:
            return example and example.to_json()

        document = {
            "verdict": self.verdict,
            "instances": self.instances,
            "worst_ratio": self.worst_ratio,
            "counterexample": written(self.counterexample),
        }
        if self.hunting:
            document["worst"] = written(self.worst)
            document["worst_by_size"] = [written(x) for x in self.worst_by_size.values()]
        more = (
            "target",
            "problem",
            "claim",
            "seed",
            "decided",
            "undecided",
            "reason",
            "coverage",
            "notes",
            "finished",
            "relaxation",
            "fragility",
            "proved_size",
            "proof_assumes",
        )
        return document | {
            "unbounded": written(self.unbounded),
            "growth": self.growth and self.growth.to_json(),
            "tightness": self.tightness and self.tightness.to_json(),
            **{key: getattr(self, key) for key in more},
            "saved": list(map(str, self.saved)),
        }


def space_of(problem: Problem, identity: dict[str, Any], setup: dict[str, Any]) -> Space:
    """All but the predicates, which are code and are not stored."""
    return Space(
        problem,
        tuple(identity["assumptions"]),
        (),
        identity["edges"],
        identity["size"],
        tuple(map(Fraction, identity["eps"])),
        setup["max_size"],
        setup["max_time"],
        setup["max_weight"],
        identity.get("positive", False),
    )


def in_brief(instance: Instance) -> str:
    """An instance on one line, as a function would receive it."""
    arguments = instance.arguments().items()
    return ", ".join(f"{name} = {value}" for name, value in arguments if value is not None)


def _brief(problem: Problem, document: dict[str, Any] | None) -> str:
    return "" if document is None else in_brief(instance_from(document, problem))


def _first(problem: Problem, tally: Tally, key: str) -> str:
    where = _brief(problem, tally.facts.get((key, "on")))
    return f"{tally.facts[key,]}{', on ' * bool(where)}{where}"


def _notes(
    problem: Problem, identity: dict[str, Any], setup: dict[str, Any], tally: Tally
) -> list[str]:
    notes, asked, first = [], setup.get("asked", {}), partial(_first, problem, tally)
    limits = {
        "max_size": ("jobs", MAX_SIZE),
        "max_time": ("times", MAX_NUMBER),
        "max_weight": ("weights", MAX_NUMBER),
    }
    lowered = [
        f"{word} up to {setup[key]:,}"
        for key, (word, default) in limits.items()
        if setup[key] < asked.get(key, default) and not (key == "max_size" and identity["size"])
    ]
    if lowered:
        cause = "" if "obstacles" in setup else "The target slows down on larger instances, so "
        notes.append(f"{cause}{'the' if cause else 'The'} search kept to {', '.join(lowered)}.")
    for obstacle in setup.get("obstacles", ()):
        where = _brief(problem, obstacle["instance"])
        where += f", ε = {obstacle['eps']}" * bool(obstacle["eps"])
        what = f"{obstacle['what']}{', on ' * bool(where)}{where}"
        further = "more" if obstacle["limit"] == "jobs" else "larger"
        notes.append(f"Why not {further} {obstacle['limit']}: {what}.")
    if (count := tally.count(UNDECIDED)) > (("stuck",) in tally.facts):  # a hang is the headline
        notes.append(f"{count:,} instances are undecided; the first: {first(UNDECIDED)}.")
    if count := tally.count("skipped"):
        what = (
            "The lemma was left open on" if identity["claim"] == "lemma" else "The target declined"
        )
        notes.append(f"{what} {count:,} instances; the first: {first('skipped')}.")
    if count := tally.count("recovered"):
        notes.append(
            f"{count:,} of the calls ran out of time or memory, but were answered when tried "
            "again in a fresh process; the first: "
            f"{_brief(problem, tally.facts['recovered', 'on'])}."
        )
    notes += setup.get("notes", ())
    if changed := tally.facts.get(("changed",)):
        notes.append(
            f"The target changed its arguments ({changed}). It was judged on the originals."
        )
    if printed := setup["printed"] or tally.facts.get(("printed",)):
        notes.append(f"The target printed, which was ignored: {printed!r}")
    return notes


def check_result(
    problem: Problem,
    identity: dict[str, Any],
    setup: dict[str, Any],
    tally: Tally,
    conclusion: Any,
    finished: bool = True,
    growth: Any = None,
) -> CheckResult:
    """`conclusion` is the failure after it was tried again and shrunk, if the run got that far.

    `growth` is JSON too, and is empty if it could not be measured.
    """
    found = conclusion or tally.facts.get((VIOLATED,)) or tally.facts.get(("stuck",))
    example = found and Counterexample.from_json(found, problem)
    verdict, reason = HOLDS, ""
    if example:
        stands = example.confirmed
        if stands is None:  # stores of format 1 may not say; there a wrong answer in hand decides
            stands = example.kind != "flaky" or (example.got, example.got_value) != (None, None)
        unproved = example.kind in ("hang", "memory") or not stands
        verdict, reason = UNDECIDED if unproved else VIOLATED, example.summary
    elif not tally.count(HOLDS):
        first = tally.facts.get((UNDECIDED,)) or tally.facts.get(("skipped",))
        verdict = UNDECIDED
        reason = (
            f"no instance was decided: {first}"
            if first
            else "no instance that meets the assumptions was found: loosen them"
        )
    elif not finished:
        verdict, reason = UNDECIDED, "the campaign is not finished"
    measured = Growth.from_json(growth) if growth else None
    doubt = measured.breach if measured else _NOT_MEASURED
    # No finite run can refute a bound on growth, so it never makes the verdict `violated`.
    if "time" in identity and doubt and verdict == HOLDS:
        verdict, reason = UNDECIDED, doubt
    unmeasured = [f"{doubt.capitalize()}."] * (growth == {} and reason != doubt and not example)
    ratios = {eps: peak for eps, (peak, _) in tally.below(tally.peaks, "ratio")}
    if example and example.ratio is not None:
        key = str(example.eps or "")
        ratios[key] = max(example.ratio, ratios.get(key, example.ratio))
    worst = sorted((int(size), x) for size, (_, x) in tally.below(tally.peaks, "worst"))
    sizes = sorted(int(size) for size, _ in tally.below(tally.sums, "size"))
    unbounded = found if example and example.unbounded else tally.facts.get(("unbounded",))
    coverage = {
        "phases": {phase: count for phase, count in tally.below(tally.sums, "phase") if count},
        "sizes": sizes[:1] + sizes[-1:],
        "largest_number": int(tally.peak("magnitude") or 0),
        "assumptions": identity["assumptions"] + ["a predicate"] * len(identity["predicates"]),
        "edges": identity["edges"],
        "all_tiny": tiny.describe(space_of(problem, identity, setup), tally.count("tiny covered")),
    }
    coverage |= depth_reached(tally)
    if identity.get("positive"):
        coverage["assumptions"].append("every number above 0")
    coverage |= {key: setup[key] for key in ("obstacles", "parameters") if setup.get(key)}
    return CheckResult(
        verdict,
        tally.done,
        None if example and example.unbounded and not worst else max(ratios.values(), default=None),
        example,
        identity["target"],
        identity["problem"],
        identity["claim"],
        identity["seed"],
        tally.count(UNDECIDED) + tally.count("skipped"),
        reason,
        identity["command"] == "hunt",
        {size: Counterexample.from_json(x, problem) for size, x in worst},
        unbounded and Counterexample.from_json(unbounded, problem),
        {Fraction(eps): ratio for eps, ratio in ratios.items() if eps},
        coverage,
        [*(found or {}).get("remedies", ()), *_notes(problem, identity, setup, tally), *unmeasured],
        finished=finished,
        relaxation=relaxation(tally),
        fragility=fragility(tally),
        maximising=any(x.maximise for x in problem.skeletons(1)),
        growth=measured,
        tightness=None if example else tightness_of(tally),
    )
