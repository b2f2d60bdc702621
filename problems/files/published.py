"""Published benchmark layouts: two of OR-Library's, and Pisinger's."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..core.document import MAX_DIGITS
from ..core.errors import InputError, shown
from ..core.problem import Problem

FORMATS = ("orlib-wt", "orlib-sch", "pisinger")

Document = dict[str, Any]
_INTEGER = re.compile(rf"[+-]?[0-9]{{1,{MAX_DIGITS}}}")
_PISINGER_BLOCK = re.compile(r"\s*\S[^\n]*\n\s*n +\d+\s*\n\s*c +\d+")
_ORLIB_SIZES = (40, 50, 100)
_EARLY_AND_TARDY = "1|d_j=d|sum a_j E_j + w_j T_j"


def _integers(line: str, number: int) -> list[int]:
    words = line.replace(",", " ").split()
    for word in words:
        if not _INTEGER.fullmatch(word):
            raise InputError(
                f"line {number} has {shown(word)}: this layout holds only whole numbers"
            )
    return list(map(int, words))


def _lines(text: str) -> list[tuple[int, str]]:
    return [
        (number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()
    ]


def layout_of(text: str) -> str | None:
    if _PISINGER_BLOCK.match(text[:1000]):
        return "pisinger"
    if not re.fullmatch(r"[-+0-9\s]*", text):
        return None
    widths = [len(line.split()) for _, line in _lines(text.lstrip()[:5000])]
    if widths[:3] == [1, 1, 3]:
        return "orlib-sch"
    return "pisinger" if set(widths[:2]) <= {2} else "orlib-wt"


def _jobs(name: str, p: Sequence[int], w: Sequence[int], d: Sequence[int]) -> Document:
    jobs = [{"p": a, "w": b, "d": c} for a, b, c in zip(p, w, d, strict=True)]
    return {"name": name, "problem": "tardy-jobs", "jobs": jobs}


def _orlib_size(numbers: list[int], stem: str) -> int:
    """The files do not state it. Their lengths are at most 100, and their weights at most 10."""

    def divides(size: int) -> bool:
        return size > 0 and len(numbers) % (3 * size) == 0

    def looks_right(size: int) -> bool:
        starts = range(0, len(numbers), 3 * size or 1)
        return divides(size) and all(
            max(numbers[k : k + size]) <= 100 and max(numbers[k + size : k + 2 * size]) <= 10
            for k in starts
        )

    named = re.fullmatch(r"wt([0-9]{1,7})", stem)
    if named and divides(int(named[1])):
        return int(named[1])
    sizes = [size for size in {*_ORLIB_SIZES, len(numbers) // 375} if looks_right(size)]
    if len(sizes) != 1:
        raise InputError(
            f"its {len(numbers):,} numbers have no header, and fit no OR-Library file: "
            "give the jobs in an instance, as in --set n=40, or add a header row such as p,d,w"
        )
    return sizes[0]


def _orlib_wt(text: str, stem: str, size: Any) -> list[tuple[str, Document]]:
    """Each instance is n lengths, n weights and n due dates."""
    numbers = [x for number, line in _lines(text) for x in _integers(line, number)]
    size = _orlib_size(numbers, stem) if size is None else size
    if type(size) is not int or size < 1 or len(numbers) % (3 * size):
        raise InputError(
            f"n is {shown(size)}, but there are {len(numbers):,} numbers: an instance has 3n"
        )
    found = []
    for number, start in enumerate(range(0, len(numbers), 3 * size), 1):
        p, w, d = (numbers[start + k * size : start + (k + 1) * size] for k in range(3))
        found.append((f"instance {number}", _jobs(f"{stem}-{number}", p, w, d)))
    return found


def _orlib_sch(text: str, stem: str, share: Any) -> list[tuple[str, Document]]:
    """The number of instances; then for each, n and n rows `p a b`. All are due at ⌊h·Σp⌋."""
    try:
        h = Fraction(str(share))
    except (ValueError, ZeroDivisionError):
        h = Fraction(-1)
    if h < 0:
        given = "the file gives no due date" if share is None else f"h is {shown(share)}"
        raise InputError(f"{given}: give its share of the total length, as in --set h=0.2")
    first, *rest = _lines(text)
    (count,), rows = _row(first, (1,), "the number of instances"), iter(rest)
    found: list[tuple[str, Document]] = []
    for line in rows:
        (size,) = _row(line, (1,), "the number of jobs of the next instance")
        jobs = [_row(row, (3,), "`p a b`") for _, row in zip(range(size), rows, strict=False)]
        if len(jobs) != size:
            raise InputError(
                f"line {line[0]} announces {size} jobs, but {len(jobs)} follow: mend that number"
            )
        due = int(h * sum(p for p, _, _ in jobs))
        document = {
            "name": f"{stem}-{len(found) + 1}",
            "problem": _EARLY_AND_TARDY,
            "jobs": [{"p": p, "d": due, "a": a, "w": b} for p, a, b in jobs],
        }
        found.append((f"line {line[0]}", document))
    if len(found) != count:
        raise InputError(
            f"line {first[0]} announces {count} instances, but {len(found)} follow: "
            "mend that number"
        )
    return found


def _knapsack(name: str, rows: list[list[int]], capacity: int, profit: int | None) -> Document:
    items = [{"size": size, "value": value} for value, size in rows]
    document = {"name": name, "problem": "knapsack", "capacity": capacity, "items": items}
    return document if profit is None else document | {"optimum": profit}


def _as_jobs(knapsack: Document) -> Document:
    """An item's size is a job's length, and the items left out are the tardy jobs."""
    sizes, values = ([item[key] for item in knapsack["items"]] for key in ("size", "value"))
    document = _jobs(knapsack["name"], sizes, values, [knapsack["capacity"]] * len(sizes))
    if "optimum" in knapsack:
        document["optimum"] = sum(values) - knapsack["optimum"]
    return document


def _row(line: tuple[int, str], counts: tuple[int, ...], layout: str) -> list[int]:
    numbers = _integers(line[1], line[0])
    if len(numbers) not in counts:
        raise InputError(f"line {line[0]} is {shown(line[1])}: write it as {layout}")
    return numbers


def _pisinger_blocks(lines: list[tuple[int, str]]) -> Iterator[tuple[str, Document]]:
    start = 0
    while start < len(lines):
        stop = next(
            (k for k in range(start, len(lines)) if lines[k][1].startswith("--")), len(lines)
        )
        (first, name), *rest = lines[start : max(stop, start + 1)]
        facts, items = dict[str, int](), []
        for number, line in rest:
            word, _, value = line.partition(" ")
            if word in ("n", "c", "z"):
                (facts[word],) = _row((number, value), (1,), f"`{word}` and a number")
            elif word != "time":
                items.append(_row((number, line), (3, 4), "id,profit,weight,x")[1:3])
        if "c" not in facts or facts.get("n") != len(items):
            raise InputError(
                f"line {first}: the block {shown(name)} has {len(items)} "
                f"items, n = {facts.get('n')} "
                f"and c = {facts.get('c')}: give n, c and n items"
            )
        yield f"line {first}", _knapsack(name, items, facts["c"], facts.get("z"))
        start = stop + 1


def _listed_optimum(path: Path) -> int | None:
    try:
        rows = (path.parent / "optima.txt").read_text("utf-8").split("\n")
        return next((int(row.split()[1]) for row in rows if row.split()[:1] == [path.name]), None)
    except (OSError, ValueError, IndexError):
        return None


def _pisinger(text: str, path: Path) -> list[tuple[str, Document]]:
    """Named blocks; or `n capacity` and n rows, with the optimum from an optima.txt beside it."""
    lines = _lines(text)
    if not lines or _PISINGER_BLOCK.match(text[:1000]):
        return list(_pisinger_blocks(lines))
    size, capacity = _row(lines[0], (2,), "`n capacity`")
    rows = lines[1:]
    if len(rows) == size + 1 and set(_integers(rows[-1][1], rows[-1][0])) <= {0, 1}:
        _row(rows.pop(), (size,), "a 0 or a 1 for each item")
    if len(rows) != size:
        raise InputError(
            f"line {lines[0][0]} announces {shown(size)} items, but {len(rows)} follow: mend that "
            "number, or, if this is a table of jobs, add a header row such as p,d"
        )
    items = [_row(row, (2,), "`profit weight`") for row in rows]
    return [("", _knapsack(path.stem, items, capacity, _listed_optimum(path)))]


def documents(
    format: str,
    text: str,
    path: Path,
    stem: str,
    problem: Problem | None,
    settings: dict[str, Any],
    note: Callable[[str], None],
) -> list[tuple[str, Document]]:
    """Each instance with its place. The settings that belong to the layout are taken out."""
    if format == "orlib-wt":
        found = _orlib_wt(text, stem, settings.pop("n", None))
    elif format == "orlib-sch":
        found = _orlib_sch(text, stem, settings.pop("h", None))
    else:
        found = _pisinger(text, path)
        if str(problem) == "knapsack":
            return found
        found = [(place, _as_jobs(document)) for place, document in found]
    if problem is None:
        return found
    if str(problem) == "knapsack":
        raise InputError(f"an {format} file holds jobs, not items: give a scheduling problem")
    known = {field.key for field in problem.fields if field.level == "job"}
    jobs = [job for _, document in found for job in document["jobs"]]
    # The files hold numbers only, and serve many objectives; those of other shapes are refused.
    unused = sorted(set(jobs[0]) - known) if jobs and "p" in known else []
    if unused:
        note(f"{problem} has no {' or '.join(unused)}, so those numbers were left out")
    for job in jobs:
        for key in unused:
            del job[key]
    return found
