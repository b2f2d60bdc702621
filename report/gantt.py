"""Gantt charts: a row a job in running order, or on several machines a lane a machine."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import time, timedelta
from itertools import accumulate
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.dates import AutoDateLocator, num2date
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..problems import Knapsack
from ..problems.core.answers import Answer
from ..problems.core.errors import InfeasibleAnswerError
from ..problems.core.instance import Instance
from ..problems.core.timeline import Slot
from ..problems.core.units import SECONDS, Calendar, Value
from ..problems.machines.instance import MachineInstance
from ..solving.solve import SolveResult
from .blocks import plain
from .figures import BLUE, GREY, INK, ORANGE, new_figure, scale_for

_PANEL_ROWS = 50
_MAX_LABELLED = 300
_LETTERS_ACROSS = 85
_DATES = {
    "release": ("release date", "o"),
    "due": ("due date", "D"),
    "deadline": ("deadline", "s"),
    "lost_after": ("lost after", "X"),
}
_BARS = {
    "setup": (GREY, "...."),
    "job": (BLUE, None),
    "on time": (BLUE, None),
    "late": (ORANGE, "////"),
}

Rows = list[tuple[int, Slot]]
Scale = Callable[[Value], float]


def _rows(slots: Sequence[Slot]) -> Rows:
    """A setup shares the row of the job that follows it."""
    rows, row = [], 0
    for slot in slots:
        rows.append((row, slot))
        row += slot.job is not None
    return rows


def _kind(slot: Slot) -> str:
    if slot.job is None:
        return "setup"
    return "job" if slot.due is None else "late" if slot.late else "on time"


def _bars(axes: Axes, rows: Rows, at: Scale, crowded: bool) -> None:
    for kind, (colour, hatch) in _BARS.items():
        boxes = [
            [
                (at(x.start), row - 0.36),
                (at(x.end), row - 0.36),
                (at(x.end), row + 0.36),
                (at(x.start), row + 0.36),
            ]
            for row, x in rows
            if _kind(x) == kind and (x.job is not None or x.end > x.start)
        ]
        if boxes:
            edge = colour if crowded else INK
            width = 0.7 if not crowded else 4 if kind == "late" else 1.5
            axes.add_collection(
                PolyCollection(
                    boxes,
                    facecolor=colour,
                    edgecolor=edge,
                    linewidth=width,
                    hatch=hatch,
                    label=kind,
                    zorder=2,
                )
            )


def _dates(axes: Axes, rows: Rows, at: Scale, span: tuple[Value, Value], crowded: bool) -> None:
    """A date outside the panel is an arrow at its edge."""
    style: dict[str, Any] = {
        "s": 1 if crowded else 20,
        "linewidths": 0.8,
        "zorder": 4,
        "clip_on": False,
    }
    for attribute, (label, marker) in _DATES.items():
        dates = [(date, row) for row, x in rows if (date := getattr(x, attribute)) is not None]
        fill = INK if attribute == "due" else "white"
        for shape, name, chosen in (
            (marker, label, [(date, row) for date, row in dates if span[0] <= date <= span[1]]),
            ("<", f"{label}, earlier", [(span[0], row) for date, row in dates if date < span[0]]),
            (">", f"{label}, later", [(span[1], row) for date, row in dates if date > span[1]]),
        ):
            if chosen:
                xs, ys = [at(date) for date, _ in chosen], [row for _, row in chosen]
                axes.scatter(
                    xs, ys, marker=shape, facecolors=fill, edgecolors=INK, label=name, **style
                )


def _deliveries(axes: Axes, rows: Sequence[tuple[float, Slot]], at: Scale) -> None:
    """A batch arrives as one; a job that travels alone has a line of its own."""
    spans: dict[tuple[str, Value], list[float]] = {}
    alone = [(row, x.end, x.arrival) for row, x in rows if x.arrival is not None and not x.group]
    for row, slot in rows:
        if slot.arrival is not None and slot.group:
            spans.setdefault((slot.group, slot.arrival), []).append(row)
    if spans:
        tops, bottoms = [x[0] - 0.5 for x in spans.values()], [x[-1] + 0.5 for x in spans.values()]
        arrivals = [at(arrival) for _, arrival in spans]
        axes.vlines(
            arrivals, tops, bottoms, color=INK, linewidth=1.6, label="batch arrives", zorder=3
        )
    if alone:
        heights, ends, arrived = zip(*((y, at(a), at(b)) for y, a, b in alone), strict=True)
        axes.hlines(heights, ends, arrived, color=INK, linewidth=1, linestyle=":", label="delivery")


def _breaks(axes: Axes, instance: Instance, at: Scale) -> None:
    for pause, resume in getattr(instance, "breaks", ()):
        axes.axvspan(
            at(pause),
            at(resume),
            facecolor="#f1f3f5",
            edgecolor="#adb5bd",
            hatch="xx",
            linewidth=0,
            label="break",
            zorder=1,
        )


def _lanes(axes: Axes, instance: Instance, slots: Sequence[Slot], at: Scale, width: float) -> None:
    """Each bar bears its job's name, if that fits. Dates are marked beside the lane."""
    _bars(axes, [(slot.machine, slot) for slot in slots], at, len(slots) > _MAX_LABELLED)
    count = getattr(instance, "m", 1)
    if count <= _PANEL_ROWS:
        axes.set_yticks(range(count), [f"machine {k}" for k in range(count)])
    axes.set_ylim(count - 0.35, -0.65)
    axes.tick_params(axis="y", length=0)
    for slot in slots if len(slots) <= _MAX_LABELLED else ():
        name = plain(instance.label(slot.job or 0))
        if (at(slot.end) - at(slot.start)) / width * _LETTERS_ACROSS >= len(name):
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1} if slot.late else None
            middle = (at(slot.start) + at(slot.end)) / 2
            axes.text(middle, slot.machine, name, ha="center", va="center", size=8, bbox=box)
    for attribute, side in (
        (("release", -1), ("due", 1), ("deadline", 1)) if len(slots) <= _PANEL_ROWS else ()
    ):
        marks: dict[tuple[float, float], list[str]] = {}
        for slot in slots:
            if (date := getattr(slot, attribute)) is not None:
                place = at(date), slot.machine + side * 0.4
                marks.setdefault(place, []).append(plain(instance.label(slot.job or 0))[:8])
        for place, names in marks.items():
            text = ",".join(names[:3]) + "…" * (len(names) > 3)
            axes.annotate(
                text,
                place,
                xytext=(4, -2),
                textcoords="offset points",
                size=6.5,
                annotation_clip=True,
                zorder=5,
            )
        if marks:
            label, marker = _DATES[attribute]
            fill = INK if attribute == "due" else "white"
            axes.scatter(
                [x for x, _ in marks],
                [y for _, y in marks],
                s=14,
                marker=marker,
                facecolors=fill,
                edgecolors=INK,
                linewidths=0.8,
                label=label,
                zorder=4,
            )


