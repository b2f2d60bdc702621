"""Rows of cells from text: delimited, aligned or Markdown."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ...core.document import MAX_JOBS
from ...core.errors import InputError

HEADER_WITHIN = 50  # rows
MAX_COLUMNS = 200
_ALIGNED = "  "
_PHRASE = re.compile(r"\S+(?: \S+)*")
_RULE = re.compile(r"(?m)^(?=.*(?:[-=]{2}|-:?\|))[-=|+: ]+$")
_END = "\uffff"  # put after the text: only a quote that is never closed can swallow it

Row = tuple[int, Sequence[Any]]
Known = Callable[[Sequence[Any]], set[str]]  # the keys that some headings stand for


class Grid(NamedTuple):
    rows: list[Row]  # each with its number in the file
    name: str = ""  # of the sheet
    delimiter: str = ""
    notes: tuple[str, ...] = ()  # on how it was read


def bounded(rows: Iterable[Row]) -> list[Row]:
    kept = []
    for number, cells in rows:
        if any(cells) or any(cell not in (None, "") for cell in cells):
            kept.append((number, cells))
        if len(kept) > MAX_JOBS + HEADER_WITHIN:
            raise InputError(f"it has more than the limit of {MAX_JOBS:,} jobs: split it")
    return kept


def some_numbers(numbers: Sequence[int]) -> str:
    """The numbers of some rows, for a note."""
    return ", ".join(map(str, numbers[:10])) + ", …" * (len(numbers) > 10)


def _swallows_rows(cells: Sequence[str], delimiter: str) -> bool:
    """Whether a quoted cell holds lines that were meant as rows."""
    for cell in cells:
        later = [line for line in cell.split("\n")[1:] if line.strip(f" {_END}")]
        if later and cell.endswith(_END):
            return True
        for parts in (line.split(delimiter) for line in later if delimiter != " "):
            numbers = sum(bool(re.fullmatch(r" *-?[0-9][0-9.,]* *", part)) for part in parts)
            if len(parts) >= len(cells) - 1 and numbers >= min(2, len(cells) - 1):
                return True
    return False


def _split(text: str, delimiter: str, first_line: int, checked: bool = True) -> Iterator[Row]:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    # Skipping spaces lets `a, "b"` be quoted; tabs are never skipped.
    lines = chain((match[0] for match in re.finditer(".*\n|.+", text)), [_END])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            if reader.line_num > line + 1:
                if checked and _swallows_rows(cells, delimiter):
                    raise csv.Error("a cell runs on into the rows below it")
                cells[-1] = cells[-1].removesuffix(_END)
            if cells != [_END]:
                yield first_line + line, cells
            line = reader.line_num
    except csv.Error as error:
        raise InputError(
            f"row {first_line + line}: {error}: look for a quote that is not closed"
        ) from None


def _aligned(text: str, known: Known) -> Iterator[Row]:
    """Two spaces part the cells. In a row that has too few, each goes under its heading."""
    lines = text.expandtabs().split("\n")
    header = max(lines[: 2 * HEADER_WITHIN], key=lambda line: len(known(_PHRASE.findall(line))))
    spans = [match.span() for match in _PHRASE.finditer(header)][: MAX_COLUMNS + 1]
    for number, line in enumerate(lines, 1):
        cells = _PHRASE.findall(line)
        if len(cells) < len(spans) == len(line.split()):
            cells = line.split()
        elif len(cells) < len(spans):
            placed = {
                min(range(len(spans)), key=lambda k: _gap(spans[k], x.span())): x[0]
                for x in _PHRASE.finditer(line)
            }
            if len(placed) == len(cells):
                cells = [placed.get(k, "") for k in range(len(spans))]
        yield number, cells


def _gap(one: tuple[int, int], other: tuple[int, int]) -> int:
    return max(one[0], other[0]) - min(one[1], other[1])


def _drawn(text: str, delimiter: str) -> tuple[str, tuple[str, ...]]:
    """Without the rules of a drawn table, and in Markdown without emphasis and prose."""
    if not _RULE.search(text[:20_000]):
        return text, ()
    lines = _RULE.sub("", text).split("\n")
    if delimiter != "|":
        return "\n".join(lines), ()
    prose = [k for k, line in enumerate(lines, 1) if line.strip() and "|" not in line]
    table = "\n".join(line.strip().removeprefix("|") if "|" in line else "" for line in lines)
    left = f"; lines outside it were left alone: {some_numbers(prose)}" * bool(prose)
    return re.sub(r"(\*\*|`)([^|\n]{1,200}?)\1", r"\2", table), (f"read as a Markdown table{left}",)


def first_cells(rows: Iterable[Row]) -> list[Any]:
    return [next((x for x in cells if x not in (None, "")), "") for _, cells in rows]


def delimited(text: str, known: Known) -> Grid:
    """The delimiter is that of a `sep=` line, or else the one that shows most known headings."""
    if "```" in text[:20_000]:  # a code block, as pasted from a chat or a manual
        text = re.sub(r"(?m)^```\w*$", "", text)
    if stated := re.match(r'"?sep=([^"\n])"?[^\S\n]*[,;]*\n', text, re.IGNORECASE):
        return Grid(bounded(_split(text[stated.end() :], stated[1], 2)), delimiter=stated[1])
    if text.count("\n") > 2 * MAX_JOBS + HEADER_WITHIN:
        raise InputError(f"it has more than the limit of {MAX_JOBS:,} jobs: split it")

    def rows_of(text: str, delimiter: str, checked: bool) -> Iterator[Row]:
        if delimiter == _ALIGNED:
            return _aligned(text, known)
        return _split(text, delimiter, 1, checked)

    def headings(delimiter: str) -> tuple[int, int, int]:
        if delimiter == _ALIGNED and re.search(r'(?m)(^|\s)"', text[:20_000]):
            return 0, 0, 0  # quotes are for the CSV reader
        rows = list(islice(rows_of(text[:20_000], delimiter, False), HEADER_WITHIN))
        across = max((len(known(cells[:MAX_COLUMNS])) for _, cells in rows), default=0)
        down = len(known(first_cells(rows))) if across < 2 else 0
        return across * (across > 1), down, across

    delimiter = max((*",;\t|", _ALIGNED, " "), key=headings)
    text, notes = _drawn(text, delimiter)
    if delimiter == _ALIGNED:
        notes += ("read as aligned text, in which two spaces part the columns",)
    return Grid(bounded(rows_of(text, delimiter, True)), delimiter=delimiter, notes=notes)
