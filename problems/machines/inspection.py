"""What a user's formula can reach, read from its code without running it."""

import builtins
import dis
import inspect
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

_TYPE_TESTS = frozenset(("isinstance", "type", "__class__", "hasattr", "id", "MATCH_CLASS"))
_ARITHMETIC = (min, max, abs, sum, any, all, bool, range, len, zip, enumerate, divmod, math)
_SIDE_EFFECTS = ("STORE_GLOBAL", "STORE_DEREF", "STORE_ATTR", "STORE_SUBSCR", "IMPORT_NAME")


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


@lru_cache(maxsize=64)
def reachable(function: Callable[..., Any]) -> tuple[list[CodeType], list[Any]]:
    """The code of a function and of those that it names, and every object that they name."""
    codes: list[CodeType] = []
    objects: list[Any] = [function]
    for current in objects:
        if not isinstance(current, FunctionType):
            continue
        own = list(_codes(current.__code__))
        codes += own
        scope = vars(builtins) | current.__globals__
        steps = (step for code in own for step in dis.get_instructions(code))
        named = [scope.get(step.argval) for step in steps if step.opname == "LOAD_GLOBAL"]
        named += inspect.getclosurevars(current).nonlocals.values()
        named += [*(current.__defaults__ or ()), *(current.__kwdefaults__ or {}).values()]
        for found in named:
            if not any(found is seen for seen in objects):
                objects.append(found)
    return codes, objects


def _words(codes: list[CodeType]) -> set[str]:
    operations = {step.opname for code in codes for step in dis.get_instructions(code)}
    return operations.union(*(code.co_names for code in codes))


@lru_cache(maxsize=64)
def tests_types(function: Callable[..., Any]) -> bool:
    """Whether it might tell a symbolic number from an integer, and so act differently."""
    codes, _ = reachable(function)
    catches = any(step.opname == "PUSH_EXC_INFO" for x in codes for step in dis.get_instructions(x))
    return catches or not _TYPE_TESTS.isdisjoint(_words(codes))


def _is_constant(value: Any) -> bool:
    if isinstance(value, dict):
        return all(map(_is_constant, value.items()))
    if isinstance(value, tuple | list):
        return all(map(_is_constant, value))
    return value is None or isinstance(value, int | float | Fraction | str)


@lru_cache(maxsize=64)
def is_arithmetic(function: Callable[..., Any]) -> bool:
    """Whether it only computes with its arguments and constants, so that arrays can stand in."""
    codes, objects = reachable(function)
    harmless = (
        isinstance(x, FunctionType) or _is_constant(x) or any(x is y for y in _ARITHMETIC)
        for x in objects
    )
    return all(harmless) and not tests_types(function) and _words(codes).isdisjoint(_SIDE_EFFECTS)
