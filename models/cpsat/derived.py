"""Any problem on machines, from its definition: an interval a job, and a circuit where needed."""

from itertools import pairwise, permutations
from typing import Any

from ...problems.core.answers import Answer
from ...problems.machines.instance import MachineInstance
from ..derivation import Derivation, Way
from ..limits import check_size
from .encoding import Encoding, Values, new_model


def _is_convex(ways: list[Way]) -> bool:
    """Whether the cost is the largest of its pieces' lines, at every time in one interval."""

    def line(way: Way, time: int) -> int:
        return way.cost + way.slope * (time - way.first)

    joined = all(a.last + 1 == b.first and a.opens == b.opens for a, b in pairwise(ways))
    ends = ((way, time) for way in ways for time in (way.first, way.last))
    return (
        0 < len(ways) <= 8
        and joined
        and all(line(x, t) <= line(way, t) for way, t in ends for x in ways)
    )


class _Model:
    def __init__(self, facts: Derivation) -> None:
        self.facts, self.jobs, self.problem = facts, facts.jobs, facts.jobs.definition
        self.model = model = new_model(self.jobs, facts.horizon, facts.largest_total)
        self.each = range(self.jobs.size)
        self.start, self.end, self.free, self.ready = (
            [model.new_int_var(0, facts.horizon, f"{name}_{job}") for job in self.each]
            for name in ("start", "end", "free", "ready")
        )
        most = facts.largest_cost
        self.cost = [model.new_int_var(-most, most, f"cost_{job}") for job in self.each]
        self.rejected = [model.new_bool_var(f"rejected_{job}") for job in self.each]
        self.on = [
            [model.new_bool_var(f"job_{job}_on_{machine}") for machine in facts.machines]
            for job in self.each
        ]
        self.position = [
            model.new_int_var(0, len(self.each) - 1, f"position_{j}") for j in self.each
        ]
        self.ordered = (
            facts.forces_earliest
            or facts.has_empty_jobs
            or self.problem.positional
            or not self.problem.environment.constraints.isdisjoint(("s_ij", "no-idle"))
        )
        for job in self.each:
            model.add_exactly_one([self.rejected[job], *self.on[job]])
            model.add(self.cost[job] == 0).only_enforce_if(self.rejected[job])
            if not self.problem.rejects:
                model.add(self.rejected[job] == 0)
            self._place(job)
            self._keep_ready(job)
        self._circuits() if self.ordered else self._intervals()

    def _place(self, job: int) -> None:
        model, problem = self.model, self.problem
        sites: list[Any] = [~self.rejected[job]] if problem.identical_machines else self.on[job]
        for machine, there in enumerate(sites):
            if not problem.positional:
                self._run(job, self.facts.ways_of(job, 0, machine), there)
                continue
            places = [model.new_bool_var(f"job_{job}_on_{machine}_at_{k}") for k in self.each]
            model.add(sum(places) == there)
            for position, placed in enumerate(places):
                model.add(self.position[job] == position).only_enforce_if(placed)
                self._run(job, self.facts.ways_of(job, position, machine), placed)

    def _run(self, job: int, ways: list[Way], there: Any) -> None:
        """If `there`, the job runs in one of these ways."""
        model, start, end, cost = self.model, self.start[job], self.end[job], self.cost[job]
        if ways:
            model.add(end == start + ways[0].length).only_enforce_if(there)
        if _is_convex(ways) and not self.facts.forces_earliest:
            model.add_linear_constraint(end, ways[0].first, ways[-1].last).only_enforce_if(there)
            for way in ways:
                model.add(cost >= way.cost + way.slope * (end - way.first)).only_enforce_if(there)
            return
        chosen = [model.new_bool_var(f"job_{job}_ends_from_{way.first}") for way in ways]
        model.add(sum(chosen) == there)
        for way, taken in zip(ways, chosen, strict=True):
            model.add_linear_constraint(end, way.first, way.last).only_enforce_if(taken)
            model.add(cost == way.cost + way.slope * (end - way.first)).only_enforce_if(taken)
            if self.facts.forces_earliest:
                earliest = model.new_int_var(0, self.facts.horizon, "")
                model.add_max_equality(earliest, [self.ready[job], way.opens])
                model.add(start == earliest).only_enforce_if(taken)
                model.add(self.ready[job] >= way.ready_from).only_enforce_if(taken)

    def _keep_ready(self, job: int) -> None:
        before = [self.end[other] for other in self.jobs.after[job]]
        for time in before:
            self.model.add(self.start[job] >= time)
        if self.facts.forces_earliest:
            self.model.add_max_equality(
                self.ready[job], [self.free[job], self.jobs.r[job], *before]
            )

    def _intervals(self) -> None:
        model = self.model
        for machine in self.facts.machines:
            lengths = [self.jobs.duration(job, 0, 0, machine) for job in self.each]
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(
                    self.start[job],
                    lengths[job],
                    self.on[job][machine],
                    f"job_{job}_runs_{machine}",
                )
                for job in self.each
            )
        if self.problem.identical_machines:
            self._break_symmetry()

    def _break_symmetry(self) -> None:
        """Identical machines can be numbered by their first jobs."""
        for job in self.each:
            for flag in self.on[job][job + 1 :]:
                self.model.add(flag == 0)

    def _circuits(self) -> None:
        model, jobs, size = self.model, self.jobs, self.jobs.size
        check_size(size**2 * len(self.facts.machines))
        # An order of all jobs, which keeps those of length 0 from waiting for one another.
        rank = [model.new_int_var(0, size, f"rank_{job}") for job in self.each]
        for machine in self.facts.machines:
            arcs: list[Any] = [(size, size, model.new_bool_var(f"machine_{machine}_unused"))]
            for job in self.each:
                first, last = (
                    model.new_bool_var(f"job_{job}_{x}_on_{machine}") for x in ("first", "last")
                )
                arcs += [(size, job, first), (job, size, last), (job, job, ~self.on[job][machine])]
                model.add_implication(self.on[job][machine], ~arcs[0][2])
                model.add(self.free[job] == jobs.setup_before(job, None)).only_enforce_if(first)
                model.add(self.position[job] == 0).only_enforce_if(first)
            for i, j in permutations(self.each, 2):
                follows = model.new_bool_var(f"job_{j}_follows_{i}_on_{machine}")
                arcs.append((i, j, follows))
                free = self.end[i] + jobs.setup_before(j, i)
                model.add(self.free[j] == free).only_enforce_if(follows)
                model.add(self.position[j] == self.position[i] + 1).only_enforce_if(follows)
                if any(jobs.after):
                    model.add(rank[j] > rank[i]).only_enforce_if(follows)
            model.add_circuit(arcs)
        for job in self.each:
            start, free = self.start[job], self.free[job]
            rule = start == free if "no-idle" in self.problem.environment else start >= free
            model.add(rule).only_enforce_if(~self.rejected[job])
            for other in jobs.after[job]:
                model.add(rank[job] > rank[other])
        if not self.problem.positional and not self.facts.has_empty_jobs:
            self._intervals()  # they say nothing new, but propagate better

    def total(self) -> Any:
        model, facts = self.model, self.facts
        left_out = sum(cost * self.rejected[job] for job, cost in enumerate(facts.rejection))
        if facts.combination == "sum":
            return sum(self.cost) + left_out
        top = model.new_int_var(-facts.largest_cost, facts.largest_cost, "extreme_cost")
        nothing = model.new_bool_var("all_rejected")
        model.add_min_equality(nothing, self.rejected)
        model.add(top >= 0).only_enforce_if(nothing)
        counts: list[Any] = [~flag for flag in self.rejected]
        if facts.combination == "min":
            counts = [model.new_bool_var(f"job_{job}_counts") for job in self.each]
            model.add_exactly_one([nothing, *counts])
            for counted, rejected in zip(counts, self.rejected, strict=True):
                model.add_implication(counted, ~rejected)
        for cost, counted in zip(self.cost, counts, strict=True):
            model.add(top >= cost).only_enforce_if(counted)
        return top + left_out

    def decode(self, value: Values) -> Answer:
        key = self.position if self.ordered else self.start
        order = sorted(self.each, key=lambda job: value(key[job]))
        lanes = [[j for j in order if value(self.on[j][k])] for k in self.facts.machines]
        return self.facts.answer(lanes, [value(start) for start in self.start])


def direct(instance: MachineInstance) -> Encoding:
    facts = Derivation.of(instance)
    built = _Model(facts)
    objective = -built.total() if instance.maximise else built.total()
    return Encoding(built.model, objective, built.decode, instance.maximise, facts.scale)
