"""Which format a text is in."""

import re
from pathlib import Path

from ..core.errors import InputError
from . import published

_LANGUAGES = {
    "AMPL or MathProg data": r"(?m)^[ \t]*(param|set)\b[^;]{0,2000}:=",
    "MiniZinc data": r"(?m)^[ \t]*\w+\s*=\s*(array\dd\s*\(|\[)[^;]{0,20000}[\])]\s*(;|\Z)",
}
# What each published layout is taken to hold, for a note.
PUBLISHED_AS = {
    "orlib-wt": "n lengths, then n weights, then n due dates",
    "orlib-sch": "for each instance, n and then rows `p a w`",
    "pisinger": "knapsacks, in rows `profit weight`",
}
_CONVINCING_ITEMS = 20  # with fewer, a first number may equal the count of rows by chance


def _refuse_other_languages(text: str, suffix: str) -> None:
    for name, pattern in _LANGUAGES.items():
        if re.search(pattern, text[:20_000]) or (suffix, name) == (".dzn", "MiniZinc data"):
            raise InputError(
                f"it is {name}, which only its own model can interpret: "
                "write the jobs as a table with a header such as id,p,d,w, or as JSON"
            )


def format_of(text: str, path: Path) -> str:
    start, suffix = text[:2000].lstrip()[:1], path.suffix.lower()
    if (
        suffix in (".json", ".jsonl")
        or start == "{"
        or (start == "[" and suffix not in (".csv", ".tsv"))
    ):
        return "json"
    _refuse_other_languages(text, suffix)
    return published.layout_of(text) or "csv"


def has_words(text: str) -> bool:
    return bool(re.search("[A-Za-z]", text[:1000]))


def is_plainly_knapsack(text: str, path: Path) -> bool:
    """Whether `n capacity` and n pairs are more than a table of two columns with no header."""
    rows = [row for line in text.split("\n") if (row := line.split())]
    named = re.search(r"(?i)knap|(\b|_)kp|pisinger", path.name)
    solved = set(rows[-1]) <= {"0", "1"} and str(len(rows) - 2) == rows[0][0]
    listed = (path.parent / "optima.txt").exists()
    return bool(named or solved or listed or len(rows) > _CONVINCING_ITEMS)
