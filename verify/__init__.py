"""Solving, cross-checking, and checking your own algorithm."""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..solving.front import front
    from ..solving.solve import solve
    from .assertions import (
        assert_exact,
        assert_fptas,
        assert_holds_on,
        assert_lemma,
        assert_lower_bound,
        assert_ratio,
        assert_upper_bound,
    )
    from .checking import check, hunt
    from .cross_check.checking import cross_check
    from .symbolic.assertion import assert_proved
    from .symbolic.proving import prove
    from .targets.kinds import Command

__all__ = [
    "Command",
    "assert_exact",
    "assert_fptas",
    "assert_holds_on",
    "assert_lemma",
    "assert_lower_bound",
    "assert_proved",
    "assert_ratio",
    "assert_upper_bound",
    "check",
    "cross_check",
    "front",
    "hunt",
    "prove",
    "solve",
]

# Loaded on first use: the pytest plugin and every worker process import this package.
_HOMES = {
    "Command": "targets.kinds",
    "assert_proved": "symbolic.assertion",
    "check": "checking",
    "cross_check": "cross_check.checking",
    "front": ".solving.front",
    "hunt": "checking",
    "prove": "symbolic.proving",
    "solve": ".solving.solve",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(import_module(f".{_HOMES.get(name, 'assertions')}", __name__), name)
    except ModuleNotFoundError:
        from ..runtime.run_error import require_posix

        require_posix()
        raise


def __dir__() -> list[str]:
    return __all__


class _Package(ModuleType):
    def __setattr__(self, name: str, value: Any) -> None:
        # Importing the folder cross_check would otherwise hide the function of that name.
        if name not in __all__ or not isinstance(value, ModuleType):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
