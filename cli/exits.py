"""What becomes of errors. Exit code 1 means "violated", so nothing else may end with it.

Python and Typer both use 1 for their own failures. This module imports little, since it must
also report an import that fails.
"""

import os
import signal
import sys
import traceback
from contextlib import suppress
from typing import Any

EXIT_CODES = {"holds": 0, "violated": 1, "undecided": 3}
BAD_INPUT, RUN_FAILED, INTERRUPTED, CLOSED_PIPE = 2, 4, 130, 141
_PORTABLE = {"list", "generate", "export", "--help", "-h", "--version"}  # they start no process


def _interrupt(number: int, frame: Any) -> None:
    raise KeyboardInterrupt


def _prepare_process() -> None:
    # One thread is all that our arrays use, and starting more takes longer than a small job.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A shell ignores Ctrl-C for background jobs, and a scheduler ends a job with SIGTERM.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the caller
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115 (open until we exit)
        if reconfigure := getattr(getattr(sys, name), "reconfigure", None):
            reconfigure(errors="backslashreplace")


def _explained(error: BaseException) -> tuple[int, str]:
    """The exit code and the message."""
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, ""
    if isinstance(error, BrokenPipeError):
        return CLOSED_PIPE, ""
    if isinstance(error, MemoryError):
        return RUN_FAILED, "the machine ran out of memory: free some, or try a smaller instance"
    if isinstance(error, ImportError):
        return RUN_FAILED, f"a module cannot be loaded ({error}): free memory, or reinstall"
    if isinstance(error, OSError):
        return RUN_FAILED, f"the system failed ({error}): mend that, and run the command again"
    with suppress(ImportError, MemoryError):
        from ..problems.core.errors import InputError
        from ..runtime.run_error import RunError

        if isinstance(error, InputError):
            return RUN_FAILED if isinstance(error, RunError) else BAD_INPUT, str(error)
    return RUN_FAILED, (
        f"schedcheck itself failed ({type(error).__name__}: {error}), so there is no verdict. "
        "Please report it; SCHEDCHECK_TRACEBACK=1 shows where it happened"
    )


def _reported(error: BaseException) -> int:
    code, message = _explained(error)
    with suppress(OSError, MemoryError):
        if os.environ.get("SCHEDCHECK_TRACEBACK"):
            traceback.print_exception(error)
        with suppress(ImportError):
            from ..report.blocks import plain

            message = plain(message)
        if message:
            print(f"error: {message}", file=sys.stderr)
    return code


def _run() -> int:
    _prepare_process()
    from ..runtime.run_error import require_posix

    if not _PORTABLE.intersection(sys.argv[1:2]):
        require_posix()
    import typer

    from .app import run

    try:
        run()
    except SystemExit as ending:
        behind = ending.__context__
        if isinstance(behind, typer.Exit) or ending.code in (None, 0, BAD_INPUT):
            return int(ending.code or 0)
        # Typer has turned an error into an exit, or some library has called sys.exit.
        return _reported((behind.__cause__ or behind) if behind else ending)
    return 0


def main() -> None:
    """Run the command that `sys.argv` names, and exit with its code."""
    try:
        code = _run()
    except BaseException as error:
        code = _reported(error.with_traceback(None) if isinstance(error, MemoryError) else error)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError as error:
            if stream is sys.stdout and code == 0:
                code = _reported(error)
            # Python would flush it again as it ends, and change the exit code.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(code)
