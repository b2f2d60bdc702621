"""Running code on plain and on symbolic numbers, and noticing all that a path would not show."""

import gc
import random
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path as File
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from .origins import Origin, asked_by_definition, origin_of, place, responsible
from .path import Doubt, Escape, Path, following
from .rewriting import nested, revealing_line, twin_of
from .state import State

# Compiled modules whose results depend on their arguments alone.
_PURE = {
    *("builtins", "math", "cmath", "itertools", "array", "decimal", "re", "unicodedata", "sys"),
    *("_abc", "_bisect", "_collections", "_decimal", "_functools", "_heapq", "_json", "_operator"),
    *("_pickle", "_sre", "_statistics", "_struct", "_weakref", "_hashlib", "collections"),
    *("functools", "operator", "_contextvars", "_warnings", "_string"),
}
_IMPURE = {"id", "input", "open", "start_new_thread", "start_joinable_thread", "getrefcount"}
_IMPURE |= {"gettrace", "getprofile", "_getframe"}
_OUTSIDE = {"random": "draws random numbers", "time": "reads the clock"}
_UNWATCHED = (Origin.PROVER, Origin.TRUSTED)
_older_functions: dict[int, list[FunctionType]] = {}


class Raised(NamedTuple):
    kind: str
    function: str
    place: str


class Outcome(NamedTuple):
    result: Any = None
    error: BaseException | None = None
    raised: tuple[Raised, ...] = ()  # every exception that it met, even if it caught it


def _is_excused(frame: FrameType | None) -> bool:
    """Imports and logging read files and clocks, which reach no result."""
    while frame is not None:
        module = str(frame.f_globals.get("__name__"))
        if module.startswith(("importlib", "_frozen_importlib", "logging", "warnings")):
            return True
        frame = frame.f_back
    return False


def _outside_influence(function: Any) -> str:
    """How a call of this compiled function may depend on more than its arguments."""
    owner, name = function.__self__, function.__name__
    kinds = (owner if isinstance(owner, type) else type(owner)).__mro__
    module = function.__module__ or next((x for x in kinds if name in vars(x)), object).__module__
    if name not in _IMPURE:
        package = module.partition(".")[0]
        if package in (*_PURE, "_thread") or package not in sys.stdlib_module_names:
            return ""
        if owner in (sys.stdout, sys.stderr):
            return ""
    return _OUTSIDE.get(
        module.lstrip("_"), f"calls {name}, which depends on more than the instance"
    )


def _generators() -> dict[str, Any]:
    """No call is reported from compiled code, or into NumPy, so these are looked at as well."""
    states: dict[str, Any] = {"random": random.getstate()}
    if numpy := sys.modules.get("numpy.random"):
        _, keys, *position = numpy.get_state()
        states["numpy.random"] = keys.tobytes(), position
    return states


def set_aside_what_exists() -> None:
    """Lists the functions so far by their code, so that later searches see new objects alone."""
    for function in gc.get_objects():
        if type(function) is FunctionType:
            _older_functions.setdefault(id(function.__code__), []).append(function)
    gc.freeze()


def _functions_of(codes: list[CodeType]) -> list[FunctionType]:
    older = [function for code in codes for function in _older_functions.get(id(code), ())]
    newer = gc.get_referrers(*codes) if codes else []
    return [*older, *(x for x in newer if type(x) is FunctionType)]


