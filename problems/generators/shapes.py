"""The shapes of random instances: how lengths, weights and due dates are drawn."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from random import Random

Jobs = tuple[list[int], list[int]]
FACTORS = (2, 4, 6, 8, 10)  # tardiness factors and due-date ranges, in tenths


def uniform(rng: Random, low: int, high: int, count: int) -> list[int]:
    span = high - low + 1
    if span > 2**32:
        return [rng.randrange(low, high + 1) for _ in range(count)]
    draw = rng.random  # several times quicker than randrange, which the search would feel
    return [low + int(draw() * span) for _ in range(count)]


def _by_tardiness_factor(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    """Uniform in horizon · [1 − T − R/2, 1 − T + R/2], for a tardiness factor T and a range R."""
    centre, spread = 20 - 2 * rng.choice(FACTORS), rng.choice(FACTORS)
    return uniform(rng, horizon * (centre - spread) // 20, horizon * (centre + spread) // 20, count)


def _clamped(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return [max(d, 0) for d in _by_tardiness_factor(rng, p, horizon, count)]


def _anywhere(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return uniform(rng, 0, horizon + 1, count)


def _few_values(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return rng.choices(uniform(rng, 0, horizon, rng.randint(1, 3)), k=count)


def _partly_negative(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return uniform(rng, -horizon // 2 - 1, horizon, count)


def _on_subset_sums(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    """Due dates that some set of jobs meets or misses by one unit."""
    sums = [0, *accumulate(rng.sample(p, len(p)))]
    slack = horizon - sums[-1]
    return [
        max(0, rng.choice(sums) + rng.choice((0, 0, slack)) + rng.choice((-1, 0, 0, 1)))
        for _ in range(count)
    ]


def _independent(low: int, longest: int, heaviest: int) -> Callable[[Random, int], Jobs]:
    return lambda rng, n: (uniform(rng, low, longest, n), uniform(rng, low, heaviest, n))


def _correlated(rng: Random, n: int) -> Jobs:
    p = uniform(rng, 1, 100, n)
    shift, noise = rng.choice(((20, 0), (0, 20), (0, 0)))
    return p, [
        length + shift + extra for length, extra in zip(p, uniform(rng, 0, noise, n), strict=True)
    ]


def _heavy(rng: Random, n: int) -> Jobs:
    """Large weights, nearly proportional to the lengths, so that rounding them matters."""
    p = uniform(rng, 1, rng.choice((5, 30)), n)
    unit = rng.choice((30, 1000, 10**5))
    noise = uniform(rng, 0, unit * rng.choice((1, 1, 10)), n)
    return p, [length * unit + extra for length, extra in zip(p, noise, strict=True)]


def _spread(rng: Random, n: int) -> Jobs:
    def magnitudes(digits: int) -> list[int]:
        return [rng.randint(1, 10 ** rng.randint(0, digits)) for _ in range(n)]

    return magnitudes(rng.choice((2, 4))), magnitudes(rng.choice((3, 6)))


def _near_equal(rng: Random, n: int) -> Jobs:
    """Long jobs that differ by a few units: the case that floating point gets wrong."""
    base = 10 ** rng.randint(2, 19)
    return uniform(rng, base, base + 9, n), uniform(rng, 1, 100, n)


def _huge(rng: Random, n: int) -> Jobs:
    longest, heaviest = (10 ** rng.choice((9, 12, 19, 30)) for _ in range(2))
    return uniform(rng, 1, longest, n), uniform(rng, 1, heaviest, n)


def _weights_from_lengths(shift: int, noise: int) -> Callable[[Random, int], Jobs]:
    """Few sets of such jobs dominate another. Shift and noise are thousandths of the scale."""

    def jobs(rng: Random, n: int) -> Jobs:
        scale = 10 ** min(2 + n // 4, 6)
        p = uniform(rng, scale // 10, scale, n)
        extras = uniform(rng, scale * shift // 1000, scale * (shift + noise) // 1000, n)
        return p, [length + extra for length, extra in zip(p, extras, strict=True)]

    return jobs


def _one_date(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return uniform(rng, horizon * 2 // 5, horizon * 2 // 3, 1) * count


def _late_dates(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
    return uniform(rng, horizon * 2 // 5, horizon * 3 // 4, count)


def _length_of(count: int, p: list[int]) -> int:
    return count * sum(p) // max(len(p), 1)


def _planted(window: int) -> Callable[[Random, list[int], int, int], list[int]]:
    """In a hidden order each job ends just at its due date, or just a window after it."""

    def due_dates(rng: Random, p: list[int], horizon: int, count: int) -> list[int]:
        order, grace = rng.sample(range(len(p)), len(p)), _length_of(window, p)
        ends = dict(zip(order, accumulate(p[job] for job in order), strict=True))
        dates = (ends.get(k % max(len(p), 1), 0) * horizon // (sum(p) or 1) for k in range(count))
        return [max(0, date - grace * (rng.random() < 0.5)) for date in dates]

    return due_dates


@dataclass(frozen=True)
class Shape:
    name: str
    description: str
    jobs: Callable[[Random, int], Jobs]
    due_dates: Callable[[Random, list[int], int, int], list[int]]
    edges: bool = False  # has zero lengths or weights, or negative due dates
    wide: bool = False  # has many units, families, batches, machines, arcs or breaks
    window: int = 0  # if not 0, each deadline is this many average jobs after its due date

    def grace(self, p: list[int]) -> int:
        return _length_of(self.window, p)

    def like(self, rng: Random, column: list[int], count: int) -> list[int]:
        """Numbers from 0 up on a column's scale, for setups and delivery costs."""
        return uniform(rng, 0, rng.choice(column) if column else 1, count)


SHAPES = {
    shape.name: shape
    for shape in (
        Shape("standard", "tardiness factor and range", _independent(1, 100, 10), _clamped),
        Shape("small", "numbers up to 6", _independent(1, 6, 6), _anywhere),
        Shape("correlated", "weights follow lengths", _correlated, _clamped),
        Shape("ties", "few distinct numbers", _independent(1, 3, 3), _few_values),
        Shape("tight", "due dates on sums of lengths", _independent(1, 20, 100), _on_subset_sums),
        Shape("heavy", "large weights, which schemes must round", _heavy, _few_values),
        Shape("spread", "numbers of many magnitudes", _spread, _on_subset_sums),
        Shape("near-equal", "long, alike jobs", _near_equal, _on_subset_sums),
        Shape("huge", "numbers up to 10^30", _huge, _clamped),
        Shape("zeros", "zero lengths and weights", _independent(0, 3, 3), _anywhere, edges=True),
        Shape(
            "negative", "negative due dates", _independent(0, 12, 12), _partly_negative, edges=True
        ),
    )
}

# Hard for dynamic programs, beams and bounds, the hardest first. Only the search draws them.
HARD_SHAPES = (
    *[Shape("subset-sum", "w = p, with one due date", _weights_from_lengths(0, 0), _one_date)] * 3,
    Shape("proportional", "w = p, with late due dates", _weights_from_lengths(0, 0), _late_dates),
    Shape("shifted", "w = p plus a constant", _weights_from_lengths(100, 0), _one_date),
    Shape("nearly-proportional", "w is a little above p", _weights_from_lengths(0, 5), _one_date),
)

# Hard for greedy rules and local search: one good order, far from the many that are nearly as good.
PLANTED_SHAPES = tuple(
    Shape("planted", "dates on a hidden order", _independent(low, top, top), _planted(k), window=k)
    for low, top, k in ((20, 30, 4), (20, 30, 3), (100, 110, 5), (20, 30, 4), (1, 30, 3))
)
