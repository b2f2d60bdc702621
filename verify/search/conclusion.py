"""What becomes of the first failure: it is shrunk, and tried again in a fresh process."""

from dataclasses import replace
from typing import Any

from ..campaigns.tally import Tally
from ..counterexample import Counterexample
from ..judge import VIOLATED
from ..targets.idle_runners import borrowed
from ..targets.kinds import Case
from ..targets.runner import Runner
from .confirmation import FreshReferee, confirmed, flaky
from .phases import Search
from .preconditions import likely_remedies
from .shrinking import Shrinker
from .trials import Referee

_REPEATS = 10


def _shrunk_hang(runner: Runner, search: Search, example: Counterexample) -> Counterexample:
    hasty = Referee(runner, search.claim, patient=False)
    with runner.limited(search.limits.seconds / 4):  # or shrinking would only wait
        (trial,) = hasty.trials([Case(example.instance, example.eps)])
        if trial.judgement.kind != example.kind:
            return example
        smallest = Shrinker(hasty, search.space, trial).shrink()
    if smallest is trial:
        return example
    again = Referee(runner, search.claim).last_chance(smallest.case)
    return again.example() if again.judgement.kind == example.kind else example


def _shrunk_violation(runner: Runner, search: Search, example: Counterexample) -> Counterexample:
    case = Case(example.instance, example.eps)
    earlier = [Case(*call) for call in example.earlier_calls]
    fresh = FreshReferee(runner, search.claim, earlier)
    referee = fresh if earlier else Referee(runner, search.claim)
    # A failure that costs a process is repeated less often.
    costly = bool(earlier) or example.kind == "exit"
    trials = list(referee.trials([case] * (1 if costly else _REPEATS)))
    if any(trial.judgement.verdict != VIOLATED for trial in trials):
        return flaky(example, confirmed=True)
    if not earlier:
        referee = Referee(runner, search.claim, patient=False)
    smallest = Shrinker(referee, search.space, trials[0], one_by_one=costly).shrink()
    # The smaller case may have failed only through what shrinking left behind in the process.
    if smallest is trials[0] or not (again := fresh.failure(smallest.case)):
        return example
    return replace(again.example(), confirmed=True, earlier_calls=example.earlier_calls)


def conclude(search: Search, tally: Tally) -> dict[str, Any] | None:
    """The failure to report, as JSON, with the flags that may state a missing precondition."""
    found = tally.facts.get((VIOLATED,)) or tally.facts.get(("stuck",))
    if found is None:
        return None
    example = Counterexample.from_json(found, search.space.problem)
    with borrowed(search.target, search.limits) as runner:
        if example.kind in ("hang", "memory"):
            return _shrunk_hang(runner, search, example).to_json()
        if example.confirmed is None:
            example = confirmed(runner, search.claim, example, ())
        if example.kind != "flaky":
            example = _shrunk_violation(runner, search, example)
        if example.kind == "flaky" or example.earlier_calls:
            return example.to_json()
        return example.to_json() | {"remedies": likely_remedies(runner, search, example)}
