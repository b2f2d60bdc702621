"""What runs a target apart from the checker, whichever kind it is."""

import fcntl
import math
import os
import tempfile
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ...runtime.processes import ProcessError
from .answers import Reply
from .kinds import Case

_SAMPLE = 4000  # bytes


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


class Runner(ABC):
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._start_allowance: float | None = None
        self.output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115 (closed by close)
        # Appending, so that the file can be emptied while the target still writes to it.
        fcntl.fcntl(self.output, fcntl.F_SETFL, os.O_APPEND)

    @abstractmethod
    def replies(self, cases: Sequence[Case], deadline: float | None) -> Iterator[Reply]:
        """Starts on the cases at once. Ends early after a lost process, or at the deadline."""

    @abstractmethod
    def measure(self, case: Case, most_lines: int) -> Effort: ...

    @abstractmethod
    def stop(self) -> None:
        """Ends the target's process. The next call starts a fresh one."""

    def close(self) -> None:
        self.stop()
        self.output.close()

    def call_deadline(self, deadline: float | None) -> float:
        own = time.monotonic() + self.limits.seconds
        return own if deadline is None else min(own, deadline)

    @contextmanager
    def first_call(self, deadline: float | None) -> Iterator[float]:
        """A fresh process may import a solver, or compile: it gets what that was seen to take."""
        started, allowance = time.monotonic(), self._start_allowance
        if allowance is None:
            allowance, self._start_allowance = 2 * self.limits.seconds, 0.0
        yield min(started + self.limits.seconds + allowance, deadline or math.inf)
        self._start_allowance = max(self._start_allowance or 0, 2 * (time.monotonic() - started))

    def printed(self, from_end: bool = False) -> str:
        """The start, or the end, of what the target has printed since this was last asked."""
        size = os.fstat(self.output.fileno()).st_size
        text = os.pread(self.output.fileno(), _SAMPLE, max(0, size - _SAMPLE) * from_end)
        if text:
            self.output.truncate(0)
        return text.decode(errors="replace").strip()

    def lost(self, error: ProcessError) -> Reply:
        if error.kind == "hang":
            return Reply(
                "hang", reason=f"no answer within {self.limits.seconds:g} s (--call-limit)"
            )
        last_words = self.printed(from_end=True).splitlines()[-1:]
        return Reply(
            error.kind,
            reason="; ".join([str(error), *(f"it printed {x[:300]!r}" for x in last_words)]),
        )
