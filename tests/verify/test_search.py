"""The quality of the search: what it finds, how small, and that it accuses nobody who is right."""

import subprocess
import sys
import time
from fractions import Fraction
from types import SimpleNamespace

import pytest
from support import EXAMPLES

from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.problems import InputError
from schedcheck.verify import assert_exact, assert_fptas, assert_ratio, check, hunt
from schedcheck.verify.search import comparing, shrinking, trials

METHODS = [method for catalogue in CATALOGUES.values() for method in catalogue.methods]
FAULTY, MENDED = (f"{EXAMPLES}/moore_hodgson.py:{name}" for name in ("faulty", "mended"))


def stable(result):
    return {key: value for key, value in result.to_json().items() if key != "saved"}


@pytest.mark.parametrize("method", [x for x in METHODS if x.printed], ids=lambda x: x.name)
def test_every_printed_variant_is_refuted_from_scratch(method):
    result = check(method.name, fresh=True, instances=20_000, seed=3)
    assert result.verdict == "violated"
    assert "known" not in result.coverage["phases"]
    assert result.counterexample.instance.size <= 5


@pytest.mark.parametrize(
    ("problem", "method"), [(x.problem, x.name) for x in METHODS if x.name == "exact"]
)
@pytest.mark.slow
def test_our_exact_methods_pass_with_edges(problem, method):
    assert assert_exact(method, problem, edges=True, instances=1200).instances == 1200


def test_our_approximations_pass():
    assert assert_fptas("erel-ghosh-fpas", instances=1200).worst_ratio > 1
    assert assert_ratio("erel-ghosh-bounds", "family-setup", 2, instances=1200).worst_ratio > 1
    with pytest.raises(
        AssertionError, match=r'(?s)ratio=2 is violated.*instance: \{"problem": "tardy-lost"'
    ):
        assert_ratio("kianfar-mwr-printed", "tardy-lost", 2)


@pytest.mark.parametrize(
    ("target", "claim"),
    [
        (FAULTY, "exact"),
        (f"{EXAMPLES}/scheme.py:scales_by_heaviest", "fptas"),
        (f"{EXAMPLES}/scheme.py:rounds_lengths", "fptas"),
    ],
)
@pytest.mark.parametrize("seed", [0, 1])
def test_common_slips_shrink_to_what_a_hand_can_check(target, claim, seed):
    example = check(target, "tardy-jobs", claim, instances=5000, seed=seed).counterexample
    jobs = example.instance
    assert jobs.size <= 3
    assert jobs.magnitude <= 60
    assert jobs.cost(example.got) > (1 + (example.eps or 0)) * jobs.cost(example.better)


def test_the_mended_examples_pass():
    assert_exact(MENDED, "tardy-jobs", edges=True)
    assert_fptas(f"{EXAMPLES}/scheme.py:mended", "tardy-jobs", edges=True)


def test_hunting_drives_the_printed_mwr_past_10():
    result = hunt("kianfar-mwr-printed", fresh=True, instances=16_000)
    worst = result.worst
    assert (
        Fraction(worst.instance.cost(worst.got), worst.instance.cost(worst.better))
        == result.worst_ratio
        > 10
    )
    assert all(example.instance.size == size for size, example in result.worst_by_size.items())


def test_a_run_repeats_and_another_seed_differs():
    runs = [stable(hunt("huo-lpt-f", instances=2500, seed=seed)) for seed in (1, 1, 2)]
    assert runs[0] == runs[1]
    assert runs[0]["worst"] != runs[2]["worst"]


def by_due_date(p, d):
    return sorted(range(len(p)), key=d.__getitem__)


def shortest_first(p, d):
    return sorted(range(len(p)), key=p.__getitem__)


def test_assumptions_narrow_the_search_and_the_shrinking():
    assert (
        check(
            shortest_first, "tardy-jobs", "exact", assume="common-due-date", instances=1500
        ).verdict
        == "holds"
    )
    odd = check(
        by_due_date, "tardy-jobs", "exact", assume=lambda x: min(x.p) >= 3, size=4, instances=1500
    )
    assert odd.counterexample.instance.size == 4
    assert min(odd.counterexample.instance.p) >= 3


def test_an_assumption_that_nothing_meets_is_no_pass():
    result = check(by_due_date, "tardy-jobs", "exact", assume=lambda x: False, instances=100)
    assert (result.verdict, result.instances) == ("undecided", 0)


def test_edges_come_only_when_asked_for():
    def divides(p, w, d, deadline):
        assert min(*p, *w) >= 1
        assert all(0 <= due <= last for due, last in zip(d, deadline, strict=True))
        order = sorted(range(len(p)), key=deadline.__getitem__)
        return (
            order
            if all(sum(p[j] for j in order[: k + 1]) <= deadline[x] for k, x in enumerate(order))
            else None
        )

    assert check(divides, "deadlines", "feasible", instances=3000).verdict == "holds"
    assert (
        check(divides, "deadlines", "feasible", instances=3000, edges=True).counterexample.kind
        == "crash"
    )


