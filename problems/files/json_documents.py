"""JSON text: one value, an array of them, or JSON Lines."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ..core.document import MAX_DIGITS
from ..core.errors import InputError, shown

_SPACE = re.compile(r"[\s\ufeff]*")
_JOB_KEYS = frozenset({"p", "d", "w", "r", "size"})


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {shown(key)} stands twice in one object: keep one")
            seen.add(key)
    return entry


def values(text: str) -> Iterator[tuple[int, Any]]:
    """Each top-level value, with the line on which it starts."""
    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_without_repeats)
    start = position = 0
    line = 1
    while space := _SPACE.match(text, position):
        line += text.count("\n", start, space.end())
        if (start := space.end()) == len(text):
            return
        try:
            value, position = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            rest = text[error.pos : error.pos + 20].strip()
            raise InputError(
                f"line {error.lineno}, column {error.colno}: broken JSON ({error.msg}) at "
                f"{shown(rest) if rest else 'the end'}: "
                "look for a missing comma, quote or bracket"
            ) from None
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        except RecursionError:
            raise InputError(
                f"line {line}: it is nested too deeply: an instance has four levels"
            ) from None
        except (ValueError, ArithmeticError):
            raise InputError(
                f"line {line}: a number has more than {MAX_DIGITS} digits: use a larger unit"
            ) from None
        yield line, value


def documents(text: str) -> list[tuple[str, Any]]:
    """Each instance's object, with its place. A saved counterexample stands for its instance."""
    found: list[tuple[str, Any]] = []
    for line, value in values(text):
        if isinstance(value, list):
            found += [(f"entry {number}", entry) for number, entry in enumerate(value)]
        else:
            saved = isinstance(value, dict) and {"kind", "instance"} <= value.keys()
            found.append((f"line {line}", value["instance"] if saved else value))
    return found if len(found) != 1 else [("", found[0][1])]


def refuse_other_shapes(document: Any) -> None:
    """Names what it is, if it is JSON that was written for some other program."""
    if isinstance(document, dict):
        listed = document.get("jobs", document.get("items"))
        first = listed[0] if isinstance(listed, list) and listed else None
        ours = listed == [] or (isinstance(first, dict) and not _JOB_KEYS.isdisjoint(first))
        if ours or "costs" in document or ("problem" in document and "status" not in document):
            return
        what = f"an object with the keys {shown(', '.join(document), 100)}"
        if {"problem", "status"} <= document.keys():
            raise InputError("it is a result, not an instance: give it to verify as --solution")
        if isinstance(first, dict):
            what += f", whose first entry has {shown(', '.join(first), 100)}"
    else:
        what = "a list" if isinstance(document, list) else f"the value {shown(document)}"
    raise InputError(
        f"it is JSON of another shape ({what}): write an instance as "
        '{"problem": "tardy-jobs", "jobs": [{"p": 2, "d": 5}]}, or as a table'
    )
