"""The commands, code, instances and links of the manual."""

import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT, schedcheck

from schedcheck.algorithms.registry import classical_homes
from schedcheck.problems import from_json
from schedcheck.problems.names import PROBLEMS
from schedcheck.solving.registry import methods_of
from schedcheck.verify import solve

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    """The tutorial has tests of its own, and the guide for contributors shows only fragments."""
    apart = ("tutorial.md", "CONTRIBUTING.md")
    pages = [x for x in PAGES if blocks(x, language) and x.name not in apart]
    return pytest.mark.parametrize("page", pages, ids=lambda x: x.name)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    return shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)


@pages_with("sh")
@pytest.mark.slow
def test_commands(page, folder):
    lines = [
        x for block in blocks(page, "sh") for x in block.splitlines() if x.startswith("schedcheck")
    ]
    assert lines
    for line in lines:
        done = schedcheck(*shlex.split(line, comments=True)[1:], cwd=folder)
        assert done.returncode == line.endswith("# exits 1"), line + done.stderr


@pages_with("console")
def test_shown_output_is_real(page, folder):
    """A line with only … stands for any output."""

    def without_times(text):
        return " ".join(re.sub(r"[\d.]+ s\b", "", text).split())

    for block in blocks(page, "console"):
        command, _, shown = block.partition("\n")
        pattern = ".*".join(re.escape(without_times(part)) for part in shown.split("\n…\n"))
        printed = schedcheck(*shlex.split(command)[2:], cwd=folder).stdout
        assert re.fullmatch(pattern, without_times(printed)), printed


@pages_with("python")
@pytest.mark.slow
def test_code(page, folder):
    (folder / "page.py").write_text("\n".join(blocks(page, "python")))
    done = subprocess.run([sys.executable, "page.py"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pages_with("json")
def test_instances_have_their_stated_optima(page):
    instances = [from_json(json.loads(block)) for block in blocks(page, "json")]
    assert [solve(x, "exhaustive").value for x in instances] == [x.optimum for x in instances]


@pytest.mark.parametrize("page", PAGES, ids=lambda x: x.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in titles]


def test_every_sound_method_is_in_the_manual():
    text = (ROOT / "docs" / "methods.md").read_text()
    problems = (*PROBLEMS, *classical_homes().values())
    methods = [x for problem in problems for x in methods_of(problem).values() if not x.printed]
    assert [x.name for x in methods if f"`{x.name}`" not in text] == []
