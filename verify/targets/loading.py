"""Loading a user's function. This runs only in the target's own process."""

import hashlib
import inspect
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from pathlib import Path
from types import FunctionType
from typing import Any

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError
from .calling import (
    CALL_FILE,
    Callee,
    by_expression,
    by_signature,
    ready_call,
)
from .fingerprints import is_installed, with_later_imports
from .importing import MODULE_NAME, OF_A_SCRIPT, InputWantedError, NoInput, imported, scripts_loaded
from .kinds import Function
from .scripts import NeededError


def describe(error: BaseException) -> str:
    """The error, and the innermost line of the user's own code."""
    ours = Path(__file__).parents[2]
    floors = [ours / floor for floor in ("verify", "problems", "solving", "runtime")]
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not is_installed(frame.filename)
        and not frame.filename.startswith(("<frozen", CALL_FILE))
        and not any(map(Path(frame.filename).is_relative_to, floors))
    ]
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    if isinstance(error, InputWantedError):
        return f"a read of standard input{place}"
    return f"{type(error).__name__}: {str(error)[:300]}{place}"


def refuse_missing_input(error: BaseException) -> None:
    """A function that fails for want of what its script would have read is not at fault."""
    as_program = "check the file as a program, with --command 'python FILE' and --layout"
    if isinstance(error, InputWantedError):
        raise InputError(f"the target waits on {describe(error)}: {as_program}")
    name = error.name if type(error) is NameError else None
    for place in filter(None, (script.left_unset(name) for script in scripts_loaded if name)):
        raise InputError(
            f"the target reads {name}, which is set only by the script's {place}: supply it, "
            f"as in --call 'globals().update({name}=...) or f()', or {as_program}"
        )


def _by_value(pickler: Any, part: Any) -> Any:
    """Pickles the functions and classes that came here by value, which no name leads to."""
    if not isinstance(part, FunctionType | type):
        return NotImplemented
    found: Any = sys.modules.get(part.__module__)
    for name in part.__qualname__.split("."):
        found = getattr(found, name, None)
    if found is part or part.__module__ == "builtins":
        return NotImplemented
    import cloudpickle

    return pickle.loads, (cloudpickle.dumps(part),)


def _unpickle(target: Function) -> Any:
    from multiprocessing.reduction import ForkingPickler

    # The target may hand its own functions to a pool of processes.
    setattr(ForkingPickler, "reducer_override", _by_value)  # noqa: B010 (a method, for mypy)
    sys.path += [entry for entry in target.search_path if entry not in sys.path]
    return pickle.loads(target.pickled)


def _failed_at_loading(target: Function, error: BaseException) -> InputError:
    start, remedy = f"{target.label} cannot be loaded: ", "mend that first"
    if isinstance(error, NeededError) and error.__cause__:
        names, cause = ", ".join(error.names), error.__cause__
        start += f"it depends on {names}, from {error.place}, which fails with "
        if isinstance(cause, OF_A_SCRIPT):
            given = ", ".join(f"{name}=..." for name in error.names)
            remedy = (
                f"supply that, as in --call 'globals().update({given}) or {target.name or 'f'}()', "
                "or check the file as a program, with --command and --layout"
            )
        error = cause
    return InputError(f"{start}{describe(error)}: {remedy}")


def _member(found: Any, part: str, label: str) -> Any:
    if not callable(getattr(found, part, None)):
        known = [name for name, x in vars(found).items() if inspect.isfunction(x)]
        raise InputError(f"{label}: there is no function {part!r}: {suggestion(part, known)}")
    if isinstance(found, type) and inspect.isfunction(inspect.getattr_static(found, part)):
        with suppress(TypeError):  # a method needs an object, and this class needs no arguments
            first = next(iter(inspect.signature(getattr(found, part)).parameters), "")
            return _on_new_object(found, part) if first == "self" else getattr(found, part)
    return getattr(found, part)


def _on_new_object(kind: type, name: str) -> Callable[..., Any]:
    """The method of a new object at each call, so that no call sees what another left behind."""

    @wraps(getattr(kind(), name))
    def call(*arguments: Any, **keywords: Any) -> Any:
        return getattr(kind(), name)(*arguments, **keywords)

    return call


def load(target: Function) -> Callee:
    """The target, ready to be called with a problem's fields."""
    # Cached bytecode can hide an edit made within the same second.
    sys.dont_write_bytecode = True
    sys.stdin = NoInput()
    os.environ.setdefault("MPLBACKEND", "agg")  # a plot must not wait in a window
    try:
        module: Any = _unpickle(target) if target.pickled else imported(target)
    except BaseException as error:
        raise (
            error if isinstance(error, InputError) else _failed_at_loading(target, error)
        ) from None
    owner, found = None, module
    for part in target.name.split(".") if target.name and not target.pickled else ():
        owner, found = found, _member(found, part, target.label)
    name = getattr(found, "__name__", "target") if target.pickled else target.name
    name = name if name.replace(".", "").isidentifier() else "target"
    if expression := target.convention.call:
        namespace = getattr(found, "__globals__", {}) if target.pickled else vars(module)
        if target.name:
            namespace.setdefault(name, found)
            namespace.setdefault("target", found)  # a lambda has no other name
        return by_expression(expression, namespace, target.vocabulary, target.label)

    def remedy() -> str:
        draft = ready_call(name, inspect.unwrap(found), target.vocabulary, owner)
        return f"Say how to call it; edit this to fit: {draft}"

    return by_signature(found, target.vocabulary, target.label, remedy)


def _files_in_use() -> list[str]:
    ours = ("schedcheck", "__main__", "__mp_main__", "sitecustomize")
    files = {
        os.path.abspath(file)
        for name, module in list(sys.modules.items())
        if name == MODULE_NAME or name.partition(".")[0] not in ours
        if inspect.ismodule(module) and isinstance(file := vars(module).get("__file__"), str)
    }
    return [x for x in sorted(files) if not is_installed(x) and os.path.isfile(x)]


def with_sources(target: Function) -> Function:
    """With the text of the user's files under its folder, and a digest of each of the others."""
    files = _files_in_use()
    inside = [x for x in files if not target.pickled and Path(x).is_relative_to(target.root)]
    script = os.path.join(target.root, target.file) if target.pickled else ""
    others = with_later_imports(files, script).difference(inside)
    return replace(
        target,
        sources=tuple((os.path.relpath(x, target.root), Path(x).read_bytes()) for x in inside),
        other_files=tuple(sorted(hashlib.sha256(Path(x).read_bytes()).digest() for x in others)),
    )
