"""OR-Library's values for earliness and tardiness, and for weighted tardiness beside two peers.

    python benchmarks/or_library.py [sch10 sch20 wt40 wt40-pyjobshop wt40-didppy]

SCHEDCHECK_DATA names the folder that holds orlib-sch/ and orlib-wt/. Every contestant gets five
seconds an instance and one thread, in turn.
"""

import os
import re
import statistics
import sys
import time
from pathlib import Path

from measuring import hardware

from schedcheck import load, solve

SECONDS = 5
DATA = Path(os.environ["SCHEDCHECK_DATA"])


def common_due_date(size):
    """Biskup and Feldmann's upper bounds, a row for each instance and a column for each h."""
    folder = DATA / "orlib-sch"
    text = (folder / "README.txt").read_text().replace("11,10       16,357", "11,101 6,357")
    first = {10: 0, 20: 10}[size]
    rows = re.findall(r"^k = \d+ .*", text, re.MULTILINE)[first : first + 10]
    for column, h in enumerate(("0.2", "0.4", "0.6", "0.8"), -4):
        values = [int(re.sub(r"\D", "", row.split()[column])) for row in rows]
        yield from zip(load(folder / f"sch{size}.txt", settings={"h": h}), values, strict=True)


def weighted_tardiness():
    instances = load(DATA / "orlib-wt" / "wt40.txt", problem="1||sum w_j T_j")
    values = map(int, (DATA / "orlib-wt" / "wtopt40.txt").read_text().split())
    return zip(instances, values, strict=False)


def with_schedcheck(jobs):
    result = solve(jobs, time_limit=SECONDS, threads=1)
    return result.value, result.bound


def with_pyjobshop(jobs):
    import pyjobshop

    model = pyjobshop.Model()
    machine = model.add_machine()
    for p, w, d in zip(jobs.p, jobs.w, jobs.d, strict=True):
        model.add_mode(model.add_task(model.add_job(weight=w, due_date=d)), machine, p)
    model.set_objective(weight_total_tardiness=1)
    result = model.solve(time_limit=SECONDS, display=False, num_workers=1)
    return result.objective, result.lower_bound


def with_didppy(jobs):
    """The recursion over sets, with Emmons's first rule for the order, by complete beam search."""
    import didppy

    p, w, d, every = jobs.p, jobs.w, jobs.d, range(jobs.size)
    model = didppy.Model()
    job = model.add_object_type(number=jobs.size)
    done, lengths = model.add_set_var(job, target=[]), model.add_int_table(list(p))
    for j in every:
        ahead = [
            i
            for i in every
            if p[i] <= p[j] and w[i] >= w[j] and d[i] <= d[j]
            if (p[i], -w[i], d[i], i) < (p[j], -w[j], d[j], j)
        ]
        transition = didppy.Transition(
            str(j),
            cost=w[j] * didppy.max(0, lengths[done] + p[j] - d[j]) + didppy.IntExpr.state_cost(),
            effects=[(done, done.add(j))],
            preconditions=[~done.contains(j), model.create_set_const(job, ahead).issubset(done)],
        )
        model.add_transition(transition)
    model.add_base_case([done.len() == jobs.size])
    model.add_dual_bound(0)
    solution = didppy.CABS(model, time_limit=SECONDS, quiet=True).search()
    return solution.cost, solution.cost if solution.is_optimal else solution.best_bound


ROWS = {
    "sch10": (lambda: common_due_date(10), with_schedcheck),
    "sch20": (lambda: common_due_date(20), with_schedcheck),
    "wt40": (weighted_tardiness, with_schedcheck),
    "wt40-pyjobshop": (weighted_tardiness, with_pyjobshop),
    "wt40-didppy": (weighted_tardiness, with_didppy),
}


def measure(name):
    cases, contestant = ROWS[name]
    reached = beaten = proved = contradicted = 0
    seconds = []
    for instance, published in cases():
        started = time.perf_counter()
        value, bound = contestant(instance)
        seconds.append(time.perf_counter() - started)
        reached += value is not None and value <= published
        beaten += value is not None and value < published
        proved += value is not None and value == bound
        contradicted += bound is not None and bound > published
    print(
        f"{name}: of {len(seconds)}, {reached} reached ({beaten} beaten), {proved} proved, "
        f"{contradicted} contradicted by a bound; median {statistics.median(seconds):.2f} s, "
        f"worst {max(seconds):.2f} s",
        flush=True,
    )


if __name__ == "__main__":
    print(hardware())
    for row in sys.argv[1:] or ROWS:
        measure(row)
