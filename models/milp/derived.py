"""Any problem on machines, from its definition: each position takes a job and a piece of cost."""

from collections import defaultdict
from itertools import permutations, product
from typing import Any, NamedTuple

from ...problems.core.answers import Answer
from ...problems.machines.instance import MachineInstance
from ..derivation import Derivation, Way
from ..limits import check_size
from .encoding import Encoding, Model, is_set, total


class _Choice(NamedTuple):
    """If `taken`, the job runs there in that way, and ends `delay` after it first could."""

    job: int
    way: Way
    taken: Any
    delay: Any

    @property
    def end(self) -> Any:
        return self.way.first * self.taken + self.delay

    @property
    def start(self) -> Any:
        return (self.way.first - self.way.length) * self.taken + self.delay


class _Model:
    def __init__(self, facts: Derivation) -> None:
        self.facts, self.jobs, self.model = facts, facts.jobs, Model(facts.jobs)
        self.each, self.environment = range(self.jobs.size), self.jobs.definition.environment
        self.places = list(product(facts.machines, self.each))
        self.at: dict[tuple[int, int], list[_Choice]] = defaultdict(list)
        self.of: list[list[_Choice]] = [[] for _ in self.each]
        self._choose()
        self.present = [total(x.taken for x in choices) for choices in self.of]
        self.start = [
            self.model.number(f"start_{j}", facts.horizon, integer=True) for j in self.each
        ]
        self.end = [total(x.end for x in choices) for choices in self.of]
        for job in self.each:
            rule = self.model.at_most if self.jobs.definition.rejects else self.model.equal
            rule(f"job_{job}_placed", self.present[job], 1)
            self.model.equal(
                f"job_{job}_starts", self.start[job], total(x.start for x in self.of[job])
            )
            for other in self.jobs.after[job]:
                self.model.at_most(f"job_{job}_after_{other}", self.end[other], self.start[job])
        self.free = {place: self._follow(*place) for place in self.places}
        if any(self.jobs.after) and facts.has_empty_jobs:
            self._rank()
        for job in self.each if facts.forces_earliest else ():
            self._start_at_once(job)

    def _choose(self) -> None:
        facts, size = self.facts, self.jobs.size
        most = max(map(len, facts.ways.values()))
        # PuLP takes longer to build a larger model than a solver could use it for.
        check_size(10 * size * len(self.places) * (most + size * ("s_ij" in self.environment)))
        for (machine, position), job in product(self.places, self.each):
            for way in facts.ways_of(job, position, machine):
                name = f"job_{job}_on_{machine}_at_{position}_from_{way.first}"
                taken, room = self.model.binary(name), way.last - way.first
                delay = self.model.number(f"{name}_delay", room)
                self.model.at_most("piece", delay, room * taken)
                self.at[machine, position].append(choice := _Choice(job, way, taken, delay))
                self.of[job].append(choice)

    def _holds(self, machine: int, position: int, job: int | None = None) -> Any:
        return total(x.taken for x in self.at[machine, position] if job in (None, x.job))

    def _setup(self, position: int) -> Any:
        jobs, model = self.jobs, self.model
        if not position or not jobs.setups:
            return total(
                jobs.setup_before(x.job, None) * x.taken
                for x in self.at[0, position]
                if jobs.setups
            )
        pairs = {
            pair: model.number(f"job_{pair[1]}_follows_{pair[0]}_at_{position}", 1)
            for pair in permutations(self.each, 2)
        }
        for job in self.each:
            others = [other for other in self.each if other != job]
            model.equal(
                "entered", total(pairs[i, job] for i in others), self._holds(0, position, job)
            )
            model.at_most(
                "left", total(pairs[job, j] for j in others), self._holds(0, position - 1, job)
            )
        return total(jobs.setups[i][j] * follows for (i, j), follows in pairs.items())

    def _follow(self, machine: int, position: int) -> Any:
        """Positions fill from the front, and do not overlap. Gives when this one is free."""
        model, name = self.model, f"position_{position}_on_{machine}"
        filled = self._holds(machine, position)
        model.at_most(
            f"{name}_filled", filled, self._holds(machine, position - 1) if position else 1
        )
        free = total(x.end for x in self.at[machine, position - 1]) + self._setup(position)
        start = total(x.start for x in self.at[machine, position])
        model.at_most(f"{name}_free", free, start + self.facts.horizon * (1 - filled))
        if "no-idle" in self.environment:
            model.at_most(f"{name}_at_once", start, free)
        return free

    def _rank(self) -> None:
        """An order of all jobs, which keeps those of length 0 from waiting for one another."""
        model, most = self.model, 2 * self.jobs.size
        of_job = [model.number(f"rank_{job}", most) for job in self.each]
        of_place = {(k, t): model.number(f"rank_at_{t}_on_{k}", most) for k, t in self.places}
        for (machine, position), rank in of_place.items():
            if position:
                model.at_most("ranked", of_place[machine, position - 1] + 1, rank)
            for job in self.each:
                slack = most * (1 - self._holds(machine, position, job))
                model.at_most("same_rank", rank, of_job[job] + slack)
                model.at_most("same_rank", of_job[job], rank + slack)
        for job in self.each:
            for other in self.jobs.after[job]:
                model.at_most("ranked", of_job[other] + 1, of_job[job])

    def _start_at_once(self, job: int) -> None:
        """`ready` is what holds the job up. It starts then, or when the next break ends."""
        model, horizon, start = self.model, self.facts.horizon, self.start[job]
        ready = model.number(f"ready_{job}", horizon)
        causes = [(self.jobs.r[job], 1), *((self.end[other], 1) for other in self.jobs.after[job])]
        causes += [(self.free[place], self._holds(*place, job)) for place in self.places]
        picks = [model.binary(f"job_{job}_waits_for_{number}") for number in range(len(causes))]
        model.equal(f"job_{job}_cause", total(picks), self.present[job])
        for (time, applies), pick in zip(causes, picks, strict=True):
            model.at_most("applies", pick, applies)
            model.at_most("ready", ready, time + horizon * (1 - pick))
        model.at_most(
            "no_earlier_room", total(x.way.ready_from * x.taken for x in self.of[job]), ready
        )
        after_break = model.binary(f"job_{job}_after_break")
        opens = total(x.way.opens * x.taken for x in self.of[job])
        model.at_most("at_once", start, ready + horizon * after_break)
        model.at_most("at_once", start, opens + horizon * (1 - after_break))

    def total(self) -> Any:
        """A whole number, which the driver can read exactly."""
        model, facts, most = self.model, self.facts, self.facts.largest_cost
        costs = [
            total(x.way.cost * x.taken + x.way.slope * x.delay for x in own) for own in self.of
        ]
        lowest = (
            -facts.largest_total
            if any(
                min(x.cost, x.cost + x.slope * (x.last - x.first)) < 0
                for ways in facts.ways.values()
                for x in ways
            )
            else 0
        )
        top = model.number("cost_of_jobs", facts.largest_total - lowest, integer=True) + lowest
        left_out = total(cost * (1 - self.present[job]) for job, cost in enumerate(facts.rejection))
        if facts.combination == "sum":
            model.at_most("total", total(costs), top)
            return top + left_out
        counts, nothing = self.present, 1 - total(self.present)
        if facts.combination == "min":
            counts = [model.binary(f"job_{job}_counts") for job in self.each]
            nothing = 1 - total(counts)
            model.at_most("one_counts", total(counts), 1)
            for counted, present in zip(counts, self.present, strict=True):
                model.at_most("counts", counted, present)
                model.at_most("some_count", present, total(counts))
        if lowest:
            model.at_most("all_rejected", lowest * (1 - nothing), top)
        for cost, counted in zip(costs, counts, strict=True):
            exempt = facts.combination == "min" or (lowest and facts.rejection)
            model.at_most("extreme", cost, top + (most - lowest) * (1 - counted) if exempt else top)
        return top + left_out

    def decode(self) -> Answer:
        lanes = [
            [x.job for position in self.each for x in self.at[machine, position] if is_set(x.taken)]
            for machine in self.facts.machines
        ]
        return self.facts.answer(lanes, [round(start.varValue or 0) for start in self.start])


def direct(instance: MachineInstance) -> Encoding:
    facts = Derivation.of(instance)
    built = _Model(facts)
    objective = -built.total() if instance.maximise else built.total()
    return Encoding(built.model, objective, built.decode, instance.maximise, facts.scale)
