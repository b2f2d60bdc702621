"""The verdict on one answer to one instance."""

from fractions import Fraction
from typing import NamedTuple

from ..problems.core import exact_json
from ..problems.core.claim import Claim
from ..problems.core.errors import InputError
from ..problems.core.instance import Instance
from ..problems.core.units import Value
from ..solving.attempt import Attempt
from ..solving.reference import Reference

HOLDS, VIOLATED, UNDECIDED = "holds", "violated", "undecided"

KINDS = {
    "suboptimal": "a better schedule exists",
    "ratio": "it is further from the optimum than claimed",
    "infeasible-answer": "its answer is not feasible",
    "misreported": "the value that it reported is not the value of its answer",
    "too-good": "no schedule reaches the value that it reported",
    "false-infeasible": "it reported infeasibility, but a feasible answer exists",
    "false-bound": "a schedule beats the bound that it reported",
    "solver-refuted": "an answer beats what the solver reported as proved",
    "no-answer": "it gave no answer",
    "crash": "it raised an error",
    "exit": "its process ended without an answer",
    "hang": "it did not answer in time",
    "memory": "it used too much memory",
    "inner-claim": "a step inside the method breaks what is claimed of it",
    "lemma": "the lemma is false of every optimal schedule",
    "model-too-loose": "its model has a solution that is better than any schedule",
    "model-too-tight": "its model cuts off a schedule",
    "flaky": "it failed, but not every time",
}
_ONE, _HUGE = Fraction(1), Fraction(10**100)


class Judgement(NamedTuple):
    verdict: str
    kind: str = ""  # a key of KINDS, for a violation
    reason: str = ""
    # Value over optimum (the other way when maximising), or over the best value in hand.
    ratio: Fraction | None = None
    unbounded: bool = False  # that ratio would divide by 0


_EXACTLY_RIGHT = Judgement(HOLDS, ratio=_ONE)


def _ratio(instance: Instance, value: Value, best: Value) -> tuple[Fraction | None, bool]:
    worse, better = (best, value) if instance.maximise else (value, best)
    if worse == better:
        return _ONE, False
    return (Fraction(worse, better), False) if better > 0 else (None, better == 0)


def _without_answer(attempt: Attempt, known: Reference) -> Judgement:
    if attempt.infeasible:
        if known.value is not None:
            return Judgement(VIOLATED, "false-infeasible")
        return Judgement(HOLDS) if known.infeasible else Judgement(UNDECIDED, reason=_NO_PROOF)
    if attempt.state in ("crash", "exit") or (
        attempt.state == "no-answer" and known.value is not None
    ):
        return Judgement(VIOLATED, attempt.state, attempt.reason)
    return Judgement(UNDECIDED, attempt.state, attempt.reason or "it gave no answer")


_NO_PROOF = "the optimum is unknown: neither enumeration nor two independent methods proved it"

_UNMATCHED = "it reported a value that no known schedule reaches, and the optimum is unknown"
_BEATS_PROOF = "its answer beats what was proved optimal, so the fault is in that proof"


def _brief(number: Fraction) -> str:
    return str(number) if number.denominator < 10**12 else f"about {float(number):.6g}"


def _looseness(low: Value, high: Value) -> tuple[Fraction | None, bool]:
    """The ratio between a bound and the optimum, and whether it is infinite."""
    if low == high:
        return _ONE, False
    return (Fraction(high, low), False) if low > 0 else (None, high > 0)


def _wrong_side(claim: Claim, instance: Instance, bound: Value, known: Reference) -> str:
    def written(value: Value) -> str:
        number = instance.in_user_units(value)
        return f"{float(number):.15g}" if isinstance(number, Fraction) else str(number)

    side = "above" if claim.kind == "lower-bound" else "below"
    text = f"its {claim.kind.replace('-', ' ')} {written(bound)} is {side} the optimum"
    return text if known.optimum is None else f"{text} {written(known.optimum)}"


def _judge_bound(claim: Claim, instance: Instance, attempt: Attempt, known: Reference) -> Judgement:
    """An instance without a feasible answer has no optimum, so no bound is wrong there."""
    best, optimistic = known.value, claim.is_optimistic(instance.maximise)
    if attempt.state != "finished":
        return _without_answer(attempt, known)
    if attempt.infeasible:
        # None, or an infinite number. Only a bound that no answer may beat can be wrong so.
        trivial = attempt.reason == ("inf" if instance.maximise else "-inf")
        if optimistic and not trivial:
            return _without_answer(attempt, known)
        return Judgement(HOLDS, unbounded=best is not None)
    bound = attempt.value if attempt.reported is None else attempt.reported
    if bound is None and attempt.answer is not None:
        return Judgement(VIOLATED, "infeasible-answer", attempt.reason)
    if bound is None or known.infeasible:
        return Judgement(HOLDS) if known.infeasible else _without_answer(attempt, known)
    if optimistic and best is not None and instance.better(best, bound):
        return Judgement(VIOLATED, "false-bound", _wrong_side(claim, instance, bound, known))
    if not optimistic and best is not None and instance.better(bound, known.firm_bound):
        return Judgement(VIOLATED, "too-good", _wrong_side(claim, instance, bound, known))
    if best is None or (
        instance.better(known.bound, bound) if optimistic else instance.better(bound, best)
    ):
        return Judgement(UNDECIDED, reason=_NO_PROOF)
    if known.optimum is None:
        return Judgement(HOLDS)
    return Judgement(HOLDS, "", "", *_looseness(*sorted((bound, best))))


