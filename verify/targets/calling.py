"""Calling a function as its author wrote it: by its own parameters, or by an expression."""

import ast
import builtins
import inspect
import shlex
import symtable
import traceback
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError
from .printing import printed
from .usual_names import Vocabulary

CALL_FILE = "<--call>"


class Parameter(NamedTuple):
    name: str  # the field that it asks for, or `n`, `eps` or `instance`
    optional: bool
    positional: bool
    wants_fraction: bool
    written: str = ""  # the author's name for it
    one_number: bool = False  # it takes the value that all jobs share, not a list of them


class Callee(NamedTuple):
    """A user's function, with the parameters that a problem fills."""

    function: Callable[..., Any]
    parameters: list[Parameter]

    def __call__(self, arguments: Mapping[str, Any]) -> Any:
        """`arguments` is by field, as `arguments_for` gives it."""
        in_order, by_name = [], {}
        for name, _, positional, _, written, one_number in self.parameters:
            if name in arguments:
                value = arguments[name][0] if one_number else arguments[name]
                if positional:
                    in_order.append(value)
                else:
                    by_name[written] = value
        return self.function(*in_order, **by_name)


def arguments_for(
    parameters: Sequence[Parameter], instance: Any, eps: Fraction | None, one_based: bool = False
) -> dict[str, Any]:
    """What these parameters get on this instance, by field."""
    available, arguments = instance.arguments(), dict[str, Any]()
    for name, optional, _, wants_fraction, _, _ in parameters:
        if name in available:
            arguments[name] = available[name]
        elif name == "eps" and eps is not None:
            arguments[name] = eps if wants_fraction else float(eps)
        elif name in ("instance", "n") and not optional:
            arguments[name] = instance if name == "instance" else instance.size
    if one_based and "after" in arguments:
        arguments["after"] = [[job + 1 for job in jobs] for jobs in arguments["after"]]
    return arguments


def _signature(function: Callable[..., Any]) -> list[inspect.Parameter]:
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError("the target has no signature: call it with --call") from None
    return [x for x in listed if x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD)]


def _meanings(parameter: inspect.Parameter, vocabulary: Vocabulary) -> Sequence[str]:
    """A default shows what a parameter is for: `time=0` is no list of processing times."""
    name, default = parameter.name, parameter.default
    found = vocabulary.meanings(name)
    if default is parameter.empty or name in vocabulary.exact:
        return found
    if len(found) != 1 or len(name) == 1 or name in ("limit", "budget"):
        return []
    fits = isinstance(default, int | float | Fraction) == (found[0] in vocabulary.scalars)
    return found if default is None or (fits and not isinstance(default, bool | str)) else []


def _one_job(kind: type, vocabulary: Vocabulary) -> str:
    """An expression that builds job j, if the class looks like a job."""
    try:
        needed = [x.name for x in _signature(kind) if x.default is x.empty]
    except InputError:
        return ""
    fields = [[x for x in vocabulary.meanings(y) if x in vocabulary.job_fields] for y in needed]
    if sum(map(bool, fields)) < max(1, len(needed) - 1):
        return ""
    return f"{kind.__name__}({', '.join(f'{x[0]}[j]' if x else 'j' for x in fields)})"


def _drafted_arguments(function: Callable[..., Any], vocabulary: Vocabulary) -> str:
    classes = [
        x
        for x in getattr(function, "__globals__", {}).values()
        if isinstance(x, type) and x.__module__ == function.__module__
        if not getattr(function, "__qualname__", "").startswith(f"{x.__name__}.")
    ]
    job = next(filter(None, (_one_job(kind, vocabulary) for kind in classes)), "")
    needed = [x.name for x in _signature(function) if x.default is x.empty and x.name != "self"]
    meanings = list(map(vocabulary.meanings, needed))
    used = {found[0] for found in meanings if len(found) == 1}
    for k, found in enumerate(meanings):
        if len(found) > 1:
            meanings[k] = [next((x for x in found if x not in used), found[0])]
            used.update(meanings[k])
    columns = [x for x in vocabulary.job_fields if x not in used]
    jobs = f"list(zip({', '.join(columns)}))" if len(columns) > 1 else "".join(columns)
    spare = [f"[{job} for j in range(n)]" if job else jobs] * bool(columns)
    spare += [x for x in vocabulary.fields if x not in used and x not in vocabulary.job_fields]
    parts = [found[0] if found else spare.pop(0) if spare else "..." for found in meanings]
    return f"({', '.join(parts)})"


