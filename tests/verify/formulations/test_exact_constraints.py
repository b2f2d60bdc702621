"""Our exact reading of each CP-SAT constraint, against the solutions that CP-SAT lists."""

from itertools import product
from random import Random

import pytest
from ortools.sat.python import cp_model

from schedcheck.verify.formulations import cpsat, solving
from schedcheck.verify.formulations.formulation import CpText, Goal, Witness


class Builder:
    """Each public method adds a random constraint of one kind."""

    def __init__(self, rng):
        self.rng, self.model, self.ranges = rng, cp_model.CpModel(), []

    def _number(self, low=-2, high=2):
        self.ranges.append(range(low, high + 1))
        return self.model.new_int_var(low, high, f"x{len(self.ranges)}")

    def _literals(self, count):
        return [self.rng.choice([x := self._number(0, 1), ~x]) for _ in range(count)]

    def _affine(self):
        return self.rng.choice([1, -1, 2]) * self._number() + self.rng.randint(-1, 1)

    def _interval(self):
        start, size = self._number(0, 2), self.rng.randint(0, 2)
        if self.rng.random() < 0.5:
            return self.model.new_fixed_size_interval_var(start, size, "")
        return self.model.new_optional_fixed_size_interval_var(start, size, *self._literals(1), "")

    def _arcs(self, loops):
        pairs = [(i, j) for i, j in product(range(4), repeat=2) if i != j or i in loops]
        ring = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 0), (3, 2)]
        pairs = ring + self.rng.sample([x for x in pairs if x not in ring], 3)
        return [(*pair, x) for pair, x in zip(pairs, self._literals(9), strict=True)]

    def linear(self):
        domain = cp_model.Domain.from_values([-3, 0, 1, 4])
        added = self.model.add_linear_expression_in_domain(self._affine() + self._affine(), domain)
        added.only_enforce_if(self._literals(2))

    def logic(self):
        for name in self.rng.sample(["bool_or", "bool_xor", "at_most_one", "exactly_one"], 2):
            getattr(self.model, f"add_{name}")(self._literals(3))
        self.model.add_bool_and(self._literals(1)).only_enforce_if(self._literals(1))

    def extremes(self):
        add = self.rng.choice([self.model.add_max_equality, self.model.add_min_equality])
        add(self._affine(), [self._affine(), self._affine()])

    def absolute(self):
        self.model.add_abs_equality(self._affine(), self._affine())

    def multiplication(self):
        self.model.add_multiplication_equality(self._affine(), [self._affine(), self._affine()])

    def division(self):
        divisor = self.rng.choice([1, -1]) * self._number(1, 3)
        self.model.add_division_equality(self._number(), self._number(-5, 5), divisor)

    def remainder(self):
        self.model.add_modulo_equality(self._number(), self._number(-5, 5), self._number(1, 3))

    def all_different(self):
        self.model.add_all_different(self._affine() for _ in range(3))

    def element(self):
        self.model.add_element(self._number(-1, 3), [self._affine(), 1, -1], self._affine())

    def table(self):
        add = self.rng.choice(
            [self.model.add_allowed_assignments, self.model.add_forbidden_assignments]
        )
        add([self._number(), self._number()], self.rng.sample(list(product(range(3), repeat=2)), 4))

    def inverse(self):
        self.model.add_inverse(*([self._number(0, 2) for _ in range(2)] for _ in range(2)))

    def variable_interval(self):
        parts = self._number(), self._number(-1, 2), self._number()
        self.model.new_optional_interval_var(*parts, *self._literals(1), "")

    def no_overlap(self):
        self.model.add_no_overlap(self._interval() for _ in range(3))

    def no_overlap_2d(self):
        self.model.add_no_overlap_2d(*([self._interval() for _ in range(2)] for _ in range(2)))

    def cumulative(self):
        demands = [self.rng.randint(0, 3) for _ in range(3)]
        self.model.add_cumulative([self._interval() for _ in demands], demands, self._number(1, 3))

    def reservoir(self):
        changes = [self.rng.randint(-2, 3) for _ in range(3)]
        times = [self._number(0, 2) for _ in changes]
        self.model.add_reservoir_constraint_with_active(times, changes, self._literals(3), 0, 2)

    def circuit(self):
        self.model.add_circuit(self._arcs(loops=range(4)))

    def routes(self):
        self.model.add_multiple_circuit(self._arcs(loops=range(1, 4)))

    def automaton(self):
        moves = [(x, letter, self.rng.randrange(3)) for x in range(3) for letter in range(2)]
        self.model.add_automaton([self._number(0, 2) for _ in range(4)], 0, [0, 2], moves)


class Listing(cp_model.CpSolverSolutionCallback):
    def __init__(self, model):
        super().__init__()
        self.points, solver = set(), cp_model.CpSolver()
        solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
        solver.parameters.cp_model_presolve = False
        assert solver.solve(model, self) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    def on_solution_callback(self):
        self.points.add(tuple(self.response_proto.solution))


@pytest.mark.parametrize("kind", [x for x in vars(Builder) if not x.startswith("_")])
def test_the_same_solutions_as_cpsat(kind):
    for seed in range(3):
        getattr(builder := Builder(rng := Random(seed)), kind)()
        model, listed = builder.model, Listing(builder.model).points
        weights = [rng.randint(-3, 3) for _ in builder.ranges]
        variables = map(model.get_int_var_from_proto_index, range(len(weights)))
        model.maximize(7 + sum(c * x for c, x in zip(weights, variables, strict=True)))
        source = CpText(str(model.proto))
        statement, _ = cpsat.stated(source)
        assert set(filter(statement.witness, product(*builder.ranges))) == listed
        if listed:
            best = 7 + max(sum(map(int.__mul__, weights, point)) for point in listed)
            if kind != "reservoir":  # on one of these, the presolve of CP-SAT 9.15 aborts
                assert cpsat.solve(source, 100, 60).value == best
            reached, beaten = (
                solving.solution(source, Goal(best, True, strictly), (), 10**7, 60)
                for strictly in (False, True)
            )
            assert (type(reached), reached.value, beaten) == (Witness, best, "none")
