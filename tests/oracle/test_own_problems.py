"""The oracle assumes nothing that a user's definition does not grant."""

import math
from fractions import Fraction

import pytest
from plain_schedules import plain_optimum

from schedcheck import generate, problem
from schedcheck.oracle.batches import optima, solutions
from schedcheck.oracle.enumeration import every_answer
from schedcheck.oracle.monotonicity import is_always_regular
from schedcheck.oracle.regularity import is_regular
from schedcheck.problems.core.errors import DefinitionError

PRICES = (3, 0, 7)


def falls(C, d, w):
    return w * max(0, d - C)


def window(C, d, w):
    return None if d + 2 < C < d + 5 else w * abs(C - d) - 4


def periodic(C, w, start):
    return w * (C % 5) + start // 3


def by_position(C, position, n, w):
    return (n - position) * w - C * (position % 2)


def thirds(C, d, w):
    return Fraction(w * max(0, C - d), 3)


def by_table(C, w):
    return w * PRICES[C % 3]


def type_test(C, d):
    return abs(C - d) if isinstance(C, int) else C


def squared(C, d, w):
    return w * (C - d) ** 2


def steps(C, d, w):
    return w * math.ceil(max(0, C - d) / 4) if d + 12 > C else math.inf


COSTS = [falls, window, periodic, by_position, thirds, by_table, type_test, squared]
ENVIRONMENTS = ["1|", "1|r_j", "1|r_j,rej", "1|s_ij,deadline", "1|nr-a,prec", "1|r_j,no-idle"]
ENVIRONMENTS += ["P2|r_j", "R|rej", "P|"]


def agree(definition, sizes, shapes=("small", "standard", "negative", "tight")):
    instances = [
        generate(definition, size, seed, shapes[seed % len(shapes)])
        for seed, size in enumerate(sizes)
    ]
    expected = every_answer(instances).values
    assert optima(instances) == expected
    for instance, solution, value in zip(instances, solutions(instances), expected, strict=True):
        assert value is None or instance.cost(solution.answer) == value


@pytest.mark.parametrize("environment", ENVIRONMENTS)
@pytest.mark.parametrize("number", range(len(COSTS)), ids=lambda k: COSTS[k].__name__)
def test_costs_that_fall_jump_or_forbid(environment, number):
    turn = number + ENVIRONMENTS.index(environment)
    gamma, maximise = ("sum", "max")[turn % 2], turn % 3 == 0
    definition = problem(f"{environment}|{gamma}", maximise=maximise)(COSTS[number])
    agree(definition, (4, 4, 3, 4, 2))


@pytest.mark.parametrize("cost", [falls, window, steps, squared])
def test_enough_jobs_for_states_to_be_dropped(cost):
    agree(problem("1|r_j|sum", length=lambda p, position: p + position % 2)(cost), (6, 6, 6))


@pytest.mark.parametrize(
    "length",
    [
        lambda p, start: p + start // 2,
        lambda p, start: max(1, 3 * p - 2 * start),  # starting later ends sooner
        lambda p, start: p + Fraction(start, 3),
        lambda p, position: p * Fraction(2, position + 2),
        lambda p, start: 20 if start % 4 == 1 else p,
    ],
)
@pytest.mark.parametrize("environment", ["1|", "1|r_j,nr-a", "P2|"])
def test_lengths_that_change(length, environment):
    sizes = (4, 5, 3) if environment[0] == "P" else (6, 4, 5)
    agree(problem(f"{environment}|sum", length=length)(lambda C, w: w * C), sizes)


def test_regularity_is_found_out_for_each_instance():
    rises = problem("1|r_j|sum", jobs={"k": range(-1, 2)})(lambda C, k: k * C)
    assert is_regular(rises.instance(p=[1, 2] * 5, r=[0, 3] * 5, k=[1, 0] * 5))
    assert not is_regular(rises.instance(p=[1, 2] * 5, r=[0, 3] * 5, k=[1] * 9 + [-1]))
    late = problem("1|r_j|sum")(lambda C, d: None if d > C else C)
    assert not is_regular(late.instance(p=[1, 2] * 5, r=[0, 3] * 5, d=[4, 0] * 5))


def test_numbers_past_64_bits():
    cubic = problem("1||sum")(lambda C, d, w: w * max(0, C - d) ** 3)
    agree(cubic, (5, 5, 5), ("huge", "near-equal", "spread"))
    agree(problem("1|r_j|max")(squared), (5, 5, 5), ("huge", "near-equal", "spread"))


@pytest.mark.parametrize("cost", [window, squared, lambda C, d, w: w * (d != C) + (d + 1 < C)])
@pytest.mark.parametrize("notation", ["1|r_j|sum", "1|s_ij|max", "1|nr-a,rej|sum", "P2|prec|sum"])
def test_waiting(cost, notation):
    definition = problem(notation, waiting=True)(cost)
    for seed in range(3):
        instance = generate(definition, 3, seed, "ties")
        expected = plain_optimum(
            notation, instance.to_json(), lambda C, p, job: cost(C, job["d"], job["w"]), waits=True
        )
        (solution,) = solutions([instance])
        assert solution.value == expected == instance.cost(solution.answer)


def test_waiting_with_a_cost_of_the_whole_schedule():
    apart = problem("1||", waiting=True)(lambda C, d: sum(map(lambda c, x: abs(c - x), C, d)))
    assert optima([apart.instance(p=[1, 2], d=[5, 5])]) == [1]


@pytest.mark.parametrize("cost", [lambda C: -C, lambda C: -C * C])
def test_waiting_that_never_stops_paying_is_the_definitions_error(cost):
    with pytest.raises(DefinitionError, match="add `deadline`"):
        optima([problem("1||sum", waiting=True)(cost).instance(p=[1, 2])])
    bounded = problem("1|deadline|sum", waiting=True)(cost)
    assert optima([bounded.instance(p=[1, 2], deadline=[6, 9])]) == [cost(6) + cost(9)]


@pytest.mark.parametrize(
    ("cost", "options", "regular"),
    [
        (lambda C, p, d, w: w * min(p, max(0, C - d)), {}, True),
        (lambda C, d, w: None if d + 9 < C else w * max(0, C - d) ** 2, {}, True),
        (lambda C: C, {"length": lambda p, w, start: p + w * start}, True),
        (lambda C, d, w: w * (d >= C), {"maximise": True}, True),
        (lambda C: C, {"length": lambda p, start: max(1, p - 2 * start)}, False),
        (lambda C, d: C * d, {}, False),  # a date may be negative
        (lambda C: C, {"maximise": True}, False),
        (lambda C: C - 5 * (C == 1000003), {}, False),
        *((cost, {}, False) for cost in COSTS if cost is not thirds),
    ],
)
def test_regularity_is_proved_for_a_whole_definition(cost, options, regular):
    assert is_always_regular(problem("1|r_j|sum", **options)(cost)) == regular


def test_the_oracle_at_sizes_where_it_traces_each_job():
    definition = problem("1|r_j|sum")(steps)
    untraced = problem("1|r_j|sum")(lambda C, d, w: steps(C, d, w) if isinstance(C, int) else 0)
    instances = [generate(definition, 9, seed, "small") for seed in range(4)]
    assert all(map(is_regular, instances))
    assert optima(instances) == optima([untraced.instance(**x.arguments()) for x in instances])
