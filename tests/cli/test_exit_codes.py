"""Exit code 1 means "violated", whatever else goes wrong."""

import errno
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from support import COMMAND, EXAMPLES, schedcheck

from schedcheck.problems import generate
from schedcheck.solving.registry import method_named
from schedcheck.verify import cross_check

JOBS = str(EXAMPLES / "jobs.csv")
HOLDS = ["verify", JOBS, "--method", "fptas"]
VIOLATED = ["check", "kianfar-mwr-printed", "--instances", "100"]
PRINTING = [
    ["--version"],
    ["--help"],
    ["list"],
    ["generate", "--problem", "tardy-jobs"],
    ["export", JOBS],
    ["solve", JOBS],
    ["errata", "KM1"],
    [*HOLDS, "--json"],
    VIOLATED,
]
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


def printing_to(output, arguments, stderr=subprocess.PIPE):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, stdout=output, stderr=stderr, text=True, timeout=240)


def after(preamble, *arguments):
    script = f"{preamble}\nfrom schedcheck.cli import main\nmain()"
    command = [sys.executable, "-P", "-c", script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=240)


def assert_failed(done, words):
    assert (done.returncode, "Traceback" in done.stderr) == (4, False), done.stderr
    assert done.stderr.splitlines()[-1].startswith("error: ")
    assert words in done.stderr


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@needs_full_device
@pytest.mark.parametrize("arguments", PRINTING, ids=lambda x: x[0])
def test_output_to_a_full_disk(arguments):
    with open("/dev/full", "w") as full:
        assert_failed(printing_to(full, arguments), "No space left")


@pytest.mark.parametrize("arguments", PRINTING, ids=lambda x: x[0])
def test_output_to_a_closed_pipe(closed_pipe, arguments):
    done = printing_to(closed_pipe, arguments)
    assert (done.returncode, "Error" in done.stderr) == (141, False), done.stderr


@needs_full_device
def test_an_error_that_cannot_be_printed_keeps_its_code():
    with open("/dev/full", "w") as full:
        assert printing_to(full, ["solve", "missing.csv"], stderr=full).returncode == 2


def test_reports_are_written_though_the_reader_has_gone(tmp_path, closed_pipe):
    files = ["--html", tmp_path / "a.html", "--junit", tmp_path / "a.xml"]
    printing_to(closed_pipe, [*VIOLATED, *files, "--latex", tmp_path / "a.tex"])
    assert sorted(os.listdir(tmp_path)) == ["a.html", "a.tex", "a.xml"]


@needs_full_device
@pytest.mark.parametrize(
    ("arguments", "word", "code"), [(HOLDS, "holds", 4), (VIOLATED, "viol", 1)]
)
def test_a_report_that_fails_hides_nothing(tmp_path, arguments, word, code):
    done = schedcheck(*arguments, "--junit", "/dev/full", "--latex", tmp_path / "a.tex")
    assert (done.returncode, done.stdout.startswith(word)) == (code, True), done.stderr
    assert "No space left" in done.stderr
    assert (tmp_path / "a.tex").exists()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        ("MemoryError()", "out of memory"),
        ("OSError(24, 'Too many open files')", "Too many open files"),
        ("ImportError('no numpy')", "no numpy"),
        ("EOFError('cut short')", "cut short"),
        ("SystemExit(1)", "SystemExit"),
        ("KeyError('oops')", "schedcheck itself failed"),
    ],
)
def test_any_other_failure(error, words):
    preamble = f"import random\ndef fail(*_): raise {error}\nrandom.Random.choice = fail"
    assert_failed(after(preamble, "generate", "--problem", "tardy-jobs"), words)


@pytest.mark.parametrize("disguise", ["sys.platform = 'win32'", "sys.modules['fcntl'] = None"])
def test_windows_is_pointed_to_wsl(disguise):
    assert_failed(after(f"import sys, schedcheck.problems\n{disguise}", *VIOLATED), "WSL")


@pytest.mark.parametrize("arguments", [VIOLATED, ["verify", JOBS, "--method", "milp"]])
def test_no_process_can_be_started(arguments):
    preamble = "import subprocess\ndef fail(*_, **__): raise OSError(11, 'Try again')\n"
    preamble += "subprocess.Popen._execute_child = fail"
    assert_failed(after(preamble, *arguments), "no process can be started")


def test_a_full_disk_is_no_fault_of_a_method():
    def run(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    method = replace(method_named("tardy-jobs", "fptas"), name="mine", function=run)
    assert cross_check(generate("tardy-jobs", 4), method=method).verdict == "undecided"
