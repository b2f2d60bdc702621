"""A target's running time, in words, as tables and as a plot."""

from collections.abc import Sequence

from ..problems.core.method import Lazy
from ..verify.growth.results import NUMBERS, STEPS, Growth, Point, Series
from .blocks import Block, Chart, Grid, Heading, Paragraph

_ROWS = 6
_METHODS = {
    STEPS: "Steps (lines of Python, and memory) were counted",
    "processor time": "Steps cannot be counted for this target, so processor time was measured",
}


def _large(number: float) -> str:
    return f"{round(number):,}" if number < 10**12 else f"{number:.1e}"


def _place(point: Point) -> str:
    return f"{point.x:,}" if isinstance(point.x, int) else str(point.x)


def _slope(series: Series, again: bool) -> str:
    """`again` says that an earlier series grew the same thing."""
    axis, reach = series.axis, f"(up to {_place(series.points[-1])}{f', {series.fixed}' * again})"
    if series.degree is None:
        return f"too little to time with {axis.symbol.strip('()')} {reach}"
    if series.degree < 0.1:
        return f"hardly at all with {'the numbers' if axis == NUMBERS else axis.label} {reach}"
    timed = " in processor time" * (series.measure != STEPS)
    text = f"as {axis.symbol}^{series.degree:.1f}{timed} {reach}"
    if series.polynomial and series.degree > axis.too_steep:
        return f"{text}, though {'rounding holds it down' if series.rounds else 'not steadily'}"
    return text


def _spaced(points: Sequence[Point]) -> Sequence[Point]:
    """The last points, from which the degree is read, and a few of the earlier ones."""
    stride = max(1, len(points) // _ROWS)
    return [*points[:-3][::stride][-3:], *points[-3:]]


def _grid(series: Series, formula: str | None) -> Grid:
    counted, rows = series.measure == STEPS, []
    for point in _spaced(series.points):
        row = [_place(point), _large(point.cost) if counted else f"{point.cost:.4f}"]
        if formula:
            row.append(_large(point.allowed) if point.allowed else "")
        rows.append(row)
    headers = [series.axis.label, "steps" if counted else "seconds", *["claimed"] * bool(formula)]
    return Grid(headers, rows, f"{series.family}; {series.fixed}")


def growth_blocks(growth: Growth) -> list[Block]:
    """Tables are shown for whatever looks wrong, and for a claimed time."""
    summary = growth.summary[0].upper() + growth.summary[1:]
    if growth.within_formula:
        summary += f", and grows no faster than {growth.formula}"
    axes = [x.axis for x in growth.series]
    slopes = "; ".join(_slope(x, x.axis in axes[:k]) for k, x in enumerate(growth.series))
    blocks: list[Block] = [
        Heading("Running time"),
        Paragraph(f"{summary}. {_METHODS[growth.measure]}, and the cost grew {slopes}."),
    ]
    suspect = [x for x in growth.series if x.excess or not x.polynomial]
    shown = suspect or (growth.series if growth.formula else ())
    blocks += [_grid(series, growth.formula) for series in shown]
    if suspect:
        blocks.append(Paragraph("No finite run can refute a bound on growth: this is evidence."))
    draw = Lazy(f"{__package__}.plots", "growth")
    return [*blocks, Chart(lambda: draw(growth), "The cost of a call, on the hardest instances")]
