"""What rewritten code calls in place of the operations that a Number cannot take over itself."""

import builtins
import functools
import math
import operator
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from types import BuiltinFunctionType, FunctionType, MethodType, MethodWrapperType
from typing import Any

from ...problems.core.units import simplest
from ..targets.answers import as_number, without_noise
from .containers import Counts, Dict, Set, hash_repeats
from .number import FINITE_FLOATS, Number, converted, exact
from .path import current

_STAND_INS = (Number, Dict, Counts, Set)
_ORDER_FREE = (sorted, min, max, sum, set, frozenset)
# Handed to compiled code, these would see a Number for what it is.
_REVEALING = {id(x) for x in (type, id, operator.is_, operator.is_not, sys.getsizeof)}


def _on_number(real: Any, symbolic: Callable[[Any], Any]) -> Callable[..., Any]:
    """`real`, unless its only argument is a Number."""

    def substitute(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) == 1 and type(arguments[0]) is Number and not keywords:
            return symbolic(arguments[0])
        return real(*arguments, **keywords)

    return substitute


def _finite(answer: bool) -> Callable[[Any], bool]:
    def test(number: Any) -> bool:
        current().assumed.add(FINITE_FLOATS)
        return answer

    return test


def _index(number: Any) -> Any:
    return number if isinstance(number, int) else operator.index(number)


def _fraction(numerator: Any = 0, denominator: Any = None, **keywords: Any) -> Any:
    if Number not in (type(numerator), type(denominator)):
        return Fraction(numerator, denominator, **keywords)
    if denominator is None:
        return converted(numerator, Fraction)
    if not all(isinstance(x, int | Fraction) for x in (numerator, denominator)):
        raise TypeError("both arguments should be Rational instances")
    return _fraction(numerator) / denominator


def _type(*arguments: Any, **keywords: Any) -> Any:
    if len(arguments) == 1 and type(arguments[0]) in _STAND_INS:
        return arguments[0].__class__
    return type(*arguments, **keywords)


def _identity(real: Callable[..., Any]) -> Callable[..., Any]:
    def substitute(*arguments: Any) -> Any:
        current().distrust(f"it calls {real.__name__}, which depends on more than the instance")
        return real(*arguments)

    return substitute


def _hash(value: Any) -> int:
    if not hash_repeats(value) and sys._getframe(1).f_code.co_name != "__hash__":
        current().distrust("it uses a hash that changes from run to run", curable=False)
    return hash(value)


def _defaultdict(factory: Any = None, *contents: Any, **more: Any) -> Dict:
    return Dict(defaultdict, factory and called(factory)).filled(*contents, **more)


def _cached(function: Callable[..., Any], most: int | None, typed: bool) -> Callable[..., Any]:
    results = Dict()

    def cached(*arguments: Any, **keywords: Any) -> Any:
        key = (arguments, *keywords.items(), *(x.__class__ for x in arguments if typed))
        if key not in results:
            results[key] = function(*arguments, **keywords)
            if most is not None and len(results) > most:
                current().distrust("its cache is full, and drops results")
        return results[key]

    vars(cached)["cache_clear"] = results.clear
    return functools.update_wrapper(cached, function)


def _lru_cache(maxsize: Any = 128, typed: bool = False) -> Callable[..., Any]:
    if callable(maxsize):
        return _lru_cache()(maxsize)  # type: ignore[no-any-return]
    return functools.partial(_cached, most=maxsize, typed=typed)


def _print(*values: Any, file: Any = None, **keywords: Any) -> None:
    if file not in (None, sys.stdout, sys.stderr):
        print(*values, file=file, **keywords)


def _map(function: Any, *iterables: Any, **keywords: Any) -> Any:
    return map(function if function is type else called(function), *iterables, **keywords)


def _in_any_order(real: Callable[..., Any]) -> Callable[..., Any]:
    def substitute(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) == 1 and "key" not in keywords:
            arguments = (members(arguments[0], real),)
        return real(*arguments, **keywords)

    return substitute


def _unchanged(real: Callable[..., Any]) -> Callable[..., Any]:
    """For our own functions that only tidy a number."""
    return lambda x, *more, **named: exact(x) if type(x) is Number else real(x, *more, **named)


