"""The referee for scheduling algorithms."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .problems import generate, load, problem
    from .report import save
    from .solving.solve import solve
    from .verify.checking import check, hunt
    from .verify.cross_check.checking import cross_check
    from .verify.symbolic.proving import prove

    __version__: str

__all__ = [
    "__version__",
    "check",
    "cross_check",
    "generate",
    "hunt",
    "load",
    "problem",
    "prove",
    "save",
    "solve",
]

# Each name is loaded on first use, so that `import schedcheck` stays quick.
_HOMES = {"generate": "problems", "load": "problems", "problem": "problems", "save": "report"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    return getattr(import_module(f".{_HOMES.get(name, 'verify')}", __name__), name)


def __dir__() -> list[str]:
    return __all__
