"""Whose code a frame runs, which decides how closely it is watched."""

import os
import sys
import sysconfig
from enum import Enum, auto
from functools import cache
from pathlib import Path
from types import FrameType

from ..targets.fingerprints import is_installed

_ROOT = Path(__file__).parents[2]
_STANDARD = sysconfig.get_path("stdlib") + os.sep
# These ask a number only through its methods, and keep nothing that reaches a result.
_TRUSTED = {
    *("abc", "_collections_abc", "bisect", "collections", "contextlib", "copy", "copyreg"),
    *("dataclasses", "enum", "fractions", "functools", "graphlib", "heapq", "importlib"),
    *("logging", "numbers", "queue", "reprlib", "typing", "warnings", "_weakrefset"),
}


class Origin(Enum):
    PROVER = auto()  # this package, and the limits that our algorithms ask about
    TRUSTED = auto()
    DEFINITION = auto()  # the problems, and the reading of a result
    LIBRARY = auto()  # the rest of Python's own, and NumPy, which our definitions use too
    PACKAGE = auto()  # any other that is installed, as a target may be
    TARGET = auto()  # a user's code, or one of our algorithms


def _of_ours(path: Path) -> Origin | None:
    floor, *rest = path.relative_to(_ROOT).parts
    if floor == "runtime" or (floor, *rest[:1]) == ("verify", "symbolic"):
        return Origin.PROVER
    if floor in ("problems", "verify", "oracle", "solving"):
        return Origin.DEFINITION
    return Origin.TARGET if floor in ("algorithms", "models") else None


@cache
def origin_of(file: str) -> Origin:
    if Path(file).is_relative_to(_ROOT) and (ours := _of_ours(Path(file))):
        return ours
    if file.startswith("<frozen "):
        module = file.removeprefix("<frozen ").rstrip(">").partition(".")[0]
    elif file.startswith(_STANDARD) and "-packages" not in file:
        module = Path(file.removeprefix(_STANDARD)).parts[0].removesuffix(".py")
    elif file.startswith("<") or not is_installed(file):
        return Origin.TARGET
    else:
        package = file.rpartition(f"-packages{os.sep}")[2].partition(os.sep)[0]
        # A Number may ask z3 a question in the middle of a run.
        return {"z3": Origin.PROVER, "numpy": Origin.LIBRARY}.get(package, Origin.PACKAGE)
    return Origin.TRUSTED if module in _TRUSTED else Origin.LIBRARY


def responsible(frame: FrameType | None = None) -> FrameType:
    """The innermost frame of a target or a definition, on whose behalf the frames inside it run."""
    start = frame = frame or sys._getframe(1)
    installed = None
    while frame is not None:
        file = frame.f_code.co_filename
        # A dataclass's methods are generated, and have no line that a user could look at.
        generated = file == "<string>" and frame.f_code.co_name.startswith("__")
        if (origin := origin_of(file)) is Origin.TARGET and not generated:
            return frame
        if origin is Origin.DEFINITION:
            return installed or frame
        if origin is Origin.PACKAGE:
            installed = installed or frame
        frame = frame.f_back
    return installed or start


def asked_by_definition(frame: FrameType | None = None) -> bool:
    return origin_of(responsible(frame).f_code.co_filename) is Origin.DEFINITION


def place(frame: FrameType | None = None) -> str:
    frame = responsible(frame)
    return f"{frame.f_code.co_filename.rpartition(os.sep)[2]}, line {frame.f_lineno}"
