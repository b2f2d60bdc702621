"""The wheel is whole, and an installed copy runs beside a user's own models.py."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from support import EXAMPLES, ROOT

LAYERS = (
    "api",
    "runtime",
    "problems",
    "algorithms",
    "models",
    "oracle",
    "solving",
    "verify",
    "report",
    "cli",
)


def run(*arguments, **options):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, copy / layer, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    run("git", "init", "-q", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "-qm",
        "Copy",
        cwd=copy,
    )
    return copy


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, source)
    return next(folder.iterdir())


def test_the_wheel_holds_every_source_file(source, wheel):
    expected = {
        f"schedcheck/{name.removeprefix('api/')}"
        for name in run("git", "ls-files", *LAYERS, cwd=source).split()
    }
    assert {
        name for name in zipfile.ZipFile(wheel).namelist() if "dist-info" not in name
    } == expected


@pytest.mark.parametrize("origin", ["wheel", "git"])
@pytest.mark.slow
def test_an_installed_copy(source, wheel, tmp_path, origin):
    environment, home = tmp_path / "environment", tmp_path / "home"
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    (packages,) = environment.glob("lib/*/site-packages")
    # The dependencies are borrowed. A path in a .pth file brings in no editable install.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    install = ["-m", "pip", "install", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(
        environment / "bin" / "python",
        *install,
        wheel if origin == "wheel" else f"git+{source.as_uri()}",
    )
    home.mkdir()
    for name in ("problems", "numpy", "verify"):
        (home / f"{name}.py").write_text("raise SystemExit('shadowed')")
    shutil.copy(EXAMPLES / "moore_hodgson.py", home / "models.py")

    def command(*arguments):
        return json.loads(
            run(
                environment / "bin" / "schedcheck",
                *arguments,
                "--json",
                cwd=home,
                env=os.environ | {"PYTHONPATH": ""},
            )
        )

    assert (
        command("solve", EXAMPLES / "jobs.csv", "--method", "milp-compact")["status"] == "optimal"
    )
    checked = command(
        "check",
        "models.py:mended",
        "--problem",
        "tardy-jobs",
        "--claim",
        "exact",
        "--instances",
        50,
        "--html",
        "c.html",
    )
    assert checked["verdict"] == "holds"
    assert (packages / "schedcheck" / "cli" / "app.py").exists()
