"""The ways in which input, an answer or a method can fail."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...runtime.errors import InputError as InputError


class DefinitionError(InputError):
    """A user's definition of a problem raised, returned nonsense or did not repeat."""


class InfeasibleAnswerError(ValueError):
    """An answer that is no feasible schedule or allocation of its instance.

    Examples
    --------
    >>> from schedcheck.problems import Knapsack
    >>> try:
    ...     Knapsack(sizes=[3, 4], values=[4, 5], capacity=5).cost([0, 1])
    ... except InfeasibleAnswerError as error:
    ...     print(error)
    the items take 7, more than the capacity 5
    """


class NoAnswerError(Exception):
    """A procedure ended with nothing, or was stopped because it provably never ends."""


def shown(value: object, limit: int = 60) -> str:
    """A value as an error message quotes it: on one line, and short."""
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except (ValueError, RecursionError):
        return "a value too large to show"
    return text if len(text) <= limit else text[: limit - 1] + "…"


@contextmanager
def within(place: object) -> Iterator[None]:
    """Puts a place in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None
