"""min Σ wⱼ · max(0, min(Cⱼ, d2) − d1)."""

from typing import Any

from ...problems import TardyLost
from ..limits import check_size
from ..structure import LossStructure
from .encoding import Encoding, Model, chosen, total
from .machine import Precedences, weighted_sum


def direct(instance: TardyLost) -> Encoding:
    model, horizon = Model(instance), sum(instance.p)
    order = Precedences(model, instance.p)
    window = max(0, min(horizon, instance.d2) - instance.d1)
    charged = [model.number(f"tardiness_{job}", window) for job in order.jobs]
    for job, end in enumerate(order.ends):
        lost = model.binary(f"lost_{job}")
        excused = max(0, horizon - instance.d1 - window) * lost
        model.at_most(f"job_{job}_tardy", end - instance.d1 - excused, charged[job])
        model.at_most(f"job_{job}_lost", window * lost, charged[job])
    return Encoding(model, weighted_sum(instance.w, charged), order.sequence)


def compact(instance: TardyLost) -> Encoding:
    """Each job is early, the straddler, tardy or lost; a chain adds up the tardy lengths."""
    model, structure = Model(instance), LossStructure.of(instance)
    p, order, window = instance.p, structure.order, structure.window
    check_size(len(order) ** 2)
    straddles, tardy, lost = (
        {job: model.binary(f"{role}_{job}") for job in order}
        for role in ("straddles", "tardy", "lost")
    )
    overhang = {job: model.number(f"overhang_{job}", min(p[job], window)) for job in order}
    model.at_most("one_straddler", total(straddles.values()), 1)
    time, longest = total(overhang.values()), max(p)
    charged: list[Any] = []
    points = structure.tangent_points(max(p))
    square = total(min(p[job], window) * overhang[job] for job in order)
    for job in order:
        length = min(p[job], window + 1)  # a longer job cannot be tardy either
        model.at_most(f"job_{job}_one_role", straddles[job] + tardy[job] + lost[job], 1)
        model.at_most(f"job_{job}_overhangs", overhang[job], min(p[job], window) * straddles[job])
        waits = model.number(f"waits_{job}", window)
        model.at_most(f"job_{job}_waits", time - min(longest, window) * (1 - tardy[job]), waits)
        before, time = time, model.number(f"tardy_until_{job}", window)
        model.equal(f"job_{job}_adds", time, before + length * tardy[job])
        longest += p[job]
        if points:
            earlier, square = square, model.number(f"square_until_{job}", 2 * window**2)
            growth = 2 * p[job] * waits + p[job] ** 2 * tardy[job]
            model.equal(f"job_{job}_squares", square, earlier + growth)
        for point in points:
            model.at_most(f"job_{job}_tangent", 2 * point * time - point**2, square)
        charged.append(waits + length * tardy[job] + overhang[job] + window * lost[job])
    model.at_most("gap_covered", structure.gap, time + total(p[job] * lost[job] for job in order))
    objective = weighted_sum([instance.w[job] for job in order], charged) + structure.constant
    return Encoding(
        model, objective, lambda: structure.sequence(*map(chosen, (straddles, tardy, lost)))
    )
