"""Section 4.2 of Huo, Leung and Zhao (2005): six heuristics against proven optima."""

import time
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, NamedTuple

from ...problems import Bicriteria, Deadlines
from ...problems.core.errors import InputError
from ...runtime.limits import Settings
from ...solving.display import Displayed
from ...solving.registry import method_named
from ...solving.running import run
from ..campaigns.runner import Campaign, Chunk, split
from ..campaigns.tally import Tally
from ..judge import HOLDS, UNDECIDED
from .huo_figures import HEURISTICS, Figures, published

FULL, QUICK = 3000, 120
SIZES = (10, 20, 50, 100, 150, 200)
TABLES = {2: (10, 1), 3: (50, 1), 4: (10, 10), 5: (50, 10)}  # the largest p and w in each table
_CHUNK = 6
# Raise this when a heuristic's results change, so that a store with older results says so.
_READINGS = "2"


def paper_instance(number: int, seed: int, clamp: bool) -> tuple[int, Deadlines]:
    """An instance and its table. Any 120 in a row cover each size, table, R and τ evenly."""
    turn, cell = divmod(number, len(SIZES) * len(TABLES))
    size, table = SIZES[cell % len(SIZES)], 2 + cell // len(SIZES)
    spread, tardiness = 1 + turn % 5, 1 + (turn + turn // 5 + cell) % 5  # R and τ, in fifths
    rng, (longest, heaviest) = Random(f"huo/{seed}/{number}"), TABLES[table]
    p, w = ([rng.randint(1, top) for _ in range(size)] for top in (longest, heaviest))
    low, high = (sum(p) * (10 - 2 * tardiness + sign * spread) for sign in (-1, 1))
    d = [rng.randint(-(-low // 10), high // 10) for _ in p]
    jobs = Bicriteria(p=p, w=w, d=[max(x, 0) for x in d] if clamp else d, variant="P7")
    return table, jobs.with_deadlines(jobs.limit)


def _run_chunk(
    seed: int, clamp: bool, limit: float, numbers: range, seconds: float | None
) -> Tally:
    tally = Tally(done=len(numbers))
    tally.add("readings", _READINGS, amount=len(numbers))
    for number in numbers:
        table, instance = paper_instance(number, seed, clamp)
        started = time.monotonic()
        values = {
            name: instance.cost(method_named("deadlines", f"huo-{name}").run(instance).answer or [])
            for name in HEURISTICS[:-1]
        }
        values["composite"] = min(values.values())
        tally.add("microseconds", "heuristics", amount=int(1e6 * (time.monotonic() - started)))
        best = run(method_named("deadlines", "auto"), instance, None, Settings(time_limit=limit))
        tally.add("microseconds", "optima", amount=int(1e6 * best.seconds))
        unconfirmed = not best.consistent or "lone_solver" in best.details
        if unconfirmed or best.value is None or values["composite"] < best.value:
            tally.add("unproved")
            continue
        tally.add("proved by", str(best.details["method"]))
        tally.add("zero optimum", amount=best.value == 0)
        for group in ("small" if instance.size <= 50 else "large", "all"):
            tally.add("solved", str(table), group)
            for name, value in values.items():
                # With an optimum of 0 the deadlines are the due dates, so every answer is optimal.
                key, ratio = (str(table), group, name), Fraction(value or 1, best.value or 1)
                tally.add("optimal", *key, amount=value == best.value)
                tally.add("ratios", *key, amount=ratio)
                tally.raise_peak(key, ratio)
    return tally


class Row(NamedTuple):
    table: int
    group: str
    heuristic: str
    solved: int
    optimal: int
    average: Fraction
    worst: Fraction
    paper: Figures


@dataclass(frozen=True)
class StudyResult(Displayed):
    rows: list[Row]
    instances: int
    unproved: int
    zero_optima: int
    proved_by: dict[str, int]
    clamp: bool
    seed: int
    seconds: dict[str, float]
    finished: bool = True
    earlier_readings: int = 0  # stored instances on which older versions of the heuristics ran

    @property
    def verdict(self) -> str:
        return HOLDS if self.finished and not self.unproved else UNDECIDED

    def to_json(self) -> dict[str, Any]:
        facts = (
            "verdict",
            "instances",
            "unproved",
            "zero_optima",
            "proved_by",
            "clamp",
            "seed",
            "finished",
            "earlier_readings",
        )
        rows = [row._asdict() | {"paper": row.paper._asdict()} for row in self.rows]
        return {"study": "huo", **{key: getattr(self, key) for key in facts}, "rows": rows}


def study_result(identity: dict[str, Any], tally: Tally, finished: bool = True) -> StudyResult:
    rows = []
    for (table, group, name), figures in published().items():
        key = (str(table), group, name)
        if solved := tally.count("solved", *key[:2]):
            average = Fraction(tally.sums[("ratios", *key)], solved)
            rows.append(
                Row(
                    table,
                    group,
                    name,
                    solved,
                    tally.count("optimal", *key),
                    average,
                    tally.peaks[key][0],
                    figures,
                )
            )
    return StudyResult(
        rows,
        tally.done,
        tally.count("unproved"),
        tally.count("zero optimum"),
        dict(sorted(tally.below(tally.sums, "proved by"))),
        identity["clamp"],
        identity["seed"],
        {name: spent / 1e6 for name, spent in tally.below(tally.sums, "microseconds")},
        finished,
        tally.done - tally.count("readings", _READINGS),
    )


def study(count: int, seed: int, clamp: bool, limit: float, campaign: Campaign) -> StudyResult:
    """`limit` is the seconds allowed for the proof of one optimum."""
    if count < 1:
        raise InputError(f"the number of instances is {count}: give 1 or more")
    identity = {
        "command": "study",
        "study": "huo",
        "seed": seed,
        "clamp": clamp,
        "time limit": str(limit),
    }
    chunks = (
        Chunk(
            number,
            size,
            partial(_run_chunk, seed, clamp, limit, range(number * _CHUNK, number * _CHUNK + size)),
        )
        for number, size in split(count, _CHUNK)
    )
    with campaign.opened(identity) as store:
        return study_result(identity, campaign.run(chunks, store, count))
