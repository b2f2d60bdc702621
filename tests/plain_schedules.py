"""Three-field problems by plain enumeration, from their JSON alone. It shares no code with ours."""

from itertools import permutations, product
from random import Random

from schedcheck.problems import InputError, generate
from schedcheck.problems.names import problem_named

ALPHAS = ("1", "1", "1", "1", "P", "P2", "P3", "R", "R2")
BETAS = ("r_j", "q_j", "deadline", "prec", "rej", "s_ij", "nr-a", "no-idle")
BETAS += ("p_j=1", "p_j=p", "d_j=d")
# One job's cost, from its completion time, its length and its other keys.
GAMMAS = {
    "Cmax": lambda C, p, job: C + job.get("q", 0),
    "Lmax": lambda C, p, job: C - job["d"],
    "Tmax": lambda C, p, job: max(0, C - job["d"]),
    "max w_j T_j": lambda C, p, job: job["w"] * max(0, C - job["d"]),
    "sum C_j": lambda C, p, job: C,
    "sum w_j C_j": lambda C, p, job: job["w"] * C,
    "sum F_j": lambda C, p, job: C - job.get("r", 0),
    "sum w_j F_j": lambda C, p, job: job["w"] * (C - job.get("r", 0)),
    "sum T_j": lambda C, p, job: max(0, C - job["d"]),
    "sum w_j T_j": lambda C, p, job: job["w"] * max(0, C - job["d"]),
    "sum U_j": lambda C, p, job: 1 if job["d"] < C else 0,
    "sum w_j U_j": lambda C, p, job: job["w"] if job["d"] < C else 0,
    "sum Y_j": lambda C, p, job: min(p, max(0, C - job["d"])),
    "sum w_j Y_j": lambda C, p, job: job["w"] * min(p, max(0, C - job["d"])),
    "sum E_j + T_j": lambda C, p, job: abs(C - job["d"]),
    "sum a_j E_j + w_j T_j": lambda C, p, job: max(
        job["a"] * (job["d"] - C), job["w"] * (C - job["d"])
    ),
}


def combinations(count, seed=0):
    """Supported notations. Every γ comes in turn, and every β within the first few dozen."""
    rng, found = Random(seed), {}
    while len(found) < count:
        gamma = list(GAMMAS)[len(found) % len(GAMMAS)]
        betas = {BETAS[len(found) % len(BETAS)], *rng.sample(BETAS, rng.randint(0, 3))}
        betas |= {"q_j"} if gamma == "Cmax" and rng.random() < 0.5 else set()
        for chosen in (betas, betas - {"q_j"}, betas - {"q_j", "rej"}):
            notation = f"{rng.choice(ALPHAS)}|{','.join(sorted(chosen))}|{gamma}"
            try:
                found[problem_named(notation).notation] = None
                break
            except InputError:
                continue
    return list(found)


def small_instances(notation, count, seed=0):
    """Where earliness costs, every start time is tried, so those have few jobs and short ones."""
    waits = "E_j" in notation
    shapes = ("ties", "zeros") if waits else ("small", "ties", "zeros", "negative", "standard")
    sizes = (3, 2, 3) if waits else (4, 3, 5, 4, 2, 1)
    return [
        generate(notation, sizes[k % len(sizes)], f"{seed}.{k}", shapes[k % len(shapes)])
        for k in range(count)
    ]


def plain_optimum(notation, document, cost=None, waits=None, sign=1):
    """Each job in turn is put at the end of a machine; with `waits`, at every possible time."""
    alpha, beta, gamma = notation.split("|")
    jobs, setups, breaks = document["jobs"], document.get("setups"), document.get("breaks", [])
    cost, m = cost or GAMMAS[gamma], document.get("m", 1)
    waits = "E_j" in gamma if waits is None else waits
    lengths = [job["p"] if alpha[0] == "R" else [job["p"]] * m for job in jobs]
    dates = [job.get(key) or 0 for job in jobs for key in ("r", "d")] + [b for _, b in breaks]
    horizon = max([0, *dates]) + sum(map(max, lengths)) + sum(map(sum, setups or [])) + 3

    def values(steps, ends, last, costs):
        if not steps:
            total = sum(costs) if gamma.startswith("sum") else max(costs, default=0)
            yield sign * total + sum(job["e"] for j, job in enumerate(jobs) if j not in ends)
            return
        (j, machine), job = steps[0], jobs[steps[0][0]]
        if any(i not in ends for i in job.get("after", [])):
            return
        free, p = ends.get(last.get(machine), 0), lengths[j][machine]
        free += setups[last.get(machine, j)][j] if setups else 0
        ready = max(free, job.get("r", 0), *(ends[i] for i in job.get("after", [])))
        for start in range(ready, max(ready, horizon) + 1):
            if any(start < to and start + p > pause for pause, to in breaks):
                continue
            in_time = "deadline" not in job or start + p <= job["deadline"]
            own = cost(start + p, p, job)
            if in_time and own is not None and ("no-idle" not in beta or start == free):
                yield from values(
                    steps[1:], ends | {j: start + p}, last | {machine: j}, [*costs, own]
                )
            if not waits:
                return

    counts = range(len(jobs) + 1) if "rej" in beta else [len(jobs)]
    found = (
        value
        for count in counts
        for order in permutations(range(len(jobs)), count)
        for machines in product(range(m), repeat=count)
        if "prec" in beta or list(machines) == sorted(machines)
        for value in values(list(zip(order, machines, strict=True)), {}, {}, [])
    )
    best = min(found, default=None)
    return None if best is None else sign * best
