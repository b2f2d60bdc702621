"""Naming the flag that would state a precondition, where a failure looks like the lack of one.

A flag is named only if it leaves the counterexample out, and a short search under it passes.
"""

import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from random import Random

from ...problems.core.special_case import SORTED_CASES, SpecialCase, imposed
from ..counterexample import Counterexample
from ..judge import HOLDS, VIOLATED
from ..targets.kinds import BuiltIn, Case
from ..targets.python_runner import PythonRunner
from ..targets.runner import Runner
from .phases import Search, random_cases
from .space import MEASURED_SIZE, Space
from .trials import Referee

_CASES, _FEWEST_CASES, _SECONDS_EACH, _SECONDS_IN_ALL = 300, 5, 2.0, 8.0
_MODEST = 100
_REFUSALS = ("AssertionError", "ValueError", "TypeError", "RuntimeError", "Exception")
# Papers assume these without loss of generality, and code that follows them does so in silence.
_OFTEN_UNSTATED = (*(case.name for case in SORTED_CASES), "each-fits")

# The flag, what the target may be meant for, and the instances that the flag leaves.
Candidate = tuple[str, str, Space]


def _ignores(runner: Runner, example: Counterexample, neutral: SpecialCase) -> bool:
    """Whether the target answers just the same once these numbers are made neutral."""
    if isinstance(runner, PythonRunner) and neutral.topic in {x.name for x in runner.parameters}:
        return False
    if (instance := imposed(example.instance, [neutral])) is None:
        return False
    (one,), (other,) = (
        list(runner.replies([Case(x, example.eps)], None)) for x in (example.instance, instance)
    )
    return one == other


def _is_cured(referee: Referee, example: Counterexample, case: SpecialCase) -> bool:
    """Whether the claim holds once the counterexample itself is put in this special case."""
    instance = imposed(example.instance, [case])
    trials = list(referee.trials([Case(instance, example.eps)])) if instance else []
    return any(trial.judgement.verdict == HOLDS for trial in trials)


def _candidates(referee: Referee, space: Space, example: Counterexample) -> Iterator[Candidate]:
    runner, instance, kind = referee.runner, example.instance, space.problem
    crashed = example.kind in ("crash", "exit")
    refused = example.kind == "exit" or (crashed and example.reason.startswith(_REFUSALS))

    def up_to(ceiling: int) -> Space:
        longest, heaviest = min(space.max_time, ceiling), min(space.max_weight, ceiling)
        return replace(space, max_time=longest, max_weight=heaviest)

    # Numbers as large as the counterexample's, but no larger: an overflow is another matter.
    modest = up_to(max(_MODEST, 10 * instance.magnitude))
    if space.edges and not replace(space, edges=False).contains(instance):
        yield "leave out --edges", "no zeros and no negative dates", replace(modest, edges=False)
    if crashed and not space.edges and not replace(space, positive=True).contains(instance):
        yield "add --positive", "numbers above 0", replace(modest, positive=True)
    if crashed and example.eps and example.eps > min(space.epsilons):
        lower = tuple(x for x in space.epsilons if x < example.eps)
        yield f"give --eps {max(lower)} or less", "a smaller ε", replace(modest, epsilons=lower)
    if instance.magnitude > (_MODEST if crashed else 10**4):
        # Sums of many jobs must stay below the number that failed.
        digits = len(str(instance.magnitude - 1)) - 1
        ceiling = 10 ** max(2, digits - 2)
        yield f"add --max-number {ceiling}", "smaller numbers", up_to(ceiling)
        # A program is sent every field, so an overflow may hide that it also ignores one.
        sent = () if isinstance(runner, PythonRunner) else kind.neutral.values()
        for case in (kind.special_case(x) for x in sent if x not in space.assumptions):
            yield (
                f"add --assume {case.name} --max-number {ceiling}",
                f"{case.description}, and smaller numbers",
                replace(up_to(ceiling), assumptions=(*space.assumptions, case.name)),
            )
    for case in kind.special_cases:
        neutral = case.name in kind.neutral.values()
        if case.holds(instance):
            continue
        unstated = case.name in _OFTEN_UNSTATED and _is_cured(referee, example, case)
        if refused or unstated or (neutral and _ignores(runner, example, case)):
            narrower = replace(modest, assumptions=(*space.assumptions, case.name))
            yield f"add --assume {case.name}", case.description, narrower
    if refused and not space.size and instance.size > MEASURED_SIZE:
        yield (
            f"add --size {instance.size - 1}",
            "fewer jobs",
            replace(modest, size=instance.size - 1),
        )


def _passes(runner: Runner, search: Search, space: Space, size: int) -> bool:
    # Fewer jobs than the counterexample has would hide a fault that the flag does not touch.
    space = replace(space, max_size=space.size or max(size, MEASURED_SIZE))
    cases = random_cases(Random("preconditions"), space, space.size or (size if size > 3 else None))
    runner.warm_up()
    stop_at, held = time.monotonic() + _SECONDS_EACH, 0
    referee = Referee(runner, search.claim, patient=False)
    for _ in range(_CASES // _FEWEST_CASES):
        with closing(referee.trials(list(islice(cases, _FEWEST_CASES)))) as trials:
            verdicts = [trial.judgement.verdict for trial in trials]
        if VIOLATED in verdicts:
            return False
        held += verdicts.count(HOLDS)
        if time.monotonic() > stop_at:
            break
    return held >= _FEWEST_CASES


def likely_remedies(runner: Runner, search: Search, example: Counterexample) -> list[str]:
    """A sentence for the first flag that passes. A built-in method states its own preconditions."""
    if isinstance(search.target, BuiltIn):
        return []
    stop_at = time.monotonic() + _SECONDS_IN_ALL
    referee = Referee(runner, search.claim, patient=False)
    for flag, meaning, space in _candidates(referee, search.space, example):
        if _passes(runner, search, space, example.instance.size):
            return [
                f"This may be a precondition that was not stated ({meaning}). If so, {flag}: "
                "that leaves this instance out, and a short search then found no failure."
            ]
        if time.monotonic() > stop_at:
            break
    return []
