"""Running several methods on one instance, and judging each by what all of them show."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ...algorithms.catalogue import InnerClaim
from ...problems.core.claim import EXACT, Claim
from ...problems.core.instance import Instance
from ...problems.core.method import Method
from ...runtime.errors import OutOfTimeError, UnsupportedError
from ...runtime.limits import Settings, running
from ...solving.attempt import Attempt
from ...solving.proving import prove, settled
from ...solving.reference import ORACLE, PUBLISHED, Reference, SourcedAttempt, source_of
from ...solving.registry import methods_of
from ...solving.running import run
from ..campaigns.tally import Tally
from ..counterexample import Counterexample
from ..judge import HOLDS, UNDECIDED, VIOLATED, Judgement, judge
from ..lemmas.published import Lemma

SKIPPED = "skipped"


class ClaimedAnswer(NamedTuple):
    """An answer to be judged."""

    name: str
    claim: Claim
    eps: Fraction | None
    evidence: SourcedAttempt
    method: Method | None = None


@dataclass
class Examination:
    instance: Instance
    settings: Settings
    tally: Tally
    oracle: Attempt | None = None  # where it has already run

    def entries(
        self, methods: Sequence[Method], epsilons: Sequence[Fraction]
    ) -> list[ClaimedAnswer]:
        instance, entries = self.instance, []
        for method in methods:
            source = source_of(method, self.settings.solver)
            for eps in epsilons if method.claim.kind == "fptas" else (None,):
                reuse = self.oracle if source == ORACLE else None
                attempt = reuse or run(method, instance, eps, self.settings)
                entries.append(
                    ClaimedAnswer(
                        method.name, method.claim, eps, SourcedAttempt(source, attempt), method
                    )
                )
        if instance.optimum is not None:
            stated = SourcedAttempt(PUBLISHED, Attempt(reported=instance.optimum))
            entries.append(ClaimedAnswer(PUBLISHED, EXACT, None, stated))
        return entries

    def _judged(self, entry: ClaimedAnswer, known: Reference) -> Judgement:
        return judge(entry.claim, self.instance, entry.eps, entry.evidence.attempt, known)

    def examine(
        self,
        entries: Sequence[ClaimedAnswer],
        claims: Sequence[InnerClaim] = (),
        eps: Fraction = Fraction(1),
    ) -> Reference:
        evidence = [entry.evidence for entry in entries]
        ran = {entry.name for entry in entries if entry.method is None or entry.evidence.source}
        if self.oracle is not None:
            evidence.append(SourcedAttempt(ORACLE, self.oracle))
            ran.add(ORACLE)
        answered = [x for x in entries if x.evidence.attempt.state in ("finished", "no-answer")]

        def enough(known: Reference) -> bool:
            verdicts = {self._judged(entry, known).verdict for entry in answered}
            return UNDECIDED not in verdicts and (settled(known) or not (answered or claims))

        known = prove(self.instance, self.settings, evidence, enough, ran)
        by_name: dict[str, list[tuple[ClaimedAnswer, Judgement]]] = {}
        for entry in entries:
            found = self._judged(entry, known)
            if entry.evidence.source == ORACLE and found.verdict == HOLDS:
                found = self._second_opinion(entry, evidence, ran)
            if entry.method and entry.method.engine and found.verdict == VIOLATED:
                found = self._about_solver(entry.method, found, known)
            by_name.setdefault(entry.name, []).append((entry, found))
        for judged in by_name.values():
            self._record(judged, known)
        for claim in claims:
            self._inner(claim, known, eps)
        return known

    def _second_opinion(
        self, entry: ClaimedAnswer, evidence: list[SourcedAttempt], ran: set[str]
    ) -> Judgement:
        """The oracle is not its own judge: here it is one source among others."""
        demoted = [x._replace(source="own word") if x.source == ORACLE else x for x in evidence]
        methods = methods_of(self.instance.definition).values()
        slow = {x.name for x in methods if x.engine and not x.quick_on(self.instance)}
        found = self._judged(
            entry, prove(self.instance, self.settings, demoted, skip=ran | slow | {ORACLE})
        )
        alone = Judgement(SKIPPED, reason="no other method can decide the instance")
        return alone if found.verdict == UNDECIDED else found

    def _about_solver(self, method: Method, found: Judgement, known: Reference) -> Judgement:
        if found.kind == "crash":
            return found._replace(verdict=UNDECIDED)
        again = run(method, self.instance, None, replace(self.settings, presolve=False))
        mended = judge(EXACT, self.instance, None, again, known).verdict == HOLDS
        no_switch = again.details and "presolve" not in again.details
        how = "solved again," if no_switch else "without presolve"
        note = f"{how} it is {'right' if mended else 'still not right'}"
        setup = ", ".join(
            f"{key} {value}" for key, value in again.details.items() if key != "presolve"
        )
        beaten = found.kind in ("suboptimal", "false-infeasible", "false-bound")
        reason = "; ".join(filter(None, (found.reason, note, setup)))
        return found._replace(kind="solver-refuted" if beaten else found.kind, reason=reason)

    def _record(self, judged: list[tuple[ClaimedAnswer, Judgement]], known: Reference) -> None:
        """One instance counts once for a method, however many ε it ran with."""
        tally, key = self.tally, (self.instance.problem, judged[0][0].name)
        tally.facts.setdefault(("claim", *key), str(judged[0][0].claim))
        verdicts = set()
        for entry, found in judged:
            attempt = entry.evidence.attempt
            tally.add("microseconds", *key, amount=int(attempt.seconds * 1e6))
            verdict = SKIPPED if attempt.state == "unsupported" else found.verdict
            verdicts.add(verdict)
            if solver := attempt.details.get("solver"):
                tally.facts.setdefault(("solver", str(solver)), True)
            if found.ratio is not None:
                tally.raise_peak(("ratio", *key, str(entry.eps or "")), found.ratio)
            if found.unbounded:
                tally.add("unbounded", *key)
            if verdict == VIOLATED:
                self._keep(key, Counterexample.of(self.instance, entry.eps, attempt, known, found))
            elif verdict in (UNDECIDED, SKIPPED):
                tally.facts.setdefault((verdict, *key), self._about(found.reason))
        tally.add(next(x for x in (VIOLATED, UNDECIDED, HOLDS, SKIPPED) if x in verdicts), *key)
        if any(found.unbounded or (found.ratio or 1) != 1 for _, found in judged):
            tally.add("inexact", *key)

    def _keep(self, key: tuple[str, str], example: Counterexample) -> None:
        """Of a method's counterexamples, the one with the fewest jobs."""
        self.tally.raise_peak((VIOLATED, *key), Fraction(-self.instance.size), example.to_json)

    def _about(self, reason: str) -> str:
        return f"{self.instance.name}: {reason}" if self.instance.name else reason

    def _inner(self, claim: InnerClaim, known: Reference, eps: Fraction) -> None:
        key = (claim.problem, claim.name)
        self.tally.facts.setdefault(("claim", *key), claim.statement)
        if known.infeasible or not self.instance.size:
            return
        if known.optimum is None:
            self.tally.add(UNDECIDED, *key)
            self.tally.facts.setdefault((UNDECIDED, *key), self._about("the optimum is not proved"))
            return
        started = time.perf_counter()
        try:
            with running(self.settings):
                breach = claim.breach(self.instance, int(known.optimum), eps)
        except (OutOfTimeError, UnsupportedError):
            self.tally.add(UNDECIDED, *key)
            self.tally.facts.setdefault(
                (UNDECIDED, *key), self._about("it passed the limit on time, memory or size")
            )
            return
        self.tally.add("microseconds", *key, amount=int((time.perf_counter() - started) * 1e6))
        self.tally.add(VIOLATED if breach else HOLDS, *key)
        if breach and isinstance(claim, Lemma):
            found = Judgement(VIOLATED, "lemma")
            self._keep(key, Counterexample.of(self.instance, None, Attempt(), known, found))
        elif breach:
            found = Judgement(VIOLATED, "inner-claim", breach)
            self._keep(key, Counterexample.of(self.instance, eps, Attempt(), known, found))
