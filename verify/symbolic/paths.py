"""The verdict on each path of a target: the counterpart of `judge` for symbolic numbers."""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from ...problems.core.answers import Timed
from ...problems.core.claim import FEASIBLE, LEMMA
from ...problems.core.errors import InfeasibleAnswerError
from ..targets.answers import TargetOutput, as_plain_data, read_answer, without_noise
from ..targets.calling import Callee, arguments_for
from ..targets.completing import complement
from ..targets.convention import Convention
from ..targets.kinds import Case
from ..targets.returns import read_as
from . import rivals, worst_ratio
from .challenges import Challenger, Test
from .exploring import DoubtError, Lift, Prefix, Run, symbolic
from .number import Number, above
from .path import Doubt
from .question import Findings, Question, Suspect
from .region import Region, waits
from .solver import UnknownError
from .terms import TRUE, All, Condition, Point, atoms_of
from .timings import anchored

Conditions = Sequence[Condition]

_AT_BEST = object()  # the value of an order, where its best start times are yet to be found
_UNCONFIRMED = Doubt("z3 found a counterexample that a call on plain numbers does not confirm")


def reply_to(
    callee: Callee, convention: Convention, case: Case, plain: bool = True
) -> TargetOutput:
    """Calls the target and reads its result, as its own process would."""
    instance: Any = case.instance
    returned = callee(arguments_for(callee.parameters, instance, case.eps, convention.one_based))
    if convention.reads_as_usual:
        return read_answer(returned, instance.definition.answer, instance.size)
    returned = as_plain_data(returned, instance.size)
    if not plain:  # it only says how much noise a float may have, and would take many branches
        vars(instance).setdefault("magnitude", 1)
    return read_as(returned, convention, instance)


class Said(NamedTuple):
    """What a target said on one path."""

    fault: str = ""  # it is wrong, or says nothing, whatever the optimum is
    answer: Any = None
    value: Any = None  # None if it says that the instance is infeasible
    ratio: Any = None  # that the claim allows, if it limits that
    unlimited: bool = False  # a bound that is infinite on the side where no bound is wrong
    untimed: bool = False  # an order whose times are left to us; `value` is only what it reported


