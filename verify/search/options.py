"""The keywords that `check`, `hunt` and the assertions share."""

import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from ...problems.core.errors import InputError, shown
from ...solving.solve import Eps, checked_seconds
from ..campaigns.runner import Progress
from ..targets.convention import Convention
from ..targets.runner import Limits
from .assumptions import of_settings
from .space import MAX_FIXED_SIZE

Assumption = str | Callable[[Any], bool]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keyword arguments of `check`, which documents them and gives their defaults."""

    time: str | None
    call: str | None
    returns: str | Sequence[str] | None
    one_based: bool
    layout: str | None
    instances: int | None
    time_limit: float | None
    seed: int
    size: int | None
    edges: bool
    positive: bool
    fresh: bool
    assume: Assumption | Sequence[Assumption]
    settings: Mapping[str, int | str] | None
    eps: Eps | Sequence[Eps] | None
    out: str | os.PathLike[str] | None
    max_number: int
    call_limit: float
    memory_mb: int
    workers: int
    scheduler: str | None
    store: str | os.PathLike[str] | None
    progress: Progress | None

    def __post_init__(self) -> None:
        checked_seconds(self.time_limit)
        checked_seconds(self.call_limit, "the limit for a call")
        ranges = {
            "instances": 10**15,
            "size": MAX_FIXED_SIZE,
            "max_number": 10**30,
            "memory_mb": 10**9,
        }
        for name, most in ranges.items():
            value = getattr(self, name)
            if value is not None and not 1 <= value <= most:
                raise InputError(f"{name} is {shown(value)}: give a number from 1 to {most:,}")
        if self.edges and self.positive:
            raise InputError("--edges adds zeros, and --positive leaves them out: give only one")
        if self.out is not None and os.path.exists(self.out) and not os.path.isdir(self.out):
            raise InputError(f"{self.out} is a file: give a folder for the counterexample")

    @property
    def convention(self) -> Convention:
        return Convention.of(self.call, self.returns, self.one_based, self.layout)

    @property
    def limits(self) -> Limits:
        return Limits(self.call_limit, self.memory_mb)

    @property
    def assumed(self) -> list[Assumption]:
        given = self.assume
        listed = [given] if isinstance(given, str) or callable(given) else given
        return [*listed, *of_settings(self.settings)]


def with_keywords_of(
    model: Callable[..., Any],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Replaces a function's `**options` by the model's keyword parameters, and their description.

    So each default and each description is written once. The function gets all the keywords.
    """
    listed = inspect.signature(model).parameters.values()
    keywords = [x for x in listed if x.kind is x.KEYWORD_ONLY]
    defaults = {x.name: x.default for x in keywords}
    text = inspect.getdoc(model) or ""
    described = text[max(0, text.find(f"\n{keywords[0].name} : ")) : text.find("\n\nReturns\n")]

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        own = inspect.signature(function)
        leading = [x for x in own.parameters.values() if x.kind is not x.VAR_KEYWORD]
        signature = own.replace(parameters=[*leading, *keywords])

        @wraps(function)
        def completed(*arguments: Any, **given: Any) -> Result:
            __tracebackhide__ = True
            for name in given.keys() - signature.parameters.keys():
                raise TypeError(
                    f"{function.__name__}() got an unexpected keyword argument {name!r}"
                )
            return function(*arguments, **(defaults | given))

        vars(completed)["__signature__"] = signature
        own_text = inspect.getdoc(function) or ""
        completed.__doc__ = own_text.replace("\n\nReturns\n", f"{described}\n\nReturns\n")
        return completed

    return decorate
