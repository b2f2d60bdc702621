"""Rows that sum up the jobs, and are none themselves.

Arithmetic finds them in any language. But jobs may add up by chance, so a row is refused only if
its label sets it apart too.
"""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, islice
from typing import Any

from ...core.errors import InputError
from ...core.problem import Problem
from .columns import Columns
from .dates import Seconds

_TOTAL = re.compile(
    r"(?i)\W*((grand|sub)[- ]?)?(totals?|totale|totaal|totalt|sum|summe|summa|suma|somme|soma"
    r"|gesamt|razem|celkem|toplam|итого|всего|合计|合計|总计|總計|小计|小計|합계|σ)\W*"
)
_STATISTIC = re.compile(r"(?i).*\b((sub)?totals?|sum|average|avg|mean|max|min)(imum)?\b")
_TAIL = 4  # the last rows, which are tested against all above them
_RUN = 200  # the most rows that a subtotal is tested against


def _shape(label: str) -> str:
    """A1 and B22 have one shape, and so have all words."""
    return re.sub(r"[^\W\d]{2,}", "w", re.sub(r"[^\W\d]", "a", re.sub(r"\d+", "9", label)))


def _statistics(column: Sequence[Any], row: int) -> set[str]:
    """Which statistics of the numbers above it the number in that row is."""
    above, number = column[:row], column[row]
    total, rounding = Fraction(sum(above)), Fraction(1, 200) * (number != int(number))
    found = {
        "sum": total == number,
        "mean": abs(total / row - Fraction(number)) <= rounding,
        "extreme": number in (min(above), max(above)),
    }
    return {name for name, holds in found.items() if holds}


def _refusal(table: Columns, row: int) -> InputError:
    return InputError(
        f"{table.row_title(row)} looks like a total or an average, not a job: remove it, "
        "or if it is a job, make it the first"
    )


def _check_totals(table: Columns, labels: Sequence[str], lengths: Sequence[Any]) -> None:
    """A row that is called a total, and is the last or the sum of the rows just above it."""
    for row, label in enumerate(labels):
        if row and ((called := _TOTAL.fullmatch(label)) or "total" in label.lower()):
            sums = accumulate(reversed(lengths[max(0, row - _RUN) : row]))
            if (called and row == len(labels) - 1) or lengths[row] in islice(
                sums, not called, None
            ):
                raise _refusal(table, row)


def _check_tail(table: Columns, labels: Sequence[str], columns: Sequence[Sequence[Any]]) -> None:
    lengths = columns[0]
    for row in range(max(2, len(lengths) - _TAIL), len(lengths)):
        found, label = _statistics(lengths, row), labels[row] if labels else ""
        if found and _STATISTIC.match(label):
            raise _refusal(table, row)
        if not (found := found - {"extreme"} - {"mean" * ("extreme" in found)}):
            continue
        in_all = found.intersection(*(_statistics(column, row) for column in columns[1:]))
        shapes = set(map(_shape, labels[:row]))
        apart = len(shapes) == 1 and _shape(label) not in shapes
        # A column that is a multiple of the lengths adds up whenever they do.
        twice = "sum" in in_all and any(
            x[0] * lengths[1] != x[1] * lengths[0] or row > 2 for x in columns[1:]
        )
        if (apart and (in_all or "sum" in found)) or (twice and len(label) > 2 and label.isalpha()):
            raise _refusal(table, row)
        if twice:
            table.note(f"{table.row_title(row)} is read as a job, though it adds up those before")


def check_summary_rows(table: Columns, problem: Problem, values: Mapping[str, list[Any]]) -> None:
    keys = [x.key for x in problem.fields if x.level == "job" and x.role != "structure"]
    columns = [
        list(map(sum, column)) if isinstance(column[0], list) else column
        for column in (values[key] for key in keys if key in values)
        if None not in column
    ]
    # A clock time among plain numbers cannot be added to them before the unit is settled.
    columns = [x for x in columns if Seconds not in (kinds := set(map(type, x))) or len(kinds) == 1]
    named = table.of("id") or [k for k, _ in table.unknown()]
    labels = ["" if x is None else str(x).strip() for x in table.cells(named[0])] if named else []
    if columns:
        _check_totals(table, labels, columns[0])
        _check_tail(table, labels, columns)
