"""The disjunctive MILP for 1|r_j|sum w_j C_j, in PuLP: with two common slips, and without them."""

from itertools import combinations

import pulp


def _model(p, w, big_m, earliest):
    jobs, model = range(len(p)), pulp.LpProblem("weighted_completion", pulp.LpMinimize)
    start = [model.add_variable(f"start_{j}", lowBound=earliest[j]) for j in jobs]
    model += pulp.lpSum(w[j] * (start[j] + p[j]) for j in jobs)
    for i, j in combinations(jobs, 2):
        before = model.add_variable(f"before_{i}_{j}", cat="Binary")
        model += start[i] + p[i] <= start[j] + big_m * (1 - before)
        model += start[j] + p[j] <= start[i] + big_m * before
    return model


def small_big_m(p, r, w):
    """Its M forgets that the machine may stand idle until a job is released."""
    return _model(p, w, big_m=sum(p), earliest=r)


def missing_constraint(p, r, w):
    """Nothing makes a job wait for its release."""
    return _model(p, w, big_m=max(r) + sum(p), earliest=[0] * len(p))


def mended(p, r, w):
    return _model(p, w, big_m=max(r) + sum(p), earliest=r)
