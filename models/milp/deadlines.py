"""min Σ wⱼUⱼ subject to Cⱼ ≤ d̄ⱼ."""

from ...problems import Deadlines
from ..structure import Dates
from .encoding import Encoding
from .machine import by_positions, on_time_set


def direct(instance: Deadlines) -> Encoding:
    return by_positions(instance, Dates(instance.p, instance.d, instance.latest))


def compact(instance: Deadlines) -> Encoding:
    return on_time_set(instance, Dates(instance.p, instance.d, instance.latest), counted=True)