_SUBSTITUTES: dict[Any, Callable[..., Any]] = {
    int: _on_number(int, math.trunc),
    float: _on_number(float, lambda x: converted(x, float)),
    Fraction: _fraction,
    operator.index: _on_number(operator.index, _index),
    math.fabs: _on_number(math.fabs, lambda x: converted(abs(x), float)),
    math.isinf: _on_number(math.isinf, _finite(False)),
    math.isnan: _on_number(math.isnan, _finite(False)),
    math.isfinite: _on_number(math.isfinite, _finite(True)),
    type: _type,
    operator.is_: lambda first, second: same(first, second),
    operator.is_not: lambda first, second: not same(first, second),
    hash: _hash,
    id: _identity(id),
    sys.getsizeof: _identity(sys.getsizeof),
    dict: lambda *contents, **more: Dict().filled(*contents, **more),
    dict.fromkeys: lambda keys, value=None: Dict().filled((key, value) for key in keys),
    defaultdict: _defaultdict,
    Counter: lambda *contents, **more: Counts(Counter).filled(*contents, **more),
    set: functools.partial(Set.of, set),
    frozenset: functools.partial(Set.of, frozenset),
    functools.cache: _lru_cache(None),
    functools.lru_cache: _lru_cache,
    print: _print,
    map: _map,
    **{real: _in_any_order(real) for real in (sorted, min, max, sum)},
    **{real: _unchanged(real) for real in (simplest, as_number, without_noise)},
}


def _package(function: Any) -> str:
    """The top-level package of a callable that may be compiled; empty if it is Python code."""
    if type(function) is MethodType:
        return _package(function.__func__)
    if type(function) is FunctionType:
        return ""
    if type(function) is BuiltinFunctionType:
        owner = function.__self__
        module = (
            function.__module__ or (owner if isinstance(owner, type) else type(owner)).__module__
        )
    else:
        kind = function if isinstance(function, type) else type(function)
        immutable = kind.__flags__ & (1 << 8)  # no class statement makes such a type
        module = kind.__module__ if immutable else ""
    return str(module).partition(".")[0]


def _is_operator_of_a_number(value: Any) -> bool:
    """Such as `(5).__lt__`, which would give NotImplemented for a Number."""
    if type(value) is MethodType:
        return type(value.__self__) is Fraction and value.__name__.startswith("__")
    return type(value) is MethodWrapperType and type(value.__self__) in (int, float, bool)


def called(function: Any) -> Any:
    """What to call in place of this."""
    hashable = type(function) in (type, BuiltinFunctionType, FunctionType) or function is Fraction
    if hashable and function in _SUBSTITUTES:
        return _SUBSTITUTES[function]
    if _is_operator_of_a_number(function):
        current().distrust(f"it calls `{function.__name__}` of a number directly")
    if (package := _package(function)) and package not in sys.stdlib_module_names:
        name = "NumPy" if package == "numpy" else package.lstrip("_")
        current().distrust(f"it calls compiled code, of {name}")
    return function


def seen(value: Any) -> Any:
    """Any value that is read from a name, other than to be called there."""
    if id(value) in _REVEALING or _is_operator_of_a_number(value):
        current().distrust(f"it passes `{value.__name__}` on as a value")
    return value


def same(first: Any, second: Any) -> bool:
    """`is`. Whether two equal integers are one object depends on their size and their history."""
    for one, other in ((first, second), (second, first)):
        alike = type(one) is Number and other.__class__ is one.__class__
        if alike and (type(other) is not float or math.isfinite(other)):
            current().distrust("it compares numbers with `is`")
    return first is second


def chained(value: Any) -> Any:
    """The first operand of a chain such as `a is b is c`, which is not taken apart."""
    current().distrust("it chains comparisons with `is`")
    return value


def members(values: Any, consumer: Any = set) -> Any:
    """The values in any order, where `consumer` makes the same of every order."""
    return values.members() if type(values) is Set and consumer in _ORDER_FREE else values


def for_loop(values: Any, copier: Any, *filled: Any) -> Any:
    """The items of a loop that only fills these, and keeps a least or a greatest value."""
    fills_sets = all(type(x) is Set and (copier or x is not values) for x in filled)
    return members(values) if fills_sets and copier in (None, list, tuple) else values


def unprinted(function: Any, *values: Any) -> str:
    """In place of a field of an f-string that goes straight to `print`."""
    if function is not builtins.print:
        current().distrust("it needs a concrete number as text")
    return ""


def dictionary(*parts: Iterable[Any]) -> Dict:
    """A display or a comprehension. Each part is a mapping, or a list of pairs."""
    made = Dict()
    for part in parts:
        made.update(part)
    return made


def collection(values: Iterable[Any]) -> Set:
    return Set(values) if type(values) is set else Set.of(set, values)
