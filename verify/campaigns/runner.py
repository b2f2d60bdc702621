"""Running chunks, a bounded number at a time, and adding them up in order."""

import logging
import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ...problems.core.errors import InputError
from ...runtime.lost_time import Suspensions
from ...runtime.run_error import RunError
from .pools import LocalPool, Pool
from .tally import Tally

if TYPE_CHECKING:
    from .store import Store

# Receives the instances done so far, and their total if that is known.
Progress = Callable[[int, int | None], None]
MAX_WORKERS = 256
_LEAD = 64  # how many chunks a worker may run ahead of the oldest unfinished one


class Chunk(NamedTuple):
    """`work(seconds)` gives the same Tally wherever it runs; a shorter one if its time runs out."""

    number: int
    size: int
    work: Callable[[float | None], Tally]


class _TimeLimit(Suspensions):
    """A campaign's deadline, which is put off by the time that we spend suspended."""

    def __init__(self, deadline: float | None) -> None:
        super().__init__()
        self._deadline = deadline

    def left(self) -> float | None:
        if self._deadline is None:
            return None
        return self._deadline + self.seconds() - time.monotonic()

    def date(self) -> float | None:
        """It moves after a suspension, and after a sleep, which stops the monotonic clock."""
        left = self.left()
        return None if left is None else time.time() + left

    def moved_since(self, date: float | None) -> bool:
        now = self.date()
        return now is not None and date is not None and now > max(date + 0.25, time.time())


@dataclass(frozen=True)
class Campaign:
    """How a run is carried out. None of it changes the result."""

    workers: int = 1
    scheduler: str | None = None
    store: str | os.PathLike[str] | None = None
    progress: Progress | None = None

    @contextmanager
    def opened(self, identity: dict[str, Any]) -> Iterator["Store | None"]:
        if self.store is None:
            yield None
            return
        from .store import Store

        with closing(Store(self.store, identity)) as store:
            yield store

    @contextmanager
    def _pool(self) -> Iterator[Pool]:
        if not 1 <= self.workers <= MAX_WORKERS:
            raise InputError(f"workers is {self.workers}: give 1 to {MAX_WORKERS}")
        if self.scheduler is not None:
            from .cluster import cluster

            with cluster(self.scheduler) as pool:
                yield pool
        elif self.workers == 1:
            yield Pool()
        else:
            with closing(LocalPool(self.workers)) as pool:
                yield pool

    def run(
        self,
        chunks: Iterable[Chunk],
        store: "Store | None",
        planned: int | None,
        deadline: float | None = None,
    ) -> Tally:
        if store:
            store.set_fact("planned", planned)
        total, limit = Tally(), _TimeLimit(deadline)
        with self._pool() as pool, nullcontext() if deadline is None else limit.watched():
            for tally in _in_order(iter(chunks), pool, store, limit):
                total.absorb(tally)
                if self.progress:
                    self.progress(total.done, planned)
        return total


def _in_order(
    waiting: Iterator[Chunk], pool: Pool, store: "Store | None", limit: _TimeLimit
) -> Iterator[Tally]:
    """The chunks' tallies, up to the first that stops or is cut short."""
    queue: deque[Chunk] = deque()
    running: dict[Future[Tally], tuple[Chunk, float | None]] = {}
    ready: dict[int, Future[Tally]] = {}
    done = 0

    def start(chunk: Chunk) -> None:
        date = limit.date()
        running[pool.submit(_before, chunk.work, date)] = chunk, date

    while True:
        while len(running) <= 2 * pool.width and len(queue) <= _LEAD * pool.width:
            if (chunk := next(waiting, None)) is None:
                break
            if store and (stored := store.chunk(chunk.number, chunk.size)):
                ready[chunk.number] = Future()
                ready[chunk.number].set_result(stored)
            elif (left := limit.left()) is not None and left <= 0 and (done or queue):
                waiting = iter(())
                break
            else:
                start(chunk)
            queue.append(chunk)
        if not queue:
            return
        try:
            overdue = None if (left := limit.left()) is None else -left
            finished = () if queue[0].number in ready else pool.finished(running, overdue)
        except TimeoutError as error:
            if not done:
                raise RunError(str(error)) from None
            logging.getLogger("schedcheck").warning("note: %s", error)
            return
        for future in finished:
            chunk, date = running.pop(future)
            if not future.exception():
                tally = future.result()
                if tally.done < chunk.size and not tally.stop and limit.moved_since(date):
                    start(chunk)
                    continue
                if store and tally.done:
                    store.save(chunk.number, chunk.size if tally.stop else tally.done, tally)
            ready[chunk.number] = future
        while queue and queue[0].number in ready:
            chunk = queue.popleft()
            yield (tally := ready.pop(chunk.number).result())
            done += tally.done
            if tally.stop or tally.done < chunk.size:
                return


def _before(work: Callable[[float | None], Tally], wall_clock: float | None) -> Tally:
    """The deadline travels as a date, since a chunk may wait in a queue on another machine."""
    return work(None if wall_clock is None else wall_clock - time.time())


def split(total: int | None, size: int) -> Iterator[tuple[int, int]]:
    """The number and the size of each chunk; without end if there is no total."""
    number = 0
    while total is None or number * size < total:
        yield number, size if total is None else min(size, total - number * size)
        number += 1
