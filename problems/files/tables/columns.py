"""The columns of one table: their headings, their cells, and what each is taken for."""

import shlex
from array import array
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from ...core.errors import InputError, shown
from ...core.field import Field
from ...core.problem import Problem
from ..text import Note
from .cells import is_empty
from .grids import Row
from .headers import IGNORED, Heading, Vocabulary, heading


class Columns:
    """`keys` has, for each column, its key, IGNORED, or None if nothing is known of it."""

    def __init__(
        self,
        header: Sequence[Any],
        rows: list[Row],
        known: Vocabulary,
        problem: Problem | None,
        settings: Collection[str],
        note: Note,
        turned: bool,
    ) -> None:
        self.texts = ["" if cell is None else str(cell).strip() for cell in header]
        self.headings = list(map(heading, self.texts))
        self.keys = list(map(known.key, self.texts))
        self.rows, self.known, self.problem = rows, known, problem
        self.row_numbers = array("q", (number for number, _ in rows))
        self.settings, self.note = settings, note
        # Until a problem is chosen, any standard field may be wanted.
        self.fields = {x.key: x for x in problem.fields} if problem else known.fields
        self.order: dict[int, int] = {}  # among the columns that share a key
        self.row_word, self.column_word = ("column", "row") if turned else ("row", "column")

    @property
    def given(self) -> set[str]:
        return {key for key in self.keys if key and key != IGNORED} | set(self.settings)

    def of(self, key: str) -> list[int]:
        columns = [k for k, found in enumerate(self.keys) if found == key]
        return sorted(columns, key=lambda k: self.order.get(k, 0))

    def unknown(self) -> list[tuple[int, Heading]]:
        return [(k, found) for k, found in enumerate(self.headings) if not self.keys[k]]

    def timed(self) -> list[tuple[int, Field]]:
        fields = ((k, self.fields.get(key or "")) for k, key in enumerate(self.keys))
        return [(k, field) for k, field in fields if field and field.dimension == "time"]

    def is_chosen(self, column: int) -> bool:
        return self.known.choice(self.texts[column]) is not None

    def cells(self, column: int) -> Iterator[Any]:
        return (row[column] if column < len(row) else None for _, row in self.rows)

    def free_cells(self) -> None:
        """Once they are read: they are half of the memory that a large table takes."""
        self.rows.clear()

    def first(self, column: int) -> str:
        """Its first cell that is not empty."""
        return next((str(cell).strip() for cell in self.cells(column) if not is_empty(cell)), "")

    def title(self, column: int) -> str:
        return f"the {self.column_word} {shown(self.texts[column])}"

    def row_title(self, row: int) -> str:
        return f"{self.row_word} {self.row_numbers[row]}"

    def place(self, row: int, column: int) -> str:
        return f"{self.row_title(row)}, {self.column_word} {shown(self.texts[column])}"

    def flag(self, column: int, key: str) -> str:
        return f"--column {shlex.quote(f'{self.texts[column][:80]}={key}')}"

    def take(self, column: int, key: str, why: str) -> None:
        self.keys[column] = key
        self.note(f"{self.title(column)} is read as {key}, {why}")

    def refusal(self, column: int, why: str) -> InputError:
        return InputError(
            f"{self.title(column)} {why}; to ignore it, give {self.flag(column, IGNORED)}"
        )
