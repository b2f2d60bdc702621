"""Loading a user's function. This runs only in the target's own process."""

import atexit
import hashlib
import importlib
import inspect
import io
import json
import os
import pickle
import shutil
import sys
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial, wraps
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, NoReturn

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError
from .calling import (
    CALL_FILE,
    Callee,
    by_expression,
    by_signature,
    free_names,
    globals_set_by,
    ready_call,
)
from .fingerprints import is_installed, with_later_imports
from .kinds import Function
from .scripts import NeededError, Script

# A name of ours, so that a file called models.py or random.py replaces nothing.
_MODULE_NAME = f"{__package__}.user_file"
FILE_VARIABLE = "SCHEDCHECK_TARGET_FILE"
_scripts: list[Script] = []

# The names of its file that a target is called by, and the global names that the call sets.
Use = tuple[list[str], list[str]]


class InputWantedError(EOFError):
    """The user's code reads standard input, which a function is not given."""


# How a script fails without its input, its data file or its arguments.
_OF_A_SCRIPT = (InputWantedError, FileNotFoundError, IndexError, SystemExit)


class _NoInput(io.TextIOBase):
    @property
    def buffer(self) -> "_NoInput":
        return self

    def read(self, size: int | None = -1, /) -> NoReturn:
        raise InputWantedError("it reads standard input")

    readline = read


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


def _run_definitions(module: ModuleType, script: Script) -> None:
    if module.__name__ != _MODULE_NAME:  # its neighbours may import any name from it
        vars(module)["__getattr__"] = partial(script.member, vars(module))
    script.run(vars(module))
    _scripts.append(script)


def run_file(path: str, use: Use) -> ModuleType:
    module = sys.modules[_MODULE_NAME] = ModuleType(_MODULE_NAME)
    module.__file__, module.__package__ = path, ""
    _run_definitions(module, Script(path, *use))
    return module


class _UsersLoader(SourceFileLoader):
    """The target's module gives its definitions. Another runs whole, unless it is a script too."""

    def __init__(self, name: str, path: str, use: Use | None) -> None:
        super().__init__(name, path)
        self.use = None if self.is_package(name) else use

    def exec_module(self, module: ModuleType) -> None:
        if self.use:
            return _run_definitions(module, Script(self.path, *self.use))
        try:
            return super().exec_module(module)
        except _OF_A_SCRIPT:
            return _run_definitions(module, Script.whole(self.path))


@dataclass(frozen=True)
class _UsersModules(MetaPathFinder):
    """Finds the modules under `home`, since a package may import the target's before we do."""

    home: Path
    module: str
    use: Use

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path)
        file = (spec and spec.origin) or ""
        if not spec or not file.endswith(".py") or name.partition(".")[0] == "schedcheck":
            return spec
        if Path(file).is_relative_to(self.home) and not is_installed(file):
            spec.loader = _UsersLoader(name, file, self.use if name == self.module else None)
        return spec


def notes() -> list[str]:
    """What the user should know of how the target was loaded."""
    return [note for script in _scripts if (note := script.note())]


def refuse_missing_input(error: BaseException) -> None:
    """A function that fails for want of what its script would have read is not at fault."""
    as_program = "check the file as a program, with --command 'python FILE' and --layout"
    if isinstance(error, InputWantedError):
        raise InputError(f"the target waits on {describe(error)}: {as_program}")
    name = error.name if type(error) is NameError else None
    for place in filter(None, (script.left_unset(name) for script in _scripts if name)):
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


def _use_of(target: Function) -> Use:
    if not (expression := target.convention.call):
        return [target.name.partition(".")[0]], []
    named = [*free_names(expression), *filter(None, [target.name.partition(".")[0]])]
    return [x for x in named if x not in target.vocabulary.exact], globals_set_by(expression)


def _failed_at_loading(target: Function, error: BaseException) -> InputError:
    start, remedy = f"{target.label} cannot be loaded: ", "mend that first"
    if isinstance(error, NeededError) and error.__cause__:
        names, cause = ", ".join(error.names), error.__cause__
        start += f"it depends on {names}, from {error.place}, which fails with "
        if isinstance(cause, _OF_A_SCRIPT):
            given = ", ".join(f"{name}=..." for name in error.names)
            remedy = (
                f"supply that, as in --call 'globals().update({given}) or {target.name or 'f'}()', "
                "or check the file as a program, with --command and --layout"
            )
        error = cause
    return InputError(f"{start}{describe(error)}: {remedy}")


def _import(target: Function) -> Any:
    home = _home(target)
    sys.path.insert(0, str(home))
    use, path = _use_of(target), str(home / target.file)
    sys.argv = [path]
    sys.meta_path.insert(sys.meta_path.index(PathFinder), _UsersModules(home, target.module, use))
    if target.module:
        if target.file:  # in a package, which may also import its neighbours by their bare names
            sys.path.append(os.path.dirname(path))
        return importlib.import_module(target.module)
    os.environ[FILE_VARIABLE] = json.dumps([path, use])
    return run_file(path, use)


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
    sys.stdin = _NoInput()
    os.environ.setdefault("MPLBACKEND", "agg")  # a plot must not wait in a window
    try:
        found = module = _unpickle(target) if target.pickled else _import(target)
    except BaseException as error:
        raise (
            error if isinstance(error, InputError) else _failed_at_loading(target, error)
        ) from None
    for part in target.name.split(".") if target.name and not target.pickled else ():
        found = _member(found, part, target.label)
    name = getattr(found, "__name__", "target") if target.pickled else target.name
    name = name if name.replace(".", "").isidentifier() else "target"
    if expression := target.convention.call:
        namespace = getattr(found, "__globals__", {}) if target.pickled else vars(module)
        if target.name:
            namespace.setdefault(name, found)
            namespace.setdefault("target", found)  # a lambda has no other name
        return by_expression(expression, namespace, target.vocabulary, target.label)

    def remedy() -> str:
        called = name if inspect.unwrap(found) is found else name.replace(".", "().")
        draft = ready_call(called, found, target.vocabulary)
        return f"Say how to call it; edit this to fit: {draft}"

    return by_signature(found, target.vocabulary, target.label, remedy)


def _files_in_use() -> list[str]:
    ours = ("schedcheck", "__main__", "__mp_main__", "sitecustomize")
    files = {
        os.path.abspath(file)
        for name, module in list(sys.modules.items())
        if name == _MODULE_NAME or name.partition(".")[0] not in ours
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
