"""Orders of jobs that several algorithms use."""

from collections.abc import Iterable, Sequence
from fractions import Fraction


def by_due_date(d: Sequence[int]) -> list[int]:
    return sorted(range(len(d)), key=d.__getitem__)


def length_per_weight(p: int, w: int) -> tuple[bool, Fraction]:
    """An exact sort key for p/w, with weightless jobs last."""
    return w == 0, Fraction(p, w or 1)


def early_first(early: Iterable[int], order: Sequence[int]) -> list[int]:
    """The early jobs and then the others, each in the given order."""
    chosen = set(early)
    return [job for job in order if job in chosen] + [job for job in order if job not in chosen]


def jobs_in(mask: int) -> list[int]:
    """The jobs of a set held as the bits of an integer."""
    return [job for job, bit in enumerate(reversed(bin(mask))) if bit == "1"]
