"""From what the user gave to a target, its claim, and the space to search."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...algorithms.registry import catalogue_of, classical_homes
from ...problems.core.claim import FEASIBLE, FPTAS, Claim
from ...problems.core.document import suggestion
from ...problems.core.errors import InputError, shown
from ...problems.core.problem import Problem
from ...problems.generators.seeded import hard_cases
from ...problems.names import PROBLEMS
from ...problems.own.choosing import chosen_problem
from ...problems.own.definition import OwnProblem
from ...solving.registry import method_named, methods_of
from ..targets.calling import Parameter
from ..targets.convention import USUAL, Convention
from ..targets.kinds import BuiltIn, Case, Command, Function, Target, from_callable, from_text
from ..targets.plain_numbers import layout_parameters
from ..targets.python_runner import PythonRunner
from ..targets.returns import require_readable
from ..targets.runner import Runner
from ..targets.usual_names import vocabulary_of
from . import assumptions
from .saving import saved_cases
from .space import EPSILONS, MAX_NUMBER, MAX_SIZE, Space

Given = Callable[..., Any] | str | Command


def resolved(
    given: Given, named: Problem | str | None, convention: Convention = USUAL
) -> tuple[Target, Problem]:
    """The target, which carries how it is called and read, and its problem."""
    target, problem = _found(given, named, convention.call)
    if isinstance(target, BuiltIn):
        if convention != USUAL:
            raise InputError(
                f"{target.label} is built in: --call, --returns, --one-based and --layout "
                "describe your own code, so leave them out"
            )
        return target, problem
    if isinstance(target, Function):
        if convention.layout:
            raise InputError("--layout describes a program's input: give --command, or use --call")
        target = replace(target, vocabulary=vocabulary_of(problem))
    elif convention.call:
        raise InputError("--call is for Python code: describe a program's input with --layout")
    elif convention == USUAL:
        convention = target.convention
    if isinstance(target, Command) and convention.layout:
        if target.plain:
            raise InputError("--plain and --layout each describe the input: give only one")
        layout_parameters(convention.layout, problem)
    require_readable(convention, problem)
    return replace(target, convention=convention), problem


def _found(given: Given, named: Problem | str | None, call: str) -> tuple[Target, Problem]:
    problem = None if named is None else chosen_problem(named)
    if isinstance(given, str) and ":" not in given and not call:
        if given.endswith((".py", ".ipynb")):
            raise InputError(
                f"the target is {shown(given)}: name its function, as in {given}:solve, "
                "or call it with --call"
            )
        owners = [problem] if problem else [x for x in PROBLEMS.values() if given in methods_of(x)]
        if not owners and (home := classical_homes().get(given)):
            owners = [chosen_problem(home)]
        if len(owners) == 1:
            return BuiltIn(owners[0], method_named(owners[0], given).name), owners[0]
        if not owners:
            names = [name for owner in PROBLEMS for name in methods_of(owner)]
            raise InputError(
                f"the target {shown(given)} is no file.py:function, and "
                f"no method: {suggestion(given, dict.fromkeys([*names, *classical_homes()]))}"
            )
    if problem is None:
        raise InputError(f"the problem is not named: give --problem, one of {', '.join(PROBLEMS)}")
    if isinstance(given, str):
        return from_text(given, call), problem
    if isinstance(given, Command):
        return given, problem
    if isinstance(given, Problem):
        raise InputError(f"the target is the problem {given}: give the algorithm first")
    if not callable(given):
        raise InputError(f"the target is {shown(given)}: give a function, its name, or a Command")
    return from_callable(given), problem


def parameters_of(runner: Runner, problem: Problem) -> list[Parameter] | None:
    """What the target asks for; None if it is a program that gets the whole instance."""
    if isinstance(runner, PythonRunner):
        return runner.parameters
    layout = runner.convention.layout
    return layout_parameters(layout, problem) if layout else None


def how_it_is_called(runner: Runner, stated: Convention) -> dict[str, Any]:
    """For the report: what was decided for the user, about loading, calling and reading."""
    if not isinstance(runner, PythonRunner):
        convention = runner.convention
        read = f"Its output was read as --returns {','.join(convention.returns)}."
        return {"notes": [read] if convention.layout and not stated.returns else []}
    filled = {x.written: x.name for x in runner.parameters}
    if all(written == name for written, name in filled.items()):
        return {"notes": runner.loading_notes()}
    pairs = ", ".join(f"{written} = {name}" for written, name in filled.items())
    notes = [f"Its parameters were filled by their usual names: {pairs}."]
    return {"parameters": filled, "notes": notes + runner.loading_notes()}


def claim_of(target: Target, runner: Runner, given: str | None, hunting: bool) -> Claim:
    if given is None and isinstance(target, BuiltIn):
        return method_named(target.problem, target.name).claim
    if given is None and hunting:
        return FEASIBLE
    if given is None:
        raise InputError(
            "the claim is not named: give --claim exact, fptas, feasible, ratio=R, "
            "lower-bound, upper-bound or lemma"
        )
    return Claim.parse(given)


def _epsilons(
    target: Target,
    parameters: Sequence[Parameter] | None,
    claim: Claim,
    given: Sequence[Fraction],
    hunting: bool,
) -> tuple[Fraction, ...]:
    parameter = next((x for x in parameters or () if x.name == "eps"), None)
    if isinstance(target, BuiltIn):
        takes = needs = method_named(target.problem, target.name).claim == FPTAS
    else:
        takes = parameters is None or parameter is not None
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
    claim: Claim,
    named: Sequence[str],
    wanted: Space,
    hunting: bool,
) -> Space:
    """`wanted` holds the user's options; this adds the assumptions and the values of ε."""
    problem = wanted.problem
    if claim.is_relative and problem.signed:
        raise InputError(
            f"{problem} can be negative, and a ratio is claimed only of values that cannot be: "
            "claim exact, or write it with delivery times, as in '1|r_j,q_j|Cmax'"
        )
    for name in named:
        problem.special_case(name)
    assumptions.require_variety(problem, named, named)
    parameters = parameters_of(runner, problem)
    if isinstance(target, BuiltIn):
        assumed = [*named, *method_named(target.problem, target.name).needs]
    elif parameters is not None:
        assumed = assumptions.for_function(problem, named, target.label, parameters, claim.is_bound)
    else:
        assumed = assumptions.for_whole_instance(problem, named)
    assumptions.require_variety(problem, named, assumed)
    space = replace(
        wanted,
        assumptions=tuple(dict.fromkeys(assumed)),
        epsilons=_epsilons(target, parameters, claim, wanted.epsilons, hunting),
        max_size=max(MAX_SIZE, wanted.size or 0),
    )
    if "w" in space.fixed:
        space = replace(space, max_weight=1)
    if wanted.max_time == Space.max_time:
        # Values must still be exact in a target's floats, and a user's cost may multiply three.
        multiplies = any(x.value_dimension == "time*weight" for x in problem.skeletons(1))
        most = 10**4 if isinstance(problem, OwnProblem) else 10**6 if multiplies else MAX_NUMBER
        space = replace(space, max_time=most, max_weight=min(space.max_weight, most))
    if problem.largest_number is not None:
        space = replace(space, max_time=min(space.max_time, problem.largest_number))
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
    faults = catalogue_of(space.problem).faults()
    unasked = faults if space.epsilons == EPSILONS else []
    hard = [Case(x.instance, x.eps) for x in unasked if x.eps and x.eps < 1]
    some_eps: list[Fraction | None] = [*dict.fromkeys(space.epsilons or [None])][::5]
    hard += [Case(instance, eps) for instance in hard_cases(space.problem) for eps in some_eps]
    for instance, eps in hard:
        if admitted := space.admitted(instance.changed(name="")):
            cases.append(Case(admitted, eps))
    return list(dict.fromkeys(cases))
