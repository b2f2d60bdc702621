"""Loading a script or a notebook for its definitions alone, in the target's own process.

Definitions, imports and settings always run. Any other statement runs only if the target depends
on it, so reading data, waiting for input and experiments are left out, while a table that the
target uses is still filled.
"""

import __future__

import ast
import builtins
import sys
from collections.abc import Iterable
from importlib.machinery import PathFinder
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from .fingerprints import is_installed
from .source_files import statements_of
from .statements import Statement, root, with_aliased

_BY_TEXT = {"eval", "exec", "vars", "globals"}  # through these, code can reach any name
_MOST_PLACES = 8


class NeededError(Exception):
    """A statement that the target depends on has failed. Its error is the cause."""

    def __init__(self, place: str, names: Iterable[str]) -> None:
        super().__init__(place)
        self.place, self.names = place, sorted(names)


class Effects(NamedTuple):
    """The names that a statement binds or changes, also through the functions that it calls."""

    certain: set[str]
    # What the target writes too, such as a counter: the statement may or may not prepare it.
    incidental: set[str]


def _is_library(path: str) -> bool:
    if not (name := root(path)):
        return False
    if name in sys.stdlib_module_names or name == "schedcheck":
        return True
    spec = PathFinder.find_spec(name)
    places = [spec.origin, *(spec.submodule_search_locations or ())] if spec else []
    return any(place and is_installed(place) for place in places)


def _future_flags(nodes: Iterable[ast.stmt]) -> int:
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module == "__future__":
            for feature in filter(None, (getattr(__future__, x.name, None) for x in node.names)):
                flags |= feature.compiler_flag
    return flags


