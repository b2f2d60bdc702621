"""The tutorial, as a test suite and as a notebook."""

import runpy
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient
from support import EXAMPLES, ROOT


def shipped():
    return nbformat.read(EXAMPLES / "tutorial.ipynb", as_version=4)


def test_the_notebook_is_made_from_the_page():
    made = runpy.run_path(ROOT / "docs" / "site" / "tutorial_notebook.py")["notebook"]()
    assert shipped().cells == made.cells, "run python docs/site/tutorial_notebook.py"


@pytest.mark.slow
def test_its_code_runs_as_one_file_under_pytest(tmp_path):
    code = [cell.source for cell in shipped().cells if cell.cell_type == "code"]
    (tmp_path / "test_paper.py").write_text("\n\n".join(code))
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True, text=True
    )
    assert "3 passed" in done.stdout, done.stdout + done.stderr


@pytest.mark.slow
def test_the_notebook_runs_and_shows_its_results(tmp_path):
    client = NotebookClient(shipped(), timeout=300, resources={"metadata": {"path": tmp_path}})
    outputs = [x for cell in client.execute().cells for x in cell.get("outputs", ())]
    pages = [x["data"]["text/html"] for x in outputs if x["output_type"] == "execute_result"]
    assert len(pages) == 5
    assert "<svg" in pages[0]
