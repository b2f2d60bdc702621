"""min Σ wⱼUⱼ + q · batches, or the heaviest late job."""

from collections.abc import Sequence
from typing import Any

from ...problems import BatchDelivery
from ..limits import check_size
from ..structure import BatchStructure
from .encoding import Encoding, Model, chosen, heaviest, is_set, total
from .machine import weighted_sum


def _objective(instance: BatchDelivery, model: Model, late: Sequence[Any], batches: Any) -> Any:
    if instance.objective == "max-weight":
        return heaviest(model, list(zip(instance.w, late, strict=True)))
    return weighted_sum(instance.w, late) + instance.delivery_cost * batches


def direct(instance: BatchDelivery) -> Encoding:
    """Each job goes into one of n numbered batches, of which the first few are used."""
    check_size(instance.size**2)
    model, jobs = Model(instance), range(instance.size)
    inside = [[model.binary(f"job_{j}_in_{b}") for b in jobs] for j in jobs]
    used = [model.binary(f"used_{b}") for b in jobs]
    late = [model.binary(f"late_{j}") for j in jobs]
    end: Any = 0
    for b in jobs:
        latest = sum(instance.p) + (b + 1) * instance.setup
        before, end = end, model.number(f"end_{b}", latest)
        work = instance.setup + total(instance.p[j] * inside[j][b] for j in jobs)
        model.equal(f"batch_{b}_ends", end, before + work)
        if b:
            model.at_most(f"batch_{b}_follows", used[b], used[b - 1])
        for j in jobs:
            model.at_most(f"job_{j}_uses_{b}", inside[j][b], used[b])
            due = max(-1, min(instance.d[j] - instance.delivery_time, latest))
            excused = (latest - due) * (1 - inside[j][b] + late[j])
            model.at_most(f"job_{j}_due_in_{b}", end, due + excused)
    for j in jobs:
        model.equal(f"job_{j}_placed", total(inside[j]), 1)

    def decode() -> list[list[int]]:
        return [batch for b in jobs if (batch := [j for j in jobs if is_set(inside[j][b])])]

    return Encoding(model, _objective(instance, model, late, total(used)), decode)


def compact(instance: BatchDelivery) -> Encoding:
    """An early batch is named after its first-due job. One more batch takes all other jobs."""
    check_size(instance.size**2)
    model, structure = Model(instance), BatchStructure.of(instance)
    joins: dict[tuple[int, int], Any] = {}
    ways: list[list[Any]] = [[] for _ in instance.p]
    end: Any = 0
    for position, first in enumerate(structure.able):
        members = structure.able[position:]
        for job in members:
            joins[first, job] = model.binary(f"job_{job}_with_{first}")
            ways[job].append(joins[first, job])
            if job != first:
                model.at_most(f"batch_{first}_exists", joins[first, job], joins[first, first])
        work = total(instance.p[job] * joins[first, job] for job in members)
        before, end = end, model.number(f"end_{first}", structure.due[first])
        model.equal(
            f"batch_{first}_ends", end, before + instance.setup * joins[first, first] + work
        )
    early_batches = total(joins[first, first] for first in structure.able)
    for job, most in structure.batches_before.items():
        ways[job].append(model.binary(f"early_in_last_{job}"))
        excused = (instance.size - most) * (1 - ways[job][-1])
        model.at_most(f"job_{job}_due_in_last", early_batches, most + excused)
    for job, choices in enumerate(ways):
        model.at_most(f"job_{job}_early_once", total(choices), 1)
    objective = _objective(instance, model, [1 - total(x) for x in ways], early_batches + 1)
    return Encoding(model, objective, lambda: structure.batches(chosen(joins)))
