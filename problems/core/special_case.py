"""Named special cases: the preconditions of methods, and the assumptions of a search."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from .document import suggestion
from .errors import InputError, shown
from .instance import Instance

AnyInstance = TypeVar("AnyInstance", bound=Instance)


@dataclass(frozen=True)
class SpecialCase:
    """`holds` tests an instance. `impose` gives a similar instance that (usually) passes."""

    name: str
    description: str
    holds: Callable[[Any], bool]
    impose: Callable[[Any], Any]
    topic: str = ""  # the argument that it settles, so that it can replace a default on that one


def special_case(kind: type[Instance], name: str) -> SpecialCase:
    for case in kind.special_cases:
        if case.name == name:
            return case
    known = [case.name for case in kind.special_cases]
    raise InputError(f"{kind.problem} has no special case {shown(name)}: {suggestion(name, known)}")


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

    def holds(instance: Instance) -> bool:
        found = getattr(instance, attribute)
        return found.count(value) == len(found) if isinstance(found, tuple) else found == value

    def impose(instance: Instance) -> Instance:
        found = getattr(instance, attribute)
        constant = (value,) * len(found) if isinstance(found, tuple) else value
        return instance.changed(**{attribute: constant})

    return SpecialCase(name, description, holds, impose, attribute)


def any_case(name: str, description: str, topic: str) -> SpecialCase:
    """No restriction: it only lifts the default that a search would assume on its topic."""
    return SpecialCase(name, description, lambda instance: True, lambda instance: instance, topic)


def equal_case(name: str, description: str, attribute: str) -> SpecialCase:
    """The special case in which the numbers of a column are all alike."""

    def impose(instance: Instance) -> Instance:
        column = getattr(instance, attribute)
        return instance.changed(**{attribute: (column[0],) * len(column)})

    return SpecialCase(
        name, description, lambda instance: len(set(getattr(instance, attribute))) <= 1, impose
    )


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
    ),
    SpecialCase(
        "proportional-weights",
        "each weight equals the job's length",
        lambda instance: instance.w == instance.p,
        lambda instance: instance.changed(w=instance.p),
    ),
)
