"""One chunk of a search: known cases, tiny ones, random ones, a deeper round, or a climb."""

import gc
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from random import Random
from typing import Any

from ...oracle.batches import within
from ...oracle.effort import MAX_JOBS
from ...problems.core.claim import Claim
from ..campaigns.tally import Tally
from ..judge import UNDECIDED, VIOLATED
from ..targets.idle_runners import borrowed
from ..targets.kinds import BuiltIn, Case, Function, Target
from ..targets.python_runner import PythonRunner
from ..targets.runner import EXHAUSTED, Limits, Runner
from . import depth, hangs, ladders, sweeps, tiny
from .climbing import Plan, climb
from .comparing import QuickReferee
from .confirmation import confirmed
from .gauge import CALL_SECONDS, gauge_of, outgrown
from .recording import record, record_optimal
from .space import QuickRandom, Space
from .tightness import record_tightness
from .trials import JudgedCase, Referee
from .witnesses import ORACLE_WORK

CHUNK = 500
HUNT_CHUNK = 2000
_LARGE_EVERY, _LARGE_CASES = 24, 4
_SWEEP_PARENTS = 20
_CLIMB_SIZES = (3, 4, 5, 2, 6, 4, 3, 7, 5, 8)
_HUNT_SIZES = (2, 3, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9)
_PATIENCE = 9  # generations


