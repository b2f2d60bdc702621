import json
import signal
import subprocess
import time

import psutil
import pytest
from support import COMMAND, EXAMPLES, all_gone, as_json, schedcheck, wait_until, written

from schedcheck.problems import TardyJobs, generate
from schedcheck.problems.generators.seeded import recorded_cases
from schedcheck.problems.names import PROBLEMS

JOBS = "id,p,d,w\n[red]a\x1b[2J,3,3,1\nb,2,4,1\nc,2,4,1\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "jobs.csv").write_text(JOBS)
    return tmp_path


def test_solve_prints_the_schedule_and_keeps_names_as_text():
    done = schedcheck("solve", "-", stdin=JOBS)
    assert done.stdout.startswith("optimal: value 1, proven")
    assert done.stdout.splitlines()[-1].split() == ["[red]a\\x1b[2J", "4", "7", "3", "1", "yes"]
    assert "read as tardy-jobs" in done.stderr


def test_solve_gives_a_line_an_instance_in_order(tmp_path):
    cases = [recorded_cases()[name] for name in ("SZ2", "KM1", "HLZ1")]
    lines = as_json("solve", *(written(tmp_path / f"{k}.json", x) for k, x in enumerate(cases)))
    assert [(x["name"], x["status"], x["value"], x["bound"]) for x in lines] == [
        (x.name, "optimal", x.optimum, x.optimum) for x in cases
    ]
    assert lines[0].keys() == {
        "name",
        "problem",
        "method",
        "status",
        "value",
        "bound",
        "proof",
        "seconds",
        "jobs",
        "notes",
        "batches",
    }


