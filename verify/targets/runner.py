"""What runs a target apart from the checker, whichever kind it is."""

import fcntl
import math
import os
import re
import tempfile
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from ...problems.core.instance import Instance
from ...runtime.processes import ProcessError
from ..formulations.formulation import Formulation
from ..formulations.guard import GuardedSolver
from .answers import TargetOutput
from .convention import USUAL, Convention
from .kinds import Case

EXHAUSTED = ("hang", "memory")
_SAMPLE = 4000  # bytes
_REMEMBERED_CALLS = 20_000
_FIRST_CALL_FACTOR = 10  # a first call may take this many times the limit for a call
_OUT_OF_MEMORY = re.compile(
    r"bad_alloc|length_error|MemoryError|out of memory|memory allocation of|cannot allocate",
    re.IGNORECASE,
)


class Limits(NamedTuple):
    """For one call of the target."""

    seconds: float
    memory_mb: int


class Effort(NamedTuple):
    """What one call took. A kind of target that cannot count something gives 0."""

    state: str
    seconds: float
    lines: int = 0
    peak_bytes: int = 0
    reason: str = ""
    model: Formulation | None = None


class Runner(ABC):
    def __init__(self, limits: Limits, convention: Convention = USUAL) -> None:
        self.limits, self.convention = limits, convention
        self.history: deque[Case] = deque(maxlen=_REMEMBERED_CALLS)  # of the latest process
        self.warm_up_case: Case | None = None
        self.start_seconds: float | None = None  # of the first call that was answered
        self.violation_confirmed = False
        self.reading = True  # if not, replies are UNREAD, and `read` can try several readings
        self.solver = GuardedSolver(limits.seconds, limits.memory_mb)  # for models
        self.measuring_memory = True  # without it, `measure` is several times quicker
        self._start_failed = False
        self.output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115 (closed by close)
        # Appending, so that the file can be emptied while the target still writes to it.
        fcntl.fcntl(self.output, fcntl.F_SETFL, os.O_APPEND)

    @abstractmethod
    def replies(self, cases: Sequence[Case], deadline: float | None) -> Iterator[TargetOutput]:
        """Starts on the cases at once. Ends early after a lost process, or at the deadline."""

    @abstractmethod
    def read(self, returned: Any, convention: Convention, instance: Instance) -> TargetOutput:
        """What an UNREAD reply says, if it is read in this way."""

    @abstractmethod
    def measure(self, case: Case, most_lines: int) -> Effort: ...

    @property
    @abstractmethod
    def cold(self) -> bool:
        """Whether the next call would be the first of a process that goes on to serve others."""

    @abstractmethod
    def stop(self) -> None:
        """Ends the target's process. The next call starts a fresh one."""

    def close(self) -> None:
        self.stop()
        self.solver.close()
        self.output.close()

    def warm_up(self) -> str:
        """Gets a fresh process's first call out of the way, and gives that call's state."""
        if not self.cold or self.warm_up_case is None:
            return "finished"
        (reply,) = self.replies([self.warm_up_case], None)
        return reply.state

    def replay(self, cases: Sequence[Case]) -> None:
        """Makes these calls for the sake of what they leave behind in the process."""
        done = 0
        while done < len(cases):
            done += len(list(self.replies(cases[done:], None)))

    @contextmanager
    def limited(self, seconds: float) -> Iterator[None]:
        """Another limit for each call, for a while."""
        usual, self.limits = self.limits, self.limits._replace(seconds=seconds)
        try:
            yield
        finally:
            self.limits = usual

    def call_deadline(self, deadline: float | None) -> float:
        own = time.monotonic() + self.limits.seconds
        return own if deadline is None else min(own, deadline)

    @contextmanager
    def first_call(self, deadline: float | None) -> Iterator[float]:
        """A fresh process may import a solver, or compile: it gets what that was seen to take."""
        started, limit = time.monotonic(), self.limits.seconds
        if self.start_seconds is not None:
            limit += 2 * self.start_seconds
        elif not self._start_failed:
            limit, self._start_failed = _FIRST_CALL_FACTOR * limit, True  # until it answers
        yield min(started + limit, deadline or math.inf)
        if self.start_seconds is None:
            self.start_seconds = time.monotonic() - started

    def printed(self, from_end: bool = False) -> str:
        """The start, or the end, of what the target has printed since this was last asked."""
        size = os.fstat(self.output.fileno()).st_size
        text = os.pread(self.output.fileno(), _SAMPLE, max(0, size - _SAMPLE) * from_end)
        if text:
            self.output.truncate(0)
        return text.decode(errors="replace").strip()

    @property
    def too_slow(self) -> str:
        return f"no answer within {self.limits.seconds:g} s (--call-limit)"

    def lost(self, error: ProcessError) -> TargetOutput:
        if error.kind == "hang":
            return TargetOutput("hang", reason=self.too_slow)
        printed = self.printed(from_end=True)
        last_words = printed.splitlines()[-1:]
        return TargetOutput(
            "memory" if _OUT_OF_MEMORY.search(printed[-1000:]) else error.kind,
            reason="; ".join([str(error), *(f"it printed {x[:300]!r}" for x in last_words)]),
        )
