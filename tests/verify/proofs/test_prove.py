"""`prove`, `assert_proved` and the symbolic share of `check`, as a user meets them."""

import json
import shutil
import sysconfig
from fractions import Fraction
from pathlib import Path

import pytest
from support import EXAMPLES, brute_force, schedcheck

from schedcheck import check, prove
from schedcheck.problems.core.errors import InputError
from schedcheck.verify import Command, assert_proved

TEXTBOOK = f"{EXAMPLES}/proofs.py"


def test_the_command_finds_the_ratio_of_lpt(tmp_path):
    done = schedcheck(
        *("prove", f"{TEXTBOOK}:lpt", "--problem", "P||Cmax", "--set", "m=2", "--size", 5),
        *("--assume", "longest-first", "--workers", 2, "--json", "--latex", tmp_path / "lpt.tex"),
    )
    found = json.loads(done.stdout)
    assert (done.returncode, found["verdict"], found["proved_size"]) == (0, "holds", 5)
    assert (found["worst_ratio"], found["attained"]) == ("7/6", True)  # Graham (1969)
    assert [job["p"] for job in found["worst"]["instance"]["jobs"]] == [3, 3, 2, 2, 2]
    assert "longest-first" in found["assumptions"]
    assert r"is exactly $\frac{7}{6}$" in (tmp_path / "lpt.tex").read_text()


def test_a_ratio_that_is_only_approached():
    result = prove(f"{TEXTBOOK}:schrage", "1|r_j,q_j|Cmax", size=2)
    assert (result.worst_ratio, result.attained) == (2, False)  # Kise, Ibaraki and Mine (1979)
    assert Fraction(199, 100) <= result.worst.ratio < 2


def test_smiths_rule_is_proved_for_a_function_in_hand():
    def smith(p, w):
        return sorted(range(len(p)), key=lambda j: p[j] / w[j])

    result = assert_proved(smith, "1||sum w_j C_j", size=4)
    assert any("division" in x for x in result.assumptions)


def test_a_table_needs_a_ceiling():
    target = f"{TEXTBOOK}:lawler_moore_table"
    with pytest.raises(AssertionError, match=r"undecided.*proofs.py, line \d+.*--max-number"):
        assert_proved(target, "1||sum U_j", size=1)
    result = prove(target, "1||sum U_j", "exact", size=2, max_number=3)
    assert result.verdict == "holds"
    assert result.paths >= 3 * 4 + (3 * 4) ** 2
    assert any("above 3" in x for x in result.assumptions)


def test_a_time_limit_leaves_it_undecided():
    result = prove(f"{TEXTBOOK}:moore_hodgson", "tardy-jobs", "exact", size=12, time_limit=1)
    assert result.verdict == "undecided"
    assert f"ran out at size {result.proved_size + 1}" in result.reason


def test_an_installed_target_is_watched_too(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONUSERBASE", str(tmp_path))
    site = Path(sysconfig.get_path("purelib", "posix_user", {"userbase": tmp_path}))
    site.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("traps.py"), site)
    monkeypatch.setenv("PYTHONPATH", str(site))
    result = prove("traps:text", "1||sum U_j", "exact", size=1)
    assert result.verdict == "undecided"
    assert "as text (traps.py" in result.reason


def test_check_finds_a_needle():
    # Long enough that a busy machine still gives the symbolic search its share.
    result = check(
        f"{TEXTBOOK}:needle", "tardy-jobs", "exact", assume="due-date-order", time_limit=60
    )
    example = result.counterexample
    assert (result.verdict, example.confirmed) == ("violated", True)
    assert example.got_value > brute_force(example.instance)
    assert sum(example.instance.p) >= 1_000_003


@pytest.mark.parametrize(
    ("target", "problem", "options", "words"),
    [
        ("moore-hodgson", "tardy-jobs", {"size": 0}, "size is 0"),
        ("moore-hodgson", "tardy-jobs", {"size": 2, "workers": 0}, "workers is 0"),
        (Command("true"), "tardy-jobs", {"size": 2}, "only Python code"),
        (f"{TEXTBOOK}:moore_hodgson", "1||Lmax", {"size": 2}, "no worst ratio"),
    ],
)
def test_bad_input_is_refused(target, problem, options, words):
    with pytest.raises(InputError, match=words):
        prove(target, problem, **options)