def random_cases(
    rng: Random, space: Space, size: int | None = None, small: bool = False
) -> Iterator[Case]:
    shapes = [x for x in space.shapes if x.name in ("small", "ties", "zeros")] if small else ()
    while case := space.random_case(rng, size, shapes):
        yield case


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Instances form no cycles, and looking for those would take up to a third of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(usual[0] and max(usual[0], 50_000))
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@dataclass(frozen=True)
class Search:
    target: Target
    limits: Limits
    claim: Claim
    space: Space
    seed: int
    hunting: bool
    known: Sequence[Case] = ()
    hang: dict[str, Any] | None = None  # one that was met while the target was measured

    @property
    def chunk_size(self) -> int:
        return HUNT_CHUNK if self.hunting else CHUNK

    def _tiny_part(self, number: int) -> range | None:
        """Tiny instances take every other chunk until all are tried; in a hunt, every fourth."""
        period = 4 if self.hunting else 2
        start = number // period * self.chunk_size
        due = number % period == period - 1 and start < tiny.count(self.space)
        return range(start, start + self.chunk_size) if due else None

    def _deeper(self, runner: Runner, tally: Tally, number: int, timed: bool) -> Plan:
        """More jobs get a round in every fourth chunk, and a finer ε in those halfway between."""
        turns = []
        if number % 4 == 0:
            turns.append((number // 4, ladders.by_size(self.space)))
        if number % 4 == 2 or number == 0:
            turns.append(((number + 2) // 4, ladders.by_eps(self.space)))
        for count, due in turns:
            if due:
                gauge = gauge_of(runner, self.space)
                turn = depth.Round(runner, gauge, tally, self.claim, self.seed, count, timed)
                yield from turn.plan(due)

    def _climbs(self, rng: Random, space: Space, tally: Tally) -> Plan:
        """One after another, while they find instances to start from."""
        sloped, before = self.claim.kind != "exact" or self.hunting, None
        while before != (before := tally.done):
            sizes = _HUNT_SIZES if self.hunting else _CLIMB_SIZES
            size = space.size or min(rng.choice(sizes), space.max_size)
            yield from climb(
                rng,
                space,
                self.claim,
                random_cases(rng, space, size),
                first=75 if sloped else 125,
                generation=25 if size <= 7 else 60 if sloped else 125,
                resize=not space.size and (not self.hunting or rng.random() < 0.5),
                patience=_PATIENCE if sloped else 0,
            )

    def _plan(self, runner: Runner, tally: Tally, number: int, timed: bool) -> Plan:
        rng = QuickRandom(f"search/{self.seed}/{number}")
        space = self.space if number % 5 == 4 else self.space.cheaper
        cases = random_cases(rng, space)
        modelled = isinstance(self.target, Function) and self.target.gives_models
        if modelled and not space.size:  # a solver's time grows fast, so most models are small
            few = random_cases(rng, replace(space, max_size=min(4, space.max_size)))
            cases = chain.from_iterable(zip(few, few, few, cases, strict=False))
        # Our own methods may be the witnesses, so solvers judge them on a few large instances.
        large = isinstance(self.target, BuiltIn) and not space.size and space.max_size > MAX_JOBS
        if number == 0:
            yield "known", list(self.known)
            for count in (50, 150):  # a fault in plain sight is found at once
                yield "random", list(islice(cases, count))
        elif part := self._tiny_part(number):
            instances = tiny.instances(self.space, part.start, part.stop)
            yield "tiny", [Case(instance, space.random_eps(rng)) for instance in instances]
        elif large and number % _LARGE_EVERY == _LARGE_EVERY - 2:
            size = rng.randint(MAX_JOBS + 1, min(30, space.max_size))
            yield "large", list(islice(random_cases(rng, space, size, small=True), _LARGE_CASES))
        # A solver's work is not in the lines of a function that builds its model.
        if not self.hunting and not modelled:
            yield from self._deeper(runner, tally, number, timed)
        if number % 12 != 8 if self.hunting else number % 4:
            yield from self._climbs(rng, space, tally)
        while batch := list(islice(cases, min(CHUNK, self.chunk_size - tally.done))):
            yield "random", batch

    def _record_failure(self, tally: Tally, runner: Runner, trial: JudgedCase) -> None:
        if trial.judgement.verdict == VIOLATED:
            example = confirmed(runner, self.claim, trial.example(), list(runner.history)[:-1])
            tally.facts[VIOLATED,], tally.stop = example.to_json(), not self.hunting
            runner.violation_confirmed = True
        elif stuck := self._stuck(runner, trial):
            tally.facts["stuck",], tally.stop = stuck.example().to_json(), True

    def _stuck(self, runner: Runner, trial: JudgedCase) -> JudgedCase | None:
        """A hang or a glut of memory that the instance's size cannot explain."""
        if hangs.is_small(trial.case):
            return trial
        if trial.attempt.state != "hang" or trial.case.instance.size > 10:
            return None
        case = hangs.sudden_hang(runner, hangs.with_halved_numbers(trial.case, self.space))
        if case is None:
            return None
        again = trial if case == trial.case else Referee(runner, self.claim).last_chance(case)
        return again if again.attempt.state == "hang" else None

    def _try_batch(self, tally: Tally, referee: Referee, cases: list[Case]) -> list[JudgedCase]:
        """A failure is looked into with the same runner, so the batch is broken off there."""
        trials: list[JudgedCase] = []
        while len(trials) < len(cases) and not tally.stop and not referee.out_of_time:
            failure = None
            with closing(referee.trials(cases[len(trials) :])) as results:
                for trial in results:
                    trials.append(trial)
                    record(tally, trial, self.hunting)
                    first = trial.judgement.verdict == VIOLATED and (VIOLATED,) not in tally.facts
                    if first and self.hunting and referee.runner.violation_confirmed:
                        # A hunt meets violations in every chunk, and reports only the earliest.
                        tally.facts[VIOLATED,] = trial.example().to_json()
                    elif first or trial.attempt.state in EXHAUSTED:
                        failure = trial
                        break
            if failure:
                self._record_failure(tally, referee.runner, failure)
        return trials

    def _try_deeper(self, tally: Tally, referee: Referee, cases: list[Case]) -> list[JudgedCase]:
        """Only what the oracle decides counts as an instance. Nothing here is taken for a hang."""
        runner, trials = referee.runner, list[JudgedCase]()
        quick = QuickReferee(runner, self.claim, referee.deadline, patient=False)
        limit = min(runner.limits.seconds, CALL_SECONDS)
        with runner.limited(limit), closing(quick.trials(cases)) as results:
            for trial in results:
                trials.append(trial)
                instance, violated = trial.case.instance, trial.judgement.verdict == VIOLATED
                state, reason = trial.attempt.state, trial.attempt.reason
                if state in EXHAUSTED:
                    return trials
                if outgrown(state, reason, trial.case) or state in ("stopped", "unsupported"):
                    continue
                if violated or within(instance, ORACLE_WORK):
                    record(tally, trial, self.hunting)
                else:
                    tally.add("compared", str(instance.size))
                if violated:
                    break
            else:
                return trials
        self._record_failure(tally, runner, trials[-1])
        return trials

    def _sweep(self, tally: Tally, referee: Referee, number: int, count: int) -> None:
        from .sweep_arrays import Sweep

        runner, rng = referee.runner, QuickRandom(f"sweep/{self.seed}/{number}")
        assert isinstance(runner, PythonRunner)
        space = self.space if rng.random() < 0.2 else sweeps.narrowed(self.space)
        size = space.size or min(rng.choice(sweeps.SIZES), space.max_size)
        parents = islice(random_cases(rng, space, size), _SWEEP_PARENTS)
        sweep = Sweep(rng, space, list(parents), CHUNK, count)
        gauge = gauge_of(runner, self.space)
        answered, doubtful = (
            (0, []) if gauge.too_slow_to_sweep else sweep.run(runner, referee.deadline)
        )

        def passed_up_to(row: int) -> None:
            if cases := sweep.cases[tally.done : row]:
                runner.history.extend(cases)
                record_optimal(tally, size, len(cases))

        for row, reply in doubtful:
            passed_up_to(row)
            runner.history.append(case := sweep.cases[row])
            trial = referee._trial(case, reply, [int(sweep.optima[row])])
            record(tally, trial, self.hunting)
            if trial.judgement.verdict == VIOLATED:
                self._record_failure(tally, runner, trial)
                break
        else:
            passed_up_to(answered)
            if answered < count:  # one call at a time shows which of them did not end
                gauge.too_slow_to_sweep = not answered
                self._try_batch(tally, referee, sweep.cases[answered:])
        tally.add("phase", "sweep", amount=tally.done)
        if tally.done:
            tally.raise_peak(("magnitude",), Fraction(int(sweep.magnitudes[: tally.done].max())))

    def _follow(
        self, plan: Plan, tally: Tally, referee: Referee, size: int, seconds: float | None
    ) -> None:
        advance = partial(next, plan)
        while tally.done < size and not tally.stop and not referee.out_of_time:
            try:
                phase, cases = advance()
            except StopIteration:
                break
            batch, trials, before = cases[: size - tally.done], list[JudgedCase](), tally.done
            tried = self._try_deeper if phase in depth.PHASES else self._try_batch
            if batch and seconds is not None and referee.deadline is None:
                trials = tried(tally, referee, batch[:1])
                referee.deadline = time.monotonic() + seconds
            trials += [] if tally.stop else tried(tally, referee, batch[len(trials) :])
            advance = partial(plan.send, trials)
            tally.add("phase", phase, amount=tally.done - before)
            if self.claim.is_bound:
                record_tightness(tally, phase, trials)
            if phase == "tiny" and len(trials) == len(cases):
                tally.add("tiny covered", amount=self.chunk_size)
            if trials:
                largest = max(trial.case.instance.magnitude for trial in trials)
                tally.raise_peak(("magnitude",), Fraction(largest))

    def run_chunk(self, number: int, size: int, seconds: float | None) -> Tally:
        tally, deadline = Tally(), None if seconds is None else time.monotonic() + seconds
        if self.hang:
            tally.add(UNDECIDED)
            tally.facts = {("stuck",): self.hang, (UNDECIDED,): self.hang["reason"]}
            return replace(tally, done=1, stop=True)
        with borrowed(self.target, self.limits) as runner, _rare_collections():
            runner.printed()
            # The clock starts after a run's first instance, which loads the oracle and may start
            # the target. Otherwise a short run on a busy machine would decide nothing.
            referee = Referee(runner, self.claim, deadline if number else None)
            place = sweeps.Place(False, number)
            if not self.hunting:
                place = sweeps.place_of(number, CHUNK, runner, self.claim, self.space)
            if not place.sweep:
                with closing(self._plan(runner, tally, place.number, seconds is not None)) as plan:
                    self._follow(plan, tally, referee, size, seconds)
            elif not referee.out_of_time:
                self._sweep(tally, referee, number, size)
            if referee.recovered:
                tally.add("recovered", amount=len(referee.recovered))
                tally.facts["recovered", "on"] = referee.recovered[0].instance.to_json()
            if not tally.stop and (text := runner.printed()):
                tally.facts["printed",] = text.splitlines()[0][:200]
        return tally