def test_a_fault_in_a_special_case_is_found():
    def errs_on_equal_lengths(instance):
        from schedcheck.verify import solve

        alike = instance.size >= 6 and len(set(instance.p)) == 1 and instance.p[0] > 3
        return solve(instance, "exact").value + alike

    assert check(errs_on_equal_lengths, "tardy-jobs", "exact", instances=5000).verdict == "violated"


def test_a_fault_beyond_the_oracle_is_found():
    def tires(instance):
        from schedcheck.verify import solve

        return solve(instance, "exact").answer if instance.size < 23 else instance.plain_answer()

    example = check(tires, "tardy-jobs", "exact", instances=40_000).counterexample
    assert (example.kind, example.instance.size) == ("suboptimal", 23)


def test_shrinking_leaves_a_batch_of_slow_proofs_when_its_time_is_up(monkeypatch):
    proofs, prove, shrink = [], comparing.witness, shrinking.Shrinker.shrink
    # On this clock each proof uses up the whole time, and nothing else takes any.
    now = time.monotonic() + 3600
    clock = SimpleNamespace(monotonic=lambda: now + len(proofs) * shrinking.MAX_SECONDS)

    def counted(instance, *rest):
        proofs.append(instance)
        return prove(instance, *rest)

    def on_that_clock(shrinker):
        with monkeypatch.context() as patch:
            patch.setattr(comparing, "witness", counted)
            patch.setattr(trials, "time", clock)
            patch.setattr(shrinking, "time", clock)
            shrinker.stop_at = now + shrinking.MAX_SECONDS
            return shrink(shrinker)

    monkeypatch.setattr(shrinking.Shrinker, "shrink", on_that_clock)
    result = check(lambda p, d: list(range(len(p))), "tardy-jobs", "exact", size=17, instances=20)
    assert (result.verdict, len(proofs)) == ("violated", 1)


def test_a_saved_failure_is_a_test_and_is_tried_first(tmp_path):
    source = tmp_path / "it's mine.py"
    source.write_text((EXAMPLES / "moore_hodgson.py").read_text() + "\nsolve = faulty\n")
    options = {"out": tmp_path / "found", "instances": 2000}
    first = check(f"{source}:solve", "tardy-jobs", "exact", **options)
    again = check(f"{source}:solve", "tardy-jobs", "exact", **options)
    assert (again.instances, again.saved) == (1, first.saved)
    assert check(f"{source}:solve", "tardy-jobs", "exact", fresh=True, **options).instances > 1

    def run_tests():
        return subprocess.run(
            [sys.executable, "-m", "pytest", "-q", "found"],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )

    assert "1 failed" in run_tests().stdout
    source.write_text(source.read_text().replace("solve = faulty", "solve = mended"))
    assert run_tests().returncode == 0


def test_the_plugin_is_light_and_sets_the_count(tmp_path):
    (tmp_path / "test_mine.py").write_text(
        "import sys\n"
        "def test_light():\n"
        "    assert not [x for x in sys.modules if "
        "x.startswith(('schedcheck.problems', 'ortools'))]\n"
        "def test_count():\n"
        "    from schedcheck.verify import assert_exact\n"
        "    assert assert_exact('moore-hodgson').instances == 70\n"
    )
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--schedcheck-instances=70"],
        cwd=tmp_path,
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("target", "problem", "claim", "words"),
    [
        (lambda p, dew: 0, "tardy-jobs", "exact", "'dew'.*Accepted: p, d, w, eps"),
        (lambda p, w: 0, "tardy-jobs", "exact", "no parameter 'd'"),
        (lambda p, d: 0, "bicriteria", "exact", "--assume P1"),
        (lambda p, d: 0, "tardy-jobs", "fptas", "no parameter 'eps'"),
        (lambda p, d: "done", "tardy-jobs", "exact", "'done', which cannot be read. It may return"),
        (lambda p, d: list(range(1, len(p) + 1)), "tardy-jobs", "exact", "from 0, not from 1"),
        (lambda p, d: 0, "tardy-jobs", "ratio=0.5", "at least 1"),
        (f"{EXAMPLES}/moore_hodgson.py:fautly", "tardy-jobs", "exact", "did you mean 'faulty'"),
        ("nowhere.py:f", "tardy-jobs", "exact", "no such file"),
        ("exact", None, None, "--problem"),
    ],
)
def test_misuse_is_explained(target, problem, claim, words):
    with pytest.raises(InputError, match=words):
        check(target, problem, claim, instances=50)