def _row_label(instance: Instance, slot: Slot) -> str:
    name = plain(instance.label(slot.job or 0))
    name = name if len(name) <= 28 else name[:27] + "…"
    group = f"batch {slot.group}" if slot.arrival is not None else plain(slot.group)[:16]
    return f"{name} ({group})" if slot.group else name


def _has_lanes(instance: Instance) -> bool:
    return instance.definition.answer.group == "machine"


def _job_rows(
    axes: Axes, instance: Instance, rows: Rows, at: Scale, span: tuple[Value, Value]
) -> None:
    jobs = [(row, slot) for row, slot in rows if slot.job is not None]
    crowded = len(jobs) > _MAX_LABELLED
    _bars(axes, rows, at, crowded)
    _deliveries(axes, rows, at)
    _dates(axes, rows, at, span, crowded)
    axes.set_ylim(jobs[-1][0] + 0.7, jobs[0][0] - 0.7)
    if crowded:
        axes.set_ylabel("position in the schedule")
    else:
        axes.set_yticks([row for row, _ in jobs], [_row_label(instance, slot) for _, slot in jobs])
        axes.tick_params(axis="y", length=0, labelsize=9 if len(jobs) <= 25 else 8)


def _date_axis(axes: Axes, calendar: Calendar) -> None:
    """Ticks at round dates and hours. The axis itself keeps the instance's unit."""
    start, unit = calendar.start.replace(tzinfo=None), timedelta(seconds=SECONDS[calendar.unit])
    locator: Any = AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
    with suppress(OverflowError, ValueError):  # beyond the year 9999
        left, right = (start + unit * x for x in axes.get_xlim())
        ticks = [x.replace(tzinfo=None) for x in map(num2date, locator.tick_values(left, right))]
        ticks = [tick for tick in ticks if left <= tick <= right]
        clock = "\n%H:%M" + ":%S" * any(tick.second for tick in ticks)
        pattern = "%Y-%m-%d" + clock * any(tick.time() != time() for tick in ticks)
        axes.set_xticks([(x - start) / unit for x in ticks], [x.strftime(pattern) for x in ticks])
        axes.set_xlabel("")


