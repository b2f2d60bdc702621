"""What the worker makes of traps and of right code. One process serves all, to save time."""

import inspect
import runpy
from fractions import Fraction
from pathlib import Path

import pytest
from support import brute_force

from schedcheck.problems.core.claim import Claim
from schedcheck.runtime.processes import Child
from schedcheck.verify.lemmas.targets import as_claimed
from schedcheck.verify.search.preparation import resolved
from schedcheck.verify.search.space import Space
from schedcheck.verify.symbolic import worker
from schedcheck.verify.symbolic.question import Findings, Question, Worst
from schedcheck.verify.symbolic.structures import structures
from schedcheck.verify.targets.convention import Convention
from schedcheck.verify.targets.runner import Limits

HERE = Path(__file__).parent
TRAPS = runpy.run_path(str(HERE / "traps.py"))
NAMES = [
    name
    for name, x in TRAPS.items()
    if inspect.isfunction(x) and x.__code__.co_varnames[:2] == ("p", "d") and name != "answer"
]


@pytest.fixture(scope="module")
def explore():
    child = Child()

    def run(target, problem, claim, size, assume=(), **convention):
        """The findings at this one size, up to the first suspect."""
        target, problem = resolved(str(HERE / target), problem, Convention.of(**convention))
        space, target = Space(problem, assume), as_claimed(target, claim, problem, True)
        parsed, unclaimed = Claim.parse(claim or "feasible"), claim is None
        question = Question(target, parsed, space, Limits(2, 2000), None, unclaimed, unclaimed)
        child.call(worker.load, question, {})
        found = Findings(Worst())
        for structure in structures(space, size, size):
            found = child.call(worker.work, structure, [()], found.worst, 60)
            if found.suspect or found.doubt:
                break
            assert found.paths
            assert not found.left
        return found

    yield run
    child.close()


def test_there_are_enough_traps():
    assert len(NAMES) >= 15


@pytest.mark.parametrize("name", NAMES)
def test_no_trap_is_proved(explore, name):
    found = explore(f"traps.py:{name}", "1||sum U_j", "exact", 1 if name == "long_loop" else 2)
    lines, first = inspect.getsourcelines(TRAPS[name])
    marked = [(k, x.partition("  # ")[2].strip()) for k, x in enumerate(lines, first) if "#" in x]
    if name in TRAPS["STATEFUL"]:
        assert f"between calls (in `{TRAPS['STATEFUL'][name]}`)" in found.doubt.reason
    elif marked:
        ((line, words),) = marked
        assert words in found.doubt.reason
        assert f"traps.py, line {line})" in found.doubt.reason
    else:
        instance = found.suspect.case.instance
        assert found.doubt is None
        assert instance.cost(TRAPS[name](instance.p, instance.d)) > brute_force(instance)


@pytest.mark.parametrize(
    ("name", "problem", "claim", "size"),
    [
        ("with_a_heap", "1||sum U_j", "exact", 2),
        ("with_bisect", "1||sum U_j", "exact", 2),
        ("with_dicts", "tardy-jobs", "exact", 2),
        ("with_a_cache", "tardy-jobs", "exact", 2),
        ("subset_sums", "P2||Cmax", "exact", 3),
        ("list_scheduling", "P||Cmax", "ratio=2-1/m", 3),
        ("load_bound", "P||Cmax", "lower-bound", 3),
        ("rounded_bound", "P3||Cmax", "lower-bound", 3),
        ("counted_bound", "P2||Cmax", "lower-bound", 3),
        ("subset_sums", "P3||Cmax", "upper-bound", 3),
        ("starts_with_a_shortest", "1||sum C_j", "lemma", 3),
        ("earliest_due_first", "1||max w_j T_j", "feasible", 2),
        ("greedy_or_best", "knapsack", "ratio=2", 2),
    ],
)
def test_right_code_is_proved(explore, name, problem, claim, size):
    found = explore(f"styles.py:{name}", problem, claim, size)
    assert (found.doubt, found.suspect) == (None, None)


@pytest.mark.parametrize(
    ("target", "convention"),
    [
        (
            "styles.py",
            {"call": "with_objects([Job(d[j], p[j], j) for j in range(n)])", "returns": "profit"},
        ),
        ("styles.py:from_one", {"returns": "on-time", "one_based": True}),
    ],
)
def test_code_is_called_and_read_as_written(explore, target, convention):
    found = explore(target, "1||sum U_j", "exact", 2, **convention)
    assert (found.doubt, found.suspect) == (None, None)


@pytest.mark.parametrize(
    ("name", "problem", "claim"),
    [
        ("bound_one_too_high", "P2||Cmax", "lower-bound"),
        ("load_bound", "P2||Cmax", "upper-bound"),
        ("load_bound", "P2||Cmax", "exact"),
        ("list_scheduling", "P2||Cmax", "ratio=3/2-1/(1000*n)"),
        ("starts_with_a_shortest", "1|r_j|sum C_j", "lemma"),
        ("v_shape", "1|d_j=d|sum E_j+T_j", "exact"),
        ("greedy_or_best", "knapsack", "ratio=1.2"),
        ("shortest_first", "1|prec|sum C_j", "feasible"),
    ],
)
def test_a_false_claim_has_a_suspect(explore, name, problem, claim):
    found = explore(f"styles.py:{name}", problem, claim, 3)
    assert found.suspect
    assert found.doubt is None


@pytest.mark.parametrize(
    ("name", "problem", "size", "ratio", "attained"),
    [
        ("list_scheduling", "P2||Cmax", 3, Fraction(3, 2), True),  # Graham (1966)
        ("earliest_due_first", "1||sum T_j", 3, 3, False),  # Lawler (1982): n
        ("earliest_due_first", "1||sum U_j", 3, 3, True),  # one long job makes all late
        ("shortest_first", "1||sum U_j", 2, float("inf"), True),
        ("shortest_first", "1||sum w_j C_j", 2, 2, False),  # equal lengths, the heavy job last
    ],
)
def test_the_worst_ratio_is_exact(explore, name, problem, size, ratio, attained):
    found = explore(f"styles.py:{name}", problem, None, size)
    assert (found.doubt, found.suspect) == (None, None)
    assert found.worst[:2] == (ratio, attained)
