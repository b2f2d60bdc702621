"""Which statements of a script or a notebook are run, when it is loaded for its definitions."""

import json
import sys
from textwrap import dedent

import pytest

from schedcheck.problems import InputError
from schedcheck.verify import check
from schedcheck.verify.targets.scripts import NeededError, Script

WORK = "open(LOG, 'w').close()"


@pytest.fixture
def loaded(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])

    def load(text, name="script.py"):
        (path := tmp_path / name).write_text(dedent(text))
        script, names = Script(str(path), ["f"]), {"__name__": "x", "LOG": tmp_path / "log"}
        script.run(names)
        assert not names["LOG"].exists()
        return names["f"](), script.note()

    return load


@pytest.mark.parametrize(
    "text",
    [
        "T = [k * k for k in range(9)]\ndef f(): return T[2]",
        "T = []\nfor k in range(9): T.append(k * k)\ndef f(): return T[2]",
        "T = {}\ndef fill(t): t[2] = 4\nfill(T)\ndef f(): return T[2]",
        "T = {}\ndef fill(): T[2] = 4\nsize = fill()\ndef f(): return T[2]",
        "def start():\n  global T\n  T = 4\ndef go(): start()\ngo()\ndef f(): return T",
        "T = []\ndef rule(g): T.append(g)\nK = int('4')\n"
        "@rule\ndef g(): return K\ndef f(): return T[0]()",
        "def f(): return 2\ndef twice(g): return lambda: 2 * g()\nf = twice(f)",
        "T = [[0]]\nfor k, row in enumerate(T): row[0] = 4\ndef f(): return T[0][0]",
        "T = [[]]\nrow = T[0]\nrow.append(4)\ndef f(): return T[0][0]",
        "M = {}\ndef reset(k): M[0] = k\nreset(int('4'))\ndef f():\n  M[1] = 0\n  return M[0]",
        "def f(): return f.k\nf.k = int('4')",
        "class A: pass\nsetattr(A, 'k', 4)\ndef f(): return A.k",
        "T = dict(k=4)\ndef f(): return globals()['T']['k']",
        "globals().update(T=4)\ndef f(): return T",
        "import os\nK = str(4)\nos.environ.setdefault('K', K)\n"
        "def f():\n  import os as s\n  return int(s.environ.pop('K'))",
        "try:\n  from no import g\nexcept ImportError:\n  g = lambda: 4\ndef f(): return g()",
        f"def f(): return 4\nif __name__ == '__main__':\n  {WORK}",
    ],
)
def test_what_the_target_depends_on_is_run(loaded, text):
    assert loaded(text) == (4, "")


@pytest.mark.parametrize(
    "text",
    [
        WORK,
        "n = int(input())",
        "while True: pass",
        f"def main():\n  print(f()); {WORK}\nmain()",
        f"def trial(k): {WORK}\ntrial(K)",
        f"import math\nmath.floor(f() or {WORK})\nresult = [f(), {WORK}]",
        "import sys\nsys.stdin = open('in.txt')\nsys.exit(1)",
        f"for k in range(3):\n  MEMO.clear(); f()\n  {WORK}",
        "def other(rows): MEMO[1] = 0\nprint(other(list(open('absent'))))",
        "import absent_plotter\nabsent_plotter.plot(f())",
        f"for k in range(3):\n  print(f(), len(MEMO))\n  {WORK}",
    ],
)
def test_the_rest_is_left_out_with_a_note(loaded, text):
    start = "MEMO = {}\nK = 4\ndef f():\n  MEMO[0] = K\n  return K\n"
    result, note = loaded(start + text)
    assert (result, "definitions alone" in note) == (4, True)


def test_a_failure_that_matters_is_never_passed_over(loaded):
    with pytest.raises(NeededError) as raised:
        loaded("T = []\nfor row in open('absent'): T.append(row)\ndef f(): return T")
    assert (raised.value.names, raised.value.place) == (["T"], "line 2")
    with pytest.raises(ZeroDivisionError):
        loaded("1 / 0\ndef f(): return 4")
    assert loaded("n = int(open('absent'))\ndef f():\n  global n\n  n = 4\n  return n")[0] == 4


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": "code", "source": x} for x in cells]})


def test_a_notebook_is_python_but_for_its_magics(loaded):
    cells = [
        "!ls\nfiles = !ls\nf?",
        "%time K = (9\n  % 5)",
        "%%sql\nselect",
        "a note",
        "def f(): return K",
    ]
    assert loaded(notebook(*cells), "book.ipynb") == (4, "")
    with pytest.raises(SyntaxError):
        loaded(notebook("def f(): return 4", "def f(: return 5"), "book.ipynb")
    with pytest.raises(InputError, match="no notebook"):
        loaded("[1]", "book.ipynb")


def test_a_function_that_needs_its_input_is_not_accused(tmp_path):
    text = "n = int(input())\np = list(map(int, input().split()))\ndef f(): return sum(p[:n])\n"
    (tmp_path / "a.py").write_text(text + "def g(p): return int(input())\n")
    with pytest.raises(InputError, match=r"depends on n, from line 1.*globals\(\)\.update"):
        check(f"{tmp_path}/a.py:f", "1||Cmax", "exact", instances=9)
    with pytest.raises(InputError, match=r"standard input \(a.py, line 4\).*--layout"):
        check(f"{tmp_path}/a.py:g", "1||Cmax", "exact", instances=9)
    (tmp_path / "b.py").write_text("def f(p): return K\nif __name__ == '__main__':\n  K = 1")
    with pytest.raises(InputError, match="reads K, which is set only by the script's line 2"):
        check(f"{tmp_path}/b.py:f", "1||Cmax", "exact", instances=9)
    call = "globals().update(n=n, p=p) or f()"
    assert check(f"{tmp_path}/a.py", "1||Cmax", "exact", call=call, instances=9).verdict == "holds"
