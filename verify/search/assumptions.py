"""What a search assumes: what the user named, and that whatever a target ignores is neutral."""

from collections.abc import Mapping, Sequence
from random import Random

from ...problems.core.errors import InputError
from ...problems.core.problem import Problem
from ...problems.core.special_case import imposed
from ...problems.generators.shapes import SHAPES
from ..targets.calling import Parameter

_DRAWS = 600


def of_settings(settings: Mapping[str, object] | None) -> list[str]:
    """The names of the special cases that --set stands for."""
    return [
        str(value) if key in ("objective", "variant") else f"{key}={value}"
        for key, value in (settings or {}).items()
    ]


def _with_defaults(problem: Problem, named: Sequence[str], topics: Sequence[str]) -> list[str]:
    settled = {problem.special_case(name).topic for name in named}
    return [*named, *(problem.neutral[topic] for topic in topics if topic not in settled)]


def require_variety(problem: Problem, named: Sequence[str], assumed: Sequence[str]) -> None:
    """Refuses assumptions that contradict each other, or together fix what none fixes alone."""
    cases = [problem.special_case(name) for name in dict.fromkeys(assumed)]
    if not named or len(cases) < 2:
        return
    settled = {case.topic for case in cases}
    fields = next(iter(problem.skeletons(1))).numbers()
    free = [
        field
        for field in fields
        if field.positive and field.attribute not in settled and field.values is None
    ]
    seen: dict[str, set[int | None]] = {field.meaning: set() for field in free}
    rng, shapes, possible = Random("variety"), [x for x in SHAPES.values() if not x.edges], False
    for _ in range(_DRAWS):
        try:
            instance = imposed(problem.draw(rng, rng.randint(1, 3), rng.choice(shapes)), cases)
        except InputError:
            continue
        if instance is not None:
            possible, numbers = True, instance.numbers()
            for field in free:
                seen[field.meaning].update(numbers.get(field, (1, 2)))
            if all(len(values) > 1 for values in seen.values()):
                return
    stuck = " or ".join(meaning for meaning, values in seen.items() if len(values) < 2)
    outcome = f"leave no {stuck} to vary" if possible else "leave no instance"
    message = f"the assumptions {', '.join(x.name for x in cases)} together {outcome}: drop one"
    if implied := [x for x in cases if x.name not in named and x.topic]:
        lacking = ", ".join(f"{x.name} without {x.topic!r}" for x in implied)
        message += f", or give the target the parameter that it lacks (it gets {lacking})"
    raise InputError(message)


def for_whole_instance(problem: Problem, named: Sequence[str]) -> list[str]:
    return _with_defaults(problem, named, problem.extensions)


def for_function(
    problem: Problem,
    named: Sequence[str],
    label: str,
    parameters: Sequence[Parameter],
    is_bound: bool = False,
) -> list[str]:
    """A bound may do without any field, where an algorithm may not."""
    offered = list(next(iter(problem.skeletons(1))).arguments())
    asked = {x.name for x in parameters if x.name in offered or not x.optional}
    if "instance" in asked:
        return _with_defaults(problem, named, [x for x in problem.extensions if x not in asked])
    assumed = _with_defaults(
        problem, named, [topic for topic in problem.neutral if topic not in asked]
    )
    cases = [problem.special_case(name) for name in assumed]
    known = (
        asked | {problem.substitutes.get(name, name) for name in asked} | {x.topic for x in cases}
    )
    skeleton = next(
        x
        for x in problem.skeletons(1)
        if all(c.holds(x) for c in cases if c.topic in problem.choices)
    )
    for name, value in skeleton.arguments().items():
        if (
            name not in known
            and name not in problem.neutral
            and name not in problem.substitutes
            and name not in problem.dispensable
            and value is not None
            and not is_bound
        ):
            options = (
                f", or name one with --assume {problem.choices[name][0]}"
                if name in problem.choices
                else ""
            )
            raise InputError(
                f"{label} has no parameter {name!r}, which {problem} needs: add it{options}"
            )
    return assumed
