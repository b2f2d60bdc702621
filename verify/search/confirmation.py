"""No violation is reported until it has happened again in a fresh process."""

import time
from collections.abc import Generator, Sequence
from dataclasses import replace

from ...problems.core.claim import Claim
from ..counterexample import Counterexample
from ..judge import VIOLATED
from ..targets.kinds import Case
from ..targets.runner import Runner
from .trials import JudgedCase, Referee

_REPEAT_SECONDS, _REPEAT_BATCHES = 3.0, (4, 20, 100, 400, 1500)
_TRIMMING_SECONDS = 15.0


class FreshReferee(Referee):
    """Tries each case in a process of its own, which first gets the `earlier` calls."""

    def __init__(self, runner: Runner, claim: Claim, earlier: Sequence[Case] = ()) -> None:
        super().__init__(runner, claim)
        self.earlier = earlier

    def trials(self, cases: Sequence[Case]) -> Generator[JudgedCase, None, None]:
        for case in cases:
            self.runner.stop()
            self.runner.replay(self.earlier)
            yield from Referee(self.runner, self.claim).trials([case])

    def failure(self, case: Case) -> JudgedCase | None:
        (trial,) = self.trials([case])
        return trial if trial.judgement.verdict == VIOLATED else None


def flaky(example: Counterexample, confirmed: bool) -> Counterexample:
    again = "it failed again in a fresh process" if confirmed else "no fresh process repeated it"
    reason = f"{again}; when it failed, {example.summary}"
    return replace(example, kind="flaky", reason=reason, confirmed=confirmed)


def _repeats(runner: Runner, claim: Claim, case: Case) -> list[bool]:
    """Whether each further call on the case fails. It ends soon after the first that does."""
    referee, failed = Referee(runner, claim, time.monotonic() + _REPEAT_SECONDS), list[bool]()
    for count in _REPEAT_BATCHES:
        last = any(failed)
        batch = [case] * (20 if last else count)
        failed += [x.judgement.verdict == VIOLATED for x in referee.trials(batch)]
        if last:
            break
    return failed


def _trimmed(runner: Runner, claim: Claim, earlier: list[Case], case: Case) -> list[Case]:
    """Fewer of the earlier calls, after which the case still fails."""
    if len(earlier) > 1 and FreshReferee(runner, claim, earlier[-1:]).failure(case):
        return earlier[-1:]
    stop_at, step, start = time.monotonic() + _TRIMMING_SECONDS, (len(earlier) + 1) // 2, 0
    while len(earlier) > 1 and time.monotonic() < stop_at:
        rest = earlier[:start] + earlier[start + step :]
        if rest and FreshReferee(runner, claim, rest).failure(case):
            earlier = rest
        else:
            start += step
        if start >= len(earlier) or step >= len(earlier):
            if step == 1:
                break
            step, start = (step + 1) // 2, 0
    return earlier


def confirmed(
    runner: Runner, claim: Claim, example: Counterexample, earlier: Sequence[Case]
) -> Counterexample:
    """The violation as a fresh process shows it: alone, after earlier calls, or now and then.

    `earlier` are the calls that the process had answered when it failed.
    """
    case = Case(example.instance, example.eps)
    if trial := FreshReferee(runner, claim).failure(case):
        return replace(trial.example(), confirmed=True)
    failed = _repeats(runner, claim, case)
    comes_and_goes = failed != sorted(failed)
    if earlier and not comes_and_goes and FreshReferee(runner, claim, earlier).failure(case):
        needed = _trimmed(runner, claim, list(earlier), case)
        if trial := FreshReferee(runner, claim, needed).failure(case):
            return replace(trial.example(), confirmed=True, earlier_calls=tuple(needed))
        return flaky(example, confirmed=True)
    return flaky(example, confirmed=any(failed))
