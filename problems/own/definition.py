"""`@problem`: a problem from one function."""

import functools
import hashlib
import inspect
import keyword
import pickle
import re
import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

from ...runtime.errors import UnsupportedError
from ..core.document import suggestion
from ..core.errors import DefinitionError, InputError, shown
from ..core.field import Field, Level
from ..machines.assembly import OF_FORMULAS, fields_of, parts
from ..machines.environment import CONSTRAINTS
from ..machines.inspection import reachable
from ..machines.instance import MachineInstance
from ..machines.jobs import MachineProblem
from ..machines.notation import environment_of, split
from ..machines.objectives import Formula, Objective
from ..machines.tracing import cost_pieces
from ..names import PROBLEMS

Declaration = Mapping[str, str | range]

_ROLES = ("length", "date", "weight")
_OF_SCHEDULES = ("C", "start", "position", "n")
_RESERVED = {*_OF_SCHEDULES, "m", "after", "setups", "breaks", "eps", "instance", "id", "jobs"}
_RESERVED |= {"problem", "name", "optimum", "sequence", "machines"}
_GAMMAS: dict[str, Any] = {"sum": "sum", "σ": "sum", "∑": "sum", "max": "max", "": ""}
_restored: dict[str, "OwnProblem"] = {}
_sending = threading.local()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class OwnProblem(MachineProblem):
    """A user's problem. Calling it calls the function that defines it."""

    function: Callable[..., Any]
    options: Mapping[str, Any]  # the arguments of `problem`

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    @cached_property
    def largest_number(self) -> int | None:
        if not self.waits:
            return None
        entangled = self.environment.parallel and "prec" in self.environment
        if entangled or not self.objective.combination or "start" in (self.length or ()):
            return 2  # every choice of start times may be tried
        sample = self.skeletons(1)[0]
        try:
            cost_pieces(sample, 0, 10**6)
        except UnsupportedError:
            return 10  # the cost is tabulated at every time
        return None

    @property
    def formulas(self) -> list[Callable[..., Any]]:
        """The user's functions that define it."""
        return [x for x in (self.function, self.options["length"]) if x]

    @property
    def modules(self) -> set[ModuleType]:
        """The user's own modules that those functions reach."""
        named = (x for function in self.formulas for x in reachable(function)[1])
        found = (x if isinstance(x, ModuleType) else inspect.getmodule(x) for x in named)
        return {module for module in found if module and _is_users(module)}

    @cached_property
    def _pickled(self) -> bytes:
        """With the code of the user's own modules, which another machine may lack."""
        import cloudpickle

        registered = cloudpickle.list_registry_pickle_by_value()
        own = [module for module in self.modules if module.__name__ not in registered]
        _sending.problem = self
        try:
            for module in own:
                cloudpickle.register_pickle_by_value(module)
            return bytes(cloudpickle.dumps((self.function, dict(self.options), self.name)))
        except Exception as error:
            raise DefinitionError(
                f"the definition of {self.name} cannot be sent to another process ({error}): "
                "let it use only numbers, lists and functions"
            ) from None
        finally:
            _sending.problem = None
            for module in own:
                cloudpickle.unregister_pickle_by_value(module)

    def __reduce__(self) -> tuple[Any, ...]:
        if getattr(_sending, "problem", None) is self:  # the function calls itself by its name
            return functools.partial, (self.function,)
        _restored.setdefault(hashlib.sha256(self._pickled).hexdigest(), self)
        return _restore, (self._pickled,)


def _is_users(module: ModuleType) -> bool:
    file = getattr(module, "__file__", None) or ""
    installed = file.startswith((sys.prefix, sys.base_prefix)) or "-packages" in file
    ours = module.__name__.partition(".")[0] == "schedcheck"
    return bool(file) and not installed and not ours and sys.modules.get(module.__name__) is module


def _restore(pickled: bytes) -> OwnProblem:
    """Each process holds one copy, so that its instances have one class."""
    key = hashlib.sha256(pickled).hexdigest()
    if key not in _restored:
        function, options, name = pickle.loads(pickled)
        _restored[key] = defined(function, name, **options)
        vars(_restored[key])["_pickled"] = pickled
    return _restored[key]


def _declared(level: Level, declaration: Declaration | None) -> list[Field]:
    fields, argument = [], "jobs" if level == "job" else level
    if declaration is not None and not isinstance(declaration, Mapping):
        raise InputError(
            f'{argument} is {shown(declaration)}: give a dict, such as {{"b": "weight"}}'
        )
    for name, kind in (declaration or {}).items():
        usable = isinstance(name, str) and name.isidentifier() and not keyword.iskeyword(name)
        if (
            not usable
            or name in _RESERVED
            or name.startswith("_")
            or (name, level) in (("p", "instance"), ("r", "instance"))
        ):
            raise InputError(f"{argument} declares {shown(name)}, which is no free name: rename it")
        # Its attribute must not hide one that every instance has, such as `size` or `cost`.
        taken = name not in (*OF_FORMULAS, "r") and hasattr(MachineInstance, name)
        attribute = name + "_" * (taken or (level == "instance" and name in (*OF_FORMULAS, "e")))
        if isinstance(kind, range) and len(kind):
            ordered = kind if kind.step > 0 else kind[::-1]
            signed = ordered[0] < 0
            fields.append(
                Field(
                    attribute,
                    name,
                    level,
                    "option",
                    f"value of {name}",
                    signed,
                    values=ordered,
                    alias=name,
                )
            )
        elif kind in _ROLES:
            role: Any = kind
            signed, positive = kind == "date" and name != "r", kind != "date" and level == "job"
            fields.append(
                Field(
                    attribute,
                    name,
                    level,
                    role,
                    f"{kind} {name}",
                    signed,
                    positive=positive,
                    alias=name,
                )
            )
        else:
            raise InputError(
                f"{argument} declares {name} as {shown(kind)}: "
                'use "length", "date", "weight", or a range such as range(2)'
            )
    return fields


