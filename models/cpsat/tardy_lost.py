"""min Σ wⱼ · max(0, min(Cⱼ, d2) − d1)."""

from typing import Any

from ortools.sat.python.cp_model import CpModel

from ...problems import TardyLost
from ..limits import check_size
from ..structure import LossStructure
from .encoding import Encoding, Values, chosen, new_model
from .machine import job_ends, weighted_sum


def _model(instance: TardyLost) -> CpModel:
    reach = sum(instance.p) + abs(instance.d1)
    return new_model(instance, reach * (1 + sum(instance.w)))


def direct(instance: TardyLost) -> Encoding:
    model, total = _model(instance), sum(instance.p)
    ends, decode = job_ends(model, instance.p)
    charged = []
    for job, end in enumerate(ends):
        capped = model.new_int_var(min(0, instance.d2), total, f"capped_end_{job}")
        model.add_min_equality(capped, [end, instance.d2])
        charged.append(model.new_int_var(0, max(0, total - instance.d1), f"tardiness_{job}"))
        model.add_max_equality(charged[-1], [capped - instance.d1, 0])
    return Encoding(model, weighted_sum(instance.w, charged), decode)


def compact(instance: TardyLost) -> Encoding:
    """Each job is early, the straddler, tardy or lost; a chain adds up the tardy lengths."""
    model, structure = _model(instance), LossStructure.of(instance)
    p, order, window = instance.p, structure.order, structure.window
    check_size(len(order) ** 2)
    straddles, tardy, lost = (
        {job: model.new_bool_var(f"{role}_{job}") for job in order}
        for role in ("straddles", "tardy", "lost")
    )
    overhang = {j: model.new_int_var(0, min(p[j], window), f"overhang_{j}") for j in order}
    model.add_at_most_one(straddles.values())
    time: Any = sum(overhang.values())
    objective: Any = structure.constant
    points = structure.tangent_points(max(p))
    square: Any = sum(min(p[job], window) * overhang[job] for job in order)
    for job in order:
        model.add_at_most_one(straddles[job], tardy[job], lost[job])
        model.add(overhang[job] <= min(p[job], window) * straddles[job])
        before, time = time, model.new_int_var(0, window, f"tardy_until_{job}")
        model.add(time == before + p[job] * tardy[job])
        tardiness = model.new_int_var(0, window, f"tardiness_{job}")
        model.add(tardiness >= time).only_enforce_if(tardy[job])
        model.add(tardiness >= p[job] * tardy[job])
        if points:
            earlier, square = square, model.new_int_var(0, 2 * window**2, f"square_until_{job}")
            model.add(square == earlier + 2 * p[job] * tardiness - p[job] ** 2 * tardy[job])
        for point in points:
            model.add(square >= 2 * point * time - point**2)
        objective += instance.w[job] * (tardiness + overhang[job] + window * lost[job])
    model.add(time + sum(p[job] * lost[job] for job in order) >= structure.gap)

    def decode(value: Values) -> list[int]:
        return structure.sequence(*(chosen(role, value) for role in (straddles, tardy, lost)))

    return Encoding(model, objective, decode)
