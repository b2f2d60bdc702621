"""The verdict on one model of one instance. A solver's word alone never counts against it."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ...problems.core.claim import Claim
from ...problems.core.errors import InputError
from ...solving.attempt import Attempt
from ...solving.reference import Reference
from ..judge import HOLDS, UNDECIDED, VIOLATED, Judgement
from ..profit import judge_as_read
from ..targets.completing import complement
from ..targets.kinds import Case
from ..targets.runner import Runner
from .formulation import (
    LOOSE,
    TIGHT,
    Exact,
    Findings,
    Formulation,
    Goal,
    ModelFile,
    Outcome,
    Witness,
)
from .terms import simplest

_TOLERANCE, _FLOAT_NOISE, _MOST_NOISE = Fraction(1, 10**6), Fraction(1, 10**13), Fraction(1, 4)
_GAP_STEPS = 10**6  # gaps are rounded, so that their sum stays a short fraction
_ROUNDED = "the model's numbers are too large for floating point to hold exactly"
_NO_CONSTANT = " (PuLP's files lack an objective's constant: if it has one, return the LpProblem)"


class Ruling(NamedTuple):
    attempt: Attempt
    known: Reference
    judgement: Judgement
    findings: Findings


def judge_model(
    runner: Runner,
    claim: Claim,
    case: Case,
    model: Formulation,
    reference: Reference | Callable[[Attempt], Reference],
) -> Ruling:
    """Solves the model, and holds the solver's word against what is known.

    `reference` is what is known, or proves as much of it as it takes to judge an attempt.
    """
    return _ModelTrial(runner, claim, case, model, reference).ruling()


class _ModelTrial:
    """An attempt has the problem's value, and a goal or a witness has the model's own."""

    def __init__(
        self,
        runner: Runner,
        claim: Claim,
        case: Case,
        model: Formulation,
        reference: Reference | Callable[[Attempt], Reference],
    ) -> None:
        self.solver, self.convention, self.model = runner.solver, runner.convention, model
        self.claim, (self.instance, self.eps) = claim, case
        self.profit = "profit" in self.convention.returns
        self.said = self.solver.solve(model)
        self.maximise = self._sense()
        self.known = reference(self._attempt(self.said, None)) if callable(reference) else reference
        self.best = None if self.known.value is None else self._turned(self.known.value)
        self.attempt = self._attempt(self.said, self.best)

    def _sense(self) -> bool:
        """Whether the model maximises. Only a bound, such as an LP dual, may go the other way."""
        stated, expected = self.said.maximise, self.instance.maximise or self.profit
        if stated in (None, expected):
            return expected
        if self.claim.is_optimistic(expected):
            return not expected
        if not self.instance.maximise and self.profit:
            raise InputError("the model minimises, so its objective is no profit: drop --returns")
        does, should = ("maximises", "minimised") if stated else ("minimises", "maximised")
        hint = ", or give --returns profit if it is the weight of the on-time or accepted jobs"
        raise InputError(
            f"the model {does}, but {self.instance.problem} is {should}: "
            f"give it the problem's own objective and sense{hint * bool(stated)}"
        )

    def _turned(self, value: Exact) -> Exact:
        """From the model's objective to the problem's, and back."""
        return complement(self.instance, value) if self.profit else value

    def _noise(self, value: Exact) -> Exact:
        scale = max(1, value, -value, self.instance.magnitude)
        return max(_FLOAT_NOISE * scale, min(_MOST_NOISE, _TOLERANCE * scale))

    def _attempt(self, said: Outcome, best: Exact | None) -> Attempt:
        if said.status == "infeasible":
            return Attempt(infeasible=True)
        if said.status != "optimal" or (value := said.value) is None:
            state = "no-answer" if said.status == "invalid" else "stopped"
            return Attempt(state, reason=said.reason)  # type: ignore[arg-type]
        if not isinstance(value, int):
            noise, near = self._noise(value), (best, round(value), value.limit_denominator(1000))
            value = next((x for x in near if x is not None and abs(x - value) <= noise), value)
        return Attempt(reported=self._turned(simplest(value)))

    def _judged(self, attempt: Attempt) -> Judgement:
        return judge_as_read(
            self.convention, self.claim, self.instance, self.eps, attempt, self.known
        )

    def _gap(self) -> Fraction | None:
        if self.said.relaxed is None or self.best is None or self.known.optimum is None:
            return None
        distance = abs(Fraction(self.said.relaxed) - self.best)
        if not self.best:
            return Fraction(0) if distance <= _TOLERANCE else None
        return Fraction(round(distance / max(self.best, -self.best) * _GAP_STEPS), _GAP_STEPS)

    def ruling(self) -> Ruling:
        found, status = self._judged(self.attempt), self.said.status
        disputed = status in ("unbounded", "failed") or found.verdict == VIOLATED
        if not disputed or status == "invalid":
            return Ruling(self.attempt, self.known, found, Findings(gap=self._gap()))
        if self.best is None and not self.known.infeasible:
            return self._undecided("the true optimum is not known")
        goal = None if self.best is None else Goal(self.best, self.maximise)
        if goal and self._falls_short(self.attempt, goal):
            return self._said_to_be_worse(goal)
        return self._not_shown_worse(goal, None)

    def _falls_short(self, attempt: Attempt, goal: Goal) -> bool:
        if attempt.reported is None:
            return attempt.infeasible
        return not goal.is_met_by(self._turned(attempt.reported))

    def _shown(self, value: Exact) -> str:
        """A value of the model's objective, in the user's units."""
        shown = self.instance.in_user_units(value)
        return str(shown) if value.denominator <= 1000 else f"{float(Fraction(shown)):.15g}"

    @property
    def _words(self) -> str:
        said, value = self.said, self.attempt.reported
        if value is not None:
            return f"{said.solver} gives the optimum {self._shown(self._turned(value))}"
        return said.reason or f"{said.solver} calls the model {said.status}"

    @property
    def _caveat(self) -> str:
        from_pulp = isinstance(self.model, ModelFile) and self.model.is_from_pulp
        return _NO_CONSTANT * from_pulp

    def _undecided(self, why: str, slipped: bool = False) -> Ruling:
        reason = f"{self._words}, but {why}"
        findings = Findings(gap=self._gap(), slip=reason * slipped)
        found = Judgement(UNDECIDED, reason=reason)
        return Ruling(Attempt("stopped", reason=reason), self.known, found, findings)

    def _out_of_reach(self, optimum: Goal) -> Goal | None:
        """What no solution may reach, if the claim is to be broken. None stands for any value."""
        if not (self.claim.is_relative or self.claim.kind == "feasible"):
            return optimum
        if self.attempt.reported is None:
            return None
        # The claim allows some loss, so the solver's value itself has to be confirmed.
        value = self._turned(self.attempt.reported)
        nudged = value + self._noise(value) * (1 if self.maximise else -1)
        if self._judged(Attempt(reported=self._turned(nudged))).verdict == VIOLATED:
            return Goal(nudged, self.maximise)
        return Goal(value, self.maximise, strictly=True)

    def _said_to_be_worse(self, optimum: Goal) -> Ruling:
        goal = self._out_of_reach(optimum)
        found, checker = self.solver.solution(self.model, goal, thorough=True), "z3"
        if isinstance(found, Witness):
            return self._not_shown_worse(optimum, found)
        if found == "rounded":
            return self._undecided(_ROUNDED, slipped=True)
        if found != "none":
            second = self.solver.second_opinion(self.model)
            attempt, checker = self._attempt(second, self.best), second.solver
            if not (self._falls_short(attempt, goal) if goal else attempt.infeasible):
                return self._undecided("no second solver confirms that")
        if goal == optimum:
            what = f"no solution is as good as {self._shown(optimum.value)}"
        else:
            what = "no solution is better" if goal else "it has no solution"
        reason = f"{self._words}, and {checker} confirms that {what}"
        tight = self._judged(self.attempt)._replace(kind=TIGHT, reason=reason + self._caveat)
        return Ruling(self.attempt, self.known, tight, Findings())

    def _not_shown_worse(self, optimum: Goal | None, in_hand: Witness | None) -> Ruling:
        """Either the model is too loose, or the solver slipped, as a solution `in_hand` shows."""
        beyond, hint = optimum and optimum._replace(strictly=True), self.said.point
        if in_hand and beyond and beyond.is_met_by(in_hand.value):
            return self._loose(in_hand)
        better = self.solver.solution(self.model, beyond, () if in_hand else hint)
        if isinstance(better, Witness):
            return self._loose(better)
        if better == "rounded":
            return self._undecided(_ROUNDED, slipped=True)
        if better == "none" and optimum is None:
            return self._right("it has no solution")
        if better == "none" and optimum:
            reached = in_hand and optimum.is_met_by(in_hand.value)
            if reached or isinstance(self.solver.solution(self.model, optimum, hint), Witness):
                return self._right(f"it is {self._shown(optimum.value)}")
        if in_hand:
            worth = self._shown(in_hand.value)
            return self._undecided(f"a solution is worth {worth}", slipped=True)
        if hint and better != "unknown":
            return self._undecided("its solution fails in exact arithmetic", slipped=True)
        return self._undecided("z3 does not confirm that")

    def _right(self, truth: str) -> Ruling:
        attempt = Attempt(reported=self.known.value, infeasible=self.best is None)
        found, slip = self._judged(attempt), f"{self._words}, but in exact arithmetic {truth}"
        findings = Findings(gap=self._gap(), slip=slip, right=found.verdict == HOLDS)
        return Ruling(attempt, self.known, found, findings)

    def _loose(self, witness: Witness) -> Ruling:
        attempt = Attempt(reported=self._turned(witness.value))
        found = self._judged(attempt)
        if found.verdict != VIOLATED:  # a bound may be better than the optimum
            return Ruling(attempt, self.known, found, Findings())
        reason = (
            f"one worth {self._shown(witness.value)} meets every constraint in exact arithmetic"
        )
        if self.said.status == "unbounded":
            reason += f", and {self.said.solver} calls the model unbounded"
        loose = found._replace(kind=LOOSE, reason=reason + self._caveat)
        return Ruling(attempt, self.known, loose, Findings(witness.variables))
