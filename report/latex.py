"""Results as LaTeX that needs no package, and fits the pages of the standard `article` class.

LaTeX breaks no table across pages without a package, so long tables are cut into pieces here.
Sizes are estimated, in characters and lines of the small font.
"""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..verify.counterexample import Counterexample
from .blocks import Block, Grid, Heading, Headline, Paragraph, SideBySide, plain
from .contents import blocks_of, examples_of
from .examples import example_blocks
from .latex_text import escaped, font_advice, prose

_PAGE_WIDTH, _COLUMN_GAP = 72, 3  # characters
_PIECE_HEIGHT, _FLOAT_HEIGHT = 30, 38  # lines
_SHORT_WORD = 12  # a longer word may be broken in a narrow column


class Piece(NamedTuple):
    """A `tabular` that fits on a page, with its estimated size."""

    source: str
    width: int
    height: int


def _column_widths(grid: Grid) -> tuple[list[int], int]:
    """The columns' natural widths, and the width at which they must wrap to fit the page."""
    columns = zip(grid.headers, *grid.rows, strict=True)
    natural = [max(1, *(len(plain(cell)) for cell in column)) for column in columns]
    room, limit = _PAGE_WIDTH - _COLUMN_GAP * len(natural), _PAGE_WIDTH
    while limit > 4 and sum(min(width, limit) for width in natural) > room:
        limit -= 1
    return natural, limit


def _wrapped(cell: Any, width: int) -> str:
    """A cell of a narrow column. LaTeX may break a long name or number after any character."""
    words = (
        r"\hspace{0pt}".join(map(escaped, word)) if len(word) > _SHORT_WORD else escaped(word)
        for word in plain(cell).split(" ")
    )
    return rf"\parbox[t]{{{width / 2}em}}{{\raggedright\strut {' '.join(words)}\strut}}"


def _pieces(grid: Grid) -> Iterator[Piece]:
    natural, limit = _column_widths(grid)
    columns = "".join(
        "r" if width <= limit and grid.is_numeric(k) else "l" for k, width in enumerate(natural)
    )
    width = max(sum(min(x, limit) + _COLUMN_GAP for x in natural), len(grid.title) + _COLUMN_GAP)

    def line(row: Sequence[Any]) -> tuple[str, int]:
        cells = [
            _wrapped(x, limit) if size > limit else escaped(x)
            for x, size in zip(row, natural, strict=True)
        ]
        height = max(len(textwrap.wrap(plain(x), limit)) for x in row)
        return " & ".join(cells) + r" \\", max(height, 1)

    header, header_height = line(grid.headers)
    groups: list[list[tuple[str, int]]] = [[]]
    for source, height in map(line, grid.rows):
        if groups[-1] and height + sum(lines for _, lines in groups[-1]) > _PIECE_HEIGHT:
            groups.append([])
        groups[-1].append((source, height))
    for group in groups:
        title = rf"\multicolumn{{{len(columns)}}}{{l}}{{{escaped(grid.title)}}} \\"
        lines = [rf"\begin{{tabular}}[t]{{{columns}}}", *[title] * bool(grid.title), r"\hline"]
        lines += [header, r"\hline", *(source for source, _ in group), r"\hline", r"\end{tabular}"]
        yield Piece("\n".join(lines), width, 2 + header_height + sum(x for _, x in group))


def _shelves(grids: Sequence[Grid]) -> list[Piece]:
    """The grids' pieces, side by side as far as the page's width allows."""
    shelves: list[Piece] = []
    for piece in (piece for grid in grids for piece in _pieces(grid)):
        if shelves and (width := shelves[-1].width + _COLUMN_GAP + piece.width) <= _PAGE_WIDTH:
            last = shelves.pop()
            source = f"{last.source}\\quad\n{piece.source}"
            shelves.append(Piece(source, width, max(last.height, piece.height)))
        else:
            shelves.append(piece)
    return shelves


def _floats(example: Counterexample) -> Iterator[str]:
    """One `table` with a caption, or several if the counterexample is longer than a page."""
    blocks = example_blocks(example, "Returned")
    facts = [block.text for block in blocks if isinstance(block, Paragraph)]
    caption = escaped("; ".join([f"An instance of {example.instance.problem}", *facts]))
    pages: list[list[Piece]] = [[]]
    for shelf in (x for b in blocks if isinstance(b, SideBySide) for x in _shelves(b.grids)):
        if pages[-1] and shelf.height + sum(x.height for x in pages[-1]) > _FLOAT_HEIGHT:
            pages.append([])
        pages[-1].append(shelf)
    for number, page in enumerate(pages):
        yield r"\begin{table}[htbp]"
        yield r"\centering\small"
        yield rf"\caption{{{caption}{' (continued)' * bool(number)}.}}"
        yield from (shelf.source + r"\par\medskip" for shelf in page)
        yield r"\end{table}"
        if len(pages) > 1:
            yield r"\clearpage"  # LaTeX can hold back only a few dozen floats


def _running_text(block: Block) -> Iterator[str]:
    """A block that stays where it is, so that an erratum's tables follow its description."""
    match block:
        case Headline(status, text):
            yield rf"\noindent\textbf{{{escaped(status)}:}} {escaped(text)}.\par\medskip"
        case Heading(text):
            yield rf"\subsection*{{{escaped(text)}}}"
        case Paragraph(text):
            yield rf"\noindent {escaped(text)}\par"
        case Grid(headers, rows) if not any(headers):
            yield r"\begin{description}\raggedright"
            yield r"\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}"
            yield from (rf"\item[{escaped(label)}] {prose(text)}" for label, text in rows)
            yield r"\end{description}"
        case Grid():
            yield from _running_text(SideBySide([block]))
        case SideBySide(grids):
            for shelf in _shelves(grids):
                yield from (r"\begin{center}\small", shelf.source, r"\end{center}")


def latex(result: Any) -> str:
    """LaTeX to `\\input` into a document: the whole of the errata, or any other counterexamples."""
    if hasattr(result, "faults"):
        lines = [line for block in blocks_of(result) for line in _running_text(block)]
    else:
        lines = [line for example in examples_of(result) for line in _floats(example)]
    if hasattr(result, "attained"):
        from .proofs import statement

        lines = [*statement(result), *lines]
    source = "\n".join(lines or ["% No counterexample was found."])
    return "\n".join([*font_advice(source), source]) + "\n"
