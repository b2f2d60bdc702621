"""Calling a Python target. This runs only in the target's own process."""

import contextlib
import os
import sys
import time
import tracemalloc
from types import FrameType
from typing import Any

from ...problems.core.answers import AnswerKind
from ...problems.core.errors import DefinitionError, InputError, NoAnswerError
from ...runtime.child_main import emit
from ...runtime.errors import UnsupportedError
from ...runtime.run_error import RunError, is_machine_failure
from ..formulations.capturing import Capture, Captured
from . import loading
from .answers import UNREAD, TargetOutput, as_plain_data, read_answer
from .calling import Callee, Parameter, by_signature, refuse_faulty_call
from .kinds import BuiltIn, Function
from .runner import Effort
from .usual_names import vocabulary_of

# The kind of answer, the number of jobs, and the arguments by field. Without a kind the
# result is sent back unread.
Call = tuple[AnswerKind | None, int, dict[str, Any]]

# How Python and NumPy refuse a table that no memory could hold. Any other overflow is a crash.
_TOO_LARGE: dict[type, tuple[str, ...]] = {
    ValueError: ("too big", "too large", "Maximum allowed", "Unable to allocate"),
    OverflowError: ("into an index-sized integer", "too many digits in integer"),
}
_callee, _capture = Callee(print, []), Capture()


def callee_of(target: Function | BuiltIn) -> Callee:
    if isinstance(target, BuiltIn):
        from ...solving.registry import method_named

        method = method_named(target.problem, target.name)
        return by_signature(method.run, vocabulary_of(target.problem), target.name, str)
    callee = loading.load(target)
    return target.adapter(callee) if target.adapter else callee


def load(target: Function | BuiltIn) -> list[Parameter]:
    global _callee, _capture
    _callee = callee_of(target)
    if isinstance(target, Function):
        _capture = Capture(target.model_folder)
    _flush()
    return _callee.parameters


def loaded() -> Callee:
    return _callee


def _flush() -> None:
    for stream in (sys.__stdout__, sys.__stderr__):
        with contextlib.suppress(Exception):
            stream.flush() if stream else None


def failure(error: BaseException) -> TargetOutput:
    if isinstance(error, OSError) and is_machine_failure(error):
        raise RunError(f"the machine failed under the target ({error}): make room, and run again")
    if isinstance(error, DefinitionError):  # the target only asked for a cost
        raise error
    loading.refuse_missing_input(error)
    if isinstance(error, UnsupportedError | NotImplementedError):
        return TargetOutput("unsupported", reason=str(error) or "the target declined")
    if isinstance(error, NoAnswerError):
        return TargetOutput("no-answer", reason=str(error))
    if isinstance(error, SystemExit):
        return TargetOutput("exit", reason=loading.describe(error))
    too_large = isinstance(error, MemoryError | RecursionError) or any(
        words in str(error) for words in _TOO_LARGE.get(type(error), ())
    )
    return TargetOutput("too-large" if too_large else "crash", reason=loading.describe(error))


def _call(kind: AnswerKind | None, size: int, arguments: dict[str, Any]) -> TargetOutput:
    given = {name: x.copy() if type(x) is list else x for name, x in arguments.items()}
    try:
        result = _capture(_callee, given)
    except BaseException as error:
        sys.settrace(None)  # describing the error is not the target's work
        refuse_faulty_call(error)
        return failure(error)
    try:
        if type(result) is Captured:
            reply = TargetOutput(model=result.accepted())
        elif kind is None:
            reply = TargetOutput(UNREAD, returned=as_plain_data(result, size))
        else:
            reply = read_answer(result, kind, size)
    except InputError:
        raise
    except Exception as error:  # a generator fails only now
        return failure(error)
    with contextlib.suppress(ValueError):
        if given == arguments:
            return reply
    changed = [name for name in given if repr(given[name]) != repr(arguments[name])]
    return reply._replace(changed=", ".join(changed))


def call_each(calls: list[Call]) -> None:
    for call in calls:
        emit(tuple(_call(*call)))
    _flush()


class _EnoughError(BaseException):
    """Not an Exception, so that the target's own handlers let it through."""


def _importing(frame: FrameType | None) -> bool:
    while frame is not None and "importlib" not in frame.f_code.co_filename:
        frame = frame.f_back
    return frame is not None


def _own_clock() -> float:
    """Seconds, without those spent waiting for a processor where the system tells them."""
    try:
        with open("/proc/self/schedstat") as statistics:
            waited = int(statistics.read().split()[1]) / 10**9
    except (OSError, ValueError, IndexError):
        waited = 0
    return time.monotonic() - waited


def measure(call: Call, most_lines: int, memory: bool) -> Effort:
    """What one call takes. Its lines and its bytes repeat from run to run, unlike its seconds.

    Past `most_lines` the call is interrupted, and this process must not be used again.
    """
    lines, process = 0, os.getpid()

    def count(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal lines
        lines += 1
        if lines > most_lines:
            if os.getpid() == process and not _importing(frame):
                raise _EnoughError
            lines = 0
        return count

    modules, started = len(sys.modules), _own_clock()
    if memory:
        tracemalloc.start()
    sys.settrace(count)
    try:
        reply = _call(*call)
    except (_EnoughError, InputError):
        if lines <= most_lines:
            raise
    finally:
        sys.settrace(None)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    seconds = max(0, _own_clock() - started)
    _flush()
    if lines > most_lines:  # whatever the target made of the interruption
        return Effort("hang", seconds, lines, peak)
    if reply.state == UNREAD:
        reply = TargetOutput()
    if reply.state == "finished" and len(sys.modules) > modules:
        return measure(call, most_lines, memory)  # an import is not the algorithm's work
    return Effort(reply.state, seconds, lines, peak, reply.reason, reply.model)
