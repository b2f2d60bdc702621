"""min Σ wⱼUⱼ."""

from ...problems import TardyJobs
from ..structure import without_deadlines
from .encoding import Encoding, new_model
from .machine import job_ends, on_time_set, tardy_flags, weighted_sum


def direct(instance: TardyJobs) -> Encoding:
    model = new_model(instance, sum(instance.p), sum(instance.w))
    ends, decode = job_ends(model, instance.p)
    tardy = tardy_flags(model, ends, instance.d)
    return Encoding(model, weighted_sum(instance.w, tardy), decode)


def compact(instance: TardyJobs) -> Encoding:
    return on_time_set(instance, without_deadlines(instance.p, instance.d), instance.w)