class Script:
    """The target is called by the names `entries`, and the call sets the names `supplied`."""

    def __init__(self, path: str, entries: Iterable[str], supplied: Iterable[str] = ()) -> None:
        self.path, self.entries, self.supplied = path, frozenset(entries), set(supplied)
        sources = statements_of(path)
        flags = _future_flags(x.node for x in sources)
        self._called = self.entries.difference(vars(builtins))
        self.statements = [Statement(x, flags, self._called) for x in sources]
        self._started: set[Statement] = set()
        self._failed: set[Statement] = set()
        self._binders: dict[str, list[Statement]] = {}
        for statement in self.statements:
            for name in () if statement.is_main_block else statement.binds:
                self._binders.setdefault(name, []).append(statement)
        imports = {name: path for x in self.statements for name, path in x.imports.items()}
        self._libraries = {name: path for name, path in imports.items() if _is_library(path)}
        self._own_modules = {
            x: root(path) for x, path in imports.items() if x not in self._libraries
        }
        self._aliases = [pair for x in self.statements for pair in x.aliases]
        self._working_state = self._written_by(self._definitions_behind(self.entries))
        self._effects = {x: self._effects_of(x) for x in self.statements}

    @staticmethod
    def whole(path: str) -> "Script":
        """For a file of which any function or class may be used."""
        names = [getattr(x.node, "name", None) for x in statements_of(path)]
        return Script(path, filter(None, names))

    def _is_fixed(self, path: str) -> bool:
        """A plain function or a number is not changed by being called or passed on."""
        name = root(path)
        return name in self._libraries or (
            name == path
            and all(
                x.binds_a_constant or isinstance(x.node, ast.FunctionDef)
                for x in self._binders.get(name, ())
            )
        )

    def _definitions_behind(self, names: Iterable[str], but: Iterable[str] = ()) -> list[Statement]:
        """The functions and classes that a use of these names may run."""
        found, waiting, seen = [], list(names), set(but)
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                found += (defined := [x for x in self._binders.get(name, ()) if x.is_definition])
                waiting += [read for x in defined for read in x.reads]
        return found

    def _changed(self, paths: set[str]) -> set[str]:
        changed = {root(x) for x in with_aliased(paths, self._aliases) if not self._is_fixed(x)}
        # One function of the user's own module may set up another.
        modules = {self._own_modules[name] for name in changed if name in self._own_modules}
        return changed | {x for x, module in self._own_modules.items() if module in modules}

    def _written_by(self, definitions: Iterable[Statement]) -> set[str]:
        return set().union(*(x.binds_later | self._changed(x.changes_later) for x in definitions))

    def _effects_of(self, statement: Statement) -> Effects:
        if statement.is_main_block:
            return Effects(set(), set())
        changed = self._changed(statement.changes)
        if not _BY_TEXT.isdisjoint(map(root, statement.changes)):
            changed |= self._called
        if "setattr" in statement.reads_at_once:
            changed |= statement.reads_at_once & self._binders.keys()
        calls = statement.changes or not statement.does_no_work  # a decorator is called too
        used = statement.reads_at_once if calls else set()
        called = self._definitions_behind(used, but=self._called)
        written, state = self._written_by(called), self._working_state
        if not self._called.isdisjoint(used.union(*(x.reads for x in called))):
            # An experiment, which stirs the target's counters and memos only as any call does.
            return Effects(statement.binds | (changed | written) - state, set())
        return Effects(statement.binds | changed | written - state, written & state)

    def _needed(self, names: Iterable[str]) -> tuple[set[Statement], set[str]]:
        """The statements on which these names depend, and all the names that those use."""
        reach, needed, grew = set(names), set[Statement](), True
        while grew:
            grew = False
            for statement in self.statements:
                if statement not in needed and not reach.isdisjoint(
                    self._effects[statement].certain
                ):
                    needed.add(statement)
                    reach |= statement.reads - self.supplied
                    grew = True
        return needed, reach

    def _wanted(self, needed: set[Statement]) -> set[Statement]:
        """The statements that may matter to the target, and so are run, though they may fail."""
        found = [
            x
            for x in self.statements
            if self._effects[x].incidental or (not x.is_main_block and x.sets_up(self._libraries))
        ]
        if any(x.reads & _BY_TEXT for x in needed):
            found += [x for x in self.statements if x.binds and x.reads.isdisjoint(self._called)]
        return self._needed(name for x in found for name in x.reads)[0].union(found)

    def run(self, namespace: dict[str, Any]) -> None:
        """Raises NeededError if something that the target depends on fails."""
        needed, reach = self._needed(self.entries)
        wanted = self._wanted(needed)
        # What the target assigns for itself need not be there beforehand.
        required = reach.difference(*(x.binds_later for x in needed))
        unknown = reach - self._binders.keys() - vars(builtins).keys() - namespace.keys()
        stray: BaseException | None = None
        for statement in self.statements:
            harmless = statement.is_definition or statement.does_no_work or statement.is_main_block
            if statement in needed or statement in wanted or harmless:
                error = self._execute(statement, namespace)
                lost = required & self._effects[statement].certain | (
                    unknown if "*" in statement.imports else set()
                )
                if error and lost:
                    read = set().union(*(x.reads for x in needed - {statement}))
                    raise NeededError(statement.source.place, lost & read or lost) from error
                if error and not self._is_of_use(statement):
                    stray = stray or error
        # In a file that is no script, a failure that nothing explains is the file's own fault.
        if stray and len(self._started) == len(self.statements):
            raise stray

    def _is_of_use(self, statement: Statement) -> bool:
        """Whether it defines something that the rest of the file uses, or builds on that."""
        used = (not x.reads.isdisjoint(statement.binds) for x in self.statements)
        return statement.is_definition or any(used) or not statement.reads.isdisjoint(self._binders)

    def _execute(self, statement: Statement, namespace: dict[str, Any]) -> BaseException | None:
        if statement in self._started:
            return None
        self._started.add(statement)
        try:
            exec(statement.code, namespace)
        except BaseException as error:
            self._failed.add(statement)
            return error
        return None

    def member(self, namespace: dict[str, Any], name: str) -> Any:
        """A name that was left out, for another module that asks for it after all."""
        needed = self._needed([name])[0] if name in self._binders else set()
        for statement in (x for x in self.statements if x in needed):
            if error := self._execute(statement, namespace):
                raise error
        if name not in namespace:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        return namespace[name]

    def left_unset(self, name: str) -> str:
        """The place of a statement that was left out, and that might have bound this name."""
        for statement in self.statements:
            done = statement in self._started - self._failed and not statement.is_main_block
            called = self._definitions_behind(statement.reads_at_once)
            if not done and name in statement.binds | self._written_by(called):
                return statement.source.place
        return ""

    def note(self) -> str:
        """What was left out, if anything."""
        done, places = self._started - self._failed, []
        for ran, group in groupby(self.statements, done.__contains__):
            sources = [x.source for x in group]
            if not ran and sources[0].cell:
                places += [str(x.cell) for x in sources]
            elif not ran:
                first, last = sources[0].node.lineno, sources[-1].node.end_lineno
                places.append(f"{first}" if first == last else f"{first}–{last}")
        if not (places := list(dict.fromkeys(places))):
            return ""
        word = "cell" if self.statements[0].source.cell else "line"
        word += "s" * (len(places) > 1 or "–" in places[0])
        listed = ", ".join(places[:_MOST_PLACES]) + " and more" * (len(places) > _MOST_PLACES)
        return (
            f"{Path(self.path).name} was loaded for its definitions alone. Left out, since the "
            f"target does not depend on it: the top-level code of {word} {listed}."
        )
