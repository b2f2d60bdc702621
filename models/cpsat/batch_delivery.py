"""min Σ wⱼUⱼ + q · batches, or the heaviest late job."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python.cp_model import CpModel

from ...problems import BatchDelivery
from ..limits import check_size
from ..structure import BatchStructure
from .encoding import Encoding, Values, chosen, heaviest, new_model
from .machine import weighted_sum


def _model(instance: BatchDelivery) -> CpModel:
    size = instance.size
    check_size(size**2)
    horizon = sum(instance.p) + size * instance.setup + instance.delivery_time
    return new_model(instance, horizon, sum(instance.w) + size * instance.delivery_cost)


def _objective(instance: BatchDelivery, model: CpModel, late: Sequence[Any], batches: Any) -> Any:
    if instance.objective == "max-weight":
        return heaviest(model, list(zip(instance.w, late, strict=True)))
    return weighted_sum(instance.w, late) + instance.delivery_cost * batches


def direct(instance: BatchDelivery) -> Encoding:
    """Each job goes into one of n numbered batches, of which the first few are used."""
    model, jobs = _model(instance), range(instance.size)
    inside = {(j, b): model.new_bool_var(f"job_{j}_in_{b}") for j in jobs for b in jobs}
    used = [model.new_bool_var(f"used_{b}") for b in jobs]
    late = [model.new_bool_var(f"late_{j}") for j in jobs]
    end: Any = 0
    for b in jobs:
        model.add_max_equality(used[b], [inside[j, b] for j in jobs])
        if b:
            model.add_implication(used[b], used[b - 1])
        work = instance.setup + sum(instance.p[j] * inside[j, b] for j in jobs)
        before, end = (
            end,
            model.new_int_var(0, sum(instance.p) + (b + 1) * instance.setup, f"end_{b}"),
        )
        model.add(end == before + work)
        for j in jobs:
            on_time = model.add(end + instance.delivery_time <= instance.d[j])
            on_time.only_enforce_if(inside[j, b], ~late[j])
    for j in jobs:
        model.add_exactly_one(inside[j, b] for b in jobs)

    def decode(value: Values) -> list[list[int]]:
        return [[j for j in jobs if value(inside[j, b])] for b in jobs if value(used[b])]

    return Encoding(model, _objective(instance, model, late, sum(used)), decode)


def compact(instance: BatchDelivery) -> Encoding:
    """An early batch is named after its first-due job. One more batch takes all other jobs."""
    model, structure = _model(instance), BatchStructure.of(instance)
    able = structure.able
    joins = {
        (first, job): model.new_bool_var(f"job_{job}_with_{first}")
        for position, first in enumerate(able)
        for job in able[position:]
    }
    ways: list[list[Any]] = [[] for _ in instance.p]
    end: Any = 0
    for position, first in enumerate(able):
        for job in able[position:]:
            model.add_implication(joins[first, job], joins[first, first])
            ways[job].append(joins[first, job])
        work = sum(instance.p[job] * joins[first, job] for job in able[position:])
        before, end = end, model.new_int_var(0, structure.due[first], f"end_{first}")
        model.add(end == before + instance.setup * joins[first, first] + work)
    early_batches = model.new_int_var(0, len(able), "early_batches")
    model.add(early_batches == sum(joins[first, first] for first in able))
    for job, most in structure.batches_before.items():
        ways[job].append(model.new_bool_var(f"early_in_last_{job}"))
        model.add(early_batches <= most).only_enforce_if(ways[job][-1])
    for choices in ways:
        model.add_at_most_one(choices)
    objective = _objective(instance, model, [1 - sum(x) for x in ways], early_batches + 1)
    return Encoding(model, objective, lambda value: structure.batches(chosen(joins, value)))
