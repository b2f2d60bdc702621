"""What a column's heading means."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from ..core.errors import InputError, shown

# Without case, spaces or punctuation. Of several columns for an id, the earliest name here wins.
_NAMES = {
    "p": "p processingtime processing proctime processtime duration length time runtime ptime",
    "d": "d duedate due duetime dueby",
    "w": "w weight penalty wt wgt tardinessweight tardinesspenalty latepenalty penaltyweight",
    "deadline": "deadline harddeadline dbar",
    "family": "family familyid familyname fam",
    "setup": "setup setuptime s familysetup batchsetup changeover changeovertime",
    "max_tardy": "maxtardy tardylimit",
    "delivery_cost": "deliverycost",
    "delivery_time": "deliverytime",
    "d1": "d1",
    "d2": "d2",
    "id": "id jobid job jobno jobnumber taskid task name jobname taskname",
}
_KEYS = {name: key for key, names in _NAMES.items() for name in names.split()}
_UNITS = {
    spelling: spellings[0]
    for spellings in map(
        str.split,
        (
            "seconds second secs sec s",
            "minutes minute mins min m",
            "hours hour hrs hr h",
            "days day d",
            "weeks week wk",
            "milliseconds ms",
        ),
    )
    for spelling in spellings
}
_TIMES = ("p", "d", "deadline", "setup", "delivery_time", "d1", "d2")


class Heading(NamedTuple):
    key: str | None
    name: str  # its letters and digits, without a unit
    unit: str | None


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text[:200]).casefold().replace("d\u0304", "dbar")
    asides = re.findall(r"[^\W_]+", " ".join(re.findall(r"[(\[](.*?)[)\]]", text)))
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", text))
    unit = next((_UNITS[word] for word in asides if word in _UNITS), None)
    if len(words) > 1 and words[-1] in _UNITS and words[-1] != "d":
        unit, words = _UNITS[words[-1]], words[: -2 if words[-2] == "in" else -1]
    name = "".join(words)
    forms = [
        name,
        name.removeprefix("job"),
        *([name[:-1]] if name[-1:] in ("j", "i", "f") and len(name) == 2 else []),
    ]
    forms += (
        ["".join(words[:-1])] if words[-1:] in (["j"], ["i"], ["f"], ["p"], ["d"], ["w"]) else []
    )
    forms += [form[:-1] for form in forms if len(form) > 3 and form.endswith("s")]
    found = next((form for form in forms if form in _KEYS), name)
    return Heading(_KEYS.get(found), found, unit)


def keys_in(row: Iterable[object]) -> set[str]:
    return {key for cell in row if isinstance(cell, str) and (key := heading(cell).key)}


def _resembled(name: str, keys: Iterable[str]) -> str | None:
    for key in keys:
        for known in _NAMES[key].split():
            close = len(known) > 2 and SequenceMatcher(None, name, known).ratio() >= (
                0.8 if len(known) < 8 else 0.75
            )
            scrambled = len(known) > 2 and sorted(name) == sorted(known)
            contained = (
                known in ("weight", "penalty", "deadline", "family", "setup") and known in name
            )
            if close or scrambled or contained or name == 2 * known:
                return key
    return None


def columns_of(row: Sequence[object], place: str) -> tuple[dict[str, int], list[str]]:
    """The position of each known column, and the headings of the others."""
    texts = ["" if cell is None else str(cell).strip() for cell in row]
    ranked = sorted(
        range(len(texts)),
        key=lambda k: list(_KEYS).index(x.name) if (x := heading(texts[k])).key else 0,
    )
    columns: dict[str, int] = {}
    for position in ranked:
        key = heading(texts[position]).key
        if key in columns and key != "id":
            raise InputError(
                f"{place}: the columns {shown(texts[columns[key]])} and {shown(texts[position])} "
                f"both mean {key}: rename or remove one"
            )
        if key:
            columns.setdefault(key, position)
    others = [
        text for position, text in enumerate(texts) if text and position not in columns.values()
    ]
    absent = [key for key in _NAMES if key not in columns and key != "id"]
    for text in others:
        if heading(text).key is None and (key := _resembled(heading(text).name, absent)):
            word = next((name for name in _NAMES[key].split() if len(name) > 1), key)
            raise InputError(
                f"{place}: the column {shown(text)} looks like a slip for {word!r}: "
                f"rename it to {key!r}, or to something unlike that if it should be left alone"
            )
    units = {
        unit: texts[k]
        for key, k in columns.items()
        if key in _TIMES and (unit := heading(texts[k]).unit)
    }
    if len(units) > 1:
        listed = " and ".join(f"{shown(text)} is in {unit}" for unit, text in units.items())
        raise InputError(f"{place}: {listed}: convert all times to one unit")
    return columns, others