class Watcher:
    """A call that takes more than `seconds` of processor time is broken off."""

    def __init__(self, roots: Iterable[Any], seconds: float) -> None:
        self._seconds, self._state = seconds, State()
        self._state.add(roots)
        self._state.add_modules()
        # By id, since hashing code is slow. Holding the code keeps its id from being used again.
        self._met: dict[int, CodeType] = {}
        self._twins: dict[int, CodeType] = {}
        self._scanned: dict[int, int | None] = {}
        self._new: list[CodeType] = []
        self._swaps: list[tuple[FunctionType, CodeType, CodeType]] = []
        self._raised: list[Raised] = []
        self._path: Path | None = None
        self.doubt: Doubt | None = None  # about the latest plain run
        signal.signal(signal.SIGVTALRM, self._break_off)

    def _distrust(self, what: str, where: str) -> None:
        self.doubt = self.doubt or Doubt(f"it {what} ({where})", curable=False)

    def _break_off(self, number: int, frame: FrameType | None) -> None:
        profile = sys.getprofile()
        sys.setprofile(None)  # what follows is none of the target's doing
        if origin_of(responsible(frame).f_code.co_filename) is Origin.PROVER or _is_excused(frame):
            sys.setprofile(profile)
            return  # the timer goes off again in a moment
        what = f"gave no answer within {self._seconds:g} s"
        if self._path:
            self._path.distrust(f"it {what}", place(frame))
        else:
            self._distrust(what, place(frame))
        raise Escape

    def _profile(self, frame: FrameType, event: str, function: Any) -> None:
        if event != "c_call" or origin_of(frame.f_code.co_filename) in _UNWATCHED:
            return
        what = _outside_influence(function)
        if what and not _is_excused(frame) and not asked_by_definition(frame):
            self._distrust(what, place(frame))
            if what not in _OUTSIDE.values():
                raise Escape  # before it touches a file that the search beside us may be using

    def _note_exception(self, frame: FrameType, event: str, details: Any) -> Any:
        if event == "exception" and details[0] not in (StopIteration, GeneratorExit):
            self._raised.append(Raised(details[0].__name__, frame.f_code.co_name, place(frame)))
        return self._note_exception

    def _trace(self, frame: FrameType, event: str, argument: Any) -> Any:
        code = frame.f_code
        if (origin := origin_of(code.co_filename)) in _UNWATCHED:
            return None
        if origin is Origin.LIBRARY and asked_by_definition(frame):
            origin = Origin.DEFINITION
        if id(code) not in self._twins:
            if origin is not Origin.DEFINITION and _is_excused(frame):
                return None
            if id(code) not in self._met:
                self._met[id(code)] = code
                self._new.append(code)
            if self._path and origin is not Origin.DEFINITION:
                self._scan(frame, self._path)
        frame.f_trace_lines = False
        return None if origin is Origin.DEFINITION else self._note_exception

    def _scan(self, frame: FrameType, path: Path) -> None:
        code = frame.f_code
        if id(code) not in self._scanned:
            self._scanned[id(code)] = revealing_line(code)
        if (line := self._scanned[id(code)]) is not None:
            where = f"{File(code.co_filename).name}, line {line}"
            where = place(frame.f_back) if code.co_filename == "<string>" else where
            path.distrust("it tests a type or an identity, in code without a source file", where)

    def _adopt_new_code(self) -> None:
        """Finds the functions whose code has just been met, to give them twins."""
        codes, self._new = self._new, []
        for function in _functions_of(codes):
            if id(code := function.__code__) in self._met:
                origin = origin_of(code.co_filename)
                if origin in (Origin.TARGET, Origin.PACKAGE):
                    self._state.add_function(function)
                if twin := twin_of(code, code.co_filename, origin is not Origin.DEFINITION):
                    self._twins |= {id(x): x for x in nested(twin)}
                    self._swaps.append((function, code, twin))

    def _run(self, function: Callable[[], Any], trace: Any, profile: Any) -> Outcome:
        self._raised = []
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, self._seconds, 0.05)
            sys.settrace(trace)
            sys.setprofile(profile)
            try:
                result = function()
            finally:
                sys.setprofile(None)
                watched = sys.gettrace() == trace
                sys.settrace(None)
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except BaseException as error:
            return Outcome(None, error, tuple(self._raised))
        if not watched:  # Python drops a tracer that overflows the stack, as can the code itself
            self._distrust("switched off the tracing of its calls", "sys.settrace")
        return Outcome(result, None, tuple(self._raised))

    def plain(self, function: Callable[[], Any], alone: bool = False) -> Outcome:
        """Runs the code as it was written. `doubt` then says if another call might differ.

        If `alone`, no symbolic run follows, so its functions and exceptions are not recorded.
        """
        self.doubt, generators = None, _generators()
        outcome = self._run(function, None if alone else self._trace, self._profile)
        for module, state in _generators().items():
            if state != generators.get(module):
                self._distrust(_OUTSIDE["random"], module)
        if name := self._state.change():
            self._distrust("keeps something between calls", f"in `{name}`")
        self._state.add_modules()
        self._adopt_new_code()
        return outcome

    @contextmanager
    def _rewritten(self, path: Path) -> Iterator[None]:
        self._path = path
        for function, _, twin in self._swaps:
            function.__code__ = twin
        try:
            with following(path):
                yield
        finally:
            self._path = None
            for function, code, _ in self._swaps:
                function.__code__ = code

    def symbolic(
        self, function: Callable[[], Any], new_path: Callable[[], Path]
    ) -> tuple[Outcome, Path]:
        """Runs the twins. A run that meets a function without its twin is made again."""
        while True:
            with self._rewritten(path := new_path()):
                outcome = self._run(function, self._trace, None)
            swaps = len(self._swaps)
            self._adopt_new_code()
            if len(self._swaps) == swaps:
                return outcome, path
