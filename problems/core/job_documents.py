"""The JSON form of the scheduling problems, read and written from their tables of fields."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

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
from .structured_fields import JobListField, RowsField
from .units import SECONDS, Calendar, Units

Entries = list[Mapping[str, Any]]


def read(kind: Any, document: Mapping[str, Any]) -> dict[str, Any]:
    """The constructor arguments of the instance that the document describes."""
    choices, listed = kind.definition.choices, f"{kind.definition.noun}s"
    found: dict[str, Any] = {key: document[key] for key in choices if document.get(key) is not None}
    fields = kind.fields_for(found)
    keys = {
        level: [field.key for field in fields if field.level == level]
        for level in ("job", "family", "instance")
    }
    lists = [listed, "families"] if keys["family"] else [listed]
    known = [*COMMON_KEYS, *lists, *choices, *keys["instance"], "calendar"]
    as_object(document, "the instance", known)
    job_keys = [*keys["job"], "id", "family"] if keys["family"] else [*keys["job"], "id"]
    entries: dict[Level, Entries] = {
        "instance": [document],
        "job": _entries(document, listed, job_keys),
    }
    if keys["family"]:
        entries["family"] = _entries(document, "families", ["id", *keys["family"]])
        found |= _memberships(entries["job"], entries["family"])
    if any(job.get("id") is not None for job in entries["job"]):
        found["ids"] = [
            str(position) if job.get("id") is None else as_label(job["id"], f"jobs[{position}].id")
            for position, job in enumerate(entries["job"])
        ]
    columns = {
        field: (_rows if isinstance(field, RowsField) else _column)(field, entries[field.level])
        for field in fields
        if not isinstance(field, JobListField)
    }
    units = units_for(
        (field.dimension, field.flat(column) if isinstance(field, RowsField) else column)
        for field, column in columns.items()
    )
    for field, column in columns.items():
        found[field.attribute] = _scaled(field, column, units.places(field.dimension))
    for field in fields:
        if isinstance(field, JobListField):
            found[field.attribute] = _job_lists(field, entries["job"], found.get("ids", ()))
    if document.get("calendar") is not None and "calendar" not in keys["instance"]:
        units = replace(units, calendar=_calendar(document["calendar"]))
    return found | {"units": units}


def _calendar(value: Any) -> Calendar:
    entry = as_object(value, "calendar", ("start", "unit"))
    if (unit := str(entry.get("unit"))) not in SECONDS:
        raise InputError(f"calendar.unit is {shown(unit)}: use one of {', '.join(SECONDS)}")
    try:
        return Calendar(datetime.fromisoformat(entry["start"]), unit)
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"calendar.start is {shown(entry.get('start'))}: write it as YYYY-MM-DD HH:MM"
        ) from None


def _scaled(field: Field, column: list[Any], places: int) -> Any:
    if isinstance(field, RowsField):
        return [[scaled(number, places, field.key) for number in row] for row in column]
    whole = [
        number
        if number is None or (type(number) is int and not places)
        else scaled(number, places, field.place(position))
        for position, number in enumerate(column)
    ]
    return whole[0] if field.level == "instance" else whole


def _rows(field: Field, entries: Entries) -> list[Any]:
    if field.level == "job":
        rows = {
            field.place(k): required(entry, field.key, f"jobs[{k}]", f"list of {field.meaning}s")
            for k, entry in enumerate(entries)
        }
    elif field.required or entries[0].get(field.key) is not None:
        table = required(entries[0], field.key, "the instance", f"{field.meaning}s")
        rows = {f"{field.key}[{k}]": row for k, row in enumerate(as_list(table, field.key))}
    else:
        rows = {}
    return [
        [as_number(x, f"{place}[{k}]") for k, x in enumerate(as_list(row, place))]
        for place, row in rows.items()
    ]


def _job_lists(field: Field, jobs: Entries, ids: Sequence[str]) -> list[list[int]]:
    """A number is a position from 0, and a text is an id."""
    positions = {label: position for position, label in enumerate(ids)}

    def position_of(name: Any, place: str) -> int:
        if isinstance(name, str):
            if name not in positions:
                remedy = (
                    suggestion(name, ids) if ids else "give positions from 0, or ids to the jobs"
                )
                raise InputError(f"{place} has {shown(name)}, which is no job's id: {remedy}")
            return positions[name]
        position = scaled(as_number(name, place), 0, place)
        if positions.get(str(position), position) != position:
            raise InputError(
                f"{place} has {position}, which is one job's position and another's id: "
                f'write the id in quotes, as "{position}"'
            )
        return position

    return [
        [position_of(x, field.place(k)) for x in as_list(job[field.key], field.place(k))]
        if job.get(field.key) is not None
        else []
        for k, job in enumerate(jobs)
    ]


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


def _column(field: Field, entries: Entries) -> list[Any]:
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


def _restored(value: Any, units: Units, field: Field) -> Any:
    if isinstance(value, tuple):
        return [_restored(part, units, field) for part in value]
    return units.restore(value, field.dimension)


def write(instance: Any) -> dict[str, Any]:
    document: dict[str, Any] = {"name": instance.name} if instance.name else {}
    document["problem"] = instance.problem
    document |= {key: getattr(instance, key) for key in instance.definition.choices}
    if calendar := instance.units.calendar:
        document["calendar"] = calendar.to_json()
    jobs: list[dict[str, Any]] = [{"id": label} for label in instance.ids] or [
        {} for _ in range(instance.size)
    ]
    entries: dict[Level, list[dict[str, Any]]] = {"instance": [document], "job": jobs}
    if any(field.level == "family" for field in instance.own_fields):
        labels, members = vars(instance)["family_ids"], vars(instance)["family"]
        document["families"] = entries["family"] = [{"id": label} for label in labels]
        for job, family in zip(jobs, members, strict=True):
            job["family"] = labels[family]
    for field in instance.own_fields:
        stored = vars(instance)[field.attribute]
        column = (stored,) if field.level == "instance" else stored
        for entry, value in zip(entries[field.level], column, strict=True):
            if isinstance(field, JobListField):
                if value:
                    entry[field.key] = [instance.ids[k] if instance.ids else k for k in value]
            elif value is not None:
                entry[field.key] = _restored(value, instance.units, field)
    document[f"{instance.definition.noun}s"] = jobs
    if instance.optimum is not None:
        document["optimum"] = instance.in_user_units(instance.optimum)
    return document
