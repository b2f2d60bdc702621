"""Sharing the paths of some structures out among worker processes."""

import linecache
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from ...problems.core.method import Lazy
from ...runtime.processes import Child, ProcessError
from .path import Doubt
from .question import Findings, Part, Question, Structure, Worst

_SPELL_SECONDS = 0.5
# By name, since only the workers load z3.
_LOAD, _WORK = (Lazy(f"{__package__}.worker", name) for name in ("load", "work"))


class OutOfTimeError(Exception):
    """The time limit has passed, or the work was called off."""


def _sources_in_memory() -> dict[str, list[str]]:
    entries = list(linecache.cache.items())
    return {file: entry[2] for file, entry in entries if len(entry) == 4 and entry[1] is None}


class Crew:
    """A process is started only once there is work for it."""

    def __init__(self, question: Question, workers: int, deadline: float) -> None:
        self.question, self.workers, self.deadline = question, workers, deadline
        self._threads = ThreadPoolExecutor(workers)
        self._lock, self._ended = threading.Lock(), False
        self._children: list[Child] = []
        self._idle: list[Child] = []

    def _child(self) -> Child:
        with self._lock:
            if self._ended:
                raise OutOfTimeError
            if self._idle:
                return self._idle.pop()
            self._children.append(child := Child())
        child.patient = False  # the limit is on the clock's time
        child.call(_LOAD, self.question, _sources_in_memory(), deadline=self.deadline)
        return child

    def _spell(self, structure: Structure, parts: list[Part], worst: Worst | None) -> Findings:
        try:
            child, memory = self._child(), self.question.limits.memory_mb
            arguments = (structure, parts, worst, _SPELL_SECONDS)
            found: Findings = child.call(
                _WORK, *arguments, deadline=self.deadline, memory_mb=memory
            )
        except ProcessError as error:
            if error.kind == "hang" or self._ended:
                raise OutOfTimeError from None
            return Findings(worst, doubt=Doubt(f"its process was lost: {error}", curable=False))
        with self._lock:
            self._idle.append(child)
        return found

    def findings(
        self, structures: Iterable[Structure], whole: Part, worst: Callable[[], Worst | None]
    ) -> Generator[Findings, None, None]:
        """Those of each spell, until nothing is left of any structure."""
        waiting, unfinished = iter(structures), list[tuple[Structure, list[Part]]]()
        running: dict[Future[Findings], Structure] = {}
        while True:
            while len(running) < self.workers:
                if unfinished:
                    structure, parts = unfinished.pop()
                elif (following := next(waiting, None)) is not None:
                    structure, parts = following, [whole]
                else:
                    break
                if len(running) + 1 < self.workers and len(parts) > 1 and not unfinished:
                    unfinished.append((structure, parts[::2]))
                    parts = parts[1::2]
                running[self._threads.submit(self._spell, structure, parts, worst())] = structure
            if not running:
                return
            if time.monotonic() >= self.deadline:
                raise OutOfTimeError
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                structure, found = running.pop(future), future.result()
                unfinished += [(structure, found.left)] * bool(found.left)
                yield found

    def call_off(self) -> None:
        """Safe from any thread."""
        with self._lock:
            self._ended = True
            for child in self._children:
                child.kill()

    def close(self) -> None:
        self.call_off()
        self._threads.shutdown(cancel_futures=True)
        for child in self._children:
            child.close()
