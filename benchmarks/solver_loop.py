"""What `check` replaces: a CP-SAT call for each instance. Arguments: the count, and the model."""

import runpy
import sys
from pathlib import Path

from schedcheck.problems import generate
from schedcheck.solving.registry import method_named

mended = runpy.run_path(Path(__file__).parent.parent / "examples" / "moore_hodgson.py")["mended"]
model = method_named("tardy-jobs", sys.argv[2])
for seed in range(int(sys.argv[1])):
    jobs = generate("tardy-jobs", 8, seed, assume=["unit-weights"])
    assert jobs.cost(mended(jobs.p, jobs.d)) == model.run(jobs).value
