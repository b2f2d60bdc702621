"""From what the user gave to a target, its claim, and the space to search."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...algorithms.registry import CATALOGUES
from ...problems.core.claim import FEASIBLE, FPTAS, Claim
from ...problems.core.document import suggestion
from ...problems.core.errors import InputError, shown
from ...problems.core.instance import Instance
from ...problems.core.special_case import special_case
from ...problems.generators.seeded import hard_cases
from ...problems.names import PROBLEMS, problem_named
from ...solving.registry import method_named, methods_of
from ..targets.kinds import BuiltIn, Case, Command, Target, from_callable, from_text
from ..targets.python_runner import PythonRunner
from ..targets.runner import Runner
from . import assumptions
from .saving import saved_cases
from .space import EPSILONS, MAX_SIZE, Space

Given = Callable[..., Any] | str | Command


def resolved(given: Given, problem: str | None) -> tuple[Target, type[Instance]]:
    if isinstance(given, str) and ":" not in given:
        if given.endswith(".py"):
            raise InputError(
                f"the target is {shown(given)}: name its function, as in {given}:solve"
            )
        owners = [problem] if problem else [name for name in PROBLEMS if given in methods_of(name)]
        if len(owners) == 1:
            return BuiltIn(owners[0], method_named(owners[0], given).name), problem_named(owners[0])
        if not owners:
            names = {name: None for owner in PROBLEMS for name in methods_of(owner)}
            raise InputError(
                f"the target {shown(given)} is no file.py:function, and "
                f"no method: {suggestion(given, names)}"
            )
    if problem is None:
        raise InputError(f"the problem is not named: give --problem, one of {', '.join(PROBLEMS)}")
    kind = problem_named(problem)
    if isinstance(given, str):
        return from_text(given), kind
    if isinstance(given, Command):
        return given, kind
    if not callable(given):
        raise InputError(f"the target is {shown(given)}: give a function, its name, or a Command")
    return from_callable(given), kind


def _eps_parameter(runner: Runner) -> Any:
    if isinstance(runner, PythonRunner) and not isinstance(runner.target, BuiltIn):
        return next((x for x in runner.parameters if x.name == "eps"), None)
    return None


def claim_of(target: Target, runner: Runner, given: str | None, hunting: bool) -> Claim:
    if given is None and isinstance(target, BuiltIn):
        return method_named(target.problem, target.name).claim
    if given is None and hunting:
        return FEASIBLE
    if given is None:
        raise InputError("the claim is not named: give --claim exact, fptas, feasible or ratio=R")
    return Claim.parse(given)


def _epsilons(
    target: Target, runner: Runner, claim: Claim, given: Sequence[Fraction], hunting: bool
) -> tuple[Fraction, ...]:
    parameter = _eps_parameter(runner)
    if isinstance(target, BuiltIn):
        takes = needs = method_named(target.problem, target.name).claim == FPTAS
    else:
        takes = isinstance(target, Command) or parameter is not None
        needs = parameter is not None and not parameter.optional
    if claim == FPTAS and not takes and not given and not isinstance(target, BuiltIn):
        raise InputError(
            f"{target.label} has no parameter 'eps', which the claim fptas needs: "
            "add it, give the ε that it was written for with --eps, or claim ratio=R"
        )
    if claim != FPTAS and not needs and not (given and takes):
        return ()
    return tuple(given) or ((Fraction(1, 2),) if hunting else EPSILONS)


def space_for(
    target: Target,
    runner: Runner,
    kind: type[Instance],
    claim: Claim,
    named: Sequence[str],
    wanted: Space,
    hunting: bool,
) -> Space:
    """`wanted` holds the user's options; this adds the assumptions and the values of ε."""
    for name in named:
        special_case(kind, name)
    assumptions.require_variety(kind, named, named)
    if isinstance(target, BuiltIn):
        assumed = [*named, *method_named(target.problem, target.name).needs]
    elif isinstance(runner, PythonRunner):
        assumed = assumptions.for_function(kind, named, target.label, runner.parameters)
    else:
        assumed = assumptions.for_whole_instance(kind, named)
    assumptions.require_variety(kind, named, assumed)
    space = replace(
        wanted,
        assumptions=tuple(dict.fromkeys(assumed)),
        epsilons=_epsilons(target, runner, claim, wanted.epsilons, hunting),
        max_size=max(MAX_SIZE, wanted.size or 0),
    )
    if "w" in space.fixed:
        space = replace(space, max_weight=1)
    if (
        any(x.value_dimension == "time*weight" for x in kind.skeletons(1))
        and wanted.max_time == Space.max_time
    ):
        # Values multiply the two, and must still be exact in a target's floats.
        space = replace(space, max_time=10**6, max_weight=min(space.max_weight, 10**6))
    return space


def known_cases(space: Space, saved: Path | None) -> list[Case]:
    """Saved failures as they are; then the papers' hard cases, with the assumptions imposed."""
    cases = []
    for instance, eps in saved_cases(saved, space.problem) if saved else ():
        fits = all(case.holds(instance) for case in space.cases) and space.size in (
            None,
            instance.size,
        )
        if fits and replace(space, max_time=10**100, max_weight=10**100).contains(instance):
            usable = eps in space.epsilons or (eps and eps < 1 and space.epsilons == EPSILONS)
            cases.append(Case(instance, eps if usable else next(iter(space.epsilons), None)))
    faults = CATALOGUES[space.problem].faults()
    unasked = faults if space.epsilons == EPSILONS else []
    hard = [Case(x.instance, x.eps) for x in unasked if x.eps and x.eps < 1]
    some_eps: list[Fraction | None] = [*dict.fromkeys(space.epsilons or [None])][::5]
    hard += [Case(instance, eps) for instance in hard_cases(space.problem) for eps in some_eps]
    for instance, eps in hard:
        if admitted := space.admitted(instance.changed(name="")):
            cases.append(Case(admitted, eps))
    return list(dict.fromkeys(cases))
