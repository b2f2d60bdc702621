"""MILPs in several styles. Each takes `fault`, and is right without one."""

import math
import tempfile
from functools import partial
from itertools import permutations
from pathlib import Path

from pulp import LpMaximize, LpProblem, lpSum


def binaries(model, name, *ranges):
    if len(ranges) == 1:
        return [model.add_variable(f"{name}_{k}", cat="Binary") for k in ranges[0]]
    return [binaries(model, f"{name}_{k}", *ranges[1:]) for k in ranges[0]]


def positional(p, d, fault=""):
    """1||sum T_j"""
    jobs, model = range(len(p)), LpProblem()
    at = binaries(model, "at", jobs, jobs)
    late = [model.add_variable(f"T_{k}", None if fault == "free" else 0) for k in jobs]
    model += lpSum(late)
    for k in jobs:
        model += lpSum(at[k]) == 1
        if fault != "shared":
            model += lpSum(row[k] for row in at) == 1
        end = lpSum(p[j] * at[j][h] for j in jobs for h in range(k + 1))
        model += late[k] >= end - lpSum(d[j] * at[j][k] for j in jobs)
    return model


def time_indexed(p, r, w, fault=""):
    """1|r_j|sum w_j C_j"""
    horizon, model = max(r) + sum(p) - (fault == "short"), LpProblem()
    starts = [(j, t) for j in range(len(p)) for t in range(r[j], horizon - p[j] + 1)]
    x = {(j, t): model.add_variable(f"x_{j}_{t}", cat="Binary") for j, t in starts}
    model += lpSum(w[j] * (t + p[j]) * x[j, t] for j, t in starts)
    for job in range(len(p)):
        model += lpSum(x[j, t] for j, t in starts if j == job) == 1
    for time in range(horizon):
        model += lpSum(x[j, t] for j, t in starts if t <= time < t + p[j]) <= 1
    return model


def linear_ordering(p, w, fault=""):
    """1||sum w_j C_j, with a constant in its objective."""
    jobs, model = range(len(p)), LpProblem()
    before = binaries(model, "before", jobs, jobs)
    own = 0 if fault == "constant" else sum(a * b for a, b in zip(p, w, strict=True))
    model += own + lpSum(p[i] * w[j] * before[i][j] for i, j in permutations(jobs, 2))
    for i, j in permutations(jobs, 2):
        model += before[i][j] + before[j][i] == 1
    for i, j, k in permutations(jobs, 3):
        model += before[i][j] + before[j][k] + before[k][i] <= 2
    return model


def on_time_weight(p, d, w, fault=""):
    """tardy-jobs, by its profit."""
    model = LpProblem("on_time", LpMaximize)
    x = binaries(model, "x", range(len(p)))
    model += lpSum(a * b for a, b in zip(w, x, strict=True))
    for due in d:
        load = lpSum(p[j] * x[j] for j in range(len(p)) if d[j] <= due)
        model += load <= due - (fault == "strict")
    return model, x


def tardy_big_m(p, d, w):
    """tardy-jobs."""
    order, model = sorted(range(len(p)), key=lambda j: d[j]), LpProblem()
    late = binaries(model, "late", range(len(p)))
    model += lpSum(a * b for a, b in zip(w, late, strict=True))
    end = 0
    for j in order:
        end = end + p[j] * (1 - late[j])
        model += end <= d[j] + sum(p) * late[j]
    return model


def disjunctive(p, d, w, big_m=None):
    """1||sum w_j T_j. Any M of at least sum(p) is right."""
    jobs, model, big_m = range(len(p)), LpProblem(), big_m or sum(p)
    end = [model.add_variable(f"C_{j}", p[j]) for j in jobs]
    late = [model.add_variable(f"T_{j}", 0) for j in jobs]
    model += lpSum(w[j] * late[j] for j in jobs)
    for j in jobs:
        model += late[j] >= end[j] - d[j]
        for i in range(j):
            first = model.add_variable(f"first_{i}_{j}", cat="Binary")
            model += end[i] + p[j] <= end[j] + big_m * (1 - first)
            model += end[j] + p[i] <= end[i] + big_m * first
    return model


def huge_big_m(p, d, w):
    """Right, but a binary within the solver's tolerance of 1 lets two jobs overlap."""
    return disjunctive(p, d, w, big_m=10**8 + sum(p))


