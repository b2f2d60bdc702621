"""Options for pytest. Every pytest run loads this file, so it imports nothing more."""

from typing import Any

# What the command line sets for every assert_exact, assert_ratio and assert_fptas.
overrides: dict[str, Any] = {}
_OPTIONS = {
    "instances": "how many instances each schedcheck assertion tries",
    "seed": "the seed of each schedcheck assertion",
    "workers": "how many processes each schedcheck assertion uses",
}


def pytest_addoption(parser: Any) -> None:
    group = parser.getgroup("schedcheck")
    for name, description in _OPTIONS.items():
        group.addoption(f"--schedcheck-{name}", type=int, metavar="N", help=description)


def pytest_configure(config: Any) -> None:
    overrides.clear()
    for name in _OPTIONS:
        if (value := config.getoption(f"--schedcheck-{name}")) is not None:
            overrides[name] = value