def _judge_lemma(attempt: Attempt, known: Reference) -> Judgement:
    """The attempt's answer has the property. `infeasible` says that no optimal schedule has it."""
    if attempt.state != "finished":
        return Judgement(UNDECIDED, attempt.state, attempt.reason)
    if known.infeasible:
        return Judgement(HOLDS)
    if known.optimum is None:
        return Judgement(UNDECIDED, reason=_NO_PROOF)
    if attempt.infeasible:
        return Judgement(VIOLATED, "lemma")
    if attempt.value == known.optimum:
        return Judgement(HOLDS)
    return Judgement(UNDECIDED, reason="the schedule that has the property is not optimal")


def judge(
    claim: Claim, instance: Instance, eps: Fraction | None, attempt: Attempt, known: Reference
) -> Judgement:
    """A violation rests on an answer in hand, never on a solver's word; a pass, on the bound."""
    if claim.is_bound:
        return _judge_bound(claim, instance, attempt, known)
    if claim.kind == "lemma":
        return _judge_lemma(attempt, known)
    best, maximise = known.value, instance.maximise
    if best is not None and best < 0 and claim.is_relative:
        raise InputError(
            f"{instance.problem} has the value {instance.in_user_units(best)} on the instance "
            f"{exact_json.dumps(instance.to_json())[:1000]}, and a ratio is claimed only of values "
            "that cannot be negative: claim exact, or shift the cost so that it is 0 or more"
        )
    stated, claim = claim, claim.on(instance)
    # A finished exact method is judged by its value, below, which says more than its bound.
    bound = None if claim.kind == "exact" and attempt.state == "finished" else attempt.bound
    if bound is not None and best is not None and instance.better(best, bound):
        return Judgement(VIOLATED, "false-bound", f"it gave the bound {bound}")
    value = attempt.reported if attempt.answer is None else attempt.value
    if (
        attempt.state != "finished"
        or attempt.infeasible
        or (attempt.answer is None and value is None)
    ):
        return _without_answer(attempt, known)
    if value is None:
        return Judgement(VIOLATED, "infeasible-answer", attempt.reason)
    if attempt.reported not in (None, value):
        return Judgement(VIOLATED, "misreported")
    if value == best == known.bound:
        return _EXACTLY_RIGHT
    if attempt.answer is None and (best is None or instance.better(value, best)):
        if instance.better(value, known.firm_bound):
            return Judgement(VIOLATED, "too-good")
        return Judgement(UNDECIDED, reason=_UNMATCHED)
    ratio, unbounded = (None, False) if best is None else _ratio(instance, value, best)
    if stated.formula and claim.kind == "feasible":
        return Judgement(UNDECIDED, "", f"{stated.formula} has no value here", ratio, unbounded)
    if best is not None and not claim.allows(value, best, maximise, eps):
        kind = "suboptimal" if claim.kind == "exact" else "ratio"
        reason = f"{stated.formula} is {_brief(claim.ratio)} here" if stated.formula else ""
        return Judgement(VIOLATED, kind, reason, ratio, unbounded)
    if known.infeasible or instance.better(value, known.bound):
        return Judgement(UNDECIDED, reason=_BEATS_PROOF)
    if claim.allows(value, known.bound, maximise, eps):
        return Judgement(HOLDS, "", "", ratio, unbounded)
    return Judgement(UNDECIDED, "", _NO_PROOF, ratio, unbounded)


def strain(
    claim: Claim, instance: Instance, eps: Fraction | None, found: Judgement, loosest: bool = False
) -> float:
    """How near a case comes to breaking the claim. Only the order of a climb rests on this float.

    It is -1 without a ratio, and 0 where there is no slope. A bound is nearest to breaking where
    it is tightest; `loosest` climbs the other way, to find how loose it can be.
    """
    if found.ratio is None:
        return -1
    excess = float(min(found.ratio - 1, _HUGE))
    if claim.is_bound:
        return excess if loosest else -excess / (1 + excess)
    if claim.formula is not None:
        return excess / max(float(min(claim.on(instance).ratio - 1, _HUGE)), 1e-9)
    return excess / float(eps) if eps and claim.kind == "fptas" else excess


def overall(verdicts: list[str]) -> str:
    if VIOLATED in verdicts:
        return VIOLATED
    return HOLDS if verdicts and UNDECIDED not in verdicts else UNDECIDED