def intransitive(p, d, w):
    """1||sum w_j T_j by linear ordering, without the rows that forbid a cycle of three."""
    jobs, model = range(len(p)), LpProblem()
    before = binaries(model, "before", jobs, jobs)
    late = [model.add_variable(f"T_{j}", 0) for j in jobs]
    model += lpSum(w[j] * late[j] for j in jobs)
    for i, j in permutations(jobs, 2):
        model += before[i][j] + before[j][i] == 1
    for j in jobs:
        model += late[j] >= p[j] + lpSum(p[i] * before[i][j] for i in jobs if i != j) - d[j]
    return model


def knapsack(size, value, capacity, fault=""):
    model = LpProblem("knapsack", LpMaximize)
    kind = "Continuous" if fault == "fractional" else "Integer"
    most = None if fault == "repeats" else 1
    x = [model.add_variable(f"take_{k}", 0, most, kind) for k in range(len(size))]
    model += lpSum(a * b for a, b in zip(value, x, strict=True))
    model += lpSum(a * b for a, b in zip(size, x, strict=True)) <= capacity
    return model


def knapsack_dual(size, value, capacity):
    """It minimises, and is an upper bound."""
    model = LpProblem()
    price = model.add_variable("price", 0)
    surplus = [model.add_variable(f"surplus_{k}", 0) for k in range(len(size))]
    model += capacity * price + lpSum(surplus)
    for k, extra in enumerate(surplus):
        model += size[k] * price + extra >= value[k]
    return model


def rounded_knapsack(size, value, capacity):
    """It may cut off every item, so it is within no ratio."""
    return knapsack([x + x % 2 for x in size], value, capacity)


def makespan(p, m, fault=""):
    """P||Cmax, with its rows divided through, so that the coefficients are fractions."""
    jobs, model, unit = range(len(p)), LpProblem(), 3 if fault != "irrational" else math.pi
    on, span = binaries(model, "on", jobs, range(m)), model.add_variable("span", 0)
    model += span
    for j in jobs:
        model += lpSum(on[j]) == 1
    for k in range(m):
        model += lpSum(p[j] / unit * on[j][k] for j in jobs) <= (1 / unit) * span
    if fault == "symmetry" and len(p) > 1 and m > 1:
        model += on[0][0] + on[1][1] == 2
    return model


def late_work(p, r, d, w):
    """The problem of examples/problems/late_work.py."""
    jobs, model, big_m = range(len(p)), LpProblem(), max(r) + sum(p)
    start = [model.add_variable(f"s_{j}", r[j], big_m - p[j]) for j in jobs]
    work = [model.add_variable(f"y_{j}", 0) for j in jobs]
    whole = binaries(model, "whole", jobs)
    model += lpSum(w[j] * work[j] for j in jobs)
    for j in jobs:
        model += work[j] >= start[j] + p[j] - d[j] - big_m * whole[j]
        model += work[j] >= p[j] * whole[j]
        for i in range(j):
            first = model.add_variable(f"first_{i}_{j}", cat="Binary")
            model += start[i] + p[i] <= start[j] + big_m * (1 - first)
            model += start[j] + p[j] <= start[i] + big_m * first
    return model


def in_file(size, value, capacity, ending="lp", fault=""):
    """Every call, in every process, writes to one path."""
    path, model = (
        Path(tempfile.gettempdir(), f"knapsack.{ending}"),
        knapsack(size, value, capacity, fault),
    )
    model.writeLP(str(path)) if ending == "lp" else model.writeMPS(str(path))
    return path


shared_position = partial(positional, fault="shared")
negative_tardiness = partial(positional, fault="free")
short_horizon = partial(time_indexed, fault="short")
no_constant = partial(linear_ordering, fault="constant")
strictly_early = partial(on_time_weight, fault="strict")
fractional = partial(knapsack, fault="fractional")
repeats = partial(knapsack, fault="repeats")
wrong_symmetry = partial(makespan, fault="symmetry")
irrational_unit = partial(makespan, fault="irrational")
in_mps_file = partial(in_file, ending="mps")
repeats_in_file = partial(in_file, fault="repeats")
fixed_big_m = partial(disjunctive, big_m=10_000)
