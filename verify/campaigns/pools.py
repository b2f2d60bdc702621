"""Where chunks run: here, in local processes, or on a Dask cluster. Each is an Executor."""

import queue
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from ...problems.errors import InputError, shown
from ..child import Child, ProcessError

MAX_WORKERS = 256
_TRIES = 4


class _Here(Executor):
    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*arguments))
        return future


class _Local(Executor):
    """A thread drives each process. A process that dies is replaced, and its chunk run again."""

    def __init__(self, workers: int) -> None:
        self._threads, self._closed = ThreadPoolExecutor(workers), False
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
            raise InputError(
                f"a worker failed {_TRIES} times on one chunk ({failure}): try fewer --workers"
            )
        finally:
            self._idle.put(number)

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        return self._threads.submit(self._call, function, *arguments)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed = True
        for child in self._children:
            child.kill()  # which wakes its thread
        self._threads.shutdown(cancel_futures=True)
        for child in self._children:
            child.close()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install schedcheck with its extra [cluster]"
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {shown(address)} ({shown(error, 120)}): "
            "start one with `dask scheduler`, and give the address that it prints"
        ) from None
    with client:
        try:
            yield client.get_executor(pure=False), max(2, sum(client.nthreads().values()))
        except KilledWorker as error:
            raise InputError(f"workers kept dying ({shown(error, 200)}): see their logs") from None


@contextmanager
def pool(workers: int, scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """An executor, and how many chunks it can run at once."""
    if not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"workers is {workers}: give 1 to {MAX_WORKERS}")
    if scheduler is not None:
        with _cluster(scheduler) as found:
            yield found
    elif workers == 1:
        yield _Here(), 0
    else:
        with _Local(workers) as executor:
            yield executor, workers
