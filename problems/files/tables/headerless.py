"""Files with no header: read by a layout, or refused with one to start from."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ...core.errors import InputError, shown
from ...core.problem import Problem
from ...knapsack import KNAPSACK
from ..layout import Layout
from .cells import is_number
from .grids import Grid
from .hints import Hints
from .inference import STANDARD_FIELDS, keys_of

_USUAL_ORDER = ("value", "size", "p", "r", "a", "w", "d")


def _likely_layout(text: str, problem: Problem | None) -> str:
    """Of the right shape. Which number is which, only the user can say."""
    rows = [row for line in text.split("\n") if (row := re.findall(r"[^\s,;]+", line))] or [[""]]
    fields = problem.fields if problem else ()
    keys = list({x.key: None for x in fields if x.level != "instance"}) or ["p", "w", "d"]
    keys.sort(key=lambda key: _USUAL_ORDER.index(key) if key in _USUAL_ORDER else len(_USUAL_ORDER))
    needed = keys_of(problem)[1] if problem else set()
    shared = (x.key for x in fields if x.level == "instance" and x.key in needed)

    def of_jobs(count: int) -> list[str]:
        return [*(x for x in keys if x != "w" or count >= len(keys)), *"_" * count][:count]

    def of_instance(count: int) -> str:
        return " ".join(next(shared, "_") for _ in range(min(count, 12)))

    lines, size = [], len(rows)
    if rows[0][0].isdecimal() and len(rows[0][0]) < 8 and len(rows) > 1:
        first, runs = int(rows[0][0]), [len(list(run)) for _, run in groupby(map(len, rows[1:]))]
        if runs[0] == first and (len(rows[0]) != len(rows[1]) or needed - {*keys}):
            lines, size, rows = [f"n {of_instance(len(rows[0]) - 1)}".strip()], first, rows[1:]
        elif len(rows[0]) < len(rows[-1]) == first and len(rows) < 9:
            lines, rows = [f"n {of_instance(len(rows[0]) - 1)}".strip()], rows[1:]
            lists = iter(of_jobs(sum(len(row) == first for row in rows)))
            lines += [f"*{next(lists)}" if len(x) == first else of_instance(len(x)) for x in rows]
            return "; ".join(lines)
    labels, width = [row[0] for row in rows[:size]], min(len(rows[size - 1]), 12)
    counting = width > 2 and labels in ([str(k + x) for k in range(size)] for x in (0, 1))
    named = counting or not is_number(labels[-1])
    lines.append(" ".join(["j"] * named + of_jobs(width - named)))
    return "; ".join(
        lines + [of_instance(len(row)) for row in rows[size:] * (len(rows) == size + 1)]
    )


def no_header(text: str, problem: Problem | None, otherwise: str) -> InputError:
    first = shown(text.strip().partition("\n")[0])
    return InputError(
        f"no header row was found (it starts with {first}): say what the numbers are, by editing "
        f"--layout '{_likely_layout(text, problem)}'. {otherwise}"
    )


def laid_out(text: str, layout: str, hints: Hints) -> Iterator[tuple[Grid, Hints]]:
    """Each instance in the text, as a table and the values beside it."""
    fields = hints.problem.fields if hints.problem else (*STANDARD_FIELDS, *KNAPSACK.fields)
    parsed, settings = Layout.parse(layout, fields), dict(hints.settings)
    words = {word.name: word for line in parsed.lines for word in line}
    fixed = next((field.default for field in fields if field.key == "m"), None)
    size, machines = settings.pop("n", None), settings.get("m", fixed)
    if not all(count is None or (type(count) is int and count > 0) for count in (size, machines)):
        raise InputError("n and m count jobs and machines: set them to whole numbers above 0")
    for found in parsed.read(text, size, machines):
        columns = {key: x for key, x in found.items() if key in words and words[key].by_job}
        shared = {key: x for key, x in found.items() if key in words and key not in columns}
        header = ["id" if key == "j" else key for key in columns]
        rows = zip(found["line"], zip(*columns.values(), strict=True), strict=True)
        chosen = {key: key for key in header}  # so that nothing is guessed of them
        yield Grid([(0, header), *rows]), replace(hints, settings=shared | settings, columns=chosen)
