"""What becomes of the first failure: it is tried again, shrunk, and tried again."""

from dataclasses import replace
from typing import Any

from ..campaigns.tally import Tally
from ..counterexample import Counterexample
from ..judge import VIOLATED
from ..targets.kinds import Case
from ..targets.lending import borrowed
from ..targets.runner import Runner
from .phases import Search
from .shrinking import Shrinker
from .trials import Referee, Trial

# A failure that costs a time-out or a process is repeated less often.
_REPEATS = {"hang": 1, "memory": 1, "exit": 2}


def _repeated(runner: Runner, search: Search, example: Counterexample) -> Trial | None:
    """The same failure each time, starting in a fresh process; or None."""
    runner.stop()
    case = Case(example.instance, example.eps)
    for _ in range(_REPEATS.get(example.kind, 10)):
        (trial,) = Referee(runner, search.claim).trials([case])
        if trial.judgement.kind != example.kind:
            return None
    return trial


def _flaky(example: Counterexample) -> dict[str, Any]:
    return replace(example, kind="flaky", reason=f"when it failed, {example.summary}").to_json()


def conclude(search: Search, tally: Tally) -> dict[str, Any] | None:
    found = tally.firsts.get((VIOLATED,)) or tally.firsts.get(("stuck",))
    if found is None:
        return None
    example = Counterexample.from_json(found)
    with borrowed(search.target, search.limits) as runner:
        trial = _repeated(runner, search, example)
        if trial is None:
            return _flaky(example)
        stuck = example.kind in ("hang", "memory")
        if stuck:  # shrinking would otherwise spend all its time waiting
            runner.limits = search.limits._replace(seconds=search.limits.seconds / 4)
        smallest = Shrinker(Referee(runner, search.claim), search.space, trial).shrink()
        runner.limits = search.limits
        again = trial if smallest is trial else _repeated(runner, search, smallest.example())
    if again is None and not stuck:
        return _flaky(smallest.example())
    return (again or trial).example().to_json()
