"""Three built-in problems, written again as a user would."""

from schedcheck import problem


@problem("1||sum")
def weighted_tardy(C, d, w):
    return w if d < C else 0


@problem("1|deadline|sum")
def tardy_under_deadlines(C, d, w):
    if d >= C:
        return 0
    return w


@problem("1||sum", instance={"d1": "date", "d2": "date"})
def tardy_or_lost(C, w, d1, d2):
    return w * max(0, min(C, d2) - d1)


OWN_VERSIONS = {
    "tardy-jobs": weighted_tardy,
    "deadlines": tardy_under_deadlines,
    "tardy-lost": tardy_or_lost,
}


def rewritten(instance):
    return OWN_VERSIONS[instance.problem].from_json(instance.to_json())
