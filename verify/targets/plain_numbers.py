"""A program that knows nothing of schedcheck: its input by --layout, its output as numbers."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from ...problems.core.errors import InputError, shown
from ...problems.core.field import Field
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.files.layout import Layout
from .answers import UnreadableError
from .calling import Parameter
from .convention import FLAGS, JOB_SETS, NUMBERS, SKIP
from .kinds import Case
from .printing import INFEASIBLE, numbers_by_line

_EPS = Field("eps", "eps", "instance", "count", "ε")
_BY_LINE = ("machines", "batches")


@cache
def _layout(text: str, problem: Problem) -> Layout:
    if not problem.fields:
        raise InputError(
            f"--layout cannot describe {problem}: let the program read JSON or --plain"
        )
    return Layout.parse(text, (*problem.fields, _EPS))


def layout_parameters(text: str, problem: Problem) -> list[Parameter]:
    """A layout asks for fields as a function's parameters do."""
    return [Parameter(x, False, False, False, x) for x in sorted(_layout(text, problem).names)]


class _WithEps:
    """An instance that has ε as one more of its numbers."""

    def __init__(self, case: Case) -> None:
        self.instance, self.eps = case.instance, float(case.eps or 0)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.instance, name)


def request(case: Case, text: str, one_based: bool) -> str:
    return _layout(text, case.instance.definition).write(_WithEps(case), one_based)


def _lengths(words: Sequence[str], total: int, instance: Instance) -> list[int] | None:
    """How many numbers each part takes. One part, the least settled, takes what is left."""
    partial = instance.definition.answer.partial

    def freedom(word: str) -> int:
        if (word in JOB_SETS and word not in FLAGS) or (
            partial and word in ("sequence", *_BY_LINE)
        ):
            return 3
        return 2 if word == SKIP else int(word not in NUMBERS)

    lengths = [1 if word in (*NUMBERS, SKIP) else instance.size for word in words]
    free = max(range(len(words)), key=lambda k: (freedom(words[k]), k))
    if freedom(words[free]):
        lengths[free] += total - sum(lengths)
    return lengths if min(lengths) >= 0 and sum(lengths) == total else None


def result_of(text: str, words: Sequence[str], instance: Instance) -> Any:
    """What a function would have returned, in the shape that `words` describes."""
    lines = numbers_by_line(text)
    numbers = [(row, number) for row, line in enumerate(lines) for number in line]
    if not numbers and INFEASIBLE.search(text) and set(words).isdisjoint(JOB_SETS):
        return None
    if not words:
        raise UnreadableError(f"the command printed {shown(text)}: say what it is, with --returns")
    lengths = _lengths(words, len(numbers), instance)
    if lengths is None:
        raise UnreadableError(
            f"the command printed {shown(text, 200)} for {instance.size} jobs, and its "
            f"{len(numbers)} numbers are not {','.join(words)}: change --returns, in which _ "
            "skips a number"
        )
    parts, at = list[Any](), 0
    for word, length in zip(words, lengths, strict=True):
        taken = numbers[at : at + length]
        if word in _BY_LINE or (word == "lengths" and instance.definition.answer.nested):
            first = numbers[at - 1][0] + 1 if at else 0
            rows = range(min(first, taken[0][0]), taken[-1][0] + 1) if taken else ()
            parts.append([[x for row, x in taken if row == k] for k in rows])
        else:
            parts.append(taken[0][1] if word in NUMBERS else [x for _, x in taken])
        at += length
    return parts[0] if len(parts) == 1 else tuple(parts)
