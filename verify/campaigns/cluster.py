"""A Dask cluster, whose workers may come late, leave, or run other code than ours."""

import hashlib
import logging
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib import import_module, metadata
from pathlib import Path
from typing import Any, NamedTuple

from ...problems.core.errors import InputError, shown
from ...runtime.run_error import RunError
from .pools import Pool

_ANSWER_SECONDS = 10  # for the scheduler
_LOOK_SECONDS = 0.5
_GRACE_SECONDS = 15  # for chunks to come back after the time limit
_WAIT_VARIABLE, _WAIT_SECONDS = "SCHEDCHECK_WORKER_WAIT", 30
_PACKAGES = ("problems", "algorithms", "models", "verify")
_log = logging.getLogger("schedcheck")

# A task travels as text, which any Python can read, with or without schedcheck. Pickled code
# could crash a worker of another version, or fail there as if the target had.
_TASK = f"""
import pickle, distributed
try:
    from {__name__} import installation
    found = installation()
except Exception as error:
    found = f"another schedcheck, or none ({{error}})"
result = pickle.dumps(pickle.loads(work)()) if found == wanted else None
reply = distributed.get_worker().address, found, result
"""


@cache
def installation() -> str:
    """What a worker must share with us. The digest tells apart checkouts of one version."""
    digest = hashlib.sha256()
    for name in _PACKAGES:
        folder = Path(import_module(f"schedcheck.{name}").__path__[0])
        for path in sorted(folder.rglob("*.py")):
            digest.update(path.read_bytes())
    return (
        f"schedcheck {metadata.version('schedcheck')} (code {digest.hexdigest()[:8]}) "
        f"on Python {sys.version_info[0]}.{sys.version_info[1]}"
    )


def _longest_wait() -> float:
    text = os.environ.get(_WAIT_VARIABLE, str(_WAIT_SECONDS))
    with suppress(ValueError):
        if float(text) >= 0:
            return float(text)
    raise InputError(f"{_WAIT_VARIABLE} is {shown(text)}: give a number of seconds")


class _Task(NamedTuple):
    work: bytes
    remote: Any
    allowed: set[str] | None  # the workers that may take it, once some have been refused


class _Cluster(Pool):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._longest_wait = client, address, _longest_wait()
        self._tasks: dict[Future[Any], _Task] = {}
        self._refused: dict[str, str] = {}
        self._usable: set[str] = set()
        self._news, self._looked = threading.Event(), 0.0
        self._empty_since: float | None = None
        self._look()

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise self._lost() from None

    def _lost(self) -> RunError:
        return RunError(
            f"the Dask scheduler at {self._address} has closed or does not answer: start it, "
            "and run the command again; with --store, it goes on where it stopped"
        )

    def _look(self) -> None:
        if self._client.status != "running":
            raise self._lost()
        with self._talking():
            try:
                threads = self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
            except TimeoutError:  # once more, since we may have been suspended meanwhile
                threads = self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
        self._usable, self._looked = threads.keys() - self._refused.keys(), time.monotonic()
        self.width = max(2, sum(threads[worker] for worker in self._usable))
        if self._usable:
            self._empty_since = None
        elif threads:
            worker = min(threads)
            raise RunError(
                f"no Dask worker is usable: {worker} has {self._refused[worker]}, and this run "
                f"has {installation()}: install the same on the workers, and restart them"
            )
        elif self._empty_since is None:
            self._empty_since = self._looked
            _log.warning("note: the Dask scheduler at %s has no worker: waiting", self._address)

    def _send(self, future: Future[Any], work: bytes) -> None:
        allowed = set(self._usable) if self._refused and self._usable else None
        names = {"task": _TASK, "wanted": installation(), "work": work}
        with self._talking():
            remote = self._client.submit(
                partial(eval, "exec(task, globals()) or reply", names),
                key=f"schedcheck-{os.urandom(12).hex()}",
                workers=allowed and sorted(allowed),
            )
            remote.add_done_callback(lambda _: self._news.set())
        self._tasks[future] = _Task(work, remote, allowed)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        import cloudpickle

        future: Future[Any] = Future()
        self._send(future, cloudpickle.dumps(partial(function, *arguments)))
        return future

    def _collect(self, future: Future[Any]) -> None:
        from distributed import KilledWorker

        task = self._tasks[future]
        with self._talking():
            error = task.remote.exception() if task.remote.status == "error" else None
            if error is None and not task.remote.done():
                return  # its worker has just gone, and it will be run again
            try:
                reply = None if error else task.remote.result(timeout=_ANSWER_SECONDS)
            except TimeoutError:
                return
        del self._tasks[future]
        if isinstance(error, KilledWorker):
            error = RunError(f"workers kept dying ({shown(error, 200)}): see their logs")
        if reply is None:
            future.set_exception(error)
            return
        worker, found, result = reply
        if result is not None:
            future.set_result(pickle.loads(result))
            return
        if worker not in self._refused:
            self._refused[worker] = found
            self._look()
            _log.warning(
                "note: the Dask worker %s is refused: it has %s, and this run has %s",
                *(worker, found, installation()),
            )
        self._send(future, task.work)

    def finished(self, futures: Collection[Future[Any]], overdue: float | None) -> set[Future[Any]]:
        self._news.wait(_LOOK_SECONDS)
        self._news.clear()
        if time.monotonic() - self._looked >= _LOOK_SECONDS:
            self._look()
        for future, task in list(self._tasks.items()):
            if task.remote.done():
                self._collect(future)
            elif task.allowed and self._usable and not task.allowed & self._usable:
                self._send(future, task.work)
        if done := {future for future in futures if future.done()}:
            return done
        if self._empty_since is None:
            if overdue is not None and overdue > _GRACE_SECONDS:
                raise TimeoutError(
                    f"no Dask worker at {self._address} answered within the time limit: "
                    "see whether they are busy or stuck"
                )
        elif overdue is not None and overdue > 0:
            raise TimeoutError(self._no_worker("at the time limit"))
        elif overdue is None and self._looked - self._empty_since > self._longest_wait:
            raise RunError(self._no_worker(f"for {self._longest_wait:g} s ({_WAIT_VARIABLE})"))
        return done

    def _no_worker(self, when: str) -> str:
        return (
            f"the Dask scheduler had no worker {when}: start one with `dask worker {self._address}`"
        )


@contextmanager
def cluster(address: str) -> Iterator[Pool]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install schedcheck with its extra [cluster]"
        ) from None
    try:
        client = Client(address, timeout=_ANSWER_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {shown(address)} ({shown(error, 120)}): "
            "start one with `dask scheduler`, and give the address that it prints"
        ) from None
    # Dask logs a traceback for each broken connection; we say what happened in one line.
    logger, quiet = logging.getLogger("distributed.client"), lambda record: False
    logger.addFilter(quiet)
    try:
        yield _Cluster(client, address)
    finally:
        with suppress(Exception):
            client.close(timeout=2)
        # Its attempt to reconnect is cancelled, and logged, a moment after the client closes.
        later = threading.Timer(_ANSWER_SECONDS, logger.removeFilter, [quiet])
        later.daemon = True
        later.start()