def _panel(
    axes: Axes, instance: Instance, rows: Rows, span: tuple[Value, Value], largest: Value
) -> None:
    at, suffix = scale_for(largest, instance.units.time)
    width = at(span[1]) - at(span[0])
    if _has_lanes(instance):
        _lanes(axes, instance, [slot for _, slot in rows], at, width or 1)
        _deliveries(axes, [(slot.machine + 0.44, slot) for _, slot in rows], at)
    else:
        _job_rows(axes, instance, rows, at, span)
    _breaks(axes, instance, at)
    margin = width * 0.015 or 0.5
    axes.set_xlim(at(span[0]) - margin, at(span[1]) + margin)
    axes.xaxis.set_major_locator(
        MaxNLocator(9, steps=[1, 2, 5, 10], integer=not instance.units.time and not suffix)
    )
    axes.grid(color="#e9ecef", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.set_xlabel("time" + suffix)
    if (calendar := instance.units.calendar) and not suffix:
        _date_axis(axes, calendar)


def _span(slots: Sequence[Slot]) -> tuple[Value, Value]:
    """The schedule, and those dates that lie near it."""
    start, end = min(x.start for x in slots), max(x.arrival or x.end for x in slots)
    reach = (end - start) // 3 + 2
    dates = [date for x in slots for name in _DATES if (date := getattr(x, name)) is not None]
    near = [date for date in dates if start - reach <= date <= end + reach]
    return min([start, *near]), max([end, *near])


def _legend(figure: Figure) -> None:
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(
            entries.values(), entries.keys(), loc="outside lower center", ncols=min(len(entries), 5)
        )


def _amounts(axes: Axes, instance: Instance, answer: Answer) -> None:
    """For a problem without time: the second and third columns of its table, as bars."""
    table = instance.table(answer)
    names, taken, most = zip(*(row[:3] for row in table.rows), strict=True)
    axes.barh(
        range(len(names)), most, color="white", edgecolor=INK, linestyle=":", label=table.headers[2]
    )
    axes.barh(range(len(names)), taken, color=BLUE, edgecolor=INK, label=table.headers[1])
    if len(names) <= _PANEL_ROWS:
        axes.set_yticks(range(len(names)), list(map(plain, names)))
    axes.invert_yaxis()
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=table.headers[1], ylabel=table.headers[0])


