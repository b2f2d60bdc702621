"""Right. Smith's rule on objects; the order is a field of the result."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction


@dataclass
class Job:
    id: int
    duration: int
    weight: int


@dataclass
class Plan:
    order: list[int]


def plan(jobs: list[Job]) -> Plan:
    return Plan([job.id for job in sorted(jobs, key=lambda x: Fraction(x.duration, x.weight))])
