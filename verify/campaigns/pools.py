"""Where chunks run: here, or in local processes."""

import queue
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

from ...runtime.processes import Child, ProcessError
from ...runtime.run_error import RunError

_TRIES = 4


class Pool:
    """Runs each chunk at once, in this process. Subclasses run them elsewhere."""

    width = 0  # how many chunks can run in the background

    def finished(self, futures: Collection[Future[Any]], overdue: float | None) -> set[Future[Any]]:
        """Waits for some of them, and may return none. `overdue` is seconds past the time limit.

        Raises TimeoutError if the limit has passed, and none can be expected any more.
        """
        return wait(futures, return_when=FIRST_COMPLETED).done

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*arguments))
        return future


class LocalPool(Pool):
    """A thread drives each process. A process that dies is replaced, and its chunk run again."""

    def __init__(self, workers: int) -> None:
        self._threads, self._closed = ThreadPoolExecutor(workers), False
        self.width = workers
        self._children = [Child() for _ in range(workers)]
        self._idle: queue.SimpleQueue[int] = queue.SimpleQueue()
        for number in range(workers):
            self._idle.put(number)

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        number = self._idle.get()
        try:
            for _ in range(_TRIES):
                if self._closed:
                    return None
                if not self._children[number].running:
                    self._children[number].close()
                    self._children[number] = Child()
                try:
                    return self._children[number].call(function, *arguments)
                except ProcessError as error:
                    failure = error
            raise RunError(
                f"a worker failed {_TRIES} times on one chunk ({failure}): try fewer --workers"
            )
        finally:
            self._idle.put(number)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._threads.submit(self._call, function, *arguments)

    def close(self) -> None:
        self._closed = True
        for child in self._children:
            child.kill()  # which wakes its thread
        self._threads.shutdown(cancel_futures=True)
        for child in self._children:
            child.close()
