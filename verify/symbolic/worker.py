"""The process that holds the target and z3. It works in short spells."""

import linecache
import time
from contextlib import suppress
from typing import Any

from ...problems.core.claim import LEMMA
from ..targets import host
from ..targets.calling import CALL_FILE
from .exploring import DoubtError
from .path import Doubt
from .paths import PathJudge
from .question import Findings, Part, Question, Structure, Worst
from .region import Region
from .solver import UnknownError
from .watching import Watcher, set_aside_what_exists

_SLOWDOWN = 5  # of a watched call, against a plain one


class _Worker:
    def __init__(self, question: Question) -> None:
        self.question, self.callee = question, host.callee_of(question.target)
        if expression := question.target.convention.call:
            fields = ", ".join(x.name for x in self._users_callee.parameters)
            remember({CALL_FILE: f"lambda {fields}: (\n{expression}\n)".splitlines(keepends=True)})
        seconds = _SLOWDOWN * question.limits.seconds
        self.watcher = Watcher([self._users_callee.function], seconds)
        self._structure: Structure | None = None
        self._judge: PathJudge | None = None

    @property
    def _users_callee(self) -> Any:
        function: Any = self.callee.function
        return function.lemma if self.question.claim == LEMMA else self.callee

    def judge_of(self, structure: Structure) -> PathJudge | None:
        """None if no instance of this structure meets the assumptions."""
        if structure != self._structure:
            self._structure = None
            region = Region(self.question, structure, self.watcher)
            self._judge = PathJudge(self.question, region, self.callee) if region.narrow() else None
            self._structure = structure
        return self._judge

    def work(self, structure: Structure, findings: Findings, stop_at: float) -> None:
        if not isinstance(findings.left[-1], tuple):
            from .one_by_one import try_each  # it loads the oracle

            region = Region(self.question, structure, self.watcher)
            with suppress(DoubtError, UnknownError):  # this only saves work
                if not region.narrow():
                    return findings.left.clear()
            return try_each(self.question, region, self.callee, self.watcher, findings, stop_at)
        if (judge := self.judge_of(structure)) is None:
            return findings.left.clear()
        while findings.left and not (findings.suspect or findings.doubt):
            prefix = findings.left.pop()
            assert isinstance(prefix, tuple)
            judge.follow(prefix, findings)
            if time.monotonic() >= stop_at:
                break
        findings.assumed |= judge.explorer.assumed
        return None


_worker: _Worker


def remember(sources: dict[str, list[str]]) -> None:
    """Source that is in no file, such as a cell of a running notebook."""
    for file, lines in sources.items():
        linecache.cache[file] = sum(map(len, lines)), None, lines, file


def load(question: Question, sources: dict[str, list[str]]) -> None:
    global _worker
    remember(sources)
    _worker = _Worker(question)
    set_aside_what_exists()


def work(structure: Structure, parts: list[Part], worst: Worst | None, seconds: float) -> Findings:
    """It also ends at the first suspect or doubt."""
    findings, started = Findings(worst, parts), time.process_time()
    try:
        _worker.work(structure, findings, time.monotonic() + seconds)
    except DoubtError as error:
        findings.left, findings.doubt = [], findings.doubt or error.doubt
    except UnknownError as error:
        findings.left, findings.nonlinear = [], error.nonlinear and not findings.doubt
        what = "products of the instance's numbers" if error.nonlinear else "a question in time"
        findings.doubt = findings.doubt or Doubt(f"z3 could not decide {what}")
    except (RecursionError, MemoryError):
        findings.left, findings.doubt = [], findings.doubt or Doubt("its conditions grow too large")
    findings.seconds = time.process_time() - started
    return findings
