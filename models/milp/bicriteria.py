"""One of Σ Uⱼ and max wⱼTⱼ is limited, and the other minimised."""

from ...problems import Bicriteria
from . import deadlines
from .encoding import Encoding, Model, total
from .machine import Precedences


def direct(instance: Bicriteria) -> Encoding:
    model, horizon = Model(instance), sum(instance.p)
    order = Precedences(model, instance.p)
    reach = max(instance.penalty(job, horizon) for job in order.jobs)
    largest = model.number("largest_tardiness", reach, integer=True)
    tardy = [model.binary(f"tardy_{job}") for job in order.jobs]
    for job, (end, due) in enumerate(zip(order.ends, instance.d, strict=True)):
        model.at_most(f"job_{job}_due", end, due + max(0, horizon - due) * tardy[job])
        model.at_most(
            f"job_{job}_tardiness", instance.tardiness_weights[job] * (end - due), largest
        )
    count = total(tardy)
    primary, secondary = (largest, count) if instance.minimises_count else (count, largest)
    model.at_most("primary_criterion", primary, instance.limit)
    return Encoding(model, secondary, order.sequence)


def compact(instance: Bicriteria) -> Encoding:
    """The even variants have no single compact model: `bicriteria_series` uses several."""
    if not instance.minimises_count or instance.limit < 0:
        return direct(instance)
    return deadlines.compact(instance.with_deadlines(instance.limit))
