"""min Σ wⱼUⱼ subject to Cⱼ ≤ d̄ⱼ."""

from ...problems import Deadlines
from ..structure import Dates
from .encoding import Encoding, new_model
from .machine import job_ends, on_time_set, tardy_flags, weighted_sum


def direct(instance: Deadlines) -> Encoding:
    model = new_model(instance, sum(instance.p), sum(instance.w))
    ends, decode = job_ends(model, instance.p)
    for end, deadline in zip(ends, instance.deadline, strict=True):
        if deadline is not None:
            model.add(end <= deadline)
    tardy = tardy_flags(model, ends, instance.d)
    return Encoding(model, weighted_sum(instance.w, tardy), decode)


def compact(instance: Deadlines) -> Encoding:
    dates = Dates(instance.p, instance.d, instance.latest)
    return on_time_set(instance, dates, instance.w, counted=True)
