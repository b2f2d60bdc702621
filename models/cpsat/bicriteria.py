"""One of Σ Uⱼ and max wⱼTⱼ is limited, and the other minimised."""

from ...problems import Bicriteria
from . import deadlines
from .encoding import Encoding, new_model
from .machine import job_ends, tardy_flags


def direct(instance: Bicriteria) -> Encoding:
    total, weights = sum(instance.p), instance.tardiness_weights
    reach = max(weights) * (total + max(map(abs, instance.d)))
    model = new_model(instance, total, reach)
    ends, decode = job_ends(model, instance.p)
    count = sum(tardy_flags(model, ends, instance.d))
    largest = model.new_int_var(0, reach, "largest_tardiness")
    for end, due, weight in zip(ends, instance.d, weights, strict=True):
        model.add(largest >= weight * (end - due))
    primary, secondary = (largest, count) if instance.minimises_count else (count, largest)
    model.add(primary <= instance.limit)
    return Encoding(model, secondary, decode)


def compact(instance: Bicriteria) -> Encoding:
    """The even variants have no single compact model: `bicriteria_series` uses several."""
    if not instance.minimises_count or instance.limit < 0:
        return direct(instance)
    return deadlines.compact(instance.with_deadlines(instance.limit))