class PathJudge:
    def __init__(self, question: Question, region: Region, callee: Callee) -> None:
        self.question, self.region, self.callee = question, region, callee
        self.claim, self.explorer = question.claim, region.explorer()
        self.skeleton = region.structure.skeleton
        self._of_profit = "profit" in question.target.convention.returns
        self._timings: dict[str, Challenger] = {}
        self._maximise = self.skeleton.maximise or self._of_profit

    @cached_property
    def challenger(self) -> Challenger:
        options = rivals.options_of(self.region, self.explorer)
        return Challenger(self.region, options, partial(self._witnesses, options))

    def _witnesses(self, options: list[rivals.Option]) -> list[rivals.Option]:
        skeleton, answers = self.skeleton, rivals.every_answer(self.skeleton)
        if waits(skeleton):
            orders = skeleton.definition.answer.every(skeleton)
            answers = (timing for order in orders for timing in anchored(skeleton, order))
        if self.claim == LEMMA:
            lemma: Any = self.callee.function
            return rivals.by_answers(self.region, self.explorer, answers, lemma.holds)
        return self._options(answers) if waits(skeleton) else options

    def _options(self, answers: Iterable[rivals.MakeAnswer]) -> list[rivals.Option]:
        return rivals.by_answers(self.region, self.explorer, answers)

    def _timings_of(self, order: Any) -> Challenger:
        """The rivals that differ from an order in their start times alone."""
        if (key := repr(order)) not in self._timings:
            options = self._options([partial(rivals.at_any_times, order)])
            witnesses = partial(self._options, anchored(self.skeleton, order))
            self._timings[key] = Challenger(self.region, options, witnesses)
        return self._timings[key]

    def _cost(self, instance: Any, reply: TargetOutput) -> tuple[Any, Any]:
        """The answer with plain job numbers, and its value."""
        assert reply.answer is not None
        kind = instance.definition.answer
        answer = kind.parse(reply.answer, lambda jobs: list(map(operator.index, jobs)))
        if isinstance(reply.answer, Timed):
            start = reply.answer.start
            return (answer, start), instance.value_or_none(Timed(answer, start))
        if not waits(instance):
            return answer, instance.value_or_none(answer)
        try:
            kind.check(instance, answer)
        except InfeasibleAnswerError:
            return answer, None
        return answer, _AT_BEST

    def _said(self, lift: Lift) -> Said:
        instance, eps = self.region.instance(lift), self.region.structure.eps
        convention, plain = self.question.target.convention, lift is not symbolic
        reply = reply_to(self.callee, convention, Case(instance, eps), plain)
        if reply.state != "finished" or reply.refuted:
            return Said("it gives no answer, or none that can be")
        if reply.infeasible:
            return Said(unlimited=reply.reason == ("inf" if instance.maximise else "-inf"))
        answer = value = None
        reported: Any = reply.reported
        if reply.answer is not None and not (self.claim.is_bound and reported is not None):
            answer, value = self._cost(instance, reply)
            if value is None:
                return Said("its answer is not feasible")
        if untimed := value is _AT_BEST:
            value = None
        if reported is not None and type(reported) is not Number:
            reported = without_noise(reported, instance.magnitude if plain else 1, value)
        if value is not None and reported is not None and reported != value:
            return Said("its answer is not worth what it reports")
        value = reported if value is None else value
        if value is None and not untimed:
            return Said("it gives no answer")
        stated = self.claim.on(instance)
        if self.claim.formula and stated.kind == FEASIBLE.kind:
            return Said(f"{self.claim.formula} has no value on some instances")
        factor = stated.factor(self._maximise, eps)
        ratio = factor and (1 / factor if self._maximise else factor)
        return Said("", answer, value, ratio, untimed=untimed)

    def _sides(self, value: Any, cost: Any) -> tuple[Any, Any]:
        """The worse and the better of the target's value and a rival's, as a ratio has them."""
        rival = rivals.signed(self.skeleton, cost)
        if self._of_profit:
            instance = self.region.instance(symbolic)
            value, rival = complement(instance, value), complement(instance, rival)
        return (rival, value) if self._maximise else (value, rival)

    def _suspect(
        self, ask: Callable[..., Point | None], doubt: Doubt = _UNCONFIRMED
    ) -> Suspect | None:
        if (point := ask()) is None:
            return None
        return Suspect(self.region.case(self.region.smallest(ask, point)), doubt)

    def _beaten(
        self,
        path: Conditions,
        test: Test,
        doubt: Doubt = _UNCONFIRMED,
        by: Challenger | None = None,
    ) -> Suspect | None:
        def ask(*more: Condition) -> Point | None:
            rival = (by or self.challenger).rival([*path, *more], test)
            return rival and rival.point

        return self._suspect(ask, doubt)

    def _too_good(
        self, path: Conditions, value: Any, by: Challenger | None = None
    ) -> Suspect | None:
        cost, among = rivals.signed(self.skeleton, value), by or self.challenger
        return self._suspect(lambda *more: among.unreached([*path, *more], cost))

    def _at_best_times(
        self, path: Conditions, said: Said
    ) -> tuple[Conditions, Said, Suspect | None]:
        """The value of an order is that of its best timing, which must be what was reported."""
        timings = self._timings_of(said.answer)
        if said.value is not None:
            cost = rivals.signed(self.skeleton, said.value)
            lower = self._beaten(path, partial(above, cost), by=timings)
            return path, said, lower or self._too_good(path, said.value, timings)
        absent, unbeaten, cost = timings.least_witness
        infeasible = self._suspect(lambda *more: self.explorer.solver.point(path, absent, *more))
        value = rivals.signed(self.skeleton, cost)
        return [*path, unbeaten], said._replace(value=value), infeasible

    def _of_bound(self, path: Conditions, said: Said) -> Suspect | None:
        """An instance without a feasible answer has no optimum, so no bound is wrong there."""
        if not self.claim.is_optimistic(self._maximise):
            feasible = self.challenger.feasible
            return None if said.value is None else self._too_good([feasible, *path], said.value)
        if said.value is None:
            return None if said.unlimited else self._beaten(path, lambda cost: TRUE)
        return self._beaten(path, lambda cost: above(*self._sides(said.value, cost)))

    def _of_answer(self, path: Conditions, said: Said) -> Suspect | None:
        if said.value is None:
            return self._beaten(path, lambda cost: TRUE)

        def too_far(cost: Any) -> Condition:
            worse, better = self._sides(said.value, cost)
            return above(worse, better * said.ratio)

        if said.answer is None and (suspect := self._too_good(path, said.value)):
            return suspect
        if (self.claim.is_relative or self.question.ratio) and self._may_be_negative:
            negative = Doubt("a value can be negative, so there is no ratio", curable=False)
            test = lambda cost: above(0, self._sides(said.value, cost)[1])  # noqa: E731
            if suspect := self._beaten(path, test, negative):
                return suspect
        return None if said.ratio is None else self._beaten(path, too_far)

    @cached_property
    def _may_be_negative(self) -> bool:
        objective = getattr(self.skeleton.definition, "objective", None)
        return self._of_profit or bool(objective and (objective.formula.own or objective.signed))

    def _raise_ratio(self, path: Conditions, value: Any, findings: Findings) -> None:
        assert findings.worst is not None
        needed = self.question.ratio_needed
        try:
            if not needed and not (
                self.challenger.linear and all(x.linear for x in atoms_of(All(path)))
            ):
                raise UnknownError(nonlinear=True)
            sides = partial(self._sides, value)
            findings.worst = worst_ratio.raised(findings.worst, self.challenger, path, sides)
        except UnknownError:
            if needed:
                raise
            findings.worst = None

    def _judged(self, run: Run, findings: Findings) -> Suspect | None:
        said: Said | None = run.result
        doubt = run.doubt or (Doubt(said.fault) if said and said.fault else None)
        if said is None and not run.odd:
            return None
        if said is None or said.fault or run.odd:
            return Suspect(self.region.case(run.point), doubt or _UNCONFIRMED)
        # A doubtful path proves nothing, but it may well point to a counterexample.
        if type(said.ratio) is Fraction and said.ratio.denominator > 10**35:
            findings.assumed.add("an irrational ratio is rounded up at its 40th digit")
        path: Conditions = run.atoms
        suspect = None
        if said.untimed:
            if self.claim.is_bound:
                raise DoubtError(Doubt("where jobs may wait, give a bound as a number", False))
            path, said, suspect = self._at_best_times(path, said)
        suspect = suspect or (self._of_bound if self.claim.is_bound else self._of_answer)(
            path, said
        )
        if doubt:
            return suspect._replace(doubt=doubt) if suspect else None
        if not suspect and self.question.ratio and findings.worst and said.value is not None:
            self._raise_ratio(path, said.value, findings)
        return suspect

    def follow(self, prefix: Prefix, findings: Findings) -> None:
        """Judges a path that starts with these branches, and leaves its forks to be followed."""
        if self.claim == LEMMA:  # all at once: some answer beats all those that have the property
            beyond = self.challenger.beyond_witnesses
            findings.suspect = self._suspect(lambda *more: beyond(more))
            findings.paths += self.explorer.paths
        elif run := self.explorer.run(self._said, prefix):
            findings.paths += 1
            findings.left += run.forks
            findings.doubt = findings.doubt or run.doubt
            findings.suspect = self._judged(run, findings)
