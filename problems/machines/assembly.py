"""From α, β and γ to a problem: its fields, its special cases and the class of its instances."""

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..core.answers import MachinesAnswer, SequenceAnswer
from ..core.errors import InputError
from ..core.field import DEADLINE, DUE_DATE, LENGTH, WEIGHT, Field, Role
from ..core.settings import setting_case
from ..core.special_case import (
    COMMON_DUE_DATE,
    JOB_CASES,
    SORTED_CASES,
    SpecialCase,
    any_case,
    constant_case,
)
from ..core.structured_fields import CommonField, RowsField
from ..core.units import Dimension
from .environment import CONSTRAINTS, DELIVERY, MACHINE_COUNT, Environment
from .instance import MachineInstance
from .objectives import Objective

EARLINESS_WEIGHT = Field(
    "a",
    "a",
    "job",
    "weight",
    "earliness weight",
    required=False,
    default=1,
    positive=True,
    headings=(
        "earliness",
        "earliness penalty",
        "earliness cost",
        "earliness unit time cost",
        "early penalty",
    ),
)
REJECTION_COST = Field(
    "e",
    "e",
    "job",
    "weight",
    "rejection cost",
    headings=("rejection", "rejection penalty", "reject cost", "outsourcing cost"),
)
# The fields that a formula brings in by naming them.
OF_FORMULAS = {
    "d": DUE_DATE,
    "w": WEIGHT,
    "a": EARLINESS_WEIGHT,
    "q": DELIVERY,
    "deadline": replace(DEADLINE, required=True),
}
_ROLE_OF_COST: dict[Dimension, Role] = {"time": "delay", "time*weight": "cost"}


def _as(kind: type[Field], field: Field) -> Field:
    return kind(**{x.name: getattr(field, x.name) for x in dataclasses.fields(field)})


def _length(environment: Environment) -> Field:
    if environment.machines == "R":
        if "p_j=1" in environment or "p_j=p" in environment:
            raise InputError("with equal lengths the machines are identical: write P, not R")
        return _as(RowsField, LENGTH)
    if "p_j=1" in environment:
        return replace(LENGTH, required=False, default=1, values=range(1, 2))
    return _as(CommonField, LENGTH) if "p_j=p" in environment else LENGTH


def fields_of(
    environment: Environment,
    objective: Objective,
    named: Iterable[str],
    declared: Sequence[Field] = (),
) -> tuple[Field, ...]:
    """`named` are the parameters of the formulas. A declared field replaces a known one."""
    fields = {"p": _length(environment)}
    if "r_j" in environment:
        fields["r"] = CONSTRAINTS["r_j"].field or LENGTH
    wanted = {*named, *["d"] * ("d_j=d" in environment)} - {"w" * objective.unweighted}
    fields |= {name: field for name, field in OF_FORMULAS.items() if name in wanted}
    if "d_j=d" in environment:
        fields["d"] = _as(CommonField, DUE_DATE)
    for name, constraint in CONSTRAINTS.items():
        if name in environment and constraint.field:
            fields[constraint.field.key] = constraint.field
    if "rej" in environment or "e" in wanted:
        role = _ROLE_OF_COST.get(objective.dimension, "weight")
        fields["e"] = replace(REJECTION_COST, role=role)
    if environment.count is not None and environment.parallel:
        fixed = range(environment.count, environment.count + 1)
        fields["m"] = replace(MACHINE_COUNT, required=False, default=fixed[0], values=fixed)
    elif environment.parallel:
        fields["m"] = replace(MACHINE_COUNT, required=environment.machines == "P")
    fields |= {field.key: field for field in declared}
    if ("deadline" in fields and type(fields.get("d")) is not type(fields["deadline"])) or (
        "deadline" in fields and fields["d"] is not DUE_DATE
    ):
        fields["deadline"] = replace(fields["deadline"], not_below="")
    return tuple(fields.values())


def _without(name: str, description: str, attribute: str) -> SpecialCase:
    return SpecialCase(
        name,
        description,
        lambda instance: not any(getattr(instance, attribute)),
        lambda instance: instance.changed(**{attribute: ()}),
        attribute,
    )


