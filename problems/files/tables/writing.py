"""Instances as one table, which reads back as them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ...core.document import MAX_JOBS
from ...core.errors import InputError
from ...core.instance import Instance
from ...core.job_instance import FieldInstance
from ...core.timeline import Table


def _listed(values: Sequence[Any], separator: str) -> str:
    return separator.join(f"{x:f}" if isinstance(x, Decimal) else str(x) for x in values)


def _records(instance: Instance) -> list[dict[str, Any]]:
    """A job's record repeats the values of its family and of the whole instance."""
    if not isinstance(instance, FieldInstance) or not instance.size:
        raise InputError(f"{instance.name} has no jobs to make a table of: write it as .json")
    shared = instance.to_json()
    jobs = shared.pop(f"{instance.definition.noun}s")
    families = {family.pop("id"): family for family in shared.pop("families", ())}
    for key in ("name", "optimum"):
        shared.pop(key, None)
    for job, row in zip(jobs, shared.pop("setups", ()), strict=False):
        job["setups"] = row
    if breaks := shared.pop("breaks", ()):
        jobs[0]["breaks"] = "; ".join(_listed(pause, "-") for pause in breaks)
    return [
        {key: _listed(x, " ") if isinstance(x, list) else x for key, x in record.items()}
        for record in (job | families.get(job.get("family"), {}) | job | shared for job in jobs)
    ]


def instance_table(instances: Sequence[Instance]) -> Table:
    """With several instances, a first column names them."""
    if sum(instance.size for instance in instances) > MAX_JOBS:
        raise InputError(f"a table holds at most {MAX_JOBS:,} jobs: write them as .jsonl")
    records = [
        ({"instance": instance.name} if len(instances) > 1 else {}) | record
        for instance in instances
        for record in _records(instance)
    ]
    headers = tuple({key: None for record in records for key in record})
    return Table(headers, tuple(tuple(map(record.get, headers)) for record in records))
