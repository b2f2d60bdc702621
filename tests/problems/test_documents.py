"""JSON, the published layouts, the limits, and safe writing."""

import json
import os
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schedcheck.problems import InputError, TardyJobs, from_json, generate, load
from schedcheck.problems.core.exact_json import dumps
from schedcheck.problems.files import text
from schedcheck.problems.files.answers import load_answers
from schedcheck.problems.files.atomic import write_atomically
from schedcheck.problems.files.loading import FORMATS
from schedcheck.problems.names import PROBLEMS

ONE = '{"problem": "tardy-jobs", "jobs": [{"p": 1, "d": 2}]}'
FAMILY = (
    '{"problem": "family-setup", "families": [{"id": "A", "setup": 1, '
    '"d": 2}], "jobs": [{"family": "B", "p": 1}]}'
)
BLOCK = "knap_1\nn 2\nc 5\nz 7\ntime 0.00\n1,7,4,1\n2,3,2,0\n-----\n\n"


@pytest.fixture
def read(tmp_path):
    def reader(content, name="in.json", **options):
        (tmp_path / name).write_text(content)
        return load(tmp_path / name, **options)

    return reader


@pytest.mark.parametrize("content", [f"{ONE}\n\n{ONE}\n", f"[{ONE}, {ONE}]"])
def test_several_instances(read, content):
    assert [(x.name, x.w) for x in read(content)] == [("in-1", (1,)), ("in-2", (1,))]


def test_decimals_keep_every_digit(read):
    long = "1" * 40 + ".5"
    (jobs,) = read(ONE.replace('"p": 1', f'"p": {long}'))
    assert (jobs.p, jobs.d) == ((int(long.replace(".", "")),), (20,))
    assert f'"p": {long}' in dumps(jobs.to_json())
    assert from_json({"problem": "tardy-jobs", "jobs": [{"p": 0.1, "d": 1}]}).to_json()["jobs"][0][
        "p"
    ] == Decimal("0.1")


def test_changing_an_instance_drops_its_published_optimum(read):
    content = '{"problem": "tardy-lost", "d1": 1, "d2": 3, "jobs": [{"p": 2}], "optimum": 1}'
    assert read(content)[0].optimum == 1
    assert read(content, settings={"d1": 0})[0].optimum is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            ONE.replace('"d": 2', '"d": 2, "wieght": 3'),
            r"jobs\[0\] has the unknown key 'wieght': did you mean 'w'",
        ),
        (ONE.replace(', "d": 2', ""), r"jobs\[0\] has no 'd'"),
        (ONE.replace('"p": 1', '"p": -1.5'), r"jobs\[0\].p is -1.5"),
        (ONE.replace('"p": 1', '"p": "1"'), "without quotes"),
        (ONE.replace('"p": 1', '"p": true'), "give a number"),
        (ONE.replace('"p": 1', '"p": NaN'), "give a number"),
        (ONE.replace('"p": 1', '"p": 1, "w": null'), "is null"),
        (ONE.replace('"p": 1', '"p": 1, "p": 2'), "'p' stands twice"),
        (ONE.replace("tardy-jobs", "tardy_job"), "did you mean 'tardy-jobs'"),
        (f"{ONE}\n{ONE[:-3]}", "line 2, column .*broken JSON"),
        (f"{ONE}\n{FAMILY}", r"line 2: jobs\[0\].family is 'B'"),
        (ONE.replace("2", "1e999999999"), "more than 1000 digits"),
        (ONE.replace("2", "1e-999999999"), "30 decimal places"),
        (ONE.replace("2", "9" * 100_000), "more than 1000 digits"),
        ("[" * 200_000, "nested too deeply"),
        ("", "no instance"),
    ],
    ids=lambda value: value[-25:],
)
def test_errors_name_the_file_and_the_place(read, content, words):
    with pytest.raises(InputError, match=f"in.json: .*{words}"):
        read(content)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(text.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 200 MB"):
        load(tmp_path / "large.csv")


def test_pisinger_layouts(read, tmp_path):
    # The profits total 10, and the best knapsack takes 7.
    expected = TardyJobs(name="knap_1", p=[4, 2], w=[7, 3], d=[5, 5], optimum=3)
    assert read(BLOCK * 2, "k.csv") == [expected] * 2
    (tmp_path / "optima.txt").write_text("other 1\nknap_1 7\n")
    assert read("2 5\n7 4\n3 2\n1 0\n", "knap_1") == [expected]
    with pytest.raises(InputError, match="announces 3 items, but 2 follow"):
        read("3 5\n7 4\n3 2\n", "short", format="pisinger")


def test_or_library_layout(read):
    one = " ".join(["50"] * 40 + ["3"] * 40 + ["900"] * 40) + "\n"
    assert [(x.p[0], x.w[0], x.d[39]) for x in read(one * 5, "sample.txt")] == [(50, 3, 900)] * 5
    with pytest.raises(InputError, match=r"--layout 'p w d'.*--format orlib-wt"):
        read("1 2 3\n4 5 6\n", "small.txt")
    assert read("1 2 3\n4 5 6\n", "small.txt", settings={"n": 2})[0].w == (3, 4)


SEEDS = [
    ONE,
    FAMILY,
    BLOCK,
    "2 5\n7 4\n3 2\n",
    "id;p;d;family;setup;max_tardy\na;1,5;2;x;1;\nb;2;3;x;1;\n",
    "job,batch\n0,1\n",
]
SEEDS += [dumps(generate(problem, 2).to_json()) for problem in PROBLEMS]
PIECES = st.sampled_from(
    [*'",;{}[]\n\t-.0 eE\\', "null", "1e999", "²", "\0", "sep=", "\ud800", "9" * 30]
) | st.text(max_size=3)


@settings(max_examples=1500)
@given(
    st.sampled_from(SEEDS),
    st.lists(st.tuples(st.integers(0, 400), st.integers(0, 6), PIECES), max_size=4),
    st.sampled_from([None, None, None, *FORMATS]),
)
@pytest.mark.slow
def test_damaged_files_give_only_our_own_error(tmp_path_factory, content, edits, form):
    for start, length, piece in edits:
        start %= len(content) + 1
        content = content[:start] + piece + content[start + length :]
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(content.encode(errors="surrogatepass"))
    for reader in (
        lambda: load(path, format=form),
        lambda: load_answers(path, [generate("batch-delivery", 1)]),
    ):
        try:
            assert reader()
        except InputError as error:
            assert str(error).startswith(str(path))  # noqa: PT017 (either outcome is right)


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda x: st.lists(x, max_size=3) | st.dictionaries(st.sampled_from(["p", "id", "members"]), x),
    max_leaves=4,
)


@settings(max_examples=700)
@given(st.sampled_from(list(PROBLEMS)), st.data())
def test_any_value_anywhere_gives_an_instance_or_our_own_error(problem, data):
    node = document = json.loads(dumps(generate(problem, 2).to_json()))
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 3))):
            break
        node = node[key]
    node[key] = data.draw(VALUES)
    try:
        instance = from_json(document)
    except InputError:
        return
    assert from_json(instance.to_json()).to_json() == instance.to_json()


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        write_atomically(tmp_path / "out", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]