def _packing(axes: Axes, instance: Knapsack, answer: Answer) -> None:
    """The chosen items end to end, against the capacity."""
    sizes = [instance.sizes[item] for item in answer]
    at, suffix = scale_for(max(sum(sizes), instance.capacity), instance.units.time)
    lefts = list(map(at, accumulate(sizes, initial=0)))[:-1]
    axes.barh(
        range(len(sizes)),
        list(map(at, sizes)),
        left=lefts,
        color=BLUE,
        edgecolor=INK,
        label="chosen",
    )
    axes.axvline(at(instance.capacity), color=INK, linestyle="--", label="capacity")
    if len(sizes) <= _PANEL_ROWS:
        axes.set_yticks(range(len(sizes)), [plain(instance.label(item))[:28] for item in answer])
    axes.invert_yaxis()
    axes.set(xlabel="size" + suffix, ylabel="item")


def _left_out(instance: Instance, answer: Answer) -> str:
    """The rejected jobs, as a second line for a title."""
    rejected = instance.rejected(answer) if isinstance(instance, MachineInstance) else []
    names = ", ".join(plain(instance.label(job)) for job in rejected[:60])
    return f"\nrejected ({len(rejected)}): {names[:90]}{'…' * (len(names) > 90)}" * bool(rejected)


def comparison(instance: Instance, answers: Sequence[tuple[str, Answer]]) -> Figure:
    """Several answers to one instance, above one another on one time axis."""
    drawable = []
    for title, answer in answers:
        try:
            instance.table(answer)
            drawable.append((title, answer, instance.timeline(answer)))
        except InfeasibleAnswerError:
            continue  # not even an order of the jobs
    count = max(1, len(drawable))
    rows = instance.size if instance.size <= _MAX_LABELLED else 30
    if _has_lanes(instance):
        rows = min(3 * getattr(instance, "m", 1), 50)
    figure = new_figure(8.5, 0.7 + count * (0.65 + (0.26 if rows <= 25 else 0.17) * rows))
    slots = [slot for _, _, timeline in drawable for slot in timeline]
    for (axes,), (title, answer, timeline) in zip(
        figure.subplots(count, sharex=True, squeeze=False), drawable, strict=False
    ):
        if timeline:
            span = _span(slots)
            _panel(axes, instance, _rows(timeline), span, max(-span[0], span[1]))
        elif isinstance(instance, Knapsack):
            _packing(axes, instance, answer)
        elif instance.size and not instance.definition.answer.lists_jobs:
            _amounts(axes, instance, answer)
        axes.set_title(plain(title)[:110] + _left_out(instance, answer))
        axes.label_outer()
    _legend(figure)
    return figure


def schedule(result: SolveResult) -> Figure:
    """Up to 300 jobs keep their names, in panels of 50 that each show their own stretch of time."""
    instance, answer = result.instance, result.answer or []
    value = plain(instance.in_user_units(result.value or 0))
    title = f"{instance.name or instance.problem}: value {value} ({result.status})"
    rows = _rows(instance.timeline(answer))
    jobs = sum(slot.job is not None for _, slot in rows)
    if _has_lanes(instance) or not _PANEL_ROWS < jobs <= _MAX_LABELLED:
        return comparison(instance, [(title, answer)])
    count = math.ceil(jobs / _PANEL_ROWS)
    each, across = math.ceil(jobs / count), 2 if count in (2, 4) else 3
    figure = new_figure(6 * across, 0.9 + math.ceil(count / across) * (0.7 + 0.15 * each))
    for number in range(count):
        axes = figure.add_subplot(math.ceil(count / across), across, number + 1)
        part = [(row, slot) for row, slot in rows if row // each == number]
        _panel(axes, instance, part, _span([slot for _, slot in part]), rows[-1][1].end)
        axes.set_title(f"positions {part[0][0] + 1} to {part[-1][0] + 1}")
    figure.suptitle(plain(title)[:150] + _left_out(instance, answer), x=0.01, ha="left")
    _legend(figure)
    return figure
