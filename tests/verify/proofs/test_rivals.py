"""The parts of a proof against plain arithmetic and plain enumeration."""

import math
import operator
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from support import EXAMPLES

from schedcheck.problems.core.claim import EXACT
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.verify.search.space import Space
from schedcheck.verify.symbolic import rivals
from schedcheck.verify.symbolic.number import parts, unknown, value_at
from schedcheck.verify.symbolic.path import Path, following
from schedcheck.verify.symbolic.products import consequences
from schedcheck.verify.symbolic.question import Question
from schedcheck.verify.symbolic.region import LIMIT, Region
from schedcheck.verify.symbolic.state import State
from schedcheck.verify.symbolic.structures import structures
from schedcheck.verify.symbolic.terms import Point, cell, not_negative
from schedcheck.verify.symbolic.watching import Watcher


def least_option(options, point):
    """For a largest cost, the least LIMIT under which the one option holds."""
    if options and (LIMIT,) in parts(options[0][1])[0]:
        holding = (x for x in range(-20, 400) if cell(options[0][0], Point(point, **{LIMIT: x})))
        return next(holding, None)
    costs = [value_at(cost, point) for x, cost in options if cell(x, point) is not None]
    return min(costs, default=None)


@pytest.mark.parametrize(
    "name",
    [
        "deadlines",
        "knapsack",
        "1|r_j,prec|Lmax",
        "1|r_j,no-idle|sum C_j",
        "1|s_ij|sum U_j",
        "1|nr-a|sum C_j",
        "P2|rej|sum C_j",
        "R2||Cmax",
        "P|r_j|Tmax",
        f"{EXAMPLES}/problems/learning.py:learning",
    ],
    ids=lambda name: name.rpartition("/")[2],
)
def test_the_least_rival_is_the_optimum(name, monkeypatch):
    monkeypatch.setattr(State, "add_modules", lambda state: None)  # here those are the tests
    problem, rng = chosen_problem(name), Random(name.rpartition("/")[2])
    space = Space(problem)
    structure = rng.choice(list(structures(space, 3, 3))[-2:])
    region = Region(Question(None, EXACT, space, None), structure, Watcher([], 60))
    options = rivals.options_of(region, region.explorer())
    names, tried = list(region.solver().point([])), 0
    while tried < 25:
        point = Point({name: rng.randint(0, 9) for name in names})
        if cell(region.condition, point) is not None:
            instance, tried = region.case(point).instance.changed(), tried + 1
            values = map(instance.value_or_none, problem.answer.every(instance))
            costs = [rivals.signed(instance, x) for x in values if x is not None]
            assert least_option(options, point) == min(costs, default=None), instance


def test_every_acyclic_graph_is_a_structure():
    space = Space(chosen_problem("1|prec|sum C_j"))
    graphs = [[x.skeleton.after for x in structures(space, n, n)] for n in range(1, 5)]
    assert [len(set(x)) for x in graphs] == list(map(len, graphs)) == [1, 3, 25, 543]  # A003024


OPERATIONS = [
    *(operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod, min, max),
    *(operator.lt, operator.le, operator.eq, operator.ne),
    lambda a, b: abs(a) - math.ceil(a * Fraction(2, 3)) + math.trunc(b * Fraction(1, 2)),
    lambda a, b: (math.floor(a) & 3) + (math.floor(b) >> 1),
    lambda a, b: round(a * Fraction(1, 2)) + (b**2),
    lambda a, b: (a * Fraction(1, 6)).denominator + (Fraction(3, 4) * b).numerator,
]


def test_a_path_gives_the_right_result_at_each_of_its_points():
    rng, grid = Random(1), [Point(x=x, y=y) for x, y in product(range(-5, 6), repeat=2)]
    for _ in range(150):
        first, second, constant = *rng.choices(OPERATIONS, k=2), rng.choice([-3, 2, 5])

        def function(x, y, first=first, second=second, constant=constant):
            try:
                return second(first(x, constant) + y, first(y, x) + 1)
            except ZeroDivisionError:
                return None

        path = Path(rng.choice(grid), {}, lambda atoms, beyond: False, 100)
        with following(path):
            result = function(unknown("x"), unknown("y"))
        assert path.doubt is None
        for point in grid:
            if all(atom.holds(point) for atom in path.atoms):
                assert value_at(result, point) == function(point["x"], point["y"])


def test_consequences_of_quotients_are_true():
    rng, names, found = Random(2), ["p0", "p1", "p2", "w0", "w1", "w2"], 0
    for _ in range(300):
        point = Point({name: rng.randint(1, 4) for name in names})
        gaps = [
            {(f"p{i}", f"w{j}"): rng.choice([1, 1, 2]), (f"p{j}", f"w{i}"): -1}
            for i, j in ((0, 1), (1, 2))
        ]
        atoms = [x if x.holds(point) else x.negated() for x in map(not_negative, gaps)]
        implied = consequences(atoms, names)
        found += len(implied)
        assert all(atom.holds(point) for atom in implied)
    assert found > 50
