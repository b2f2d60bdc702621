"""The description of a target, which is all that travels to a worker."""

import ast
import inspect
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from ...problems.core.errors import InputError, shown
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from .convention import USUAL, Convention
from .fingerprints import digest, is_installed, repeatable_pickle
from .usual_names import Vocabulary


class Case(NamedTuple):
    instance: Instance
    eps: Fraction | None


@dataclass(frozen=True)
class Command:
    """A program that reads an instance on standard input and prints an answer.

    Parameters
    ----------
    arguments : str or sequence of str
        The command line. A string is split as a shell would split it, but no shell runs.
    keep_alive : bool
        Send every instance to one process, which must flush each answer.
    plain : bool
        Use the whitespace format in place of JSON.
    folder : str
        Where it runs; by default the current folder.
    convention : Convention
        Filled in by `check`, from its keywords `layout`, `returns` and `one_based`.

    Examples
    --------
    >>> Command("./lpt --quiet", keep_alive=True).arguments
    ('./lpt', '--quiet')
    """

    arguments: str | Sequence[str]
    keep_alive: bool = False
    plain: bool = False
    folder: str = field(default_factory=os.getcwd)
    convention: Convention = field(default=USUAL, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        try:
            given = self.arguments
            words = tuple(shlex.split(given) if isinstance(given, str) else map(str, given))
        except ValueError as error:
            raise InputError(
                f"the command {shown(self.arguments)}: {error}: mend its quotes"
            ) from None
        if not words:
            raise InputError("the command is empty: name a program")
        object.__setattr__(self, "arguments", words)

    @property
    def label(self) -> str:
        return shlex.join(self.arguments)

    def fingerprint(self) -> str:
        """Covers the files that the command names, such as its script or its binary."""
        paths = [Path(self.folder, word) for word in self.arguments]
        contents = [path.read_bytes() for path in paths if os.path.isfile(path)]
        return digest(repr((self.arguments, self.keep_alive, self.plain)).encode(), *contents)


@dataclass(frozen=True)
class BuiltIn:
    problem: Problem
    name: str
    convention: ClassVar[Convention] = USUAL

    @property
    def label(self) -> str:
        return self.name

    def fingerprint(self) -> str:
        return self.name


@dataclass(frozen=True)
class Function:
    """A function in a file or a module under `root`, or else a pickled callable."""

    label: str
    name: str
    root: str = ""
    file: str = ""
    module: str = ""
    pickled: bytes = b""
    search_path: tuple[str, ...] = ()
    # The user's source files that loading it needed, by their paths under `root`.
    sources: tuple[tuple[str, bytes], ...] = ()
    # What else decides its answers: the callable's repeatable pickle, and the digests of the
    # user's files that are not among the sources.
    state: bytes = field(default=b"", repr=False)
    other_files: tuple[bytes, ...] = ()
    convention: Convention = USUAL
    vocabulary: Vocabulary = field(default=Vocabulary(), repr=False)
    adapter: Callable[[Any], Any] | None = field(default=None, repr=False)  # as for a lemma
    # Learnt from its first calls: whether it returns models, and where it writes them.
    gives_models: bool = False
    model_folder: str = ""

    def fingerprint(self) -> str:
        texts = (text for _, text in self.sources)
        return digest(self.name.encode(), self.state, *texts, *self.other_files)


Target = Command | BuiltIn | Function


def pickled_by_value(function: Callable[..., Any], for_hashing: bool = False) -> bytes:
    """With its own module's code, since another process may be unable to import that."""
    import cloudpickle

    module = inspect.getmodule(getattr(function, "func", function))
    file = getattr(module, "__file__", None)
    own = module is not None and file and not is_installed(file)
    own = own and module is not None and not module.__name__.startswith("schedcheck.")
    try:
        if own:
            cloudpickle.register_pickle_by_value(module)
        return repeatable_pickle(function) if for_hashing else bytes(cloudpickle.dumps(function))
    except Exception as error:
        raise InputError(
            f"{shown(function)} cannot be sent to another process ({error}): "
            'give it as "file.py:function"'
        ) from None
    finally:
        if own:
            cloudpickle.unregister_pickle_by_value(module)


def from_callable(function: Callable[..., Any]) -> Function:
    name = getattr(function, "__qualname__", type(function).__name__)
    file = getattr(getattr(function, "__code__", None), "co_filename", "")
    place = Path(file).resolve() if name.isidentifier() and os.path.isfile(file) else None
    return Function(
        name,
        name,
        root=str(place.parent) if place else "",
        file=place.name if place else "",
        pickled=pickled_by_value(function),
        state=pickled_by_value(function, for_hashing=True),
        search_path=tuple(os.path.abspath(entry) for entry in sys.path),
    )


def _package_of(path: Path) -> Path | None:
    """The folder of the outermost package around a file, if its imports lean on one."""
    try:
        nodes = list(ast.walk(ast.parse(path.read_bytes()))) if path.suffix == ".py" else []
    except (OSError, SyntaxError, ValueError, RecursionError):
        return None  # loading it will say what is wrong
    modules = [x.module or "" for x in nodes if isinstance(x, ast.ImportFrom) and not x.level]
    modules += [alias.name for x in nodes if isinstance(x, ast.Import) for alias in x.names]
    folders = list(path.parents)[:-1]
    level = max((x.level for x in nodes if isinstance(x, ast.ImportFrom)), default=0)
    depth = min(level, len(folders))  # a package needs no __init__.py
    while depth < len(folders) and (folders[depth] / "__init__.py").is_file():
        depth += 1
    top = folders[depth - 1] if depth else None
    if top and (level or any(x.partition(".")[0] == top.name for x in modules)):
        return top
    return None


def from_text(text: str, call: str = "") -> Function:
    """With `call`, the text may name a file or a module alone."""
    place, _, name = (text, "", "") if call and ":" not in text else text.rpartition(":")
    if not place or not (name or call):
        raise InputError(f"the target is {shown(text)}: write file.py:function or module:function")
    if not place.endswith((".py", ".ipynb")) and os.sep not in place:
        return Function(text, name, os.getcwd(), module=place)
    if not os.path.isfile(place):
        raise InputError(
            f"{place}: no such file: give the path of the file that holds {name or 'it'}"
        )
    path = Path(place).resolve()
    if (package := _package_of(path)) is None:
        return Function(text, name, str(path.parent), file=path.name)
    file = path.relative_to(package.parent)
    module = ".".join(file.with_suffix("").parts).removesuffix(".__init__")
    return Function(text, name, str(package.parent), str(file), module)
