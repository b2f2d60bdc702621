"""The published layouts, read for the problem that was asked for."""

import re

import pytest
from support import data_folder

from schedcheck import load, solve
from schedcheck.problems import InputError

SCH = "2\n2\n4 1 2\n6 3 5\n1\n9 2 2\n"
WT = "3 2\n1 4\n2 2\n"


def loaded(tmp_path, text, **options):
    (tmp_path / "data.txt").write_text(text)
    return load(tmp_path / "data.txt", **options)


def test_the_common_due_date_is_a_share_of_the_work_rounded_down(tmp_path):
    first, second = loaded(tmp_path, SCH, settings={"h": 0.7})
    assert first.problem == "1|d_j=d|sum a_j E_j + w_j T_j"
    assert (first.p, first.a, first.w, first.d, second.d) == ((4, 6), (1, 3), (2, 5), (7, 7), (6,))


@pytest.mark.parametrize(
    ("text", "h", "message"),
    [
        (SCH, None, "--set h=0.2"),
        (SCH, "soon", "h is 'soon'"),
        (SCH[:-6], 1, "line 5 announces 1 jobs, but 0 follow"),
        (SCH[:-8], 1, "line 1 announces 2 instances, but 1 follow"),
        (SCH.replace("6 3 5", "6 3"), 1, "line 4 is '6 3'"),
    ],
)
def test_a_broken_file_is_refused(tmp_path, text, h, message):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, text, settings={"h": h})


@pytest.mark.parametrize(
    ("problem", "optimum", "notes"),
    [(None, 1, 0), ("1||sum w_j T_j", 3, 0), ("1||sum T_j", 3, 1), ("P2||Cmax", 3, 1)],
)
def test_weighted_tardiness_files_follow_the_problem(tmp_path, problem, optimum, notes):
    remarks = []
    options = {"format": "orlib-wt", "settings": {"n": 2}, "note": remarks.append}
    (instance,) = loaded(tmp_path, WT, problem=problem, **options)
    assert (solve(instance).value, len(remarks)) == (optimum, notes)


@pytest.mark.parametrize(("problem", "optimum"), [(None, 4), ("knapsack", 5)])
def test_pisinger_files_follow_the_problem(tmp_path, problem, optimum):
    (tmp_path / "optima.txt").write_text("data.txt 5\n")
    (instance,) = loaded(tmp_path, "2 5\n4 3\n5 4\n", problem=problem)
    assert solve(instance).value == instance.optimum == optimum


def test_ten_job_values_of_biskup_and_feldmann():
    """Each instance with one h; benchmarks/or_library.py proves all 40."""
    folder = data_folder() / "orlib-sch"
    rows = re.findall(r"^k = \d+ .*", (folder / "README.txt").read_text(), re.MULTILINE)[:10]
    for column, h in enumerate(("0.2", "0.4", "0.6", "0.8"), -4):
        published = [int(re.sub(r"\D", "", row.split()[column])) for row in rows]
        pairs = zip(load(folder / "sch10.txt", settings={"h": h}), published, strict=True)
        for instance, value in list(pairs)[column + 4 :: 4]:
            result = solve(instance)
            assert (result.status, result.value) == ("optimal", value)
