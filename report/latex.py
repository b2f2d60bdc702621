"""Counterexamples as LaTeX tables, which need no package."""

from collections.abc import Sequence
from typing import Any

from ..verify.counterexample import Counterexample
from .blocks import Grid, Paragraph, SideBySide, plain
from .examples import example_blocks

_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "&%$#_{}"},
        **{character: f"{{{character}}}" for character in "[]*"},  # which \\ would take as its own
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "ε": r"$\varepsilon$",
        "…": r"\dots{}",
        "′": "$'$",
    }
)


def escaped(cell: Any) -> str:
    return plain(cell).translate(_ESCAPES)


def _tabular(grid: Grid) -> list[str]:
    columns = "".join("r" if grid.is_numeric(k) else "l" for k in range(len(grid.headers)))
    title = (
        [rf"\multicolumn{{{len(columns)}}}{{l}}{{{escaped(grid.title)}}} \\"] if grid.title else []
    )
    header, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in (grid.headers, *grid.rows))
    return [
        rf"\begin{{tabular}}[t]{{{columns}}}",
        *title,
        r"\hline",
        header,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}",
        r"\par\medskip",
    ]


def _table(example: Counterexample) -> list[str]:
    blocks = example_blocks(example, "Returned")
    facts = [block.text for block in blocks if isinstance(block, Paragraph)]
    caption = escaped("; ".join([f"An instance of {example.instance.problem}", *facts])) + "."
    grids = [grid for block in blocks if isinstance(block, SideBySide) for grid in block.grids]
    body = [line for grid in grids for line in _tabular(grid)]
    return [r"\begin{table}[ht]", r"\centering", rf"\caption{{{caption}}}", *body, r"\end{table}"]


def latex(examples: Sequence[Counterexample]) -> str:
    lines = [line for example in examples for line in _table(example)]
    return "\n".join(lines or ["% No counterexample was found."]) + "\n"