def _formula(function: Any, known: list[str], what: str) -> Formula:
    try:
        listed = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        raise InputError(f"{what} is {shown(function)}: give a function") from None
    listed = [x for x in listed if x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD)]
    for parameter in listed:
        name = parameter.name
        if name not in known and parameter.default is parameter.empty:
            needs = next((k for k, x in CONSTRAINTS.items() if x.field and x.field.key == name), "")
            declare = f'declare it, as in jobs={{"{name}": "weight"}}; or {suggestion(name, known)}'
            remedy = f"add {needs} to β" if needs else declare
            raise InputError(f"{what} has the parameter {name!r}, which cannot be filled: {remedy}")
    filled = [x for x in listed if x.name in known]
    names = tuple(x.name for x in filled)
    if filled == listed[: len(filled)] and all(x.kind != x.KEYWORD_ONLY for x in filled):
        return Formula(function, names, own=True)

    def by_name(*arguments: Any) -> Any:
        return function(**dict(zip(names, arguments, strict=True)))

    vars(by_name)["__wrapped__"] = function
    return Formula(by_name, names, own=True)


def defined(
    function: Callable[..., Any],
    name: str,
    *,
    notation: str,
    jobs: Declaration | None,
    instance: Declaration | None,
    length: Callable[..., Any] | None,
    waiting: bool,
    maximise: bool,
) -> OwnProblem:
    alpha, beta, gamma = split(notation)
    environment = environment_of(alpha, beta)
    if (combination := _GAMMAS.get(re.sub(r"[\s\\]", "", gamma).casefold())) is None:
        raise InputError(
            f"γ is {shown(gamma.strip())}, but the function gives the cost: write sum or max if "
            "that is one job's cost, or nothing if it takes lists and gives the whole cost"
        )
    declared = [*_declared("job", jobs), *_declared("instance", instance)]
    if len({field.key for field in declared}) < len(declared):
        raise InputError("a name is declared under both jobs and instance: keep one")
    blank = Objective(Formula(function, ()), combination)
    offered = [x.key for x in fields_of(environment, blank, [*OF_FORMULAS, "e"], declared)]
    formula = _formula(function, [*_OF_SCHEDULES, *offered], "the function")
    lengths = length and _formula(length, [*_OF_SCHEDULES[1:], *offered], "length")
    objective = Objective(formula, combination, waiting=bool(waiting), maximise=bool(maximise))
    named = [*formula.parameters, *(lengths.parameters if lengths else ())]
    options = {"notation": notation, "jobs": jobs, "instance": instance, "length": length}
    return OwnProblem(
        name,
        notation=f"{environment}|{combination}",
        objective=objective,
        length=lengths or None,
        function=function,
        options=options | {"waiting": waiting, "maximise": maximise},
        **parts(environment, fields_of(environment, objective, named, declared)),
    )


def problem(
    notation: str,
    *,
    jobs: Declaration | None = None,
    instance: Declaration | None = None,
    length: Callable[..., Any] | None = None,
    waiting: bool = False,
    maximise: bool = False,
) -> Callable[[Callable[..., Any]], OwnProblem]:
    """Define a scheduling problem by its cost function.

    The function's parameters are filled by name: `C`, `start`, `position`, `n`, and any field. It
    returns an integer or a Fraction, or None where the schedule is infeasible.

    Parameters
    ----------
    notation
        α|β|γ. With γ `sum` or `max`, the function gives one job's cost. With no γ, it gets lists
        by job and gives the whole cost.
    jobs
        New fields of a job, each `"length"`, `"date"`, `"weight"` or a `range`.
    instance
        New fields of the whole instance, likewise.
    length
        How long a job takes, as a function of its fields, `start` and `position`.
    waiting
        Whether a job may start later than it could.
    maximise
        Whether a larger value is better.

    Returns
    -------
    Callable
        A decorator. What it returns is the `problem` of `check`, `generate` and the others.

    Examples
    --------
    >>> @problem("1|r_j|sum")
    ... def late_work(C, p, d, w):
    ...     return w * min(p, max(0, C - d))
    >>> late_work.instance(p=[2, 3], r=[0, 0], d=[2, 4]).cost([0, 1])
    1
    """
    if not isinstance(notation, str):
        raise InputError('@problem needs the notation first, as in @problem("1||sum")')

    def decorate(function: Callable[..., Any]) -> OwnProblem:
        name = getattr(function, "__name__", "").strip("<>") or "own"
        try:
            return defined(
                function,
                # Its files must never be taken for those of the built-in problem of that name.
                f"own-{name}" if name in PROBLEMS else name,
                notation=notation,
                jobs=jobs,
                instance=instance,
                length=length,
                waiting=waiting,
                maximise=maximise,
            )
        except InputError as error:
            raise DefinitionError(f"the definition of {name}: {error}") from None

    return decorate
