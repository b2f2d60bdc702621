"""CP-SAT models in several styles. Each takes `fault`, and is right without one."""

from functools import partial

from ortools.sat.python.cp_model import CpModel


def intervals(p, r, d, w, fault=""):
    """1|r_j|sum w_j T_j"""
    model, horizon = CpModel(), sum(p) + max(r) * (fault != "horizon")
    tasks, cost = [], 0
    for j in range(len(p)):
        start = model.new_int_var(r[j], horizon - p[j], f"start {j}")
        tasks.append(model.new_fixed_size_interval_var(start, p[j], f"job {j}"))
        late = model.new_int_var(0, horizon, f"tardiness {j}")
        model.add_max_equality(late, [0, start + p[j] - d[j]])
        cost += w[j] * late
    model.add_no_overlap(tasks[1:] if fault == "overlap" else tasks)
    model.minimize(cost)
    return model


def circuit(p, setups, fault=""):
    """1|s_ij|Cmax, with the depot as node n."""
    model, n = CpModel(), len(p)
    arcs, cost = [], sum(p)
    for i in range(n + 1):
        for j in range(n + 1):
            if i != j:
                arcs.append((i, j, follows := model.new_bool_var(f"{i} then {j}")))
                cost += 0 if j == n else setups[j if i == n else i][j] * follows
    if fault == "subtours":
        for node in range(n + 1):
            model.add_exactly_one(x for i, _, x in arcs if i == node)
            model.add_exactly_one(x for _, j, x in arcs if j == node)
    else:
        model.add_circuit(arcs)
    model.minimize(cost)
    return model


def cumulative(p, m, fault=""):
    """P||Cmax"""
    model = CpModel()
    span = model.new_int_var(0, sum(p), "span")
    starts = [model.new_int_var(0, sum(p), "") for _ in p]
    tasks = [model.new_fixed_size_interval_var(s, x, "") for s, x in zip(starts, p, strict=True)]
    model.add_cumulative(tasks, [1] * len(p), m + (fault == "extra"))
    for task in tasks:
        model.add(task.end_expr() <= span)
    model.minimize(span)
    return model


def optional_intervals(p, d, w, fault=""):
    """tardy-jobs, with an objective in floating point."""
    model, tasks, lost = CpModel(), [], float(sum(w))
    for j in range(len(p)):
        start, kept = model.new_int_var(0, sum(p), f"s{j}"), model.new_bool_var(f"kept{j}")
        tasks.append(model.new_optional_fixed_size_interval_var(start, p[j], kept, ""))
        model.add(start + p[j] <= d[j] - (fault == "strict")).only_enforce_if(kept)
        lost -= float(w[j]) * kept
    model.add_no_overlap(tasks)
    model.minimize(lost)
    return model


def permutation(p, w, fault=""):
    """1||sum w_j C_j, through the job at each position."""
    model, n = CpModel(), len(p)
    jobs = [model.new_int_var(0, n - 1, f"job at {k}") for k in range(n)]
    model.add_all_different(jobs[: -1 if fault == "last" else n])
    end, cost = 0, 0
    for job in jobs:
        length, weight = model.new_int_var(0, max(p), ""), model.new_int_var(0, max(w), "")
        model.add_element(job, p, length)
        model.add_element(job, w, weight)
        before, end = end, model.new_int_var(0, sum(p), "")
        model.add(end == before + length)
        part = model.new_int_var(0, sum(p) * max(w), "")
        model.add_multiplication_equality(part, [end, weight])
        cost += part
    model.minimize(cost)
    return model


def with_deadlines(p, w, deadline, fault=""):
    """1|deadline|sum w_j C_j, which may have no feasible schedule."""
    model, total = CpModel(), sum(p)
    last = [total if x is None or fault == "ignored" else min(x, total) for x in deadline]
    ends = [model.new_int_var(p[j], last[j], f"C{j}") for j in range(len(p))]
    model.add_no_overlap(
        model.new_interval_var(c - x, x, c, "") for c, x in zip(ends, p, strict=True)
    )
    model.minimize(sum(a * b for a, b in zip(w, ends, strict=True)))
    return model


def knapsack(size, value, capacity, fault=""):
    model = CpModel()
    taken = [model.new_bool_var(f"item {k}") for k in range(len(size))]
    model.add(
        sum(a * b for a, b in zip(size, taken, strict=True)) <= capacity - (fault == "strict")
    )
    model.maximize(sum(a * b for a, b in zip(value, taken, strict=True)))
    return model


short_horizon = partial(intervals, fault="horizon")
overlap = partial(intervals, fault="overlap")
subtours = partial(circuit, fault="subtours")
extra_machine = partial(cumulative, fault="extra")
strictly_early = partial(optional_intervals, fault="strict")
repeated_job = partial(permutation, fault="last")
ignored_deadlines = partial(with_deadlines, fault="ignored")
never_full = partial(knapsack, fault="strict")
