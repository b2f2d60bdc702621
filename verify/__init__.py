"""Solving, cross-checking, and checking your own algorithm."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .assertions import assert_exact, assert_fptas, assert_holds_on, assert_ratio
    from .checking import check, hunt
    from .cross_checking import cross_check
    from .solving import solve
    from .targets.kinds import Command
    from .trade_off import front

__all__ = [
    "Command",
    "assert_exact",
    "assert_fptas",
    "assert_holds_on",
    "assert_ratio",
    "check",
    "cross_check",
    "front",
    "hunt",
    "solve",
]

# Loaded on first use: the pytest plugin and every worker process import this package.
_HOMES = {
    "Command": "targets.kinds",
    "check": "checking",
    "cross_check": "cross_checking",
    "front": "trade_off",
    "hunt": "checking",
    "solve": "solving",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(import_module(f".{_HOMES.get(name, 'assertions')}", __name__), name)
    except ModuleNotFoundError:
        from ..problems.run_error import require_posix

        require_posix()
        raise


def __dir__() -> list[str]:
    return __all__
