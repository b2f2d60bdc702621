"""What commit 8b66ee7 offered still works. Anything may be added; nothing may be taken away."""

import json
import runpy
import shutil
from importlib import import_module

import pytest
from release import probes
from release.probes import documents, run

from schedcheck import verify
from schedcheck.problems import InfeasibleAnswerError, InputError, from_table, generate, load
from schedcheck.report import save

RELEASE = probes.HERE / "8b66ee7"
OFFER = json.loads((RELEASE / "offer.json").read_text())
INSTANCE = "problem name ids optimum size cost to_json "
SEARCH = "verdict instances worst_ratio counterexample notes to_json _repr_html_ "
ATTRIBUTES = {
    "tardy-jobs": INSTANCE + "p w d",
    "deadlines": INSTANCE + "p w d deadline",
    "family-setup": INSTANCE + "p w d family setup family_d max_tardy objective",
    "batch-delivery": INSTANCE + "p w d setup delivery_cost delivery_time objective",
    "tardy-lost": INSTANCE + "p w d1 d2",
    "bicriteria": INSTANCE + "p w d variant bound",
    "allocation": INSTANCE + "costs limits",
    "solve": "status value bound answer method seconds reason to_json _repr_html_",
    "front": "status points to_json _repr_html_",
    "point": "tardy tardiness sequence",
    "cross_check": "verdict checks to_json _repr_html_",
    "method's check": "problem method claim instances verdict worst_ratio counterexample",
    "check": SEARCH,
    "hunt": SEARCH + "worst worst_by_size",
    "counterexample": "kind instance eps got got_value better better_value to_json",
}
# These count what a search happened to do, or are a method's own remarks.
INCIDENTAL_KEYS = (".coverage.phases.", ".details.")
PROSE_KEYS = ("notes", "reason")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(RELEASE, tmp_path / "release")


