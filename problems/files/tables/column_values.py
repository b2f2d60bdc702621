"""From the cells of a column to the values of a field."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ...core.errors import InputError, shown
from ...core.field import Field
from ...core.structured_fields import JobListField, PairsField, RowsField
from .cells import UNSAVED, as_text, folded, is_empty, is_number, is_time, unsaved
from .columns import Columns
from .headers import IGNORED
from .list_cells import intervals, job_names, parts
from .times import Times

_NONE = ("none", "-", "inf", "∞")


def _are_small_integers(cells: Sequence[str]) -> bool:
    digits = "".join(cells)
    return digits.isascii() and digits.isdigit() and all(cells) and max(map(len, cells)) < 19


class ColumnReader:
    def __init__(self, table: Columns, times: Times) -> None:
        self.table, self.times = table, times

    def _empty(self, row: int, column: int, what: str) -> InputError:
        return InputError(
            f"{self.table.place(row, column)} is empty: "
            f"give its {what}, or remove the {self.table.row_word}"
        )

    def _cells(self, column: int) -> list[Any]:
        cells = list(self.table.cells(column))
        if type(UNSAVED) in (types := list(map(type, cells))):
            raise unsaved(self.table.place(types.index(type(UNSAVED)), column))
        return cells

    def labels(self, key: str) -> list[str]:
        (column,) = self.table.of(key)
        cells = self._cells(column)
        for row in (row for row, cell in enumerate(cells) if is_empty(cell)):
            raise self._empty(row, column, key)
        return list(map(as_text, cells))

    def families(self) -> list[str]:
        """Two spellings of one family would add setups that are not there."""
        labels = self.labels("family")
        first, spelling = dict[str, str](), dict[str, str]()
        for label in dict.fromkeys(labels):
            loose = folded(label).rstrip(".")
            known = spelling[label] = first.setdefault(loose if len(loose) > 1 else label, label)
            if unicodedata.normalize("NFKC", known) != unicodedata.normalize("NFKC", label):
                raise InputError(
                    f"{self.table.place(labels.index(label), self.table.of('family')[0])} is "
                    f"{shown(label)}, and an earlier one is {shown(known)}: spell one family "
                    "alike, or give two families names that differ more"
                )
        return list(map(spelling.__getitem__, labels))

    def _number(self, cell: Any, field: Field, row: int, column: int) -> Any:
        if type(cell) is str and cell.isascii() and cell.isdigit() and len(cell) < 19:
            return int(cell)
        may_be_absent = not field.required and field.default is None
        if may_be_absent and (is_empty(cell) or str(cell).strip().lower() in _NONE):
            return None
        if is_empty(cell):
            raise self._empty(row, column, field.meaning)
        try:
            return self.times.number(cell, field, "")
        except InputError as error:  # naming the place for every cell would take too long
            numeric = any(is_number(x) or is_time(x) for x in self.table.cells(column))
            wordy = not numeric and field.key not in ("p", "d")
            ignore = f"; to ignore it, give {self.table.flag(column, IGNORED)}" * wordy
            raise InputError(f"{self.table.place(row, column)}{error}{ignore}") from None

    def _numbers(self, field: Field) -> list[Any]:
        (column,) = self.table.of(field.key)
        cells = self._cells(column)
        if set(map(type, cells)) == {str} and _are_small_integers(cells):
            return list(map(int, cells))
        if field.level == "instance":  # once is enough
            first = next((cell for cell in cells if not is_empty(cell)), None)
            cells = [first if is_empty(cell) else cell for cell in cells]
        numbers = [self._number(cell, field, row, column) for row, cell in enumerate(cells)]
        if field.level == "job" and (count := numbers.count(None)):
            self.table.note(f"{count} of the jobs have no {field.meaning}")
        return numbers

    def _lists(self, field: Field) -> list[Any]:
        """For each job, the numbers of several columns, or those listed in one cell."""
        columns = self.table.of(field.key)
        lists: list[list[Any]] = [[] for _ in self.table.rows]
        for column in columns:
            for row, cell in enumerate(self._cells(column)):
                for part in parts(cell) if len(columns) == 1 else [cell]:
                    diagonal = isinstance(field, PairsField) and len(lists[row]) == row
                    blank = diagonal and (is_empty(part) or str(part).strip() in "-–—")
                    lists[row].append(0 if blank else self._number(part, field, row, column))
        return lists

    def _breaks(self, field: Field) -> list[Any]:
        found = {
            tuple(self._number(end, field, row, column) for end in pair): None
            for column in self.table.of(field.key)
            for row, cell in enumerate(self._cells(column))
            for pair in intervals(cell, self.table.place(row, column))
        }
        return list(map(list, found))

    def _predecessors(self, field: Field, ids: Sequence[str]) -> list[Any]:
        (column,) = self.table.of(field.key)
        spellings = Counter(map(folded, ids))
        known = {folded(x): x for x in ids if spellings[folded(x)] == 1} | {x: x for x in ids}
        lists = [job_names(cell, known) for cell in self._cells(column)]
        if not ids and any(lists):
            if self.table.texts[column] != field.key:
                raise InputError(
                    f"{self.table.title(column)} names jobs, but the jobs have no ids: add them, "
                    "or say where they are with --column HEADING=id"
                )
            self.table.note("the jobs have no ids, so predecessors are positions, counted from 0")
        return lists

    def values(self, field: Field, ids: Sequence[str]) -> list[Any]:
        """An entry for each job; for breaks, one for each break."""
        if isinstance(field, JobListField):
            return self._predecessors(field, ids)
        if not isinstance(field, RowsField):
            return self._numbers(field)
        by_job = field.level == "job" or isinstance(field, PairsField)
        return self._lists(field) if by_job else self._breaks(field)
