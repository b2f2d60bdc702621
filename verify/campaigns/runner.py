"""Running chunks, a bounded number at a time, and adding them up in order."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from .pools import pool
from .tally import Tally

if TYPE_CHECKING:
    from .store import Store

# Receives the instances done so far, and their total if that is known.
Progress = Callable[[int, int | None], None]
_LEAD = 64  # how many chunks a worker may run ahead of the oldest unfinished one


class Chunk(NamedTuple):
    """`work(seconds)` gives the same Tally wherever it runs; a shorter one if its time runs out."""

    number: int
    size: int
    work: Callable[[float | None], Tally]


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

    def run(
        self,
        chunks: Iterable[Chunk],
        store: "Store | None",
        planned: int | None,
        deadline: float | None = None,
    ) -> Tally:
        if store:
            store.set_fact("planned", planned)
        total, waiting = Tally(), iter(chunks)
        in_order: deque[tuple[Chunk, Future[Tally]]] = deque()
        running: dict[Future[Tally], Chunk] = {}
        with pool(self.workers, self.scheduler) as (executor, width):
            while True:
                while len(running) <= 2 * width and len(in_order) <= _LEAD * width:
                    if (chunk := next(waiting, None)) is None:
                        break
                    future: Future[Tally] = Future()
                    if store and (stored := store.chunk(chunk.number, chunk.size)):
                        future.set_result(stored)
                    else:
                        left = None if deadline is None else deadline - time.monotonic()
                        if left is not None and left <= 0 and (total.done or in_order):
                            waiting = iter(())
                            break
                        future = executor.submit(_before, chunk.work, left and time.time() + left)
                        running[future] = chunk
                    in_order.append((chunk, future))
                if not in_order:
                    return total
                if in_order[0][1] in running:
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        chunk = running.pop(future)
                        if store and not future.exception() and (tally := future.result()).done:
                            store.save(
                                chunk.number, chunk.size if tally.stop else tally.done, tally
                            )
                while in_order and in_order[0][1] not in running:
                    chunk, future = in_order.popleft()
                    total.absorb(tally := future.result())
                    if self.progress:
                        self.progress(total.done, planned)
                    if tally.stop or tally.done < chunk.size:
                        return total


def _before(work: Callable[[float | None], Tally], wall_clock: float | None) -> Tally:
    """The deadline travels as a date, since a chunk may wait in a queue on another machine."""
    return work(None if wall_clock is None else wall_clock - time.time())


def split(total: int | None, size: int) -> Iterator[tuple[int, int]]:
    """The number and the size of each chunk; without end if there is no total."""
    number = 0
    while total is None or number * size < total:
        yield number, size if total is None else min(size, total - number * size)
        number += 1
