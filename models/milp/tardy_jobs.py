"""min Σ wⱼUⱼ."""

from ...problems import TardyJobs
from ..structure import without_deadlines
from .encoding import Encoding
from .machine import by_positions, on_time_set


def direct(instance: TardyJobs) -> Encoding:
    return by_positions(instance, without_deadlines(instance.p, instance.d))


def compact(instance: TardyJobs) -> Encoding:
    return on_time_set(instance, without_deadlines(instance.p, instance.d))
