"""A user's Python file or notebook, as top-level statements."""

import ast
import json
import linecache
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...problems.core.errors import InputError

# These run the rest of their cell or line as Python. Any other cell magic is another language.
_PYTHON_MAGICS = "time|timeit|capture|prun"
_CELL_MAGIC = re.compile(rf"\s*%%(?!(?:{_PYTHON_MAGICS})\b)")
_TIMED_LINE = re.compile(r"^(\s*)%time\s+")
_MAGIC_LINE = re.compile(r"^(\s*)(?:[%!?]|[\w, ]+=\s*[%!]|[\w.]+\?{1,2}\s*$).*")


class Source(NamedTuple):
    """One top-level statement."""

    node: ast.stmt
    file: str  # as a traceback shows it
    cell: int = 0  # in a notebook, counting its code cells from 1

    @property
    def place(self) -> str:
        return f"cell {self.cell}, " * bool(self.cell) + f"line {self.node.lineno}"


def _parsed_cell(text: str, file: str) -> ast.Module:
    """A line is taken for a magic only where Python cannot read it, since `% 2` may go on a sum."""
    lines = text.split("\n")
    while True:
        try:
            return ast.parse("\n".join(lines), file)
        except SyntaxError as error:
            at = min(error.lineno or 1, len(lines)) - 1
            if _TIMED_LINE.match(lines[at]):
                lines[at] = _TIMED_LINE.sub(r"\1", lines[at])
            elif _MAGIC_LINE.match(lines[at]):
                lines[at] = _MAGIC_LINE.sub(r"\1pass", lines[at])
            else:
                raise


def _code_cells(path: str) -> list[str]:
    try:
        cells = json.loads(Path(path).read_text("utf-8-sig"))["cells"]
        return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(
            f"{Path(path).name} is no notebook that can be read: save it again from Jupyter"
        ) from None


def _of_notebook(path: str) -> Iterator[Source]:
    for number, text in enumerate(_code_cells(path), 1):
        file = f"{path}, cell {number}"
        if _CELL_MAGIC.match(text):
            continue
        linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file
        try:
            body = _parsed_cell(text, file).body
        except SyntaxError:
            # A draft or a note in one cell does not keep Jupyter from running the others. But if
            # it defines something, an older definition of that name must not stand in for it.
            if re.search(r"^(def|class) ", text, re.MULTILINE):
                raise
            continue
        yield from (Source(node, file, number) for node in body)


def statements_of(path: str) -> list[Source]:
    if path.endswith(".ipynb"):
        return list(_of_notebook(path))
    return [Source(node, path) for node in ast.parse(Path(path).read_bytes(), path).body]
