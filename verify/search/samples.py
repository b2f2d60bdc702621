"""A target's first, small calls, and whether they show that it was called in the wrong way."""

import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

from ...oracle.batches import optima, within
from ...problems.core.errors import InputError, shown
from ...problems.core.units import Value
from ..targets.answers import UNREAD
from ..targets.kinds import Case
from ..targets.runner import Runner
from .results import in_brief
from .space import Space

_SIZES = (5, 4, 5, 3, 6, 4, 5, 4, 2, 5, 6, 3) * 3
_SECONDS, _LARGEST_NUMBER, _ORACLE_WORK = 6.0, 12, 2**20
FEWEST = 4  # samples, from which anything may be concluded
_WANTS_ARRAYS = re.compile(r"^(Type|Attribute)Error: .*('list'|list indices|multiply sequence)")


class Sample(NamedTuple):
    case: Case
    returned: Any
    optimum: Value | None
    changed: str  # the arguments that the target altered


def samples_of(runner: Runner, space: Space, crashes: list[str] | None = None) -> Iterator[Sample]:
    """Small instances with their results unread. It ends when the target gives no result."""
    rng, stop_at = Random("misreading"), 0.0
    longest, heaviest = (min(x, _LARGEST_NUMBER) for x in (space.max_time, space.max_weight))
    shapes = [space.uniform_shape(longest, heaviest)]
    if space.size and space.size > max(_SIZES):  # the oracle must be quick
        space = replace(space, size=None)
    for count, size in enumerate(_SIZES):
        case = space.random_case(rng, space.size or min(size, space.max_size), shapes)
        if case is None or not within(case.instance, _ORACLE_WORK):
            continue
        runner.reading = False
        try:
            (reply,) = runner.replies([case], None)
        finally:
            runner.reading = True
        stop_at = stop_at or time.monotonic() + _SECONDS  # the first call may start a process
        if reply.state == UNREAD:
            yield Sample(case, reply.returned, optima([case.instance])[0], reply.changed)
        elif reply.state not in ("crash", "exit", "unsupported"):
            return
        elif crashes is not None and reply.state != "unsupported":
            crashes.append(f"{reply.reason}, on {in_brief(case.instance)}")
        if count >= FEWEST and time.monotonic() > stop_at:
            return


def refuse_miscalling(runner: Runner, crashes: Sequence[str]) -> None:
    """A target that never answers was more likely given the wrong input than written so."""
    convention, parameters = runner.convention, getattr(runner, "parameters", ())
    if len(crashes) < FEWEST:
        return
    if all(map(_WANTS_ARRAYS.search, crashes)):
        remedy = "it was given lists; for arrays, call it as in --call 'f(np.array(p))'"
    elif convention.call or convention.layout:
        remedy = f"see that {'--call' if convention.call else '--layout'} gives it what it expects"
    elif guessed := [f"{x.written} = {x.name}" for x in parameters if x.written != x.name]:
        remedy = f"it was given {', '.join(guessed)}; if it expects otherwise, say so with --call"
    else:
        return
    raise InputError(
        f"the target failed on all {len(crashes)} trial instances, "
        f"first with {crashes[0]}: {remedy}"
    )


def refuse_no_result(runner: Runner, samples: Sequence[Sample]) -> None:
    """None says that an instance is infeasible, but not from a function that answers otherwise."""
    if any(x.returned is not None for x in samples):
        return
    if changed := next((x.changed for x in samples if x.changed), ""):
        raise InputError(
            f"the target returns nothing, and changes its argument {changed}: give it a list to "
            "fill, and return that, as in --call '(f(p, order := list(range(n))), order)[1]'"
        )
    if printed := runner.printed():
        raise InputError(
            f"the target returns nothing, and prints {shown(printed.splitlines()[0])}: "
            "--call 'printed(f, p, d)' gives the numbers that f(p, d) prints, as a list"
        )
