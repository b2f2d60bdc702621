"""What a search assumes: what the user named, and that whatever a target ignores is neutral."""

from collections.abc import Sequence

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError
from ...problems.core.instance import Instance
from ...problems.core.special_case import special_case
from ..targets.loading import Parameter

_ALWAYS_ACCEPTED = ("eps", "n", "instance")


def _with_defaults(kind: type[Instance], named: Sequence[str], topics: Sequence[str]) -> list[str]:
    settled = {special_case(kind, name).topic for name in named}
    return [*named, *(kind.neutral[topic] for topic in topics if topic not in settled)]


def for_whole_instance(kind: type[Instance], named: Sequence[str]) -> list[str]:
    return _with_defaults(kind, named, kind.extensions)


def for_function(
    kind: type[Instance], named: Sequence[str], label: str, parameters: Sequence[Parameter]
) -> list[str]:
    offered = list(next(iter(kind.skeletons(1))).arguments())
    accepted = [*offered, *_ALWAYS_ACCEPTED]
    for name, optional, _, _ in parameters:
        if name not in accepted and not optional:
            raise InputError(
                f"{label} has the parameter {name!r}, which {kind.problem} cannot fill: "
                + suggestion(name, accepted).replace("Known", "Accepted")
            )
    asked = {x.name for x in parameters if x.name in offered or not x.optional}
    if "instance" in asked:
        return for_whole_instance(kind, named)
    assumed = _with_defaults(kind, named, [topic for topic in kind.neutral if topic not in asked])
    cases = [special_case(kind, name) for name in assumed]
    known = asked | {kind.stand_ins.get(name, name) for name in asked} | {x.topic for x in cases}
    skeleton = next(
        x for x in kind.skeletons(1) if all(c.holds(x) for c in cases if c.topic in kind.choices)
    )
    for name, value in skeleton.arguments().items():
        if (
            name not in known
            and name not in kind.neutral
            and name not in kind.stand_ins
            and value is not None
        ):
            options = (
                f", or name one with --assume {kind.choices[name][0]}"
                if name in kind.choices
                else ""
            )
            raise InputError(
                f"{label} has no parameter {name!r}, which {kind.problem} needs: add it{options}"
            )
    return assumed
