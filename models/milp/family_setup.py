"""Tardy jobs with a setup before the first job and at each change of family."""

from collections.abc import Callable, Sequence
from typing import Any

from ...problems import FamilySetup
from ..structure import Dates, families_by_due_date
from .encoding import Encoding, Model, heaviest, is_set, total
from .machine import Positions, weighted_sum


def _with_objective(
    instance: FamilySetup, model: Model, tardy: Sequence[Any], decode: Callable[[], list[int]]
) -> Encoding:
    for family, jobs in families_by_due_date(instance):
        if (limit := instance.max_tardy[family]) is not None:
            model.at_most(f"tardy_limit_{family}", total(tardy[job] for job in jobs), limit)
    if instance.objective == "max-weight":
        return Encoding(model, heaviest(model, list(zip(instance.w, tardy, strict=True))), decode)
    lost = weighted_sum(instance.w, tardy)
    return Encoding(
        model, sum(instance.w) - lost if instance.maximise else lost, decode, instance.maximise
    )


def direct(instance: FamilySetup) -> Encoding:
    """Jobs take positions, and a position whose family differs from the last pays a setup."""
    model = Model(instance)
    positions = Positions(model, instance.size)
    setups = [model.number(f"setup_at_{k}", max(instance.setup)) for k in positions.jobs]
    for family, jobs in families_by_due_date(instance):
        present = [0, *(total(positions.at(job, k) for job in jobs) for k in positions.jobs)]
        for k, setup in enumerate(setups):
            change = present[k + 1] - present[k]
            model.at_most(f"family_{family}_starts_at_{k}", instance.setup[family] * change, setup)
    horizon = sum(instance.p) + sum(instance.setup[family] for family in instance.family)
    positions.keep_dates(Dates(instance.p, instance.d, [horizon] * instance.size), horizon, setups)
    return _with_objective(instance, model, positions.tardy, positions.sequence)


def compact(instance: FamilySetup) -> Encoding:
    """Each family's early jobs run together, by due date. Jobs' own due dates undo that lemma."""
    if not instance.has_family_due_dates:
        return direct(instance)
    model, families = Model(instance), families_by_due_date(instance)
    early = [model.binary(f"early_{job}") for job in range(instance.size)]
    previous: Any = 0
    for family, jobs in families:
        due, set_up = instance.family_d[family], model.binary(f"setup_{family}")
        load = model.number(f"load_{family}", max(due, 0))
        work = total(instance.p[job] * early[job] for job in jobs) + instance.setup[family] * set_up
        model.equal(f"load_{family}_follows", load, previous + work)
        for job in jobs:
            model.at_most(f"job_{job}_needs_setup", early[job], set_up if due >= 0 else 0)
        previous = load

    def decode() -> list[int]:
        return sorted(
            (job for _, jobs in families for job in jobs), key=lambda j: not is_set(early[j])
        )

    return _with_objective(instance, model, [1 - flag for flag in early], decode)
