"""JSON text in which decimals keep every digit and fractions are strings."""

import json
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any


def loads(text: str) -> Any:
    return json.loads(text, parse_float=Decimal)


def dumps(value: Any) -> str:
    """One line of JSON."""
    try:
        return json.dumps(value)
    except TypeError:
        pass
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, Fraction):
        return json.dumps(str(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(k)}: {dumps(v)}" for k, v in value.items()) + "}"
    return "[" + ", ".join(map(dumps, value)) + "]"
