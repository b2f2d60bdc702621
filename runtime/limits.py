"""The limits and settings of the method now running.

They are held in a context, so that an algorithm stays a plain function of its instance.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from .errors import OutOfTimeError, UnsupportedError

MEGABYTE = 2**20
DEFAULT_MEMORY_MB = 1500
DEFAULT_SOLVER = "highs"


@dataclass(frozen=True)
class Settings:
    time_limit: float | None = None
    memory_mb: int = DEFAULT_MEMORY_MB
    solver: str = DEFAULT_SOLVER
    threads: int = 1
    seed: int = 0
    presolve: bool = True


@dataclass(frozen=True)
class _Run:
    settings: Settings = Settings()
    deadline: float | None = None
    on_offer: Callable[[Any], None] | None = None


_UNLIMITED = _Run()
_current = ContextVar("schedcheck_run", default=_UNLIMITED)


@contextmanager
def running(settings: Settings, on_offer: Callable[[Any], None] | None = None) -> Iterator[None]:
    limit = settings.time_limit
    deadline = None if limit is None else time.monotonic() + limit
    token = _current.set(_Run(settings, deadline, on_offer))
    try:
        yield
    finally:
        _current.reset(token)


def current_settings() -> Settings:
    return _current.get().settings


def seconds_left() -> float | None:
    deadline = _current.get().deadline
    return None if deadline is None else max(0.0, deadline - time.monotonic())


def check_time() -> None:
    deadline = _current.get().deadline
    if deadline is not None and time.monotonic() > deadline:
        raise OutOfTimeError


def fits_memory(size_in_bytes: int) -> bool:
    return size_in_bytes <= current_settings().memory_mb * MEGABYTE


def check_budget(size_in_bytes: int, instead: str) -> None:
    """Stop if time is up or the tables would pass the budget; `instead` names what will do."""
    check_time()
    if not fits_memory(size_in_bytes):
        raise UnsupportedError(
            f"its tables would pass the memory budget of {current_settings().memory_mb} MB: "
            f"use {instead}, or raise --memory"
        )


def offer(solution: Any) -> None:
    """Hand over the best answer or proved bound so far, which is kept if the run is stopped."""
    listener()(solution)


def listener() -> Callable[[Any], None]:
    """Where offers go at present, for a method that runs others under limits of their own."""
    return _current.get().on_offer or (lambda solution: None)


@contextmanager
def relaying(translate: Callable[[Any], Any]) -> Iterator[None]:
    """While a sub-problem is solved, turn what it offers into terms of the whole."""
    outer = _current.get()
    receive = outer.on_offer
    relay = None if receive is None else lambda solution: receive(translate(solution))
    token = _current.set(_Run(outer.settings, outer.deadline, relay))
    try:
        yield
    finally:
        _current.reset(token)
