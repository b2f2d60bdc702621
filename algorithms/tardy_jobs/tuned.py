"""`exact` and `fptas` for tardy jobs."""

from fractions import Fraction

from ...problems import Solution, TardyJobs
from ..on_time.line import Line
from ..on_time.methods import LinedUp
from ..orders import by_due_date


def _lined_up(instance: TardyJobs) -> LinedUp:
    p, w, d = instance.p, instance.w, instance.d
    order = by_due_date(d)
    jobs = [job for job in order if p[job] <= d[job]]
    line = Line(jobs, [p[j] for j in jobs], [w[j] for j in jobs], [d[j] for j in jobs])
    return LinedUp(instance, order, line, [])


def exact(instance: TardyJobs) -> Solution:
    return _lined_up(instance).exact()


def fptas(instance: TardyJobs, eps: Fraction) -> Solution:
    return _lined_up(instance).fptas(eps)
