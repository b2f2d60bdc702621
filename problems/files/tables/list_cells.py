"""Cells that hold a list: numbers, intervals, or the names of jobs."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ...core.errors import InputError, shown
from .cells import as_text, folded, is_empty, is_time

_NOTHING = ("", "none", "-", "–", "—", "n/a", "na", "[]")
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_DASHED = re.compile(rf"(?<![0-9])({_NUMBER})\s*(?:-|–|\.\.|to)\s*({_NUMBER})(?=$|[\s;,])")


def _is_list(cell: Any) -> bool:
    return isinstance(cell, Iterable) and not isinstance(cell, str | bytes)


def parts(cell: Any) -> list[Any]:
    """Commas part a list only where nothing else does, since they may be decimal marks."""
    if not isinstance(cell, str):
        return list(cell) if _is_list(cell) else [cell]
    text = re.sub(r"[\[\](){}]", "", cell).strip()
    return re.split(r"\s*[;|]\s*|\s*,\s+|\s+" if re.search(r"[\s;|]", text) else ",", text)


def intervals(cell: Any, place: str) -> list[list[Any]]:
    """From "3-5; 8-9", "[[3, 5], [8, 9]]", "12:00-12:30" or "2026-03-07 to 2026-03-09"."""
    if _is_list(cell):
        ends = [end for part in cell for end in (part if _is_list(part) else [part])]
    elif is_empty(cell) or (text := str(cell).strip()).casefold() in _NOTHING:
        ends = []
    else:
        ends = re.split(r"\s+(?:to|-|–)\s+|\s*[;,]\s*|(?<=:\d\d)[-–](?=\d+:)", text)
        if not all(map(is_time, ends)):
            ends = [end for part in ends for end in re.findall(r"[^-–\s\[\]()]+", part)]
            if not _DASHED.sub("", text).strip("; "):  # then a comma is a decimal mark
                ends = [end for pair in _DASHED.findall(text) for end in pair]
    if len(ends) % 2 or (isinstance(cell, str) and re.search(r"(^|[\[;,] ?)-[0-9]", cell)):
        raise InputError(f"{place} is {shown(cell)}: give each break as from-to, as in 3-5; 8-9")
    return [ends[k : k + 2] for k in range(0, len(ends), 2)]


def job_names(cell: Any, ids: Mapping[str, str]) -> list[Any]:
    """Ids, as texts; or positions, where the jobs have none. `ids` has each by its spellings."""

    def known(name: str) -> str | None:
        return ids.get(name) or ids.get(folded(name))

    if _is_list(cell):
        names = list(map(as_text, cell))
    elif known(text := "" if is_empty(cell) else as_text(cell)):
        names = [text]
    elif text.casefold() in _NOTHING or (ids and text == "0"):
        names = []
    else:
        listed = [part.strip(" '\"") for part in re.split(r"[,;|\n]", text.strip("[]{}"))]
        names = [name for part in listed for name in ([part] if known(part) else part.split())]
    return [int(x) if not ids and re.fullmatch("[0-9]{1,9}", x) else known(x) or x for x in names]