def ready_call(
    name: str, function: Callable[..., Any], vocabulary: Vocabulary, owner: Any = None
) -> str:
    """A first draft of --call, for the user to edit. `owner` is the class of a method."""
    if isinstance(owner, type):
        kind, _, method = name.rpartition(".")
        if inspect.isfunction(inspect.getattr_static(owner, method)):
            constructor = vars(owner).get("__init__", owner)
            name = f"{kind}{_drafted_arguments(constructor, vocabulary)}.{method}"
    return "--call " + shlex.quote(name + _drafted_arguments(function, vocabulary))


def by_signature(
    function: Callable[..., Any], vocabulary: Vocabulary, label: str, remedy: Callable[[], str]
) -> Callee:
    """Fills each parameter by its name. `remedy` says how to call it where a name is not enough."""
    listed = _signature(function)
    taken = {x.name: x.name for x in listed if x.name in vocabulary.exact}
    parameters = []
    for x in sorted(listed, key=lambda x: x.default is not x.empty):
        optional, found = x.default is not x.empty, _meanings(x, vocabulary)
        start = f"{label} has the parameter {x.name!r}, which"
        if len(found) == 1 and taken.setdefault(found[0], x.name) == x.name:
            one_number = vocabulary.wants_one_number(x.name, found[0])
            positional, exact = x.kind is x.POSITIONAL_ONLY, "Fraction" in str(x.annotation)
            parameters.append(Parameter(found[0], optional, positional, exact, x.name, one_number))
        elif optional:
            continue
        elif len(found) == 1:
            raise InputError(f"{start} like {taken[found[0]]!r} would mean {found[0]}. {remedy()}")
        elif found:
            raise InputError(f"{start} could mean {' or '.join(found)}. {remedy()}")
        else:
            accepted = suggestion(x.name, vocabulary.exact).replace("Known", "Accepted")
            mark = "." if accepted.startswith("Accepted") else ":"
            raise InputError(
                f"{start} {vocabulary.problem} cannot fill{mark} {accepted.rstrip('.')}. {remedy()}"
            )
    return Callee(function, parameters)


def refuse_faulty_call(error: BaseException) -> None:
    """A slip in the user's expression, outside the target's code, is no verdict on the target."""
    if isinstance(error, TypeError | AttributeError | NameError | LookupError):
        frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
        if frames[-1].f_code.co_filename == CALL_FILE:
            raise InputError(
                f"--call itself fails, with {type(error).__name__}: {str(error)[:300]}: mend the "
                "expression, in which the fields of jobs are lists that count from 0"
            ) from None


def _free_names(table: symtable.SymbolTable) -> list[str]:
    names = [x.get_name() for x in table.get_symbols() if x.is_global() and not x.is_assigned()]
    return [*names, *(name for child in table.get_children() for name in _free_names(child))]


def free_names(expression: str) -> list[str]:
    """The names that an expression takes from outside itself."""
    table = symtable.symtable(f"lambda: (\n{expression}\n)", CALL_FILE, "eval")
    return list(dict.fromkeys(_free_names(table)))


def globals_set_by(expression: str) -> list[str]:
    """The names in `globals().update(n=n)`, the way to call code that reads global variables."""
    calls = [x for x in ast.walk(ast.parse(expression)) if isinstance(x, ast.Call)]
    updates = [x for x in calls if ast.unparse(x.func) == "globals().update"]
    return [keyword.arg for call in updates for keyword in call.keywords if keyword.arg]


def by_expression(
    expression: str, namespace: dict[str, Any], vocabulary: Vocabulary, place: str
) -> Callee:
    """The expression as a function of the fields that it names, which hide the file's own names."""
    if "printed" in (free := free_names(expression)):
        namespace.setdefault("printed", printed)
    for name in free:
        if name not in vocabulary.exact and name not in namespace and name not in vars(builtins):
            known = [*vocabulary.exact, *(x for x in namespace if not x.startswith("_"))]
            raise InputError(
                f"--call names {name!r}, which is neither in {place} nor a field of "
                f"{vocabulary.problem}: {suggestion(name, known)}"
            )
    fields = [name for name in free if name in vocabulary.exact]
    source = f"lambda {', '.join(fields)}: (\n{expression}\n)"
    function = eval(compile(source, CALL_FILE, "eval"), namespace)
    return Callee(function, [Parameter(name, False, False, False, name) for name in fields])
