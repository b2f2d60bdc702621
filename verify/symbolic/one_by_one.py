"""Every instance up to a ceiling, for code that needs concrete numbers."""

import math
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ...problems.core.instance import Instance
from ..judge import HOLDS
from ..search.trials import JudgedCase, Referee
from ..targets.answers import TargetOutput
from ..targets.calling import Callee
from ..targets.convention import Convention
from ..targets.kinds import Case
from ..targets.loading import describe
from ..targets.returns import read_as
from ..targets.runner import Effort, Runner
from .exploring import DoubtError
from .path import Doubt
from .paths import reply_to
from .question import Findings, Question, Suspect, Worst
from .region import Region
from .watching import Watcher

MOST_INSTANCES = 10**8
REPEATS = "a call gives the same answer whenever it is given the same instance"
_BATCH = 500


class _WatchedRunner(Runner):
    """Calls the target in this process. `doubt` is the first about any of its calls."""

    def __init__(self, question: Question, callee: Callee, watcher: Watcher) -> None:
        super().__init__(question.limits, question.target.convention)
        self._callee, self._watcher = callee, watcher
        self.doubt: Doubt | None = None

    def replies(self, cases: Sequence[Case], deadline: float | None) -> Iterator[TargetOutput]:
        for case in cases:
            call = partial(reply_to, self._callee, self.convention, case)
            reply, error, _ = self._watcher.plain(call, alone=True)
            self.doubt = self.doubt or self._watcher.doubt
            yield (
                TargetOutput("stopped", reason=f"it fails with {describe(error)}")
                if error
                else reply
            )

    def read(self, returned: Any, convention: Convention, instance: Instance) -> TargetOutput:
        return read_as(returned, convention, instance)

    def measure(self, case: Case, most_lines: int) -> Effort:
        raise NotImplementedError("only a search measures its target")

    @property
    def cold(self) -> bool:
        return False

    def stop(self) -> None:
        """There is no process to end."""


def _worst_of(trial: JudgedCase) -> Worst:
    found, numbers = trial.judgement, trial.case.instance.numbers().values()
    if not found.unbounded and (found.ratio or 1) == 1:
        return Worst()
    total = sum(x for column in numbers for x in column if x is not None)
    return Worst(found.ratio or math.inf, True, trial.case, total)


def try_each(
    question: Question,
    region: Region,
    callee: Callee,
    watcher: Watcher,
    findings: Findings,
    stop_at: float,
) -> None:
    if region.count > MOST_INSTANCES:
        reason = f"there are over {MOST_INSTANCES:,} instances to try: lower --max-number"
        raise DoubtError(Doubt(reason, curable=False))
    runner = _WatchedRunner(question, callee, watcher)
    referee = Referee(runner, question.claim, patient=False)
    findings.assumed.add(REPEATS)
    while findings.left and not (findings.suspect or runner.doubt) and time.monotonic() < stop_at:
        part = findings.left.pop() or range(region.count)
        assert isinstance(part, range)
        while len(part) > _BATCH:  # in halves, so that other workers can take some
            findings.left.append(part[len(part) // 2 :])
            part = part[: len(part) // 2]
        for trial in referee.trials(list(region.cases(part))):
            findings.paths += 1
            if trial.judgement.verdict != HOLDS:
                reason = trial.judgement.reason or "it fails here, but not in a fresh process"
                findings.suspect = Suspect(trial.case, runner.doubt or Doubt(reason, False))
                break
            if question.ratio and findings.worst:
                findings.worst = max(findings.worst, _worst_of(trial), key=lambda x: x.rank)
    findings.doubt = runner.doubt
    runner.close()
