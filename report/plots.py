"""The trade-off front, and observed ratios and running times against what is claimed."""

import math
from fractions import Fraction
from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from ..solving.front import FrontResult
from ..verify.growth.results import STEPS, Growth
from .blocks import plain
from .figures import INK, new_figure, scale_for
from .solutions import tardiness_name

_FAR = Fraction(10**100)  # beyond any axis, and still a float
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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
    """`unbounded` are the ε at which some ratio would divide by 0."""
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
        axes.plot(
            list(map(_float, unbounded)),
            heights,
            "^",
            color=INK,
            label="optimum 0, so no ratio can hold"
            if not maximising
            else "value or optimum 0, so no ratio can hold",
        )
    axes.set(xlabel="ε", ylabel="worst ratio")
    axes.grid(color="#e9ecef")
    figure.legend(loc="outside right upper")
    return figure


def _power_of_ten(number: float, position: int) -> str:
    """Matplotlib's own labels for these need its typesetting, which our charts turn off."""
    return "10" + str(round(math.log10(number))).translate(_RAISED)


def growth(measured: Growth) -> Figure:
    """Both axes are logarithmic, so a polynomial is a straight line."""
    figure = new_figure(8.5, 3)
    panels = figure.subplots(1, len(measured.series), squeeze=False)[0]
    for axes, series in zip(panels, measured.series, strict=True):
        xs, costs = [float(x.x) for x in series.points], [x.cost for x in series.points]
        axes.loglog(xs, costs, "o-", color=INK, markersize=3, label="measured")
        if claimed := [x for x in series.points if x.allowed and x.cost > series.floor]:
            # O(…) leaves a factor open, so the formula is drawn through one measured point.
            anchor = claimed[len(claimed) // 3]
            heights = [(x.allowed or 0) * anchor.cost / (anchor.allowed or 1) for x in claimed]
            places = [float(x.x) for x in claimed]
            axes.loglog(places, heights, "--", color="#c2571a", label="claimed, up to a factor")
        axes.set_ylim(min(costs) / 3, max(costs) * 4)
        if xs[-1] < 2000:
            axes.xaxis.set_major_locator(LogLocator(base=2 if xs[-1] < 20 * xs[0] else 4))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        else:
            axes.xaxis.set_major_formatter(_power_of_ten)
        axes.yaxis.set_major_formatter(_power_of_ten)
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_minor_formatter(NullFormatter())
        unit = "steps" if series.measure == STEPS else "seconds of processor time"
        axes.set(xlabel=series.axis.label, ylabel=unit)
        axes.set_title(series.fixed.replace(", ", ",\n"), fontsize=8)
        axes.grid(color="#e9ecef")
    if measured.formula:
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure
