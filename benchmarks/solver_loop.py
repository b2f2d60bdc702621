"""What `check` replaces: a lean loop that draws eight jobs, runs the function, and asks CP-SAT.

Usage: python benchmarks/solver_loop.py COUNT
"""

import random
import runpy
import sys
from itertools import accumulate
from pathlib import Path

from ortools.sat.python import cp_model

mended = runpy.run_path(Path(__file__).parent.parent / "examples" / "moore_hodgson.py")["mended"]


def fewest_tardy(solver, p, d):
    """A row for each prefix of the jobs in due-date order."""
    model, load, on_time = cp_model.CpModel(), 0, []
    for job in sorted(range(len(p)), key=d.__getitem__):
        on_time.append(model.new_bool_var(""))
        load += p[job] * on_time[-1]
        model.add(load <= d[job])
    model.maximize(sum(on_time))
    assert solver.solve(model) == cp_model.OPTIMAL
    return len(p) - round(solver.objective_value)


def main(count):
    rng, solver = random.Random(0), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    for _ in range(count):
        p = [rng.randint(1, 100) for _ in range(8)]
        d = [rng.randint(0, sum(p)) for _ in range(8)]
        order = mended(p, d)
        ends = accumulate(p[job] for job in order)
        tardy = sum(end > d[job] for job, end in zip(order, ends, strict=True))
        assert tardy == fewest_tardy(solver, p, d)


if __name__ == "__main__":
    main(int(sys.argv[1]))
