"""Real processes, killed at bad moments. Each run must end as an undisturbed one does."""

import errno
import json
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, suppress
from pathlib import Path
from random import Random

import psutil
import pytest
from loopback_cluster import Cluster
from support import COMMAND, EXAMPLES, all_gone, as_json, schedcheck, wait_until

from schedcheck.problems import InputError
from schedcheck.verify import check, cross_check

pytestmark = pytest.mark.slow

HUNT = [
    "hunt",
    f"{EXAMPLES}/moore_hodgson.py:faulty",
    "--problem",
    "tardy-jobs",
    "--instances",
    "16000",
]
VERIFY = [
    "verify",
    "--problem",
    "tardy-jobs",
    "--instances",
    "100",
    "--method",
    "fptas,cpsat,milp-compact",
]


@pytest.fixture(scope="module")
def undisturbed():
    return as_json(*HUNT)


def start(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(
        [*COMMAND, *map(str, arguments), "--json"], text=True, **pipes, **options
    )


def result_of(process):
    out, errors = process.communicate(timeout=200)
    assert process.returncode == 0, errors
    return json.loads(out)


def stored(path):
    if not path.exists():
        return 0
    with closing(sqlite3.connect(path, timeout=30)) as database:
        return database.execute("SELECT count(*) FROM chunks").fetchone()[0]


def pythons(process, recursive=False):
    found = []
    for child in psutil.Process(process.pid).children(recursive=recursive):
        with suppress(psutil.Error):
            found += [child] * ("child_main" in " ".join(child.cmdline()))
    return found


def test_the_number_of_workers_changes_nothing(undisturbed):
    assert undisturbed["instances"] == 16_000
    assert as_json(*HUNT, "--workers", 3) == undisturbed
    assert as_json(*VERIFY, "--workers", 2) == as_json(*VERIFY)
    failing = ["check", "kianfar-mwr-printed", "--fresh", "--instances", 9000, "--seed", 1]
    assert as_json(*failing, "--workers", 2, code=1) == as_json(*failing, code=1)


def test_a_store_is_extended_and_reported(tmp_path, undisturbed):
    store = ["--store", tmp_path / "run.db"]
    short = as_json(*HUNT, "--instances", 4321, *store)
    assert short["instances"] == 4321
    assert as_json(*HUNT, *store) == undisturbed == as_json("report", tmp_path / "run.db")
    assert as_json(*HUNT, "--instances", 4321, *store) == short


def test_stored_chunks_are_not_run_again(tmp_path):
    calls = tmp_path / "calls"
    (tmp_path / "mine.py").write_text(
        f"log = open({str(calls)!r}, 'ab', 0)\ndef f(p, d):\n    "
        "log.write(b'.')\n    return range(len(p))\n"
    )
    for _ in range(2):
        check(
            f"{tmp_path}/mine.py:f",
            "tardy-jobs",
            "feasible",
            instances=2000,
            store=tmp_path / "run.db",
        )
    assert 2000 < calls.stat().st_size < 2500


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c(tmp_path, undisturbed, workers):
    path = tmp_path / "run.db"
    process = start(*HUNT, "--store", path, "--workers", workers)
    wait_until(lambda: stored(path) >= 2)
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=30)
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert all_gone(family)
    partial = as_json("report", path, code=3)
    assert (partial["finished"], 0 < partial["instances"] < 16_000) == (False, True)
    assert as_json(*HUNT, "--store", path) == undisturbed


def test_sigkill_at_random_moments(tmp_path, undisturbed):
    path, rng = tmp_path / "run.db", Random(0)
    for workers in (1, 2, 2, 1, 2):
        process = start(*HUNT, "--store", path, "--workers", workers)
        time.sleep(rng.uniform(0.2, 1.6))
        family = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        process.communicate()
        assert all_gone(family)
    assert as_json(*HUNT, "--store", path) == undisturbed
    assert stored(path) == 8  # chunks of 2,000, none of them twice


@pytest.mark.parametrize("victim", ["a worker", "every process"])
def test_a_worker_is_killed(tmp_path, undisturbed, victim):
    process = start(*HUNT, "--store", tmp_path / "run.db", "--workers", 2)
    wait_until(lambda: stored(tmp_path / "run.db") >= 2)
    workers = [child for child in pythons(process) if pythons(child)]
    for child in (
        workers[:1] if victim == "a worker" else [x for worker in workers for x in pythons(worker)]
    ):
        child.kill()
    assert workers
    assert result_of(process) == undisturbed


