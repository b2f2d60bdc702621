import re
import shutil
import subprocess

import pytest

from schedcheck.problems import TardyJobs
from schedcheck.report.latex import latex
from schedcheck.report.latex_text import font_advice
from schedcheck.verify import cross_check
from schedcheck.verify.papers.errata import errata


def counterexample(names):
    """The published optimum is wrong, so the whole instance is reported."""
    size = len(names)
    return cross_check(
        TardyJobs(p=[2] * size, w=[1] * size, d=[size] * size, ids=names, optimum=size),
        method="exact",
    )


RESULTS = {
    "errata": errata,
    "long": lambda: counterexample([f"job {k}" for k in range(300)]),
    "wide": lambda: counterexample([f"Gearbox_housing_{k}_" + "100%" * 20 for k in range(14)]),
}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex on the path")
@pytest.mark.parametrize("name", RESULTS)
def test_it_compiles_and_fits_its_pages(name, tmp_path):
    source = latex(RESULTS[name]())
    assert r"\begin{tabular}" in source
    (tmp_path / "main.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{source}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "main.tex"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    assert (done.returncode, re.findall("Overfull.*|Float too large.*", done.stdout)) == (0, [])


def test_a_long_table_loses_no_row():
    source = latex(RESULTS["long"]())
    assert all(f"\njob {k} &" in source for k in range(300))
    assert "(continued)" in source


def test_other_scripts_get_advice_on_fonts():
    assert latex(counterexample(["齿轮", "вал"])).startswith("% Some names")
    assert font_advice("Gehäuse") == []
