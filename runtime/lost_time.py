"""Time that passed, but that nobody could use. It must not count against a limit."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

_GAP_SECONDS = 0.5  # a watcher that is away for longer than this was suspended
_SAMPLE_SECONDS = 0.04
_MOST_PATIENCE = 20  # times the allowance, at most: a process that stops itself must still hang
_HELD_UP = ("running", "disk-sleep", "stopped")


class Suspensions:
    """For how long this process was suspended. It must be asked several times a second."""

    def __init__(self) -> None:
        self._lock, self._total = threading.Lock(), 0.0
        self._last = time.monotonic(), time.process_time()

    def seconds(self) -> float:
        with self._lock:
            (then, used), self._last = self._last, (time.monotonic(), time.process_time())
            # A long computation also keeps the watcher away, but uses the processor.
            gap = (self._last[0] - then) - (self._last[1] - used)
            self._total += gap if gap > _GAP_SECONDS else 0
            return self._total

    @contextlib.contextmanager
    def watched(self) -> Iterator[None]:
        """A thread does the asking."""
        over = threading.Event()

        def watch() -> None:
            while not over.wait(_GAP_SECONDS / 5):
                self.seconds()

        thread = threading.Thread(target=watch, daemon=True)
        thread.start()
        try:
            yield
        finally:
            over.set()
            thread.join()


def processor_seconds(family: Sequence[Any]) -> float:
    """What these processes have used, with the children that they have waited for."""
    import psutil

    total = 0.0
    for member in family:
        with contextlib.suppress(psutil.Error):
            total += sum(member.cpu_times()[:4])
    return total


def _wants_processor(family: Sequence[Any]) -> bool:
    import psutil

    for member in family:
        with contextlib.suppress(psutil.Error):
            if member.status() in _HELD_UP:
                return True
            # On Linux a process has the status of its first thread, which may await the others.
            for thread in member.threads()[1:] if psutil.LINUX else ():
                if psutil.Process(thread.id).status() in _HELD_UP:
                    return True
    return False


class Deadline:
    """A moment of `time.monotonic()`, put off for as long as we are suspended.

    Given the `family` of processes that must meet it, it is also put off while they are ready
    to run and get no processor. Time that they spend computing or sleeping counts in full.
    """

    def __init__(self, moment: float, family: Callable[[], Sequence[Any]] | None) -> None:
        self.moment, self._family = moment, family
        self._suspensions, self._sampled = Suspensions(), time.monotonic()
        self._allowance = moment - self._sampled
        # It can have passed already, if we were suspended just after it was set.
        self._grace = 0 if self._allowance > 0 or not family else _GAP_SECONDS - self._allowance
        self._used: float | None = None
        self._starved = 0.0

    def passed(self) -> bool:
        now = time.monotonic() - self._suspensions.seconds()
        if self._family and now - self._sampled >= _SAMPLE_SECONDS:
            family = self._family()
            used = processor_seconds(family)
            if _wants_processor(family):
                self._starved += now - self._sampled
                self._starved -= 0 if self._used is None else max(0, used - self._used)
            self._sampled, self._used = now, used
        patience = max(0, min(self._starved, _MOST_PATIENCE * self._allowance))
        return now > self.moment + self._grace + patience
