"""The JSON form of the scheduling problems, read and written from their tables of fields."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .document import (
    COMMON_KEYS,
    MAX_JOBS,
    Number,
    as_label,
    as_list,
    as_number,
    as_object,
    required,
    scaled,
    suggestion,
    units_for,
)
from .errors import InputError, shown
from .field import Field, Level
from .instance import distinct_labels

if TYPE_CHECKING:
    from .job_instance import JobInstance

Entries = list[Mapping[str, Any]]


def read(kind: "type[JobInstance]", document: Mapping[str, Any]) -> dict[str, Any]:
    """The constructor arguments of the instance that the document describes."""
    found: dict[str, Any] = {
        key: document[key] for key in kind.choices if document.get(key) is not None
    }
    fields = kind.fields_for(found)
    keys = {
        level: [field.key for field in fields if field.level == level]
        for level in ("job", "family", "instance")
    }
    lists = ["jobs", "families"] if keys["family"] else ["jobs"]
    as_object(document, "the instance", [*COMMON_KEYS, *lists, *kind.choices, *keys["instance"]])
    job_keys = [*keys["job"], "id", "family"] if keys["family"] else [*keys["job"], "id"]
    entries: dict[Level, Entries] = {
        "instance": [document],
        "job": _entries(document, "jobs", job_keys),
    }
    if keys["family"]:
        entries["family"] = _entries(document, "families", ["id", *keys["family"]])
        found |= _memberships(entries["job"], entries["family"])
    if any(job.get("id") is not None for job in entries["job"]):
        found["ids"] = [
            str(position) if job.get("id") is None else as_label(job["id"], f"jobs[{position}].id")
            for position, job in enumerate(entries["job"])
        ]
    columns = {field: _column(field, entries[field.level]) for field in fields}
    units = units_for((field.dimension, column) for field, column in columns.items())
    for field, column in columns.items():
        places = units.places(field.dimension)
        whole = [
            number
            if number is None or (type(number) is int and not places)
            else scaled(number, places, field.place(position))
            for position, number in enumerate(column)
        ]
        found[field.attribute] = whole[0] if field.level == "instance" else whole
    return found | {"units": units}


def _entries(document: Mapping[str, Any], key: str, known: list[str]) -> Entries:
    listed = as_list(required(document, key, "the instance", f"list of {key}"), key)
    if len(listed) > MAX_JOBS:
        raise InputError(
            f"there are {len(listed):,} {key}, past the limit of {MAX_JOBS:,}: split them"
        )
    allowed = set(known)
    for position, entry in enumerate(listed):
        if type(entry) is not dict or not allowed.issuperset(entry):
            as_object(entry, f"{key}[{position}]", known)
    return listed


def _memberships(jobs: Entries, families: Entries) -> dict[str, Any]:
    labels = [
        as_label(required(family, "id", f"families[{number}]", "id"), f"families[{number}].id")
        for number, family in enumerate(families)
    ]
    ids = distinct_labels(labels, len(families), "families")
    numbers = {label: number for number, label in enumerate(ids)}
    members = []
    for position, job in enumerate(jobs):
        place = f"jobs[{position}]"
        label = as_label(required(job, "family", place, "family's id"), f"{place}.family")
        if label not in numbers:
            raise InputError(
                f"{place}.family is {shown(label)}, which is not among the families: "
                f"{suggestion(label, ids)}"
            )
        members.append(numbers[label])
    return {"family": members, "family_ids": ids}


def _column(field: Field, entries: Entries) -> list[Number | None]:
    column: list[Number | None] = []
    for position, entry in enumerate(entries):
        value = entry.get(field.key)
        if type(value) is int and 0 <= value < 2**63:
            column.append(value)
        elif value is None and not field.required:
            if field.key in entry and field.default is not None:
                raise InputError(
                    f"{field.place(position)} is null: give a number, "
                    f"or leave the key out to mean {field.default}"
                )
            column.append(field.default)
        else:
            place = field.place(position)
            owner = place.rpartition(".")[0] or "the instance"
            number = as_number(required(entry, field.key, owner, field.meaning), place)
            if number < 0 and not field.signed:
                raise field.negative(number, position)
            column.append(number)
    return column


def write(instance: "JobInstance") -> dict[str, Any]:
    document: dict[str, Any] = {"name": instance.name} if instance.name else {}
    document["problem"] = instance.problem
    document |= {key: getattr(instance, key) for key in instance.choices}
    jobs: list[dict[str, Any]] = [{"id": label} for label in instance.ids] or [
        {} for _ in instance.p
    ]
    entries: dict[Level, list[dict[str, Any]]] = {"instance": [document], "job": jobs}
    if any(field.level == "family" for field in instance.own_fields):
        labels, members = vars(instance)["family_ids"], vars(instance)["family"]
        document["families"] = entries["family"] = [{"id": label} for label in labels]
        for job, family in zip(jobs, members, strict=True):
            job["family"] = labels[family]
    for field, column in instance.numbers().items():
        for entry, number in zip(entries[field.level], column, strict=True):
            if number is not None:
                entry[field.key] = instance.units.restore(number, field.dimension)
    document["jobs"] = jobs
    if instance.optimum is not None:
        document["optimum"] = instance.in_user_units(instance.optimum)
    return document
