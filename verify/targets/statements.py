"""What a top-level statement reads and changes, told without running it."""

import ast
import dis
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from types import CodeType

from .source_files import Source

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_LOOPS = (ast.For, ast.While, ast.comprehension)
# Calls into a library that change how it behaves later, as against those that do some work.
_SETTING = re.compile(
    r"^(sys\.path|os\.environ|os\.chdir|site)\b"
    r"|(^|\.)(set(?!_?(title|[xy]|trace))\w*|\w*seed\w*|\w*filter\w*|use|config\w*|basicConfig"
    r"|disable\w*|enable\w*|init\w*|register\w*)$"
)
_STREAMS = ("sys.stdin", "sys.stdout", "sys.stderr")


def dotted(node: ast.AST) -> str:
    """`a.b` for `a[0].b()`; empty where it does not start from a name."""
    if isinstance(node, ast.Name):
        return node.id
    if isinstance(node, ast.Attribute):
        return (start := dotted(node.value)) and f"{start}.{node.attr}"
    if isinstance(node, ast.Subscript | ast.Starred):
        return dotted(node.value)
    return dotted(node.func) if isinstance(node, ast.Call) else ""


def root(path: str) -> str:
    return path.partition(".")[0]


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _names(codes: Iterable[CodeType], *operations: str) -> set[str]:
    return {
        step.argval
        for code in codes
        for step in dis.get_instructions(code)
        if step.opname in operations
    }


def names_read(code: CodeType) -> set[str]:
    """The global names that the code, or any function inside it, reads."""
    return _names(_nested(code), "LOAD_NAME", "LOAD_GLOBAL")


def _run_at_once(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes of a statement, without the bodies of the functions that it defines."""
    yield node
    deferred = node.body if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) else ()
    for child in ast.iter_child_nodes(node):
        if child not in deferred:
            yield from _run_at_once(child)


def _aliases(nodes: Iterable[ast.AST]) -> Iterator[tuple[str, str]]:
    """Each name that is given a part of another, as `row` is in `for row in table`."""
    for node in nodes:
        if isinstance(node, ast.For):
            targets, source = [node.target], node.iter
        elif isinstance(node, ast.Assign) and not isinstance(node.value, ast.Call):
            targets, source = node.targets, node.value
        else:
            continue
        wholes = map(dotted, [source, *source.args] if isinstance(source, ast.Call) else [source])
        names = [x.id for target in targets for x in ast.walk(target) if isinstance(x, ast.Name)]
        yield from product(names, filter(None, wholes))


def with_aliased(paths: set[str], aliases: Sequence[tuple[str, str]]) -> set[str]:
    """To change a part is to change the whole."""
    found = set(paths)
    while more := {whole for name, whole in aliases if name in set(map(root, found))} - found:
        found |= more
    return found


def _changed_in_place(nodes: Sequence[ast.AST], entries: frozenset[str]) -> set[str]:
    """A call whose result is dropped is there for its effect, on its object or its arguments."""
    found = set()
    for node in nodes:
        if isinstance(node, ast.Attribute | ast.Subscript) and not isinstance(node.ctx, ast.Load):
            found.add(dotted(node))
        elif isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call):
            first = ast.unparse(call).partition("(")[0]
            if first != "print" and first not in entries:
                arguments = [*call.args, *(x.value for x in call.keywords)]
                found |= {
                    dotted(call),
                    *(dotted(x) for x in arguments if not isinstance(x, ast.Call)),
                }
        elif isinstance(node, _DEFINITIONS):  # a decorator or a base class may keep a register
            found |= set(map(dotted, [*node.decorator_list, *getattr(node, "bases", ())]))
    return found - {""}


class Statement:
    """`entries` are the names by which the target is called."""

    def __init__(self, source: Source, flags: int, entries: frozenset[str]) -> None:
        self.source, self.node, self._entries = source, source.node, entries
        module = ast.Module([source.node], [])
        self.code: CodeType = compile(module, source.file, "exec", flags, dont_inherit=True)
        self._at_once = list(_run_at_once(source.node))
        self.is_definition = isinstance(source.node, _DEFINITIONS)
        self.aliases = list(_aliases(self._at_once))
        self.reads = names_read(self.code)
        self.binds = _names([self.code], "STORE_NAME", "STORE_GLOBAL", "DELETE_NAME")
        self.binds_later = _names(list(_nested(self.code))[1:], "STORE_GLOBAL")

    @cached_property
    def reads_at_once(self) -> set[str]:
        return self.reads & {x.id for x in self._at_once if isinstance(x, ast.Name)}

    @cached_property
    def changes(self) -> set[str]:
        """What it may change in place, as dotted paths."""
        return {x for x in _changed_in_place(self._at_once, self._entries) if root(x) in self.reads}

    @cached_property
    def changes_later(self) -> set[str]:
        """The same for a call of what it defines."""
        nodes = list(ast.walk(self.node))
        paths = with_aliased(_changed_in_place(nodes, self._entries), list(_aliases(nodes)))
        return {x for x in paths if root(x) in self.reads}

    @cached_property
    def imports(self) -> dict[str, str]:
        """The dotted path behind each name that it imports. A relative one starts with a dot."""
        found: dict[str, str] = {}
        for node in self._at_once:
            if isinstance(node, ast.Import):
                found |= {
                    x.asname or root(x.name): x.name if x.asname else root(x.name)
                    for x in node.names
                }
            elif isinstance(node, ast.ImportFrom):
                module = "." * node.level + (node.module or "")
                found |= {x.asname or x.name: f"{module}.{x.name}" for x in node.names}
        return found

    @cached_property
    def is_main_block(self) -> bool:
        return isinstance(self.node, ast.If) and bool(
            re.fullmatch(
                r"__name__ == '__main__'|'__main__' == __name__", ast.unparse(self.node.test)
            )
        )

    @cached_property
    def does_no_work(self) -> bool:
        """It calls nothing and has no loop, so running it is quick and leaves nothing behind."""
        return not any(isinstance(x, (ast.Call, ast.Await, *_LOOPS)) for x in self._at_once)

    @cached_property
    def binds_a_constant(self) -> bool:
        containers = (ast.List, ast.Dict, ast.Set, ast.Name)
        value = getattr(self.node, "value", None)
        return (
            isinstance(self.node, ast.Assign | ast.AnnAssign)
            and self.does_no_work
            and not any(isinstance(x, containers) for x in ast.walk(value or self.node))
        )

    def sets_up(self, libraries: dict[str, str]) -> bool:
        """Whether it changes a library's settings, as `sys.setrecursionlimit` does."""
        nodes = self._at_once
        if any(isinstance(x, ast.While) for x in nodes) or not self.reads_at_once.isdisjoint(
            self._entries
        ):
            return False

        def in_full(node: ast.AST) -> str:
            start, dot, rest = dotted(node).partition(".")
            return libraries[start] + dot + rest if start in libraries else ""

        for node in nodes:
            if isinstance(node, ast.Expr) and _SETTING.search(in_full(node.value)):
                return True
            stored = isinstance(getattr(node, "ctx", None), ast.Store)
            if stored and not isinstance(node, ast.Name) and in_full(node) not in ("", *_STREAMS):
                return True
        return False