# For each field: the special case in which it plays no part, and the one that lets it vary.
_NEUTRAL = {
    "r": (
        constant_case("no-release-dates", "every job is there at 0", "r", 0),
        "any-release-dates",
    ),
    "q": (constant_case("no-deliveries", "deliveries take no time", "q", 0), "any-deliveries"),
    "a": (constant_case("unit-earliness", "every earliness weight is 1", "a", 1), "any-earliness"),
    "deadline": (
        constant_case("no-deadlines", "no job has a deadline", "deadline", None),
        "any-deadlines",
    ),
    "after": (_without("no-precedence", "no job waits for another", "after"), "any-precedence"),
    "breaks": (_without("no-breaks", "the machine never pauses", "breaks"), "any-breaks"),
    "setups": (
        SpecialCase(
            "no-setups",
            "setups take no time",
            lambda instance: not any(map(any, instance.setups)),
            lambda instance: instance.changed(setups=[[0] * instance.size] * instance.size),
            "setups",
        ),
        "any-setups",
    ),
}


def _machines(count: int, word: str) -> SpecialCase:
    return replace(setting_case(f"m={count}", "", [MACHINE_COUNT]), name=f"{word}-machines")


def _special_cases(
    environment: Environment, fields: dict[str, Field]
) -> tuple[list[SpecialCase], dict[str, str]]:
    """The cases that can be imposed on these fields, and the neutral one of each."""
    free = {
        key
        for key, field in fields.items()
        if type(field) is Field and field.level == "job" and field.values is None
    }
    cases = [case for case in (*JOB_CASES, COMMON_DUE_DATE) if free.issuperset(case.about)]
    cases += [case for case in SORTED_CASES if free.issuperset(case.about)]
    neutral = {
        key: f"unit-{word}" for key, word in (("p", "lengths"), ("w", "weights")) if key in free
    }
    cases += [
        any_case(name.replace("unit", "any"), f"{key} varies", key) for key, name in neutral.items()
    ]
    for key, (case, lifted) in _NEUTRAL.items():
        known = key in fields and (key in free or key in ("after", "breaks", "setups"))
        if known and not (key == "deadline" and fields[key].required):
            cases += [case, any_case(lifted, f"{key} varies", key)]
            neutral[key] = case.name
    if environment.count is None:
        cases += [_machines(2, "two"), _machines(3, "three"), _machines(4, "four")]
    return cases, neutral


def _rebuilt(problem: Any, values: dict[str, Any]) -> Any:
    instance = object.__new__(problem.instance_type)
    vars(instance).update(values)
    return instance


def _reduce(instance: Any) -> tuple[Any, ...]:
    """Its class has no name that another process could import, so it travels as its problem."""
    values = {x.name: vars(instance)[x.name] for x in dataclasses.fields(instance)}
    return _rebuilt, (instance.definition, values)


def parts(environment: Environment, fields: Sequence[Field]) -> dict[str, Any]:
    """The arguments of a MachineProblem that follow from its environment and its fields."""

    def default(field: Field) -> Any:
        if field.required:
            return dataclasses.field()
        return dataclasses.field(default=() if field.level == "job" else None)

    instance_type = dataclasses.make_dataclass(
        "Jobs",
        [(field.attribute, Any, default(field)) for field in fields],
        bases=(MachineInstance,),
        namespace={"__reduce__": _reduce},
        frozen=True,
        kw_only=True,
    )
    cases, neutral = _special_cases(environment, {field.key: field for field in fields})
    # Without m, a function cannot know how many machines it has.
    needed = {"m"} if environment.count is None and environment.machines == "P" else set()
    return {
        "instance_type": instance_type,
        "environment": environment,
        "fields": tuple(fields),
        "answer": (MachinesAnswer if environment.parallel else SequenceAnswer)(
            partial="rej" in environment, timed=True
        ),
        "identical_machines": environment.machines != "R",
        "special_cases": cases,
        "neutral": neutral,
        "dispensable": tuple(f.parameter for f in fields if f.key not in {*needed, *neutral}),
    }
