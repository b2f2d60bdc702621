"""Runners are kept between chunks for a moment, since starting one takes longer than a chunk."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .command_runner import CommandRunner
from .kinds import Command, Target
from .python_runner import PythonRunner
from .runner import Limits, Runner

_IDLE_SECONDS = 2
_lock = threading.Lock()
_idle: dict[Runner, tuple[tuple[Target, Limits], threading.Timer]] = {}


def new_runner(target: Target, limits: Limits) -> Runner:
    return (
        CommandRunner(target, limits)
        if isinstance(target, Command)
        else PythonRunner(target, limits)
    )


def _taken(runner: Runner) -> bool:
    with _lock:
        entry = _idle.pop(runner, None)
    if entry:
        entry[1].cancel()
    return entry is not None


def _retire(runner: Runner) -> None:
    if _taken(runner):
        runner.close()


def keep(runner: Runner, target: Target) -> None:
    timer = threading.Timer(_IDLE_SECONDS, _retire, [runner])
    timer.daemon = True
    with _lock:
        _idle[runner] = (target, runner.limits), timer
    timer.start()


@contextmanager
def borrowed(target: Target, limits: Limits) -> Iterator[Runner]:
    suitable = [runner for runner, (key, _) in _idle.copy().items() if key == (target, limits)]
    runner = next(filter(_taken, suitable), None) or new_runner(target, limits)
    try:
        yield runner
    except BaseException:
        runner.close()
        raise
    keep(runner, target)


def retire_all() -> None:
    for runner in _idle.copy():
        _retire(runner)
