"""Named special cases: the preconditions of methods, and the assumptions of a search."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeVar

AnyInstance = TypeVar("AnyInstance")


@dataclass(frozen=True)
class SpecialCase:
    """`holds` tests an instance. `impose` gives a similar instance that (usually) passes."""

    name: str
    description: str
    holds: Callable[[Any], bool]
    impose: Callable[[Any], Any]
    topic: str = ""  # the argument that it settles, so that it can replace a default on that one
    about: tuple[str, ...] = ()  # the fields that it reads or changes


def imposed(instance: AnyInstance, cases: Sequence[SpecialCase]) -> AnyInstance | None:
    """A similar instance in all these cases, or None if imposing one keeps undoing another."""
    for _ in range(3):
        settled = True
        for case in cases:
            if not case.holds(instance):
                instance, settled = case.impose(instance), False
        if settled:
            return instance
    return None


def choice_cases(key: str, values: Iterable[str]) -> list[SpecialCase]:
    """A special case for each value of an objective."""

    def case(value: str) -> SpecialCase:
        return SpecialCase(
            value,
            f"the {key} is {value}",
            lambda instance: getattr(instance, key) == value,
            lambda instance: instance.changed(**{key: value}),
            key,
        )

    return [case(value) for value in values]


def constant_case(name: str, description: str, attribute: str, value: int | None) -> SpecialCase:
    """The special case in which a number, or every number of a column, has one value."""

    def holds(instance: Any) -> bool:
        found = getattr(instance, attribute)
        return all(x == value for x in found) if isinstance(found, tuple) else found == value

    def impose(instance: Any) -> Any:
        found = getattr(instance, attribute)
        constant = (value,) * len(found) if isinstance(found, tuple) else value
        return instance.changed(**{attribute: constant})

    return SpecialCase(name, description, holds, impose, attribute, (attribute,))


def any_case(name: str, description: str, topic: str) -> SpecialCase:
    """No restriction: it only lifts the default that a search would assume on its topic."""
    return SpecialCase(name, description, lambda instance: True, lambda instance: instance, topic)


def equal_case(name: str, description: str, attribute: str) -> SpecialCase:
    """The special case in which the numbers of a column are all alike."""

    def impose(instance: Any) -> Any:
        column = getattr(instance, attribute)
        return instance.changed(**{attribute: (column[0],) * len(column)})

    return SpecialCase(
        name,
        description,
        lambda instance: all(a == b for a, b in pairwise(getattr(instance, attribute))),
        impose,
        about=(attribute,),
    )


def sorted_case(name: str, description: str, attribute: str, falling: bool = False) -> SpecialCase:
    """The special case in which the jobs are listed in the order of one field."""

    def holds(instance: Any) -> bool:
        return all(a >= b if falling else a <= b for a, b in pairwise(getattr(instance, attribute)))

    def impose(instance: Any) -> Any:
        key = getattr(instance, attribute).__getitem__
        return instance.select(sorted(range(instance.size), key=key, reverse=falling))

    return SpecialCase(name, description, holds, impose, about=(attribute,))


def _agreeable_weights(instance: Any) -> bool:
    weights = [w for _, w in sorted(zip(instance.p, (-w for w in instance.w), strict=True))]
    return weights == sorted(weights)


def _make_weights_agreeable(instance: Any) -> Any:
    by_length = sorted(range(instance.size), key=instance.p.__getitem__)
    weights = dict(zip(by_length, sorted(instance.w, reverse=True), strict=True))
    return instance.changed(w=[weights[job] for job in range(instance.size)])


COMMON_DUE_DATE = equal_case("common-due-date", "all jobs have one due date", "d")
JOB_CASES = (
    constant_case("unit-weights", "every weight is 1", "w", 1),
    equal_case("equal-weights", "all jobs have one weight", "w"),
    equal_case("equal-lengths", "all jobs have one length", "p"),
    constant_case("unit-lengths", "every length is 1", "p", 1),
    SpecialCase(
        "agreeable-weights",
        "a shorter job is never lighter",
        _agreeable_weights,
        _make_weights_agreeable,
        about=("p", "w"),
    ),
    SpecialCase(
        "proportional-weights",
        "each weight equals the job's length",
        lambda instance: instance.w == instance.p,
        lambda instance: instance.changed(w=instance.p),
        about=("p", "w"),
    ),
)
DUE_DATE_ORDER = sorted_case("due-date-order", "the jobs are listed by rising due date", "d")
LONGEST_FIRST = sorted_case("longest-first", "the jobs are listed by falling length", "p", True)
RELEASE_ORDER = sorted_case("release-order", "the jobs are listed by rising release date", "r")
SORTED_CASES = (DUE_DATE_ORDER, RELEASE_ORDER, LONGEST_FIRST)
# What is assumed of a function that does not ask for lengths, or for weights.
UNIT_JOBS = {"p": "unit-lengths", "w": "unit-weights"}
