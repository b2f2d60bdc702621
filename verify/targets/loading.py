"""Loading a user's function. This runs only in the target's own process."""

import atexit
import importlib
import inspect
import os
import pickle
import shutil
import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError
from .kinds import Function, is_installed

_MODULE_NAME = "schedcheck_target"


class Parameter(NamedTuple):
    name: str
    optional: bool
    positional: bool
    wants_fraction: bool


def describe(error: BaseException) -> str:
    """The error, and the innermost line of the user's own code."""
    ours = Path(__file__).parents[2]
    floors = [ours / floor for floor in ("verify", "problems", "solving", "runtime")]
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not is_installed(frame.filename)
        and not frame.filename.startswith("<frozen")
        and not any(map(Path(frame.filename).is_relative_to, floors))
    ]
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {str(error)[:300]}{place}"


def _home(target: Function) -> Path:
    """The user's folder, or a copy of its sources where this machine lacks or has changed them."""
    root = Path(target.root)
    if all(
        (root / name).is_file() and (root / name).read_bytes() == x for name, x in target.sources
    ):
        return root
    copy = Path(tempfile.mkdtemp(prefix="schedcheck-"))
    atexit.register(shutil.rmtree, copy, ignore_errors=True)
    for name, text in target.sources:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_bytes(text)
    return copy


def _import(target: Function) -> Any:
    home = _home(target)
    sys.path.insert(0, str(home))
    if target.module:
        return importlib.import_module(target.module)
    # Under a name of ours, so that a file called models.py or random.py replaces nothing.
    module = sys.modules[_MODULE_NAME] = type(sys)(_MODULE_NAME)
    module.__file__ = str(home / target.file)
    code = compile((home / target.file).read_bytes(), module.__file__, "exec")
    exec(code, vars(module))
    return module


def load(target: Function) -> Callable[..., Any]:
    # Cached bytecode can hide an edit made within the same second.
    sys.dont_write_bytecode = True
    try:
        if target.pickled:
            sys.path += [entry for entry in target.search_path if entry not in sys.path]
            found = pickle.loads(target.pickled)
        else:
            found = _import(target)
    except BaseException as error:
        raise InputError(
            f"{target.label} cannot be loaded: {describe(error)}: mend that first"
        ) from None
    for part in () if target.pickled else target.name.split("."):
        if not callable(getattr(found, part, None)):
            known = [name for name, x in vars(found).items() if inspect.isfunction(x)]
            raise InputError(
                f"{target.label}: there is no function {part!r}: {suggestion(part, known)}"
            )
        found = getattr(found, part)
    function: Callable[..., Any] = found
    return function


def parameters(function: Callable[..., Any]) -> list[Parameter]:
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError("the target has no signature: wrap it in a Python function") from None
    return [
        Parameter(
            x.name,
            x.default is not x.empty,
            x.kind is x.POSITIONAL_ONLY,
            "Fraction" in str(x.annotation),
        )
        for x in listed
        if x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD)
    ]


def sources_in_use(target: Function) -> tuple[tuple[str, bytes], ...]:
    """The user's files, under the target's folder, that have been imported so far."""
    if target.pickled:
        return ()
    files = {
        os.path.abspath(file)
        for name, module in list(sys.modules.items())
        if not name.startswith("schedcheck.") and name != "__main__"
        if isinstance(
            file := vars(module).get("__file__") if inspect.ismodule(module) else None, str
        )
    }
    own = [x for x in sorted(files) if Path(x).is_relative_to(target.root) and not is_installed(x)]
    return tuple(
        (os.path.relpath(x, target.root), Path(x).read_bytes()) for x in own if os.path.isfile(x)
    )
