"""Each tuned method beside its peers. Prints a Markdown table, and fails if optima disagree.

    python benchmarks/compare.py [WORD ...]

Words pick the rows whose description holds them. The first row needs SCHEDCHECK_DATA.
"""

import compileall
import os
import re
import sys
from functools import partial
from pathlib import Path

import peers
import workloads
from measuring import EPS, hardware, timed, whole_process

from schedcheck.problems import load

HERE = Path(__file__).parent
COMMAND = str(Path(sys.executable).with_name("schedcheck"))
MODELS = ("cpsat-compact", "milp-compact")


def or_library(step=1):
    return load(Path(os.environ["SCHEDCHECK_DATA"]) / "orlib-wt" / "wt100.txt")[::step]


def _seeded(workload, count, size, options):
    return [workload(size, seed=seed, **options) for seed in range(count)]


def seeded(workload, count, size, **options):
    return partial(_seeded, workload, count, size, options)


def text(timing):
    unfinished = timing.values.count(None)
    note = f", {unfinished} of {len(timing.values)} unfinished" * bool(unfinished)
    return f"{timing.seconds:.3g} s" + f", {timing.megabytes} MB" * bool(timing.megabytes) + note


def agree(ours, theirs, exact):
    for one, other in zip(ours.values, theirs.values, strict=True):
        close = (
            other is None
            or one == other
            or (not exact and abs(one - other) <= EPS * min(one, other))
        )
        assert close, f"the values {one} and {other} disagree"


def race(method, make, rivals, target, seconds=60):
    """`target` is the least ratio to the fastest rival; None asks only for a proof in time."""
    ours = timed(method, make, 120 if target else seconds)
    theirs = {
        getattr(x, "__name__", x).removeprefix("with_"): timed(x, make, seconds) for x in rivals
    }
    for timing in theirs.values():
        agree(ours, timing, method != "fptas")
    fastest = min(theirs.values(), key=lambda timing: timing.seconds, default=None)
    ratio = fastest and fastest.seconds / ours.seconds
    met = ours.finished and ours.megabytes < 2048 and (not target or ratio >= target)
    return (
        text(ours),
        "; ".join(f"{name} {text(timing)}" for name, timing in theirs.items()),
        f"{'≥ ' * (not fastest.finished)}{ratio:,.1f}×" if fastest else "",
        f"{target}×" if target else "a proof, under 2 GB",
        met,
    )


def check_speed():
    """The rival is the obvious script: draw an instance, run the function, ask CP-SAT."""
    target, ours_count, their_count = (
        f"{HERE.parent}/examples/moore_hodgson.py:mended",
        100_000,
        2000,
    )
    options = [
        "--problem",
        "tardy-jobs",
        "--claim",
        "exact",
        "--size",
        "8",
        "--instances",
        str(ours_count),
    ]
    ours = whole_process([COMMAND, "check", target, *options], 3)
    rate = ours_count / ours.seconds
    script = [sys.executable, HERE / "solver_loop.py", str(their_count)]
    rates = {
        x: their_count / whole_process([*script, x], 3).seconds for x in ("cpsat", "cpsat-compact")
    }
    return (
        f"{rate:,.0f} a second, {ours.megabytes} MB",
        "; ".join(f"{name} {x:,.0f} a second" for name, x in rates.items()),
        "; ".join(f"{rate / x:.1f}×" for x in rates.values()),
        "30×",
        rate >= 30 * max(rates.values()),
    )


def start_up():
    # As pip does when it installs; an editable copy may have no bytecode.
    compileall.compile_dir(HERE.parent, quiet=1, rx=re.compile(r"/\.|/tests/"))
    ours = whole_process([COMMAND, "solve", HERE.parent / "examples" / "jobs.csv"], 15)
    numpy = whole_process([sys.executable, "-c", "import numpy"], 15)
    ratio = ours.seconds / numpy.seconds
    return (
        text(ours),
        f"`import numpy` {text(numpy)}",
        f"{ratio:.1f}× its time",
        "at most 3×",
        ratio <= 3,
    )


def scheme(workload, size, paper):
    return partial(race, "fptas", seeded(workload, 1, size, top=10**9), [paper], 20)


TARDY = workloads.tardy_jobs
ROWS = {
    "`tardy-jobs`, 125 OR-Library instances of 100 jobs": partial(
        race, "exact", or_library, [peers.with_didppy, *MODELS], 10
    ),
    "every tenth of those": partial(
        race, "exact", partial(or_library, 10), [peers.with_pyjobshop], 10, 5
    ),
    "`tardy-jobs`, 20,000 jobs, 3 instances": partial(
        race, "exact", seeded(TARDY, 3, 20_000), ["lawler-moore"], 10
    ),
    "`tardy-jobs`, 50,000 jobs": partial(race, "exact", seeded(TARDY, 1, 50_000), [], None),
    "`tardy-jobs`, 500,000 jobs": partial(race, "exact", seeded(TARDY, 1, 500_000), [], None),
    "`tardy-jobs`, w = p + 20, 5,000 jobs, 10 instances": partial(
        race, "exact", seeded(TARDY, 10, 5000, correlated=True), ["lawler-moore"], 1
    ),
    "`deadlines`, 5,000 jobs, by `auto`": partial(
        race, "auto", seeded(workloads.deadlines, 1, 5000), MODELS, None
    ),
    "`family-setup`, 2,000 jobs, 3 instances": partial(
        race, "exact", seeded(workloads.family_setup, 3, 2000), MODELS, 20, 30
    ),
    "`batch-delivery`, 50 jobs, 3 instances": partial(
        race, "exact", seeded(workloads.batch_delivery, 3, 50), MODELS, 20, 30
    ),
    "`tardy-lost`, 50 jobs, 3 instances": partial(
        race, "exact", seeded(workloads.tardy_lost, 3, 50), MODELS, 20, 30
    ),
    "`fptas`, `tardy-jobs`, 1,000 jobs": scheme(TARDY, 1000, peers.with_erel_ghosh),
    "`fptas`, `family-setup`, 1,000 jobs": scheme(workloads.family_setup, 1000, "erel-ghosh-fpas"),
    "`fptas`, `batch-delivery`, 50 jobs": scheme(
        workloads.batch_delivery, 50, "steiner-zhang-fptas"
    ),
    "`fptas`, `tardy-lost`, 50 jobs": scheme(workloads.tardy_lost, 50, "kianfar-fptas"),
    "`check` of Moore–Hodgson, 8 jobs, whole process": check_speed,
    "`solve` of a small file, whole process": start_up,
}

if __name__ == "__main__":
    print(f"{hardware()}\n\n| Work | Ours | Beside | Ratio | Target | Met |\n{'|---' * 6}|")
    for work, measure in ROWS.items():
        if len(sys.argv) == 1 or any(word in work for word in sys.argv[1:]):
            *cells, met = measure()
            print(f"| {' | '.join([work, *cells])} | {'yes' if met else '**no**'} |", flush=True)
