"""The special case in which one number of an instance is given, as by `--set m=3`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .document import suggestion
from .errors import InputError, shown
from .field import Field
from .special_case import SpecialCase, constant_case
from .structured_fields import CommonField


def on_machines(instance: Any, count: int) -> Any:
    """The same jobs on this many machines."""
    if instance.definition.identical_machines:
        return instance.changed(m=count)
    return instance.changed(m=count, p=[(row * count)[:count] for row in instance.p])


def _is_one_number(field: Field) -> bool:
    return isinstance(field, CommonField) or (field.level == "instance" and type(field) is Field)


def setting_case(text: str, problem: str, fields: Sequence[Field]) -> SpecialCase:
    """`text` is KEY=VALUE, where the key is that of one of these fields."""
    key, _, number = (part.strip() for part in text.partition("="))
    settable = {field.key: field for field in fields if _is_one_number(field)}
    if key not in settable:
        remedy = suggestion(key, settable) if settable else "leave it out, or use --assume"
        raise InputError(f"--set {key}: {problem} has no single number of that name: {remedy}")
    if not re.fullmatch(r"-?[0-9]{1,30}", number):
        raise InputError(f"--set {key} is {shown(number)}: give a whole number")
    field = settable[key]
    value = replace(field, level="instance").checked(int(number))
    case = constant_case(f"{key}={value}", f"{key} is {value}", field.attribute, value)
    if key == "m" and field.role == "structure":
        return replace(case, impose=lambda instance: on_machines(instance, value))
    return case
