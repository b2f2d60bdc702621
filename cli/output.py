"""Printing, progress, report files and exit codes."""

import os
import shlex
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import typer

from ..problems.core import exact_json
from ..problems.core.errors import InputError
from ..problems.files.atomic import write_atomically
from ..report.blocks import Block, plain
from ..report.contents import blocks_of
from ..report.saving import content
from ..runtime.run_error import RunError
from .exits import EXIT_CODES as EXIT_CODES


def warn(text: str) -> None:
    with suppress(OSError):  # a remark that cannot be made must not end the run
        print(plain(text), file=sys.stderr)


@contextmanager
def printing() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(
            f"the output cannot be written ({error.strerror}): make room, or send it elsewhere"
        ) from None


def print_json(value: Any) -> None:
    with printing():
        print(exact_json.dumps(value))


def print_blocks(blocks: Iterable[Block]) -> None:
    from ..report.terminal import show

    with printing():
        show(blocks)


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | Path | None] = ()) -> None:
    """Before any work is done, so that none is wasted and no input is overwritten."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        if os.path.realpath(path) in taken:
            raise InputError(f"{path} is also read or written by this command: name another file")
        taken.add(os.path.realpath(path))
        parent = next(x for x in path.absolute().parents if os.path.exists(x))
        if (
            os.path.isdir(path)
            or not parent.is_dir()
            or not (os.path.exists(path) or os.access(parent, os.W_OK))
        ):
            raise InputError(
                f"{path}: cannot be written: name a file in a folder that you may write to"
            )


@contextmanager
def terminal_bar(
    label: str, columns: Sequence[Any], total: int | None = None, remedy: str = ""
) -> Iterator[Callable[..., None]]:
    """Gives the function that updates the bar. `remedy` is printed after a Ctrl-C."""
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        label,
        progress.BarColumn(),
        *columns,
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    )
    task = bar.add_task("", total=total)
    try:
        with bar:
            yield partial(bar.update, task)
    except KeyboardInterrupt:
        warn(f"Interrupted. {remedy}".rstrip())
        raise


@contextmanager
def progress_bar(label: str, store: Path | None) -> Iterator[Callable[[int, int | None], None]]:
    from rich.progress import MofNCompleteColumn

    remedy = f"The same command goes on from {store}." if store else ""
    with terminal_bar(label, (MofNCompleteColumn(), "instances"), remedy=remedy) as update:
        yield lambda done, total: update(completed=done, total=total)


@dataclass
class Reports:
    """Where a verdict goes."""

    as_json: bool
    html: Path | None = None
    junit: Path | None = None
    latex: Path | None = None
    inputs: Sequence[str | Path | None] = ()
    started: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        check_outputs((self.html, self.junit, self.latex), self.inputs)

    def _write(self, path: Path, result: Any, blocks: Sequence[Block], command: str) -> None:
        if path == self.html:
            from ..report.page import page

            seconds = time.monotonic() - self.started
            write_atomically(path, page(blocks, command, getattr(result, "seed", None), seconds))
        else:
            write_atomically(path, content([result], "xml" if path == self.junit else "tex"))

    def finish(
        self,
        result: Any,
        blocks: Sequence[Block] | None = None,
        more_json: dict[str, Any] | None = None,
        printed: Sequence[Block] | None = None,
        repeat: Sequence[str] = (),
    ) -> NoReturn:
        """`printed` replaces the blocks on the terminal; `repeat` are arguments that fix a run.

        Files come first, since the reader of a pipe may leave. One that fails hides no result.
        """
        blocks = blocks or blocks_of(result)
        command = shlex.join(["schedcheck", *sys.argv[1:], *repeat])
        failures: list[Exception] = []
        for path in filter(None, (self.html, self.junit, self.latex)):
            try:
                self._write(path, result, blocks, command)
            except Exception as error:
                failures.append(error)
        if self.as_json:
            print_json(result.to_json() | (more_json or {}))
        else:
            print_blocks(printed or blocks)
        fatal = failures.pop() if failures and result.verdict != "violated" else None
        for failure in failures:
            warn(f"error: {failure}")
        raise fatal or typer.Exit(EXIT_CODES[result.verdict])
