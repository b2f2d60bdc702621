"""Blocks on a terminal. Users' text is never taken for markup."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from .blocks import Block, Grid, Heading, Headline, Paragraph, SideBySide, plain

_STYLES = {
    **dict.fromkeys(("holds", "optimal", "infeasible", "reproduced"), "green"),
    **dict.fromkeys(("violated", "NOT reproduced"), "bold red"),
    **dict.fromkeys(("undecided", "unknown", "unsupported", "feasible"), "yellow"),
}
_STYLED_COLUMNS = ("verdict", "as printed", "repair")
_LONG_REPORT = 40  # rows, after which the headline has scrolled away


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with 1, which here means "violated"


def _table(grid: Grid) -> Table:
    titled = any(grid.headers)
    table = Table(
        title=Text(plain(grid.title), style="bold") if grid.title else None,
        title_justify="left",
        box=box.SIMPLE_HEAD if titled else None,
        show_header=titled,
        show_edge=False,
        pad_edge=False,
        collapse_padding=titled,
        min_width=len(grid.title),
    )
    for column, header in enumerate(grid.headers):
        table.add_column(
            Text(header), justify="right" if grid.is_numeric(column) else "left", overflow="fold"
        )
    for row in grid.rows:
        cells = zip(grid.headers, map(plain, row), strict=True)
        table.add_row(
            *(
                Text(x, style=_STYLES.get(x, "") if key in _STYLED_COLUMNS else "")
                for key, x in cells
            )
        )
    return table


def _print_grids(console: Console, grids: Sequence[Grid]) -> None:
    tables = [_table(grid) for grid in grids]
    if len(tables) > 1 and sum(console.measure(x).maximum + 4 for x in tables) <= console.width + 4:
        row = Table.grid(padding=(0, 4))
        row.add_row(*tables)
        tables = [row]
    for table in tables:
        with console.capture() as captured:
            console.print(table)
        console.file.write(
            "\n" + "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines())
        )


def show(blocks: Iterable[Block]) -> None:
    # In a pipe or a file, nothing is folded to a width that nobody chose.
    console = _Console(highlight=False, width=None if sys.stdout.isatty() else 10_000)
    headline, rows, after_table = None, 0, False
    for block in blocks:
        if isinstance(block, Grid | SideBySide):
            grids = [block] if isinstance(block, Grid) else block.grids
            _print_grids(console, grids)
            rows, after_table = rows + sum(len(grid.rows) for grid in grids), True
        elif isinstance(block, Headline):
            headline = Text.assemble(
                (block.status, f"bold {_STYLES.get(block.status, '')}"), ": ", plain(block.text)
            )
            console.print(headline)
        elif isinstance(block, Heading | Paragraph):
            style = "bold" if isinstance(block, Heading) else "dim" * block.quiet
            gap = "\n" * (after_table or isinstance(block, Heading))
            console.print(Text(gap + plain(block.text), style=style))
            after_table = False
    if headline and rows > _LONG_REPORT:
        console.print(Text("\n") + headline)
