"""The seeded instances that the benchmarks measure."""

from random import Random

from schedcheck.problems import BatchDelivery, Deadlines, FamilySetup, TardyJobs, TardyLost


def _jobs(rng, size, top):
    return ([rng.randint(1, top) for _ in range(size)] for _ in range(2))


def _due_dates(rng, total, count, low=0.1, high=0.5):
    return [rng.randint(int(low * total), int(high * total)) for _ in range(count)]


def tardy_jobs(size, top=100, seed=0, correlated=False):
    rng = Random(seed)
    p, w = _jobs(rng, size, top)
    w = [length + 20 for length in p] if correlated else w
    return TardyJobs(p=p, w=w, d=_due_dates(rng, sum(p), size))


def deadlines(size, top=100, seed=0, low=0.1, high=0.5):
    """Each deadline is uniform between the job's due date and 1.1·Σp; redrawn until feasible."""
    rng = Random(seed)
    while True:
        p, w = _jobs(rng, size, top)
        d, last = _due_dates(rng, sum(p), size, low, high), 11 * sum(p) // 10
        instance = Deadlines(p=p, w=w, d=d, deadline=[rng.randint(due, last) for due in d])
        if instance.value_or_none(instance.plain_answer()) is not None:
            return instance


def family_setup(size, top=100, seed=0):
    """Twenty jobs a family, on average."""
    rng, count = Random(seed), max(1, size // 20)
    (p, w), setup = _jobs(rng, size, top), [rng.randint(1, top) for _ in range(count)]
    return FamilySetup(
        p=p,
        w=w,
        family=[rng.randrange(count) for _ in p],
        setup=setup,
        family_d=_due_dates(rng, sum(p) + sum(setup), count),
    )


def batch_delivery(size, top=100, seed=0):
    rng = Random(seed)
    (p, w), setup, price = _jobs(rng, size, top), rng.randint(1, top), rng.randint(1, top)
    d = _due_dates(rng, sum(p) + size // 5 * setup, size, 0.2, 1.0)
    return BatchDelivery(p=p, w=w, d=d, setup=setup, delivery_cost=price)


def tardy_lost(size, top=100, seed=0):
    p, w = _jobs(Random(seed), size, top)
    return TardyLost(p=p, w=w, d1=3 * sum(p) // 10, d2=6 * sum(p) // 10)
