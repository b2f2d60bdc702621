"""The problem that a user asked for. Only a flag or an argument can name code; no file can."""

import contextlib
import hashlib
import importlib
import os
import sys
import traceback
from functools import cache
from pathlib import Path
from types import ModuleType

from ..core.document import suggestion
from ..core.errors import DefinitionError, InputError, shown
from ..core.problem import Problem
from ..names import names_code, problem_named


@cache
def _module_of(path: Path, source: bytes) -> ModuleType:
    # Under a name of ours, so that a file called models.py or random.py replaces nothing.
    module = ModuleType(f"own_problem_{hashlib.sha256(bytes(path)).hexdigest()[:8]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    sys.path.append(str(path.parent))
    exec(compile(source, path, "exec"), vars(module))
    return module


def _loaded(place: str) -> ModuleType:
    is_file = place.endswith(".py") or os.sep in place
    if is_file and not os.path.isfile(place):
        raise InputError(
            f"{place}: no such file: give the path of the file that defines the problem"
        )
    try:
        # What the file prints must not mix with our JSON.
        with contextlib.redirect_stdout(sys.stderr):
            if is_file:
                return _module_of(Path(place).resolve(), Path(place).read_bytes())
            sys.path.append(os.getcwd())
            return importlib.import_module(place)
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [x.lineno for x in frames if Path(x.filename).name == Path(place).name]
        what = (
            error
            if isinstance(error, InputError)
            else f"{shown(repr(error), 300)}: mend that first"
        )
        line = f", line {lines[-1]}" if lines else ""
        raise DefinitionError(f"{place}{line}: {what}") from None


def chosen_problem(given: object) -> Problem:
    """A problem itself, its name, its notation, or `file.py:name` for one that a user defined."""
    if not names_code(given):
        return problem_named(given)
    place, _, name = str(given).rpartition(":")
    found = vars(_loaded(place))
    if isinstance(problem := found.get(name), Problem):
        return problem
    if callable(problem):
        raise InputError(f'{given} is no problem yet: put @problem("1||sum") or the like above it')
    defined = [key for key, value in found.items() if isinstance(value, Problem)]
    remedy = suggestion(name, defined) if defined else "define one with @problem"
    raise InputError(f"{place} has no problem {shown(name)}: {remedy}")
