"""One attempt at a proof: size after size, until a counterexample, a doubt or the time ends it."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from typing import Any

from ..campaigns.tally import Tally
from ..judge import VIOLATED
from ..search.conclusion import conclude
from ..search.confirmation import confirmed
from ..search.phases import Search
from ..search.trials import JudgedCase, Referee
from ..targets.idle_runners import borrowed
from ..targets.kinds import Case
from .crew import Crew, OutOfTimeError
from .path import Doubt
from .question import Findings, Part, Question, Structure, Worst
from .structures import structures, with_fixed_weights

# Receives the size that is being worked on, and the paths so far.
Progress = Callable[[int, int], None]
_SECONDS_IN_DOUBT = 1.5  # of the processor, to look for a counterexample at each later size
_MOST_SUSPECTS = 60


@dataclass
class Standing:
    """What has been established so far."""

    proved_size: int = 0
    paths: int = 0
    worst: Worst | None = None  # among the sizes that are proved
    assumed: set[str] = field(default_factory=set)
    doubt: Doubt | None = None
    one_by_one: Doubt | None = None  # why instances were tried one at a time, if they were
    seen_ratio: Fraction | float = 1  # the worst ratio is at least this, whatever is proved
    weighted_size: int = 0  # proved with some fixed weights only
    failure: tuple[JudgedCase, list[Case]] | None = None  # with the calls that came before it


class _EndedError(Exception):
    """A counterexample has been found."""


class Proof:
    """A counterexample must lie in `search.space`. The work may take `effort` processor seconds."""

    def __init__(
        self,
        question: Question,
        search: Search,
        crew: Crew,
        progress: Progress | None = None,
        effort: float = math.inf,
    ) -> None:
        self.question, self.search, self.crew = question, search, crew
        self.progress, self.effort = progress, effort
        self.standing = Standing(worst=Worst() if question.ratio else None)
        self._worst, self._nonlinear = self.standing.worst, False

    def trials(self, cases: Sequence[Case], deadline: float | None = None) -> list[JudgedCase]:
        """On plain numbers in the target's own process, against the oracle, as `check` does."""
        done = []
        with borrowed(self.search.target, self.search.limits) as runner:
            referee = Referee(runner, self.search.claim, deadline, patient=False)
            with closing(referee.trials(cases)) as trials:
                for trial in trials:
                    done.append(trial)
                    if trial.judgement.verdict == VIOLATED:
                        self.standing.failure = trial, list(runner.history)[:-1]
                        break
        return done

    def _absorb(self, found: Findings, size: int) -> Doubt | None:
        standing = self.standing
        standing.paths += found.paths
        standing.assumed |= found.assumed
        self._nonlinear |= found.nonlinear
        self._worst = found.worst and self._worst and max(found.worst, self._worst, key=_rank)
        if found.worst:
            standing.seen_ratio = max(standing.seen_ratio, found.worst.ratio)
        if self.progress:
            self.progress(size, standing.paths)
        if found.suspect and self.search.space.contains(found.suspect.case.instance):
            self.trials([found.suspect.case])
        if standing.failure:
            raise _EndedError
        self.effort -= found.seconds
        return found.doubt or (found.suspect.doubt if found.suspect else None)

    def _cover(
        self, given: Iterable[Structure], whole: Part, size: int, go_on: bool
    ) -> Doubt | None:
        """The first doubt about these structures. With `go_on`, it looks further for a while."""
        doubt, seconds, suspects = None, 0.0, 0
        with closing(self.crew.findings(given, whole, lambda: self._worst)) as spells:
            for found in spells:
                if self.effort <= 0:
                    raise OutOfTimeError
                latest = self._absorb(found, size)
                if latest and (doubt is None or (doubt.curable and not latest.curable)):
                    doubt = latest
                if doubt or self.standing.doubt:
                    seconds, suspects = seconds + found.seconds, suspects + bool(found.suspect)
                    if not go_on or seconds > _SECONDS_IN_DOUBT or suspects > _MOST_SUSPECTS:
                        return doubt or self.standing.doubt
        return doubt

    def _with_fixed_weights(self, given: Iterable[Structure], size: int) -> None:
        fixed = list(chain.from_iterable(map(with_fixed_weights, given)))
        doubt, self.standing.doubt = self.standing.doubt, None
        try:
            last = self.standing.weighted_size or self.standing.proved_size
            if fixed and not self._cover(fixed, (), size, go_on=True) and last == size - 1:
                self.standing.weighted_size = size
        finally:
            self.standing.doubt = doubt

    def _try_size(self, size: int, most_jobs: int) -> None:
        standing, bounded = self.standing, self.question.max_number is not None

        def every() -> Iterable[Structure]:
            return structures(self.question.space, size, most_jobs)

        doubt = standing.doubt
        if not standing.one_by_one and not (doubt and self._nonlinear):
            doubt = self._cover(every(), (), size, go_on=not bounded) or doubt
            if doubt and doubt.curable and bounded and not standing.doubt:
                standing.one_by_one, self._worst, self._nonlinear = doubt, standing.worst, False
        if standing.one_by_one and not standing.doubt:
            doubt = self._cover(every(), None, size, go_on=False)
        if not doubt:
            standing.proved_size, standing.worst = size, self._worst
        elif not standing.doubt:
            standing.doubt = doubt
        if doubt and self._nonlinear:
            self._with_fixed_weights(every(), size)

    def run(self, most_jobs: int) -> Standing:
        try:
            for size in range(1, most_jobs + 1):
                self._try_size(size, most_jobs)
        except (OutOfTimeError, _EndedError):
            pass
        return self.standing

    def distrust_all(self, reason: str) -> None:
        standing = self.standing
        standing.proved_size, standing.worst, standing.doubt = 0, None, Doubt(reason, False)

    def conclusion(self) -> dict[str, Any] | None:
        """The counterexample as JSON, once a fresh process has repeated it and it is shrunk."""
        if self.standing.failure is None:
            return None
        trial, earlier = self.standing.failure
        with borrowed(self.search.target, self.search.limits) as runner:
            example = confirmed(runner, self.search.claim, trial.example(), earlier)
        search, size = self.search, example.instance.size
        if self.standing.proved_size == size - 1:  # so shrinking need not look among fewer jobs
            search = replace(search, space=replace(search.space, size=size))
        return conclude(search, Tally(facts={(VIOLATED,): example.to_json()}))


def _rank(worst: Worst) -> Any:
    return worst.rank
