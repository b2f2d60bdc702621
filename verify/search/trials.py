"""Trying a target on cases, and judging each answer."""

import math
import time
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, cast

from ...oracle.batches import exhaustive, optima, within
from ...problems.core import exact_json
from ...problems.core.claim import Claim
from ...problems.core.errors import DefinitionError
from ...problems.core.units import Value
from ...runtime.limits import Settings
from ...solving.attempt import Attempt, State
from ...solving.proving import prove
from ...solving.reference import ORACLE, Reference, SourcedAttempt, establish
from ..counterexample import Counterexample
from ..formulations.formulation import Findings
from ..formulations.judging import judge_model
from ..judge import UNDECIDED, Judgement
from ..profit import judge_as_read
from ..targets.answers import TargetOutput, without_noise
from ..targets.kinds import Case
from ..targets.runner import EXHAUSTED, Runner
from .witnesses import witness

_ORACLE_WORK = 2**20  # beyond this a case is proved alone, so that the deadline is kept
_SOLVER_SECONDS = 5.0
_NOT_TRIED = TargetOutput("stopped", reason="it was too slow on a smaller instance")


def _rounds_to(bound: object, value: Value | None) -> bool:
    """Whether a float differs from the value only in digits that a float does not have."""
    return (
        isinstance(bound, float) and value is not None and math.isclose(bound, value, rel_tol=1e-14)
    )


class JudgedCase(NamedTuple):
    case: Case
    attempt: Attempt
    known: Reference
    judgement: Judgement
    changed: str = ""
    findings: Findings | None = None  # of a model

    def example(self) -> Counterexample:
        instance, known = self.case.instance, self.known
        if known.answer is None and known.value is not None:
            witness = Attempt.of(instance, exhaustive(instance))
            if witness.value != known.value:
                raise DefinitionError(
                    f"the definition of {instance.problem} does not repeat: the optimum of "
                    f"{exact_json.dumps(instance.to_json())} was {known.value}, and is now "
                    f"{witness.value}: let its result depend on its arguments alone"
                )
            known = establish(instance, [SourcedAttempt(ORACLE, witness)])
        example = Counterexample.of(instance, self.case.eps, self.attempt, known, self.judgement)
        return replace(example, variables=self.findings.variables) if self.findings else example


class Referee:
    """Once the target has been too slow on a case, no case that is as large is put to it.

    A `patient` referee first gives such a call a second try, in a fresh process and with twice
    the time. `recovered` lists the cases that were answered then.
    """

    def __init__(
        self, runner: Runner, claim: Claim, deadline: float | None = None, patient: bool = True
    ) -> None:
        self.runner, self.claim, self.deadline, self.patient = runner, claim, deadline, patient
        self.recovered: list[Case] = []
        self._too_slow: list[tuple[int, int]] = []

    @property
    def out_of_time(self) -> bool:
        return self.deadline is not None and time.monotonic() >= self.deadline

    def _spared(self, case: Case) -> bool:
        size, magnitude = case.instance.size, case.instance.magnitude
        return any(size >= n - 1 and 4 * magnitude >= most for n, most in self._too_slow)

    def _second_try(self, case: Case) -> TargetOutput:
        """It may outlast the run's deadline, since a hang must not be lost to that."""
        self.runner.stop()
        with self.runner.limited(2 * self.runner.limits.seconds):
            (reply,) = self.runner.replies([case], None)
        if reply.state == "hang":
            return reply._replace(reason=self.runner.too_slow)
        return reply._replace(state="exit") if reply.state == "killed" else reply

    def last_chance(self, case: Case) -> JudgedCase:
        """The second try of a case that has already passed a limit."""
        small = within(case.instance, _ORACLE_WORK)
        return self._trial(case, self._second_try(case), optima([case.instance]) if small else None)

    def _replies(
        self, cases: Sequence[Case], first: Iterator[TargetOutput] | None
    ) -> Iterator[TargetOutput]:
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
                if reply.state in EXHAUSTED and self.patient:
                    reply = self._second_try(cases[done])
                    self.recovered += [cases[done]] * (reply.state not in EXHAUSTED)
                if reply.state in (*EXHAUSTED, "too-large"):
                    self._too_slow.append(
                        (cases[done].instance.size, cases[done].instance.magnitude)
                    )
                done, interruptions = done + 1, 0
                yield reply._replace(state="exit") if reply.state == "killed" else reply
            first = None

    def _judged(self, case: Case, attempt: Attempt, known: Reference) -> Judgement:
        return judge_as_read(self.runner.convention, self.claim, *case, attempt, known)

    def _proved_alone(self, case: Case, attempt: Attempt) -> Reference:
        def enough(known: Reference) -> bool:
            decided = self._judged(case, attempt, known).verdict != UNDECIDED
            return decided or attempt.state not in ("finished", "no-answer")

        left = _SOLVER_SECONDS if self.deadline is None else self.deadline - time.monotonic()
        settings = Settings(time_limit=max(0.05, min(_SOLVER_SECONDS, left)))
        # The search refutes by this witness, so whatever tries the case again must have it too.
        in_hand = [SourcedAttempt("", x) for x in (attempt, witness(case.instance, attempt))]
        return prove(case.instance, settings, in_hand, enough)

    def _trial(
        self, case: Case, reply: TargetOutput, optimum: Sequence[Value | None] | None
    ) -> JudgedCase:
        """`optimum` holds the oracle's value, if the case is within the oracle's reach."""
        instance, reported = case.instance, reply.reported
        if reply.model is not None:
            exact = Reference.exact(instance, optimum[0]) if optimum else None
            reference = exact or partial(self._proved_alone, case)
            ruled = judge_model(self.runner, self.claim, case, reply.model, reference)
            return JudgedCase(
                case, ruled.attempt, ruled.known, ruled.judgement, reply.changed, ruled.findings
            )
        attempt = Attempt.costed(instance, reply.answer, None)
        if reported is not None:
            attempt.reported = without_noise(
                reported, instance.magnitude, attempt.value or (optimum and optimum[0])
            )
        if reply.answer is None:
            attempt.state, attempt.reason = cast(State, reply.state), reply.reason
            attempt.infeasible = reply.infeasible
        if reply.refuted:  # as when its on-time jobs cannot all be on time
            attempt.value, attempt.reason = None, reply.refuted
        known = (
            Reference.exact(instance, optimum[0]) if optimum else self._proved_alone(case, attempt)
        )
        if self.claim.is_bound and _rounds_to(reported, known.value):
            attempt.reported = known.value
        judgement = self._judged(case, attempt, known)
        return JudgedCase(case, attempt, known, judgement, reply.changed)

    def trials(self, cases: Sequence[Case]) -> Generator[JudgedCase, None, None]:
        """The oracle works while the target does. Ends early at the deadline."""
        first = None if self._too_slow or not cases else self.runner.replies(cases, self.deadline)
        small = [within(x, _ORACLE_WORK) for x, _ in cases]
        values = iter(optima([x for (x, _), fits in zip(cases, small, strict=True) if fits]))
        try:
            for case, fits, reply in zip(cases, small, self._replies(cases, first), strict=False):
                trial = self._trial(case, reply, [next(values)] if fits else None)
                if not fits and self.out_of_time and reply.state not in EXHAUSTED:
                    break  # its proof may have been cut short
                yield trial
                if trial.findings and self.out_of_time:
                    break  # models wait in the pipe, so only here does the deadline stop the solver
        except BaseException:
            self.runner.stop()  # it may still be at work on cases that nobody will ask about
            raise
        if self.out_of_time:
            self.runner.stop()
