from dataclasses import replace
from fractions import Fraction

import pytest

from schedcheck.algorithms.family_setup.erel_ghosh_dp import dp_min_max, stages
from schedcheck.algorithms.family_setup.erel_ghosh_schemes import (
    PRINTED,
    REPAIRED,
    bounds_min_sum,
    fpas,
)
from schedcheck.problems.core.errors import NoAnswerError
from schedcheck.problems.generators.seeded import recorded_cases

CASES = recorded_cases()

# The survivors in the appendix's Table 2. At stage 5 the paper also keeps (11, 0, 10), which is
# above UB, and (27, 1, 7), which is dominated; at stage 6, the dominated (30, 1, 8).
TABLE_2 = [
    {(0, 0, 0)},
    {(0, 0, 1), (11, 1, 0)},
    {(0, 0, 3), (13, 1, 1), (11, 1, 2), (14, 2, 0)},
    {(0, 0, 6), (13, 1, 4), (19, 2, 1), (11, 1, 5), (17, 2, 2), (14, 2, 3)},
    {
        (16, 1, 6),
        (13, 0, 7),
        (29, 1, 4),
        (19, 0, 4),
        (11, 0, 8),
        (27, 1, 5),
        (17, 0, 5),
        (14, 0, 6),
        (30, 1, 3),
    },
    {(16, 1, 8), (21, 2, 6), (19, 0, 6), (17, 0, 7), (14, 0, 8), (30, 1, 5)},
    {(24, 2, 8), (29, 3, 6)},
]


def test_the_appendix_stage_by_stage():
    found = [{triple[:3] for triple in stage} for stage in stages(CASES["eg-appendix"], 8)]
    assert found == TABLE_2


def test_the_appendix_bounds():
    assert dp_min_max(CASES["eg-appendix"]).tardy_weight == 3
    assert bounds_min_sum(CASES["eg-appendix"], 3)[:2] == (3, 6)


@pytest.mark.parametrize(("name", "eps"), [("EG1", 1), ("EG1-tenth", Fraction(1, 10))])
def test_eg1_is_the_last_ceiling_alone(name, eps):
    with pytest.raises(NoAnswerError):
        fpas(CASES[name], Fraction(eps), replace(PRINTED, next_estimate=REPAIRED.next_estimate))
    solution = fpas(
        CASES[name], Fraction(eps), replace(PRINTED, last_ceiling=REPAIRED.last_ceiling)
    )
    assert CASES[name].cost(solution.answer) <= (1 + eps) * CASES[name].optimum


def test_eg3_is_the_lower_bound_alone():
    eps, case = Fraction("0.6115"), CASES["EG3"]
    faulty = replace(REPAIRED, close_lower_bound=PRINTED.close_lower_bound)
    assert case.cost(fpas(case, eps, faulty).answer) > (1 + eps) * case.optimum


def test_eg4_is_the_cap_alone():
    with pytest.raises(NoAnswerError, match="never ends"):
        fpas(CASES["EG4"], Fraction(1), replace(REPAIRED, next_estimate=PRINTED.next_estimate))
