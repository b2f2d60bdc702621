import html
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from support import as_json, brute_force

from schedcheck.algorithms.batch_delivery.faults import doubling_jobs, peak_states
from schedcheck.algorithms.batch_delivery.steiner_zhang_dp import PRINTED_DP, REPAIRED_DP, dp
from schedcheck.algorithms.batch_delivery.steiner_zhang_fptas import PRINTED, REPAIRED, fptas
from schedcheck.algorithms.readings import CAVEAT, READINGS
from schedcheck.problems import BatchDelivery
from schedcheck.problems.generators.seeded import recorded_cases
from schedcheck.report.latex_text import escaped, prose
from schedcheck.report.saving import content
from schedcheck.verify import solve
from schedcheck.verify.papers.errata import errata, replay
from schedcheck.verify.papers.huo_figures import published

GRADES = {
    "fault": "EG1 EG4 SZ5 SZ7 KM1 KM5 HLZ1",
    "pseudocode only": "SZ1 KM2 KM4",
    "proof only": "KM6 HLZ2",
    "probable misprint": "EG2 EG3 SZ2 SZ4 SZ6 HLZ3",
    "our reading": "SZ3 KM3",
}
GRADE_OF = {name: grade for grade, names in GRADES.items() for name in names.split()}


@pytest.fixture(scope="module")
def everything():
    return errata()


def test_every_fault_reproduces_and_every_repair_holds(everything):
    counts = {"EG": 4, "SZ": 7, "KM": 5, "HLZ": 2}
    assert [x.fault.id for x in everything.faults] == [
        f"{paper}{k + 1}" for paper, n in counts.items() for k in range(n)
    ]
    assert {(x.printed.verdict, x.repaired.verdict) for x in everything.faults} == {
        ("violated", "holds")
    }


@pytest.mark.parametrize("name", ["KM1", "EG2", "SZ7"])
def test_a_fault_that_is_gone_and_a_repair_that_fails_are_noticed(name):
    fault = errata([name]).faults[0].fault
    assert replay(replace(fault, printed=fault.repaired)).verdict == "violated"
    assert replay(replace(fault, repaired=fault.printed)).verdict == "violated"


def test_the_json_and_the_manual_give_the_same_grades_and_readings(everything):
    found = everything.to_json()
    entries = found["faults"] + found["remarks"]
    assert {x["id"]: x["grade"] for x in entries} == GRADE_OF
    manual = (Path(__file__).parents[2] / "docs" / "errata.md").read_text()
    assert dict(re.findall(r"^\| ([A-Z]+\d) \| ([a-z ]+) \|", manual, re.MULTILINE)) == GRADE_OF
    for text in (found["caveat"], *(reading for x in entries for reading in x["readings"])):
        assert text in " ".join(manual.split())


def test_the_command_keeps_its_json_keys_and_knows_the_errata_without_an_instance():
    found = as_json("errata", "km3", "KM6", "HLZ3")
    released = "id paper claim cause repair instance eps optimum printed repaired reproduced"
    assert {*released.split(), "repair_holds"} <= set(found["faults"][0])
    assert [x["id"] for x in found["faults"] + found["remarks"]] == ["KM3", "KM6", "HLZ3"]


def test_the_page_and_the_latex_show_grade_readings_and_caveat():
    result = errata(["SZ3"])
    page, latex = html.unescape(content([result], "html")), content([result], "tex")
    assert (CAVEAT in page, escaped(CAVEAT) in latex) == (True, True)
    for text in ("our reading. ", "On our reading", *READINGS["Steiner and Zhang 2007"]):
        assert (text in page, prose(text) in latex) == (True, True)
    assert "As printed" not in page + latex


def test_a_printed_method_does_not_fail_by_our_reading():
    assert solve(recorded_cases()["KM3"], "kianfar-dp-printed").value == 0
    without_sz1 = replace(PRINTED_DP, first_solutions=REPAIRED_DP.first_solutions)
    assert dp(recorded_cases()["SZ3"], without_sz1).value == 2


def test_the_printed_scheme_sets_the_trivial_case_aside():
    jobs = BatchDelivery(p=[1, 1], w=[1, 1], d=[9, 9], setup=1, delivery_cost=2)
    assert jobs.cost(fptas(jobs, Fraction(1, 2), PRINTED).answer) == 2


@pytest.mark.parametrize(("name", "values"), [("KM2", (4, 7, 6)), ("KM4", (1, 10, 3))])
def test_both_the_value_and_the_schedule_are_wrong(name, values):
    fault = errata([name]).faults[0].fault
    answer = fault.printed(fault.instance, brute_force)
    assert (answer.value, fault.instance.cost(answer.answer), brute_force(fault.instance)) == values


def test_sz6_does_not_depend_on_the_order_of_the_jobs():
    jobs = doubling_jobs(9).select([8, *range(8)])
    assert peak_states(jobs, replace(REPAIRED, rounding=PRINTED.rounding)) > 9**3


def test_only_two_averages_of_table_3_exceed_what_their_counts_allow():
    impossible = {
        name
        for (table, group, name), x in published().items()
        if (table, group) == (3, "large")
        and Fraction(x.average) > 1 + (1 - Fraction(x.optimal, x.solved)) * (Fraction(x.worst) - 1)
    }
    assert impossible == {"hybrid", "composite"}
