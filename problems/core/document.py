"""Reading the parts of a JSON object, with errors that name the place."""

import re
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

from .errors import InputError, shown
from .units import Dimension, Units, Value

MAX_JOBS = 1_000_000
MAX_DIGITS = 1000
MAX_DECIMAL_PLACES = 30
COMMON_KEYS = ("problem", "name", "optimum")
_LONG_NAMES = {"p": "processing_time", "d": "due_date", "w": "weight"}
_TOO_LARGE = 10**MAX_DIGITS

Number = int | Decimal


def suggestion(word: object, known: Collection[str]) -> str:
    """The remedy for an unknown name."""
    spelled = {_LONG_NAMES.get(name, name): name for name in known} | {x: x for x in known}
    close = [
        spelled[x] for x in get_close_matches(str(word)[:100].lower(), list(spelled)[:2000], n=1)
    ]
    options = ", ".join(list(known)[:30]) + (", …" if len(known) > 30 else "")
    return (f"did you mean {close[0]!r}? " if close else "") + f"Known: {options}"


def as_object(value: Any, place: str, known: Collection[str]) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place} is {shown(value)}: give an object with keys {', '.join(known)}")
    for key in value:
        if key not in known:
            raise InputError(f"{place} has the unknown key {shown(key)}: {suggestion(key, known)}")
    return value


def as_list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place} is {shown(value)}: give a list")
    return list(value)


def required(entry: Mapping[str, Any], key: str, place: str, meaning: str) -> Any:
    if entry.get(key) is None:
        raise InputError(f"{place} has no {key!r}: add its {meaning}")
    return entry[key]


def as_label(value: Any, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise InputError(f"{place} is {shown(value)}: give a text or a number")
    text = str(value)
    if not text.isascii() and any("\ud800" <= character <= "\udfff" for character in text):
        raise InputError(f"{place} is {shown(text)}: remove the broken \\u escape")
    return text


def as_number(value: Any, place: str) -> Number:
    """An integer, or a decimal with a fractional part. A float counts as the decimal it prints."""
    if type(value) is int and -_TOO_LARGE < value < _TOO_LARGE:
        return value
    if isinstance(value, float) or "float" in type(value).__name__:
        value = Decimal(str(value))
    elif hasattr(value, "__index__") and not isinstance(value, bool):
        value = Decimal(value.__index__())
    if not isinstance(value, Decimal) or not value.is_finite():
        remedy = "give a number, without quotes" if isinstance(value, str) else "give a number"
        raise InputError(f"{place} is {shown(value)}: {remedy}")
    if not value:
        return 0
    if value.adjusted() >= MAX_DIGITS:
        raise InputError(f"{place} has more than {MAX_DIGITS} digits: use a larger unit")
    places = decimal_places(value)
    if places > MAX_DECIMAL_PLACES:
        raise InputError(
            f"{place} is {shown(value)}: round it to {MAX_DECIMAL_PLACES} decimal places or fewer"
        )
    return value if places else int(value)


def decimal_places(number: Number) -> int:
    if isinstance(number, int):
        return 0
    _, digits, exponent = number.as_tuple()
    trailing_zeros = len(digits) - len(bytes(digits).rstrip(b"\0"))
    return max(0, -int(exponent) - trailing_zeros)


def units_for(columns: Iterable[tuple[Dimension, Iterable[Number | None]]]) -> Units:
    """The smallest shifts that make every time and weight whole."""
    places: dict[Dimension, int] = {"time": 0, "weight": 0, "time*weight": 0, "count": 0}
    for dimension, column in columns:
        found = [decimal_places(number) for number in column if isinstance(number, Decimal)]
        places[dimension] = max([places[dimension], *found])
    return Units(max(places["time"], places["time*weight"] - places["weight"]), places["weight"])


def scaled(number: Number, places: int, place: str) -> int:
    numerator, denominator = number.as_integer_ratio()
    whole, rest = divmod(numerator * 10**places, denominator)
    if rest:
        remedy = f"at most {places} decimal places" if places else "a whole number"
        raise InputError(f"{place} is {shown(number)}: give {remedy}")
    return int(whole)


def common_keys(document: Mapping[str, Any], units: Units, dimension: Dimension) -> dict[str, Any]:
    """The constructor arguments that every problem shares."""
    found: dict[str, Any] = {}
    if document.get("name") is not None:
        found["name"] = as_label(document["name"], "name")
    if document.get("optimum") is not None:
        found["optimum"] = as_value(document["optimum"], units, dimension, "optimum")
    return found


def as_value(stated: Any, units: Units, dimension: Dimension, place: str) -> Value:
    """A stated value. Only one that is never scaled, such as a user's cost, may be a fraction."""
    if dimension != "count":
        return scaled(as_number(stated, place), units.places(dimension), place)
    is_fraction = isinstance(stated, str) and re.fullmatch(r"-?\d{1,999}/[1-9]\d{0,999}", stated)
    exact = is_fraction or isinstance(stated, Fraction)
    return units.internal(stated if exact else as_number(stated, place), dimension)