def test_a_solver_process_dies(tmp_path):
    process = start(*VERIFY, "--store", tmp_path / "run.db")
    for chunks in (1, 3):
        wait_until(lambda chunks=chunks: stored(tmp_path / "run.db") >= chunks)
        wait_until(lambda: pythons(process))[0].kill()
    assert result_of(process) == as_json(*VERIFY)


def test_a_write_fails(tmp_path, undisturbed):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    process = start(*HUNT, "--store", tmp_path / "run.db", preexec_fn=small_disk)
    _, errors = process.communicate(timeout=200)
    assert (process.returncode, "is kept" in errors) == (4, True), errors
    assert 0 < stored(tmp_path / "run.db") < 15
    assert as_json(*HUNT, "--store", tmp_path / "run.db") == undisturbed


def test_two_runs_on_one_store(tmp_path, undisturbed):
    processes = [start(*HUNT, "--store", tmp_path / "run.db") for _ in range(2)]
    assert [result_of(process) for process in processes] == [undisturbed] * 2
    assert as_json("report", tmp_path / "run.db") == undisturbed


@pytest.mark.parametrize("change", ["claim", "seed", "target's code", "helper"])
def test_a_changed_campaign_is_refused(tmp_path, change):
    (tmp_path / "helper.py").write_text("def order(p): return range(len(p))\n")
    (tmp_path / "mine.py").write_text("from helper import order\ndef f(p, d): return order(p)\n")
    options = {
        "problem": "tardy-jobs",
        "claim": "feasible",
        "instances": 50,
        "store": tmp_path / "run.db",
    }
    check(f"{tmp_path}/mine.py:f", **options)
    before = (tmp_path / "run.db").read_bytes()
    options |= {"claim": {"claim": "exact"}, "seed": {"seed": 1}}.get(change, {})
    if name := {"target's code": "mine.py", "helper": "helper.py"}.get(change):
        (tmp_path / name).write_text((tmp_path / name).read_text() + "x = 1\n")
    with pytest.raises(
        InputError, match="holds another campaign: its " + change.replace("helper", "target's code")
    ):
        check(f"{tmp_path}/mine.py:f", **options)
    assert (tmp_path / "run.db").read_bytes() == before


@pytest.mark.parametrize("kind", ["text", "database", "newer"])
def test_a_foreign_file_is_refused_untouched(tmp_path, kind):
    path = tmp_path / "run.db"
    if kind == "newer":
        shutil.copy(Path(__file__).parent / "format_1" / "check.db", path)
    if kind == "text":
        path.write_text("notes")
    else:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    for arguments in ([*HUNT, "--store", path], ["report", path]):
        done = schedcheck(*arguments)
        assert (done.returncode, "upgrade" in done.stderr) == (2, kind == "newer")
        assert ("name a new file" in done.stderr) == (kind != "newer" and "--store" in arguments)
    assert (path.read_bytes(), len(list(tmp_path.iterdir()))) == (before, 1)


@pytest.mark.parametrize("name", ["check", "verify", "study"])
def test_stores_of_format_1_open_whole(tmp_path, name):
    folder = Path(__file__).parent / "format_1"
    expected = json.loads((folder / f"{name}.json").read_text())
    found = json.loads(
        schedcheck("report", shutil.copy(folder / f"{name}.db", tmp_path), "--json").stdout
    )
    assert {key: found[key] for key in expected} == expected


def test_a_dask_cluster_that_loses_a_worker_and_the_users_file(tmp_path, undisturbed):
    (tmp_path / "home").mkdir()
    source = Path(shutil.copy(EXAMPLES / "moore_hodgson.py", tmp_path / "home"))
    with Cluster(tmp_path) as cluster:
        address, workers = cluster.address, [cluster.add_worker(), cluster.add_worker()]
        assert as_json(*VERIFY, "--scheduler", address) == as_json(*VERIFY)
        for worker in workers:
            worker.send_signal(signal.SIGSTOP)
        process = start(
            "hunt",
            f"{source}:faulty",
            *HUNT[2:],
            "--scheduler",
            address,
            "--store",
            tmp_path / "run.db",
        )
        wait_until((tmp_path / "run.db").exists)
        source.unlink()  # from here on, the workers have only what they are sent
        for worker in workers:
            worker.send_signal(signal.SIGCONT)
        wait_until(lambda: stored(tmp_path / "run.db") >= 3)
        workers[0].kill()
        assert result_of(process) == undisturbed | {"target": f"{source}:faulty"}