def as_far_as(old, new):
    """`new`, without the keys that `old` lacks, and with the wording of `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        shared = [key for key in old if key in new]
        return {k: old[k] if k in PROSE_KEYS else as_far_as(old[k], new[k]) for k in shared}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(as_far_as, old, new))
    return new


@pytest.mark.parametrize(
    ("package", "name"), [(package, x) for package, names in OFFER["names"].items() for x in names]
)
def test_a_name_takes_the_same_calls(package, name):
    module = import_module(f"schedcheck.{package}")
    assert name in module.__all__
    old, new = OFFER["names"][package][name], probes.parameters(getattr(module, name))
    defaults = {x: default for x, kind, default in new if not kind.startswith("VAR")}
    for position, (parameter, kind, default) in enumerate(old):
        if kind == "POSITIONAL_OR_KEYWORD":
            assert new[position][:2] == [parameter, kind]
        if kind != "VAR_KEYWORD":  # what those took is tested by calling them
            assert parameter in defaults
            assert default in (None, defaults[parameter])
    required = {x for x, default in defaults.items() if default is None}
    assert required <= {x for x, _, default in old if default is None}


def test_errors_are_caught_as_before():
    with pytest.raises(InputError) as bad_input:
        generate("no-such-problem", 3)
    with pytest.raises(InfeasibleAnswerError) as bad_answer:
        generate("tardy-jobs", 3).cost([0, 0, 0])
    assert isinstance(bad_input.value, ValueError)
    assert isinstance(bad_answer.value, ValueError)


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("check", ["fptas"]),
        ("hunt", ["fptas"]),
        ("assert_exact", []),
        ("assert_ratio", [2]),
        ("assert_fptas", []),
    ],
)
def test_the_keywords_of_a_search(folder, name, claim):
    seen = []
    result = getattr(verify, name)(
        f"{folder}/mine.py:as_given",
        "tardy-jobs",
        *claim,
        instances=5,
        time_limit=100,
        seed=1,
        size=1,
        edges=True,
        fresh=True,
        assume=["unit-weights", lambda instance: instance.size > 0],
        eps="1/2",
        out=folder / "out",
        max_number=50,
        call_limit=30,
        memory_mb=1000,
        workers=1,
        scheduler=None,
        store=folder / "new.db",
        progress=lambda done, total: seen.append((done, total)),
    )
    assert (result.verdict, seen[-1]) == ("holds", (5, 5))


def test_the_keywords_of_front_and_from_table():
    jobs = from_table({"p": [3, 2, 2], "d": [3, 4, 4]}, name="three")
    options = {"eps": "1/2", "time_limit": 100, "solver": "highs", "memory_mb": 500, "threads": 1}
    points = verify.front(jobs, "auto", **options).points
    assert (jobs.name, [(x.tardy, x.tardiness) for x in points]) == ("three", [(1, 4), (2, 3)])
    assert from_table({"p": [1], "w": [2]}, "tardy-lost", d1=3, d2=4).d2 == 4


def test_attributes_and_the_forms_of_save(folder):
    objects = probes.objects(folder)
    missing = [
        (k, x) for k, names in ATTRIBUTES.items() for x in names.split() if x not in dir(objects[k])
    ]
    assert not missing
    for kind, endings in (("solve", "csv xlsx json jsonl svg png pdf"), ("check", "html xml tex")):
        for ending in endings.split():
            save(objects[kind], folder / f"saved.{ending}")
            assert (folder / f"saved.{ending}").stat().st_size


@pytest.mark.parametrize("command", OFFER["flags"])
def test_flags(command):
    assert OFFER["flags"][command].items() <= probes.flags(command).items()


def test_the_flag_that_help_leaves_out(folder):
    assert documents("generate --problem tardy-jobs", folder)[0]["problem"] == "tardy-jobs"


def test_the_names_of_methods_and_errata(folder):
    (methods,) = documents("list", folder)
    assert set(OFFER["methods"]) <= {f"{x['problem']} {x['method']}" for x in methods}
    (errata,) = documents(f"errata {' '.join(OFFER['errata'])}", folder)
    assert errata["faults"]


@pytest.mark.parametrize("line", OFFER["keys"])
def test_json_keys(folder, line):
    promised = {x for x in OFFER["keys"][line] if not any(y in x for y in INCIDENTAL_KEYS)}
    assert promised - probes.key_paths(documents(line, folder)) == set()


@pytest.mark.parametrize("problem", OFFER["instances"])
def test_a_seed_gives_the_same_instance(problem):
    recorded = OFFER["instances"][problem]
    cases = [key.removeprefix("case ") for key in recorded if key.startswith("case ")]
    assert probes.digests(problem, cases) == recorded


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    ("file", "plan"), [("shop.csv", "shop-plan"), ("instances.jsonl", "plans")]
)
def test_schedule_files(folder, file, plan, ending):
    (found,) = documents(f"verify {file} --solution {plan}.{ending} --claim exact", folder)
    assert found["verdict"] == "holds"
    assert [x["value"] for x in found["solutions"]] == OFFER["optima"][file]


@pytest.mark.parametrize("name", probes.FAILURES)
def test_saved_counterexamples_and_their_tests(folder, name):
    (saved,) = (folder / f"found-{name}").glob("*.json")
    (test,) = (folder / f"found-{name}").glob("*.py.txt")
    document, (instance,) = json.loads(saved.read_text()), load(saved)
    for side in ("got", "better"):
        assert instance.cost(document[side]["sequence"]) == document[side]["value"]
    (function,) = [x for key, x in runpy.run_path(str(test)).items() if key.startswith("test_")]
    with pytest.raises(AssertionError, match="violated"):
        function()


def test_a_mended_target_passes_and_is_given_the_saved_case(folder, monkeypatch):
    monkeypatch.chdir(folder)
    (saved,) = (folder / "found-function").glob("*.json")
    (test,) = (folder / "found-function").glob("*.py.txt")
    (folder / "mine.py").write_text(
        "def by_due_date(p, d):\n"
        "    with open('calls', 'a') as log:\n"
        "        print(p, d, file=log)\n"
        "    return range(len(p))\n"
    )
    (function,) = [x for key, x in runpy.run_path(str(test)).items() if key.startswith("test_")]
    function()
    (folder / "calls").unlink()
    line = "check mine.py:by_due_date --problem tardy-jobs --claim feasible --instances 30"
    run(f"{line} --out {saved.parent.name}", folder)
    assert "[1, 1] [1, 0]" in (folder / "calls").read_text().splitlines()


@pytest.mark.parametrize("name", probes.CAMPAIGNS)
def test_a_store_is_reported_and_resumed(folder, name):
    recorded = OFFER["stores"][name]
    (reported,) = documents(f"report {name}.db", folder)
    assert as_far_as(recorded, reported) == recorded
    (resumed,) = documents(f"{probes.CAMPAIGNS[name]} --store {name}.db", folder)
    assert resumed["verdict"] == recorded["verdict"]
