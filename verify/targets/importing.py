"""Importing a user's file, notebook or package. This runs only in the target's own process."""

import atexit
import importlib
import io
import json
import os
import shutil
import sys
import tempfile
from dataclasses import dataclass
from functools import partial
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from .calling import (
    free_names,
    globals_set_by,
)
from .fingerprints import is_installed
from .kinds import Function
from .scripts import Script

# A name of ours, so that a file called models.py or random.py replaces nothing.
MODULE_NAME = f"{__package__}.user_file"
FILE_VARIABLE = "SCHEDCHECK_TARGET_FILE"
scripts_loaded: list[Script] = []

# The names of its file that a target is called by, and the global names that the call sets.
Use = tuple[list[str], list[str]]


class InputWantedError(EOFError):
    """The user's code reads standard input, which a function is not given."""


# How a script fails without its input, its data file or its arguments.
OF_A_SCRIPT = (InputWantedError, FileNotFoundError, IndexError, SystemExit)


class NoInput(io.TextIOBase):
    @property
    def buffer(self) -> "NoInput":
        return self

    def read(self, size: int | None = -1, /) -> NoReturn:
        raise InputWantedError("it reads standard input")

    readline = read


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
    if module.__name__ != MODULE_NAME:  # its neighbours may import any name from it
        vars(module)["__getattr__"] = partial(script.member, vars(module))
    script.run(vars(module))
    scripts_loaded.append(script)


def run_file(path: str, use: Use) -> ModuleType:
    module = sys.modules[MODULE_NAME] = ModuleType(MODULE_NAME)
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
        except OF_A_SCRIPT:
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
    return [note for script in scripts_loaded if (note := script.note())]


def _use_of(target: Function) -> Use:
    if not (expression := target.convention.call):
        return [target.name.partition(".")[0]], []
    named = [*free_names(expression), *filter(None, [target.name.partition(".")[0]])]
    return [x for x in named if x not in target.vocabulary.exact], globals_set_by(expression)


def imported(target: Function) -> ModuleType:
    """The module of a target that was named by its file or its module."""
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
