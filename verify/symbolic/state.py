"""Noticing that a call has left something behind for the next."""

import gc
import logging
import operator
import sys
from collections.abc import Iterable
from contextlib import suppress
from types import (
    BuiltinFunctionType,
    CellType,
    CodeType,
    FunctionType,
    GeneratorType,
    ModuleType,
)
from typing import Any

from .origins import Origin, origin_of

_TRANSPARENT = (
    dict,
    list,
    tuple,
    set,
    frozenset,
    type,
    FunctionType,
    BuiltinFunctionType,
    CellType,
)
_ATOMS = (bool, int, float, complex, str, bytes, range, type(None), CodeType)
# Python itself fills these in, on first use.
_BOOKKEEPING = {
    *("__builtins__", "__loader__", "__spec__", "__warningregistry__", "__slotnames__"),
    *("__annotations__", "__dict__", "__weakref__", "_abc_impl", "__dataclass_fields__"),
    "__schedcheck__",
}


def _contents(part: Any) -> list[Any]:
    """What it holds now. A change of any of these objects for another is a change of state."""
    if type(part) is dict:
        return [*part, *part.values()]
    if isinstance(part, type):
        return [x for name, x in vars(part).items() if name not in _BOOKKEEPING]
    if isinstance(part, FunctionType):
        closure, names = part.__closure__ or (), vars(part)
        return [*closure, names, part.__defaults__, part.__kwdefaults__]
    return gc.get_referents(part)


def _hidden(part: Any) -> Any:
    """The state of a compiled object, such as a counter or an array, as far as it tells."""
    if isinstance(part, GeneratorType):
        return part.gi_frame and part.gi_frame.f_lasti
    with suppress(Exception):
        return part.tobytes() if hasattr(part, "tobytes") else repr(part.__reduce__()[1:])
    return None


class State:
    """All that some functions can reach, and that outlasts a call."""

    def __init__(self) -> None:
        self._modules, self._packages = 0, set[str]()
        self._seen: dict[int, Any] = {}
        self._parts: list[tuple[str, Any, list[Any]]] = []
        self._namespaces: list[tuple[dict[str, Any], dict[str, Any]]] = []
        self._compiled: list[tuple[str, Any, Any]] = []

    def _enter(self, names: dict[str, Any], deep: bool) -> list[tuple[str, Any]]:
        if id(names) in self._seen:
            return []
        self._seen[id(names)] = names
        self._namespaces.append((names, dict(names)))
        return [(name, x) for name, x in names.items() if deep and name not in _BOOKKEEPING]

    def _is_watched(self, module: str | None) -> bool:
        """Whether a module is the target's own. One that came by value is nowhere to be found."""
        if module in sys.builtin_module_names:
            return False
        file = getattr(sys.modules.get(module or ""), "__file__", None)
        return not file or module in self._packages or origin_of(file) is Origin.TARGET

    def _is_foreign(self, part: Any) -> bool:
        """A library's class, or an object of ours such as a problem: neither is the target's."""
        module = (part if isinstance(part, type) else type(part)).__module__
        ours = str(module).startswith("schedcheck.") and not isinstance(part, tuple)
        return (isinstance(part, type) or ours or module == "typing") and not self._is_watched(
            module
        )

    def add(self, roots: Iterable[Any]) -> None:
        self._walk([(getattr(root, "__name__", "the target"), root) for root in roots])

    def _walk(self, pending: list[tuple[str, Any]]) -> None:
        while pending:
            name, part = pending.pop()
            inert = type(part) in _ATOMS or isinstance(part, logging.Logger)
            if inert or id(part) in self._seen or self._is_foreign(part):
                continue
            self._seen[id(part)] = part
            if isinstance(part, ModuleType):
                pending += self._enter(vars(part), self._is_watched(part.__name__))
                continue
            if type(part) is FunctionType and origin_of(part.__code__.co_filename) is Origin.TARGET:
                pending += self._enter(part.__globals__, deep=True)
            getattr(part, "__dict__", None)  # so that it is not made only later
            self._parts.append((name, part, contents := _contents(part)))
            pending += [(name, x) for x in contents]
            if not isinstance(part, _TRANSPARENT) and not self._is_watched(type(part).__module__):
                self._compiled.append((name, part, _hidden(part)))

    def add_function(self, function: FunctionType) -> None:
        """One that has been seen to run, with its module even if that is an installed one."""
        names = function.__globals__
        if (module := names.get("__name__", "")) not in self._packages:
            self._packages.add(module)
            self._seen.pop(id(names), None)
            self._walk(self._enter(names, deep=True))
        self.add([function])

    def add_modules(self) -> None:
        """All the user's modules, since a function may import one without naming it outside."""
        if len(sys.modules) != self._modules:
            self._modules = len(sys.modules)
            for name, module in list(sys.modules.items()):
                file = getattr(module, "__dict__", {}).get("__file__")
                users = isinstance(file, str) and origin_of(file) is Origin.TARGET
                self.add([module] if users and not name.startswith("schedcheck") else [])

    def change(self) -> str | None:
        """The name of something that is not as it was."""
        for names, before in self._namespaces:
            if len(names) != len(before) or any(
                map(operator.is_not, names.values(), before.values())
            ):
                for name in (names.keys() | before.keys()) - _BOOKKEEPING:
                    now = names.get(name, names)
                    loaded = isinstance(now, ModuleType) and name not in before
                    if not loaded and not _alike(now, before.get(name, before)):
                        return name
        for name, part, contents in self._parts:
            held = _contents(part)
            if len(held) != len(contents) or not all(map(_alike, held, contents)):
                return name
        return next((name for name, part, was in self._compiled if _hidden(part) != was), None)


def _alike(now: Any, before: Any) -> bool:
    return now is before or (type(now) is type(before) and type(now) in _ATOMS and now == before)
