"""The models that come from a definition, against the oracle and plain enumeration."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from own_versions import OWN_VERSIONS, rewritten
from plain_schedules import combinations, plain_optimum, small_instances
from support import NARROW, sample

from schedcheck import generate, problem, solve
from schedcheck.oracle.batches import optima
from schedcheck.problems import from_json
from schedcheck.runtime.limits import Settings
from schedcheck.solving.registry import method_named
from schedcheck.solving.running import run

ENGINES = ("cpsat", "milp")


def own_word(engine, instance):
    """What the model itself says, with no second source to correct it."""
    attempt = run(method_named(instance.definition, engine), instance, None, Settings())
    assert attempt.infeasible or attempt.consistent, (engine, attempt, instance)
    return attempt.value


@pytest.mark.parametrize("notation", combinations(48, seed=2))
def test_combinations(notation):
    for instance in small_instances(notation, 2):
        expected = plain_optimum(notation, instance.to_json())
        assert [own_word(engine, instance) for engine in ENGINES] == [expected] * 2, instance


@pytest.mark.parametrize("name", OWN_VERSIONS)
def test_built_in_problems_written_again(name):
    instances = sample(name, 110)
    assert optima(list(map(rewritten, instances))) == optima(instances)
    instances = sample(name, 6, range(1, 5), [x for x in NARROW if x != "heavy"])
    for engine in ENGINES:
        assert [own_word(engine, rewritten(x)) for x in instances] == optima(instances)


def test_the_knapsack():
    instances = sample("knapsack", 10, shapes=[x for x in NARROW if x != "heavy"])
    for engine in ENGINES:
        assert [own_word(engine, x) for x in instances] == optima(instances)


def piecewise(pieces):
    """Each piece begins at some lateness, with a height and a slope; None forbids it."""

    def cost(C, d, w):
        line = (0, 0)
        for begins, piece in pieces:
            if begins <= C - d:
                line = piece
        return None if line is None else w * line[0] + line[1] * (C - d)

    return cost


LINES = st.tuples(st.integers(-4, 6), st.sampled_from([-2, -1, 0, 0, 1, 2, Fraction(1, 2)]))
PIECES = st.lists(
    st.tuples(st.integers(-4, 2), st.one_of(LINES, LINES, LINES, st.none())),
    min_size=1,
    max_size=3,
    unique_by=lambda piece: piece[0],
)
ENVIRONMENTS = ["1|", "1|r_j", "1|r_j,nr-a", "1|s_ij,rej", "P2|r_j,prec", "R2|rej", "1|no-idle,r_j"]


@settings(max_examples=70)
@given(
    PIECES,
    st.sampled_from(ENVIRONMENTS),
    st.sampled_from(["sum", "max"]),
    st.booleans(),
    st.booleans(),
    st.integers(0, 10**6),
)
def test_random_piecewise_linear_costs(pieces, environment, gamma, waiting, maximise, seed):
    # Where jobs may wait the cost ends level, or some would wait for ever.
    cost = piecewise([*sorted(pieces, key=lambda x: x[0]), *[(3, (1, 0))] * waiting])
    notation = f"{environment}|{gamma}"
    definition = problem(notation, waiting=waiting, maximise=maximise)(cost)
    instance = generate(definition, 3, seed, ("ties", "zeros")[seed % 2])
    expected = plain_optimum(
        notation,
        instance.to_json(),
        lambda C, p, job: cost(C, job["d"], job["w"]),
        waiting,
        -1 if maximise else 1,
    )
    found = [*optima([instance]), *(own_word(engine, instance) for engine in ENGINES)]
    assert found == [expected] * 3


def test_positions_and_decimals():
    by_position = problem("P2|r_j|sum", length=lambda p, position: p + 2 - min(position, 2))(
        lambda C, position, w: w * C - 3 * position
    )
    grace = problem("1|r_j|sum")(lambda C, d, w: w * max(0, C - d - 1))
    jobs = [{"p": 1.5, "r": 0, "d": 0.2, "w": 0.5}, {"p": 2, "r": 0.5, "d": 1, "w": 3}]
    instances = [generate(by_position, 4, 1, "small"), from_json({"jobs": jobs}, grace)]
    for engine in ENGINES:
        assert [own_word(engine, x) for x in instances] == optima(instances)


@pytest.mark.parametrize(
    ("definition", "reason"),
    [
        (problem("1||sum")(lambda C, d: max(0, C - d) ** 2), "multiplies"),
        (problem("1||")(lambda C: max(C)), "whole schedule"),
        (problem("1||sum", length=lambda p, start: p + start)(lambda C: C), "depends on its start"),
        (problem("1||sum")(lambda C: C if isinstance(C, int) else 0), "tests a type"),
    ],
)
def test_without_pieces_there_is_no_model_but_still_an_optimum(definition, reason):
    instance = generate(definition, 4, 3)
    for engine in ENGINES:
        result = solve(instance, engine)
        assert result.status == "unsupported"
        assert reason in result.reason
    assert solve(instance).status == "optimal"
