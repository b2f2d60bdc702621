"""What is written, and that a job's name stays text in each."""

import csv
import io
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import openpyxl
import pytest

from schedcheck.problems import InputError, TardyJobs, generate
from schedcheck.problems.names import PROBLEMS
from schedcheck.report import save
from schedcheck.report.latex import escaped
from schedcheck.verify import cross_check, front, solve

NAMES = ["<script>", "=1+1", "$x_{1}$", "a&b", "\\input{x}%", "<img src=x>"]
JOBS = TardyJobs(
    name="<script>document.title='run'</script>",
    ids=NAMES,
    p=[2, 1, 1, 1, 1, 1],
    d=[2] * 6,
    optimum=5,
)


@pytest.fixture
def saved(tmp_path):
    def write(result, name):
        save(result, tmp_path / name)
        return (tmp_path / name).read_bytes()

    return write


def test_csv(saved):
    rows = list(csv.DictReader(io.StringIO(saved(solve(JOBS), "s.csv").decode())))
    assert {row["job"] for row in rows} == {"'=1+1", *NAMES} - {"=1+1"}
    assert sum(int(row["penalty"]) for row in rows) == 4


def test_xlsx_has_no_formula_and_loses_no_digit(saved):
    long = JOBS.changed(p=[10**20 + 1, *JOBS.p[1:]])
    sheet = openpyxl.load_workbook(io.BytesIO(saved(solve(long), "s.xlsx")))["schedule"]
    assert {(cell.value, cell.data_type) for cell in sheet["A"][1:]} == {
        (name, "s") for name in NAMES
    }
    assert sheet["C"][-1].value == str(sum(long.p))


def test_the_chart_shows_names_as_they_are(saved):
    texts = {node.text for node in ElementTree.fromstring(saved(solve(JOBS), "s.svg")).iter()}
    assert texts >= {*NAMES, "late", "on time", "due date"}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("size", "shape"), [(1, "zeros"), (6, "huge"), (60, "small")])
def test_every_problem_can_be_drawn(saved, problem, size, shape):
    results = (solve(generate(problem, size, seed, shape)) for seed in range(9))
    assert saved(next(x for x in results if x.answer), "s.png").startswith(b"\x89PNG")


def test_setups_and_batches_are_marked(saved):
    svg = saved(solve(generate("batch-delivery", 14, 4)), "s.svg").decode()
    assert all(words in svg for words in ("setup", "batch arrives", "(batch 2)", "<pattern"))


def test_the_front_as_pdf_and_table(saved):
    result = front(TardyJobs(p=[3, 2, 2], d=[3, 4, 4]))
    assert saved(result, "f.pdf").startswith(b"%PDF")
    assert [row[:3] for row in saved(result, "f.csv").decode().splitlines()[1:]] == ["1,4", "2,3"]


def test_junit(saved):
    suite = ElementTree.fromstring(saved(cross_check(JOBS, method=["exact", "fptas"]), "r.xml"))[0]
    assert (suite.get("tests"), suite.get("failures")) == ("3", "1")
    assert [case.get("name") for case in suite if case.find("failure") is not None] == [
        "published: exact"
    ]


def test_latex(saved):
    assert escaped("$x_{1}$ a&b \\input%") == r"\$x\_\{1\}\$ a\&b \textbackslash{}input\%"
    text = saved(cross_check(JOBS, method="exact"), "r.tex").decode()
    assert all(escaped(name) in text for name in NAMES)
    assert "\\input" not in text


def test_results_show_themselves_in_a_notebook():
    for result in (solve(JOBS), front(JOBS), cross_check(JOBS, method="exact")):
        html = result._repr_html_()
        assert ("<svg" in html, "<script" in html, "&lt;script&gt;" in html) == (True, False, True)


def test_a_form_that_does_not_suit_the_result(saved):
    with pytest.raises(InputError, match="JUnit"):
        saved(solve(JOBS), "s.xml")


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium on the path")
@pytest.mark.parametrize("width", [1200, 360])
def test_the_page_in_a_browser(saved, tmp_path, width):
    page = saved(cross_check(JOBS, method=["exact", "fptas"]), "page.html").decode()
    assert not re.search(r'(src|href)="(?!#)', page)
    # A frame gives the page any width, and lets the outer page measure it.
    (tmp_path / "frame.html").write_text(
        f'<iframe src="page.html" width="{width}" height="900" '
        'onload="const d = this.contentDocument;'
        "document.body.dataset.found = [d.title, d.querySelector('h1 "
        "strong').textContent, d.scripts.length,"
        "d.images.length, d.querySelectorAll('svg').length,"
        'd.documentElement.scrollWidth <= d.documentElement.clientWidth].join()"></iframe>'
    )
    flags = (
        "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    )
    flags += " disable-component-update allow-file-access-from-files dump-dom" + " no-sandbox" * (
        os.geteuid() == 0
    )
    arguments = [
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    shown = subprocess.run(
        ["chromium", *arguments, (tmp_path / "frame.html").as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert 'data-found="schedcheck: violated,violated,0,0,2,true"' in shown.stdout
