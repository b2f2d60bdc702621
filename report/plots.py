"""The trade-off front, and observed ratios against the claimed bound."""

from fractions import Fraction
from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..solving.front import FrontResult
from .blocks import plain
from .figures import INK, new_figure, scale_for
from .solutions import tardiness_name

_FAR = Fraction(10**100)  # beyond any axis, and still a float


def front(result: FrontResult) -> Figure:
    jobs, figure = result.instance, new_figure(6.5, 4)
    axes = figure.subplots()
    at, suffix = scale_for(result.points[0].tardiness, jobs.units.places(jobs.penalty_dimension))
    counts, values = [x.tardy for x in result.points], [at(x.tardiness) for x in result.points]
    axes.step(counts, values, where="post", color="#7b8794", linestyle=":")
    axes.plot(counts, values, "o", color=INK)
    for count, value in zip(counts, values, strict=True) if len(counts) <= 20 else ():
        axes.annotate(f"{value:.10g}", (count, value), xytext=(6, 5), textcoords="offset points")
    axes.set_xlim(counts[0] - 0.6, counts[-1] + 0.8)
    axes.margins(y=0.12)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    title = f"{plain(jobs.name)[:60] or 'Trade-off'} ({result.status})"
    axes.set(xlabel="tardy jobs", ylabel=tardiness_name(result) + suffix, title=title)
    axes.grid(color="#e9ecef")
    return figure


def _float(number: Fraction) -> float:
    return float(min(number, _FAR))


def ratios(
    series: dict[str, dict[Fraction, Fraction]], unbounded: list[Fraction], maximising: bool
) -> Figure:
    """`unbounded` are the ε at which some ratio was not finite."""
    figure = new_figure(8.5, 3)
    axes = figure.subplots()
    right = 1.05 * _float(max([*unbounded, *(eps for points in series.values() for eps in points)]))
    top = max([1 + right, *(_float(y) for points in series.values() for y in points.values())])
    axes.plot([0, right], [1, 1 + right], "--", color=INK, label="claimed: 1 + ε")
    if maximising:
        steep = [x / 100 for x in range(100) if x / 100 <= right and 100 / (100 - x) <= top]
        bounds = [1 / (1 - x) for x in steep]
        axes.plot(steep, bounds, ":", color="#7b8794", label="when maximising: 1/(1 − ε)")
    for (name, points), marker in zip(series.items(), cycle("osDvP")):
        xs, ys = list(map(_float, points)), list(map(_float, points.values()))
        axes.plot(
            xs, ys, marker, fillstyle="none", markersize=7, label=plain(name)[:40].lstrip("_")
        )
    if unbounded:
        heights = [top * 1.1] * len(unbounded)
        axes.plot(list(map(_float, unbounded)), heights, "^", color=INK, label="no finite ratio")
    axes.set(xlabel="ε", ylabel="worst ratio")
    axes.grid(color="#e9ecef")
    figure.legend(loc="outside right upper")
    return figure
