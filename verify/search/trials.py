"""Trying a target on cases, and judging each answer."""

import time
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple, cast

from ...oracle.batches import exhaustive, optima, within
from ...problems.core.claim import Claim
from ...runtime.limits import Settings
from ...solving.attempt import Attempt, State
from ...solving.proving import prove
from ...solving.reference import ORACLE, Evidence, Reference, establish
from ..counterexample import Counterexample
from ..judge import UNDECIDED, Judgement, judge
from ..targets.answers import Reply
from ..targets.kinds import Case
from ..targets.runner import Runner

_ORACLE_WORK = 2**19  # beyond this a case is proved alone, so that the deadline is kept
_SOLVER_SECONDS = 5.0
_NOT_TRIED = Reply("stopped", reason="it was too slow on a smaller instance")


class Trial(NamedTuple):
    case: Case
    attempt: Attempt
    known: Reference
    judgement: Judgement
    changed: str = ""

    def example(self) -> Counterexample:
        instance, known = self.case.instance, self.known
        if known.answer is None and known.value is not None:
            witness = Attempt.of(instance, exhaustive(instance))
            assert witness.value == known.value, "the oracle's schedule is worth its value"
            known = establish(instance, [Evidence(ORACLE, witness)])
        return Counterexample.of(instance, self.case.eps, self.attempt, known, self.judgement)


class Referee:
    """Once the target has been too slow on a case, no case that is as large is put to it."""

    def __init__(self, runner: Runner, claim: Claim, deadline: float | None = None) -> None:
        self.runner, self.claim, self.deadline = runner, claim, deadline
        self._too_slow: list[tuple[int, int]] = []

    @property
    def out_of_time(self) -> bool:
        return self.deadline is not None and time.monotonic() >= self.deadline

    def _spared(self, case: Case) -> bool:
        size, magnitude = case.instance.size, case.instance.magnitude
        return any(size >= n - 1 and 4 * magnitude >= most for n, most in self._too_slow)

    def _replies(self, cases: Sequence[Case], first: Iterator[Reply] | None) -> Iterator[Reply]:
        done, interruptions = 0, 0
        while done < len(cases) and not self.out_of_time:
            if first is None and self._spared(cases[done]):
                done += 1
                yield _NOT_TRIED
                continue
            stop = done + 1 if self._too_slow else len(cases)
            for reply in first or self.runner.replies(cases[done:stop], self.deadline):
                if reply.state == "killed" and (interruptions := interruptions + 1) < 3:
                    break  # perhaps from outside: try the case again
                if reply.state in ("hang", "memory", "too-large"):
                    self._too_slow.append(
                        (cases[done].instance.size, cases[done].instance.magnitude)
                    )
                done, interruptions = done + 1, 0
                yield reply._replace(state="exit") if reply.state == "killed" else reply
            first = None

    def _proved_alone(self, case: Case, attempt: Attempt) -> Reference:
        def enough(known: Reference) -> bool:
            decided = judge(self.claim, *case, attempt, known).verdict != UNDECIDED
            return decided or attempt.state not in ("finished", "no-answer")

        left = _SOLVER_SECONDS if self.deadline is None else self.deadline - time.monotonic()
        settings = Settings(time_limit=max(0.05, min(_SOLVER_SECONDS, left)))
        return prove(case.instance, settings, [Evidence("", attempt)], enough)

    def trials(self, cases: Sequence[Case]) -> Generator[Trial, None, None]:
        """The oracle works while the target does. Ends early at the deadline."""
        first = None if self._too_slow or not cases else self.runner.replies(cases, self.deadline)
        small = [within(x, _ORACLE_WORK) for x, _ in cases]
        values = iter(optima([x for (x, _), fits in zip(cases, small, strict=True) if fits]))
        try:
            for case, fits, reply in zip(cases, small, self._replies(cases, first), strict=False):
                instance = case.instance
                attempt = Attempt.costed(instance, reply.answer, reply.reported)
                if reply.answer is None:
                    attempt.state, attempt.reason = cast(State, reply.state), reply.reason
                    attempt.infeasible = reply.infeasible
                known = (
                    Reference.exact(instance, next(values))
                    if fits
                    else self._proved_alone(case, attempt)
                )
                if not fits and self.out_of_time:
                    break  # its proof may have been cut short
                judgement = judge(self.claim, instance, case.eps, attempt, known)
                yield Trial(case, attempt, known, judgement, reply.changed)
        except BaseException:
            self.runner.stop()  # it may still be at work on cases that nobody will ask about
            raise
        if self.out_of_time:
            self.runner.stop()
