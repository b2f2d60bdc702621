"""Each tuned method beside its peers. Prints a Markdown table, and fails if optima disagree.

    python benchmarks/compare.py [WORD ...]

Words pick the rows whose description holds them. The OR-Library rows need SCHEDCHECK_DATA.
"""

import compileall
import re
import sys
from functools import partial
from pathlib import Path

import peers
import workloads
from measuring import EPS, print_table, timed, whole_process

HERE = Path(__file__).parent
COMMAND = str(Path(sys.executable).with_name("schedcheck"))
MODELS = ("cpsat-compact", "milp-compact")
RIVAL_SECONDS = 10  # for each instance


def _or_library(first, step):
    return workloads.or_library()[first::step]


def _alone(workload, size, seed, options):
    return [workload(size, seed=seed, **options)]


def seeded(workload, size, **options):
    """One run for each seed."""
    return [partial(_alone, workload, size, seed, options) for seed in workloads.SEEDS]


def agree(ours, theirs, exact):
    for one, other in zip(ours.values, theirs.values, strict=False):
        close = (
            None in (one, other)
            or one == other
            or (not exact and abs(one - other) <= EPS * min(one, other))
        )
        assert close, f"the values {one} and {other} disagree"


def race(method, makers, rivals, target):
    """`target` is the least ratio of the fastest rival's median to ours."""
    ours = timed(method, makers, 120)
    theirs = {
        getattr(x, "__name__", x).removeprefix("with_"): timed(x, makers, RIVAL_SECONDS)
        for x in rivals
    }
    for timing in theirs.values():
        agree(ours, timing, method != "fptas")
    fastest = min(theirs.values(), key=lambda timing: timing.seconds)
    ratio = fastest.seconds / ours.seconds
    return (
        str(ours),
        "; ".join(f"{name} {timing}" for name, timing in theirs.items()),
        f"{'≥ ' * (not fastest.finished)}{ratio:,.{int(ratio < 100)}f}×",
        f"{target}×" + ", **missed**" * (not ours.finished or ratio < target),
    )


def start_up():
    # As pip does when it installs; an editable copy may have no bytecode.
    compileall.compile_dir(HERE.parent, quiet=1, rx=re.compile(r"/\.|/tests/"))
    ours = whole_process([COMMAND, "solve", HERE.parent / "examples" / "jobs.csv"], 15)
    numpy = whole_process([sys.executable, "-c", "import numpy"], 15)
    ratio = ours.seconds / numpy.seconds
    return (
        str(ours),
        f"`import numpy` {numpy}",
        f"{ratio:.1f}× its time",
        "at most 3×" + ", **missed**" * (ratio > 3),
    )


def exact(makers, rivals, target):
    return partial(race, "exact", makers, rivals, target)


def scheme(workload, size, paper):
    return partial(race, "fptas", seeded(workload, size, top=10**9), [paper], 20)


TARDY = workloads.tardy_jobs
ROWS = {
    "`tardy-jobs`, all 125 OR-Library instances of 100 jobs, five times": exact(
        [workloads.or_library] * 5, [peers.with_didppy, *MODELS], 15
    ),
    "five of those, one at a time": exact(
        [partial(_or_library, first, 125) for first in range(12, 125, 25)],
        [peers.with_pyjobshop],
        10,
    ),
    "`tardy-jobs`, 20,000 jobs": exact(seeded(TARDY, 20_000), ["lawler-moore"], 10),
    "`tardy-jobs`, 5,000 jobs, w = p + 20": exact(
        seeded(TARDY, 5000, correlated=True), ["lawler-moore"], 1
    ),
    "`deadlines`, 5,000 jobs, by `auto`": partial(
        race, "auto", seeded(workloads.deadlines, 5000), MODELS, 1
    ),
    "`family-setup`, 2,000 jobs": exact(seeded(workloads.family_setup, 2000), MODELS, 20),
    "`batch-delivery`, 50 jobs": exact(seeded(workloads.batch_delivery, 50), MODELS, 20),
    "`tardy-lost`, 50 jobs": exact(seeded(workloads.tardy_lost, 50), MODELS, 20),
    "`fptas`, `tardy-jobs`, 1,000 jobs": scheme(TARDY, 1000, peers.with_erel_ghosh),
    "`fptas`, `family-setup`, 1,000 jobs": scheme(workloads.family_setup, 1000, "erel-ghosh-fpas"),
    "`fptas`, `batch-delivery`, 50 jobs": scheme(
        workloads.batch_delivery, 50, "steiner-zhang-fptas"
    ),
    "`fptas`, `tardy-lost`, 50 jobs": scheme(workloads.tardy_lost, 50, "kianfar-fptas"),
    "`solve` of a small file, whole process, 15 times": start_up,
}

if __name__ == "__main__":
    print_table(["Work", "Ours", "Beside", "Ratio", "Target"], ROWS)
