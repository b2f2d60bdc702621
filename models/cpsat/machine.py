"""The parts that several CP-SAT models share."""

from collections.abc import Callable, Sequence
from typing import Any

from ortools.sat.python.cp_model import CpModel, IntVar

from ...problems.core.job_instance import JobInstance
from ..structure import Dates
from .encoding import Encoding, Values, chosen, new_model


def job_ends(
    model: CpModel, p: Sequence[int]
) -> tuple[list[IntVar], Callable[[Values], list[int]]]:
    """A completion time for each job, with no two jobs at once, and the order that they give.

    A job of length 0 gets no interval, since constraints disagree on what an empty one overlaps.
    Put before the job that runs at its time, it ends no later than that time.
    """
    ends = [model.new_int_var(length, sum(p), f"end_{job}") for job, length in enumerate(p)]
    model.add_no_overlap(
        model.new_fixed_size_interval_var(ends[job] - length, length, f"job_{job}")
        for job, length in enumerate(p)
        if length
    )
    return ends, lambda value: sorted(range(len(p)), key=lambda job: (value(ends[job]), -p[job]))


def tardy_flags(model: CpModel, ends: Sequence[Any], d: Sequence[int]) -> list[IntVar]:
    flags = [model.new_bool_var(f"tardy_{job}") for job in range(len(d))]
    for end, due, tardy in zip(ends, d, flags, strict=True):
        model.add(end <= due).only_enforce_if(~tardy)
    return flags


def weighted_sum(weights: Sequence[int], terms: Sequence[Any]) -> Any:
    return sum(weight * term for weight, term in zip(weights, terms, strict=True))


def on_time_set(
    instance: JobInstance, dates: Dates, w: Sequence[int], counted: bool = False
) -> Encoding:
    """A Boolean a job, and a chain of running loads, so that the model has O(n) non-zeros.

    With `counted`, an integer variable holds the number of early jobs, as in the MILP model.
    """
    model = new_model(instance, sum(dates.p), sum(w))
    early = {job: model.new_bool_var(f"early_{job}") for job in dates.optional()}
    previous: Any = 0
    for number, (joining, leaving, room) in enumerate(dates.checkpoints()):
        load = model.new_int_var(0, max(room, 0), f"load_{number}")
        change = sum(dates.p[j] * early[j] for j in joining) - sum(
            dates.p[j] * early[j] for j in leaving
        )
        model.add(load == previous + change)
        model.add(room >= 0)
        previous = load
    if counted and early:
        model.add(model.new_int_var(0, len(early), "early_jobs") == sum(early.values()))
    objective: Any = sum(w[job] for job in dates.never_early())
    objective += sum(w[job] * (1 - flag) for job, flag in early.items())
    return Encoding(model, objective, lambda value: dates.sequence(chosen(early, value)))
