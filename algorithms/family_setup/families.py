"""The families of an instance, in the order in which their early jobs run."""

from typing import NamedTuple

from ...problems import FamilySetup


class Family(NamedTuple):
    setup: int
    d: int
    jobs: list[int]
    need: int  # how many jobs must be early, by the family's tardy limit


def by_due_date(instance: FamilySetup) -> list[Family]:
    """The families that have jobs, each with its shortest job first."""
    members: dict[int, list[int]] = {}
    for job in sorted(range(instance.size), key=instance.p.__getitem__):
        members.setdefault(instance.family[job], []).append(job)
    families = []
    for number in sorted(members, key=lambda number: (instance.family_d[number], number)):
        jobs, limit = members[number], instance.max_tardy[number]
        need = 0 if limit is None else max(0, len(jobs) - limit)
        families.append(Family(instance.setup[number], instance.family_d[number], jobs, need))
    return families


def all_jobs(families: list[Family]) -> list[int]:
    return [job for family in families for job in family.jobs]
