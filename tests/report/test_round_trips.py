"""Tables that we write read back as what they were made from."""

import re

import pytest
from support import EXAMPLES, schedcheck, written

from schedcheck.problems import InputError, Solution, TardyJobs, from_json, generate, load
from schedcheck.problems.files.answers import load_answers
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.report import fonts, save
from schedcheck.report.saving import content
from schedcheck.report.spreadsheets import instances_as
from schedcheck.solving.solve import SolveResult
from schedcheck.verify import solve

OWN = [
    f"{path}:{match[1]}"
    for path in sorted((EXAMPLES / "problems").glob("*.py"))
    if (match := re.search(r"(?ms)^@problem.*?^def (\w+)", path.read_text()))
]
PROBLEMS = [
    *("tardy-jobs", "deadlines", "family-setup", "batch-delivery", "tardy-lost", "bicriteria"),
    *("knapsack", "1|r_j,q_j|Cmax", "P|r_j,prec,deadline|sum w_j T_j", "R|rej|sum w_j C_j"),
    *("1|s_ij|Lmax", "1|nr-a|sum Y_j", "1|d_j=d|sum a_j E_j + w_j T_j", "P3|p_j=1,r_j|sum F_j"),
    *OWN,
]
BY_PROBLEM = pytest.mark.parametrize("problem", PROBLEMS, ids=lambda x: x.rpartition("/")[2])


def samples(problem):
    shapes = ("standard", "zeros", "huge", "small", "negative")
    return [generate(problem, size, size, shape) for size, shape in enumerate(shapes, 1)]


def meaning(instance):
    """A table may number the families otherwise, so each job gets its family's values."""
    document = instance.to_json()
    families = {family["id"]: family for family in document.pop("families", ())}
    if families:
        document["jobs"] = [families[job["family"]] | job for job in document["jobs"]]
    return document


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@BY_PROBLEM
def test_instances(tmp_path, problem, form):
    instances = samples(problem)
    (tmp_path / "all").write_bytes(instances_as(form, instances))
    found = load(tmp_path / "all", problem=chosen_problem(problem) if problem in OWN else None)
    assert list(map(meaning, found)) == list(map(meaning, instances))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@BY_PROBLEM
def test_schedules(tmp_path, problem, form):
    instances = [generate(problem, size, size) for size in (1, 3, 4)]
    results = [solve(instance, "exhaustive") for instance in instances]
    (tmp_path / "plans").write_bytes(content(results, form))
    for result, found in zip(results, load_answers(tmp_path / "plans", instances), strict=True):
        assert found.infeasible == (result.status == "infeasible")
        assert found.infeasible or result.instance.cost(found.answer) == result.value


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_names_in_any_script(tmp_path, form):
    names = [
        "门板",
        "Дверь",
        "باب",
        "a\nb",
        "a\\nb",
        "t\tab",
        "=1+1",
        "'q",
        "007",
        "7",
        " pad",
        "😀",
        'x,"y',
    ]
    jobs, order = TardyJobs(ids=names, p=[1] * 13, d=[1] * 13), list(range(13))[::-1]
    save(SolveResult(jobs, "given", "feasible", 12, answer=order), tmp_path / f"plan.{form}")
    assert load_answers(tmp_path / f"plan.{form}", [jobs])[0].answer == order


def test_an_instance_without_a_schedule_keeps_its_row(tmp_path):
    instances = [
        from_json({"problem": "deadlines", "name": name, "jobs": [{"p": p, "d": 1, "deadline": 2}]})
        for name, p in (("fits", 1), ("too-long", 3))
    ]
    lines = [written(tmp_path / "one.json", instance).read_text() for instance in instances]
    (tmp_path / "many.jsonl").write_text("\n".join(lines))
    schedcheck("solve", "many.jsonl", "-o", "plans.csv", cwd=tmp_path).check_returncode()
    assert re.fullmatch("too-long,+infeasible", (tmp_path / "plans.csv").read_text().split()[-1])
    assert load_answers(tmp_path / "plans.csv", instances) == [
        Solution([0]),
        Solution(infeasible=True),
    ]


def test_a_problem_without_jobs_has_no_table():
    with pytest.raises(InputError, match=r"write it as \.json"):
        instances_as("csv", [generate("allocation", 2)])


def test_a_chart_finds_a_font_or_says_that_none_has_the_name(tmp_path):
    # Of Matplotlib's own fonts, only STIX has this letter.
    families, missing = fonts.fonts_for("Дверь \N{MATHEMATICAL BOLD FRAKTUR CAPITAL A}")
    assert (len(families), missing) == (2, "")
    jobs = TardyJobs(ids=["\N{EGYPTIAN HIEROGLYPH A001}\N{TANGUT COMPONENT-001}"], p=[1], d=[1])
    if not fonts.fonts_for(jobs.ids[0])[1]:
        pytest.skip("a font here has even these")
    with pytest.warns(fonts.MissingFontWarning, match="no installed font has"):
        save(solve(jobs), tmp_path / "plan.png")
