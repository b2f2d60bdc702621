"""Tardy jobs with a setup before the first job and at each change of family."""

from collections.abc import Callable, Sequence
from itertools import permutations
from typing import Any

from ortools.sat.python.cp_model import CpModel

from ...problems import FamilySetup
from ..limits import check_size
from ..structure import families_by_due_date
from .encoding import Encoding, Values, heaviest, new_model
from .machine import tardy_flags, weighted_sum


def _horizon(instance: FamilySetup) -> int:
    return sum(instance.p) + sum(instance.setup[family] for family in instance.family)


def _model(instance: FamilySetup) -> CpModel:
    return new_model(instance, _horizon(instance), sum(instance.w))


def _with_objective(
    instance: FamilySetup,
    model: CpModel,
    tardy: Sequence[Any],
    decode: Callable[[Values], list[int]],
) -> Encoding:
    for family, jobs in families_by_due_date(instance):
        if (limit := instance.max_tardy[family]) is not None:
            model.add(sum(tardy[job] for job in jobs) <= limit)
    objective = weighted_sum(instance.w, tardy)
    if instance.objective == "max-weight":
        objective = heaviest(model, list(zip(instance.w, tardy, strict=True)))
    elif instance.maximise:
        objective = sum(instance.w) - objective
    return Encoding(model, objective, decode, instance.maximise)


def direct(instance: FamilySetup) -> Encoding:
    """A circuit through the jobs and a depot, node n, whose arcs carry the setups."""
    depot, p, family = instance.size, instance.p, instance.family
    check_size(depot**2)
    model, horizon = _model(instance), _horizon(instance)
    ends = [model.new_int_var(p[job], horizon, f"end_{job}") for job in range(depot)]
    follows = {
        (i, j): model.new_bool_var(f"arc_{i}_{j}") for i, j in permutations(range(depot + 1), 2)
    }
    model.add_circuit([(i, j, arc) for (i, j), arc in follows.items()])
    for (i, j), arc in follows.items():
        if j != depot:
            setup = instance.setup[family[j]] if i == depot or family[i] != family[j] else 0
            before = 0 if i == depot else ends[i]
            model.add(ends[j] == before + setup + p[j]).only_enforce_if(arc)

    def decode(value: Values) -> list[int]:
        successor = {i: j for (i, j), arc in follows.items() if value(arc)}
        sequence = [successor[depot]]
        while successor[sequence[-1]] != depot:
            sequence.append(successor[sequence[-1]])
        return sequence

    return _with_objective(instance, model, tardy_flags(model, ends, instance.d), decode)


def compact(instance: FamilySetup) -> Encoding:
    """Each family's early jobs run together, by due date. Jobs' own due dates undo that lemma."""
    if not instance.has_family_due_dates:
        return direct(instance)
    model, families = _model(instance), families_by_due_date(instance)
    early = [model.new_bool_var(f"early_{job}") for job in range(instance.size)]
    previous: Any = 0
    for family, jobs in families:
        due, set_up = instance.family_d[family], model.new_bool_var(f"setup_{family}")
        load = model.new_int_var(0, max(due, 0), f"load_{family}")
        work = sum(instance.p[job] * early[job] for job in jobs)
        model.add(load == previous + instance.setup[family] * set_up + work)
        model.add(set_up <= int(due >= 0))
        for job in jobs:
            model.add_implication(early[job], set_up)
        previous = load

    def decode(value: Values) -> list[int]:
        return sorted((job for _, jobs in families for job in jobs), key=lambda j: -value(early[j]))

    return _with_objective(instance, model, [1 - flag for flag in early], decode)