SEARCH = ["check", f"{EXAMPLES}/moore_hodgson.py:mended", "--problem", "tardy-jobs"]
SEARCH += ["--claim", "exact"]


def test_a_dask_cluster_without_workers_and_then_without_its_scheduler(tmp_path):
    with Cluster(tmp_path) as cluster:
        on_cluster = ["--scheduler", cluster.address]
        timed = schedcheck(*SEARCH, "--time-limit", 1, *on_cluster)
        assert (timed.returncode, "no worker at the time limit" in timed.stderr) == (4, True)
        untimed = start(*VERIFY, *on_cluster, env=os.environ | {"SCHEDCHECK_WORKER_WAIT": "1"})
        assert "no worker for 1 s" in untimed.communicate(timeout=200)[1]
        assert untimed.returncode == 4
        orphan = start(*VERIFY, *on_cluster)
        assert "has no worker" in orphan.stderr.readline()
        cluster.scheduler.terminate()
        _, errors = orphan.communicate(timeout=200)
        assert (orphan.returncode, len(errors.splitlines())) == (4, 1), errors
        assert "has closed" in errors


def test_a_dask_worker_with_another_schedcheck_is_refused(tmp_path):
    other = tmp_path / "other" / "schedcheck-99.0.dist-info"
    other.mkdir(parents=True)
    (other / "METADATA").write_text("Name: schedcheck\nVersion: 99.0\n")
    search = [*SEARCH, "--instances", 4000]
    with Cluster(tmp_path) as cluster:
        cluster.add_worker(PYTHONPATH=str(other.parent))
        done = schedcheck(*search, "--scheduler", cluster.address)
        assert (done.returncode, done.stdout) == (4, "")
        assert "has schedcheck 99.0" in done.stderr
        cluster.add_worker()
        assert as_json(*search, "--scheduler", cluster.address) == as_json(*search)


@pytest.mark.parametrize("code", [errno.EPERM, errno.EOPNOTSUPP, errno.ENOSYS])
def test_a_store_without_hard_links(tmp_path, monkeypatch, code):
    def link(*paths):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "link", link)
    result = cross_check(problem="tardy-jobs", method="fptas", count=3, store=tmp_path / "run.db")
    assert (result.verdict, stored(tmp_path / "run.db")) == ("holds", 1)
    assert os.listdir(tmp_path) == ["run.db"]


def test_ctrl_c_while_the_store_is_locked(tmp_path):
    path = shutil.copy(Path(__file__).parent / "format_1" / "check.db", tmp_path)
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("BEGIN EXCLUSIVE")
        process = start("report", path)
        assert "is locked" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=20)
    assert process.returncode == 130


def test_a_suspended_search_gets_the_rest_of_its_time(tmp_path):
    calls = tmp_path / "calls"
    (tmp_path / "mine.py").write_text(
        f"import time\nlog = open({str(calls)!r}, 'ab', 0)\n"
        "def f(p, d):\n    log.write(b'.')\n    time.sleep(0.002)\n    return range(len(p))\n"
    )
    arguments = ["--problem", "tardy-jobs", "--claim", "feasible", "--time-limit", 5]
    process = start("check", f"{tmp_path}/mine.py:f", *arguments, "--store", tmp_path / "run.db")
    wait_until((tmp_path / "run.db").exists)
    before = calls.stat().st_size
    wait_until(lambda: calls.stat().st_size > before + 5)
    family = [psutil.Process(process.pid), *pythons(process)]
    for member in family:
        member.suspend()
    time.sleep(5.5)
    before = calls.stat().st_size
    for member in family:
        member.resume()
    result = result_of(process)
    assert (result["verdict"], result["undecided"]) == ("holds", 0)
    assert calls.stat().st_size > before + 50