@pytest.mark.parametrize(
    ("arguments", "status", "code"),
    [
        (["--problem", "bicriteria", "--set", "variant=P1", "--set", "bound=0"], "infeasible", 0),
        (
            [
                "--set",
                "d1=0",
                "--set",
                "d2=9",
                "--problem",
                "tardy-lost",
                "--method",
                "kianfar-mwr",
            ],
            "feasible",
            0,
        ),
        (["--problem", "deadlines", "--method", "huo-algorithm-1"], "unsupported", 3),
    ],
)
def test_statuses_and_exit_codes(folder, arguments, status, code):
    assert as_json("solve", "jobs.csv", *arguments, cwd=folder, code=code)["status"] == status


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.json"], "missing.json: cannot be read"),
        (["solve", "jobs.csv", "--eps", "0"], "eps is '0'"),
        (["solve", "jobs.csv", "--method", "exakt"], "did you mean 'exact'"),
        (["solve", "jobs.csv", "--time-limit", "-1"], "above 0"),
        (["solve", "jobs.csv", "--set", "d1"], "KEY=VALUE"),
        (["solve", "jobs.csv", "-o", "jobs.csv"], "name another file"),
        (["solve", "jobs.csv", "--plot", "chart.gif"], ".svg, .png, .pdf"),
        (["verify", "--method", "nosuch"], "'nosuch'"),
        (["verify", "--instances", "0"], "1 or more"),
        (["verify", "--workers", "0"], "workers is 0"),
        (["check", "--problem", "tardy-jobs"], "name one target"),
        (["check", "moore-hodgson", "--assume", "nosuch"], "no special case"),
        (["generate", "--problem", "tardy-jobs", "--size", "99999999"], "jobs"),
        (["export", "jobs.csv", "-o", "model.lp", "--method", "cpsat"], "holds milp"),
        (["study", "other"], "use huo"),
        (["errata", "XY1"], "no fault"),
    ],
)
def test_bad_usage_exits_2(folder, arguments, words):
    done = schedcheck(*arguments, cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert (folder / "jobs.csv").read_text() == JOBS


def test_list():
    listed = as_json("list")
    assert all(
        x.keys() >= {"problem", "method", "claim", "printed", "source", "complexity"}
        for x in listed
    )
    assert {x["problem"] for x in listed} > {*PROBLEMS, "P||Cmax", "1|r_j,q_j|Cmax"}
    assert all(x["printed"] == x["method"].endswith("-printed") for x in listed)


def test_verify_covers_every_sound_method_and_writes_its_reports(tmp_path):
    result = as_json(
        "verify", "--instances", 22, "--html", "v.html", "--junit", "v.xml", cwd=tmp_path
    )
    sound = {(x["problem"], x["method"]) for x in as_json("list") if not x["printed"]}
    assert {(x["problem"], x["method"]) for x in result["checks"] if x["instances"]} > sound
    assert "schedcheck verify --instances 22" in (tmp_path / "v.html").read_text()
    assert (tmp_path / "v.xml").read_text().count("<testcase") == len(result["checks"])


def test_verify_finds_a_printed_variant_violated():
    assert (
        as_json("verify", "--method", "steiner-zhang-dp-printed", "--instances", 30, code=1)[
            "verdict"
        ]
        == "violated"
    )


@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
def test_what_solve_writes_verify_reads(tmp_path, form):
    written(tmp_path / "in.json", generate("batch-delivery", 7, 4))
    assert schedcheck("solve", "in.json", "-o", f"out.{form}", cwd=tmp_path).returncode == 0
    (found,) = as_json(
        "verify", "in.json", "--solution", f"out.{form}", "--claim", "exact", cwd=tmp_path
    )["solutions"]
    assert (found["feasible"], found["gap"]) == (True, 0)


@pytest.mark.parametrize(
    ("answer", "claim", "code", "gap"),
    [
        ("0 1 2", "feasible", 0, 1),
        ("[0, 1, 2]", "exact", 1, 1),
        ('["b", "c"]', "feasible", 1, None),
    ],
)
def test_a_schedule_made_elsewhere(folder, answer, claim, code, gap):
    result = as_json(
        "verify",
        "jobs.csv",
        "--solution",
        "-",
        "--claim",
        claim,
        cwd=folder,
        stdin=answer,
        code=code,
    )
    assert (result["solutions"][0]["gap"], result["solutions"][0]["optimum"]) == (gap, 1)


def test_check_prints_json_and_saves_what_solve_can_read(tmp_path):
    target = f"{EXAMPLES}/moore_hodgson.py:faulty"
    result = as_json(
        "check",
        target,
        "--problem",
        "tardy-jobs",
        "--claim",
        "exact",
        "--out",
        "found",
        cwd=tmp_path,
        code=1,
    )
    example = result["counterexample"]
    assert (
        example["got"]["value"],
        example["better"]["value"],
        example["eps"],
        example["ratio"],
    ) == (2, 1, None, "2")
    assert as_json("solve", result["saved"][0], cwd=tmp_path)["value"] == 1


def test_generate_and_export(tmp_path):
    lines = schedcheck(
        "generate", "--problem", "deadlines", "--size", 4, "--instances", 2, "--seed", 5
    ).stdout.splitlines()
    assert json.loads(lines[1]) == generate("deadlines", 4, 6).to_json()
    assert "early_0" in schedcheck("export", "-", stdin=JOBS).stdout
    hard = schedcheck("generate", "--problem", "deadlines", "--partition", "1,2,3")
    assert "at most 6" in hard.stderr
    assert as_json("solve", "-", stdin=hard.stdout)["value"] == 6


def endless_instance(tmp_path):
    p = [2 * (10**6 + k**3) for k in range(90)]
    return written(
        tmp_path / "hard.json",
        TardyJobs(p=p, w=[x // 100 + 500 for x in p], d=[sum(p) // 2 + 1] * 90),
    )


@pytest.mark.parametrize("method", ["cpsat", "lawler-moore"])
def test_at_the_time_limit_there_is_a_schedule_and_a_bound(tmp_path, method):
    result = as_json(
        "solve", endless_instance(tmp_path), "--method", method, "--time-limit", 0.01, code=3
    )
    assert (result["status"], len(result["sequence"])) == ("feasible", 90)
    assert result["bound"] < result["value"]


def test_ctrl_c_stops_a_solver(tmp_path):
    process = subprocess.Popen(
        [*COMMAND, "solve", endless_instance(tmp_path), "--method", "cpsat"], stderr=subprocess.PIPE
    )
    family = wait_until(psutil.Process(process.pid).children)
    time.sleep(1.5)
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=30)
    assert (process.returncode, b"Traceback" in errors) == (130, False)
    assert all_gone(family)
