"""Digests of a target's code: equal from run to run, and different after an edit."""

import ast
import hashlib
import io
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}


def digest(*parts: bytes) -> str:
    joined = b"".join(hashlib.sha256(part).digest() for part in parts)
    return hashlib.sha256(joined).hexdigest()[:24]


@cache
def is_installed(path: str) -> bool:
    homes = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    place = Path(path)
    return not _LIBRARY_FOLDERS.isdisjoint(place.parts) or any(map(place.is_relative_to, homes))


def repeatable_pickle(value: Any) -> bytes:
    """A pickle for hashing only, without what differs between two runs of one script.

    That is the order of a set, and the random id that cloudpickle gives to each class.
    """
    import cloudpickle

    class_ids = cloudpickle.cloudpickle._DYNAMIC_CLASS_TRACKER_BY_ID
    open_sets: set[int] = set()

    def stand_in(_: Any, part: Any) -> Any:
        if type(part) is str and part in class_ids:
            return "a class"
        if type(part) not in (set, frozenset):
            return None
        if id(part) in open_sets:
            return "a set that its own member refers to"
        open_sets.add(id(part))
        members = sorted(map(dumps, part))
        open_sets.remove(id(part))
        return digest(type(part).__name__.encode(), *members)

    pickler = type("Pickler", (cloudpickle.Pickler,), {"persistent_id": stand_in})

    def dumps(part: Any) -> bytes:
        pickler(stream := io.BytesIO()).dump(part)
        return stream.getvalue()

    return dumps(value)


def _module_files(name: str, folders: list[str]) -> Iterator[str]:
    """The files of a module and of the packages above it, found without running them."""
    for part in filter(None, name.split(".")):
        if (spec := PathFinder.find_spec(part, folders)) is None:
            return
        if spec.origin:
            yield os.path.abspath(spec.origin)
        # A package without __init__.py would look its parent up, which is not imported.
        folders = [os.path.join(folder, part) for folder in folders]


def _imported_by(file: str, only_in_functions: bool) -> Iterator[str]:
    try:
        tree = ast.parse(Path(file).read_bytes())
    except (OSError, SyntaxError, ValueError):
        return
    functions = (x for x in ast.walk(tree) if isinstance(x, ast.FunctionDef))
    for scope in functions if only_in_functions else [tree]:
        for node in ast.walk(scope):
            folders, names = sys.path, list[str]()
            if isinstance(node, ast.Import):
                names = [x.name for x in node.names]
            elif isinstance(node, ast.ImportFrom):
                names = [f"{node.module or ''}.{x.name}" for x in node.names]
                if node.level:
                    folders = [str(parent) for parent in Path(file).parents][node.level - 1 :][:1]
            for name in names:
                if name.partition(".")[0] != "schedcheck":
                    yield from _module_files(name, folders)


def with_later_imports(loaded: Iterable[str], script: str) -> set[str]:
    """These files, and the user's files that a branch which has not run yet would import.

    The script that defined a function object is not itself included, since its pickle is.
    """
    found = set(loaded)
    waiting = [(file, True) for file in (*found, script) if file]
    while waiting:
        for file in _imported_by(*waiting.pop()):
            if file not in found and not is_installed(file) and os.path.isfile(file):
                found.add(file)
                waiting.append((file, False))
    return found
