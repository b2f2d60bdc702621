"""Taking the model out of what a function returns. This runs in the target's own process."""

import fcntl
import math
import numbers
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ...problems.core.errors import InputError
from .formulation import Column, CpText, Formulation, Linear, ModelFile, Number, Row, Weighted

_MAX_FILE_BYTES = 50_000_000
_ENDINGS = (".lp", ".mps")
_NO_OBJECTIVE = "the model has no objective: give it the problem's, since its optimum is its value"


class Captured(NamedTuple):
    """Stands in for a result that was a model. A `refusal` is no fault of the algorithm."""

    model: Formulation | None
    refusal: str = ""

    def accepted(self) -> Formulation:
        if self.model is None:
            raise InputError(self.refusal)
        return self.model


def _plain(number: Any, missing: float = 0) -> Number:
    if type(number) in (int, float):
        return number  # type: ignore[no-any-return]
    if isinstance(number, numbers.Integral):
        return int(number)
    return missing if number is None else number if type(number) is Fraction else float(number)


def _from_pulp(problem: Any) -> Linear:
    if problem.objective is None:
        raise InputError(_NO_OBJECTIVE)
    # PuLP 4 makes a new object for a variable whenever it is asked for one.
    newer = hasattr(problem, "has_sos")
    if problem.has_sos() if newer else problem.sos1 or problem.sos2:
        raise InputError("the model has special ordered sets: state them with binary variables")
    positions: dict[int, int] = {}
    columns: list[Column] = []

    def weighted(expression: Any) -> Weighted:
        terms = []
        for x, coefficient in expression.items():
            position = positions.setdefault(x.id if newer else id(x), len(columns))
            if position == len(columns):
                low, high = _plain(x.lowBound, -math.inf), _plain(x.upBound, math.inf)
                columns.append(Column(str(x.name), low, high, x.cat != "Continuous"))
            terms.append((position, _plain(coefficient)))
        return terms

    rows = []
    for row in problem.constraints():
        side = -_plain(row.constant)
        low, high = side if row.sense >= 0 else -math.inf, side if row.sense <= 0 else math.inf
        rows.append(Row(weighted(row), low, high))
    objective = problem.objective
    return Linear(columns, rows, weighted(objective), _plain(objective.constant), problem.sense < 0)


def _from_cpsat(model: Any) -> CpText:
    if not (model.proto.has_objective() or model.proto.has_floating_point_objective()):
        raise InputError(_NO_OBJECTIVE)
    return CpText(str(model.proto))


def _from_path(given: Any) -> ModelFile:
    path = os.fspath(given)
    try:
        with open(path, "rb") as file:
            content = file.read(_MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"the target returned the path {path}, which cannot be read ({error.strerror}): "
            "write the model there, and leave the file in place"
        ) from None
    if len(content) > _MAX_FILE_BYTES:
        raise MemoryError(f"{path} is larger than {_MAX_FILE_BYTES // 10**6} MB")
    return ModelFile(path, content, os.path.dirname(os.path.abspath(path)))


def _written(write: Callable[[str], Any]) -> ModelFile:
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "model.lp")
        try:
            write(path)
        except (OSError, MemoryError):
            raise
        except Exception as error:
            raise InputError(
                f"the model cannot be written as an LP file ({error}): give a linear model"
            ) from None
        return ModelFile("model.lp", _from_path(path).content)


def _from_pyomo(model: Any) -> ModelFile:
    return _written(lambda path: model.write(path, io_options={"symbolic_solver_labels": True}))


_READERS: dict[tuple[str, str], Callable[[Any], Formulation]] = {
    ("pulp", "LpProblem"): _from_pulp,
    ("ortools.sat.python.cp_model", "CpModel"): _from_cpsat,
    ("pyomo.core", "Model"): _from_pyomo,
    ("gurobipy", "Model"): lambda model: _written(model.write),
}


def _reader(value: Any) -> Callable[[Any], Formulation] | None:
    """No library is imported: a target that returns one of its models has done so."""
    if value is None or type(value) in (list, int, float, tuple, dict):
        return None
    if isinstance(value, str | os.PathLike):
        return _from_path if str(os.fspath(value)).lower().endswith(_ENDINGS) else None
    for (module, name), reader in _READERS.items():
        if isinstance(value, getattr(sys.modules.get(module), name, ())):
            return reader
    return None


def _taken(result: Any) -> Any:
    """A model often comes in a tuple, with its variables or Pyomo's table of names."""
    for part in result[:8] if isinstance(result, tuple) else (result,):
        if reader := _reader(part):
            try:
                return Captured(reader(part))
            except InputError as error:
                return Captured(None, str(error))
    return result


@contextmanager
def _alone_in(folder: str) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(OSError):  # the folder may be gone, or on a disk that has no locks
            descriptor = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


class Capture:
    """Calls a target, and gives its result with `Captured` in place of a model.

    Workers may all write their models to one path. So once it is known in which `folder` a
    target writes, each call holds a lock on that folder until the file has been read.
    """

    def __init__(self, folder: str = "") -> None:
        self._folder = folder

    def __call__(self, function: Any, arguments: Any) -> Any:
        if self._folder:
            with _alone_in(self._folder):
                return _taken(function(arguments))
        result = _taken(function(arguments))
        if type(result) is Captured and isinstance(result.model, ModelFile):
            self._folder = result.model.folder
        # That file may have been another process's, so the call is made again.
        return self(function, arguments) if self._folder else result
