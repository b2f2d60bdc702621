"""A twin of a function's code that reports calls, `is`, dicts and sets to `hooks`.

The twin is compiled from the source, and only if that source still compiles to the code at hand.
"""

import ast
import builtins
import copy
import dis
import linecache
import pickle
import warnings
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise
from types import CodeType
from typing import Any

from ..targets.source_files import statements_of
from . import hooks
from .orderless import is_pure, name_of, sets_filled_by

_HOOKS = "__schedcheck__"
_CONSUMERS = ("sorted", "min", "max", "sum", "set", "frozenset")
_REVEALING = {"type", "id", "is_", "is_not", "getsizeof"}


def _hook(name: str, *arguments: ast.expr) -> ast.Call:
    function = ast.Attribute(ast.Name(_HOOKS, ast.Load()), name, ast.Load())
    return ast.Call(function, list(arguments), [])


def _is_singleton(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and (node.value is None or type(node.value) is bool)


def _pair(key: ast.expr, value: ast.expr) -> ast.expr:
    return ast.Tuple([key, value], ast.Load())


class _Rewriter(ast.NodeTransformer):
    """Unless `wary`, the code is our own, and the values of its names need no look."""

    def __init__(self, wary: bool) -> None:
        self.wary = wary
        self._orderless: dict[ast.For, set[str] | None] = {}

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern | ast.arg):
            return node
        return ast.copy_location(super().visit(node), node)

    def _callee(self, node: ast.expr) -> ast.expr:
        named = isinstance(node, ast.Name | ast.Attribute)
        inner: Any = self.generic_visit(node) if named else self.visit(node)
        return ast.copy_location(_hook("called", inner), node)

    def _loaded(self, node: ast.Name | ast.Attribute) -> Any:
        self.generic_visit(node)
        return _hook("seen", node) if self.wary and isinstance(node.ctx, ast.Load) else node

    visit_Name = visit_Attribute = _loaded  # noqa: N815 (the names are those of ast)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        for loop in ast.walk(node) if self.wary else ():
            if isinstance(loop, ast.For):  # a nested function is looked at again, by itself
                self._orderless[loop] = sets_filled_by(loop, node)
        decorators, node.decorator_list, node.returns = node.decorator_list, [], None
        self.generic_visit(node)
        node.decorator_list = list(map(self._callee, decorators))
        return node

    def visit_For(self, node: ast.For) -> Any:
        if (sets := self._orderless.get(node)) is not None:
            items, filled = node.iter, [ast.Name(name, ast.Load()) for name in sorted(sets)]
            match items:
                case ast.Call(ast.Name("list" | "tuple") as copier, [copied], []):
                    items.args = [_hook("for_loop", copied, copier, *filled)]
                case _:
                    node.iter = _hook("for_loop", items, ast.Constant(None), *filled)
        return self.generic_visit(node)

    def _in_any_order(self, node: Any, consumer: str) -> None:
        if isinstance(node, ast.SetComp | ast.ListComp | ast.GeneratorExp):
            tests = [test for loop in node.generators for test in loop.ifs]
            if all(map(is_pure, [node.elt, *tests, *(x.iter for x in node.generators[1:])])):
                loop, named = node.generators[0], [ast.Name(consumer, ast.Load())] * bool(consumer)
                loop.iter = ast.copy_location(_hook("members", loop.iter, *named), loop.iter)

    def visit_Call(self, node: ast.Call) -> Any:
        function, keywords = node.func, {x.arg for x in node.keywords}
        if name_of(function) in _CONSUMERS and len(node.args) == 1 and not keywords & {"key", None}:
            self._in_any_order(node.args[0], name_of(function))
        if name_of(function) == "print" and not keywords & {"file", None}:
            for k, text in enumerate(node.args):
                if isinstance(text, ast.JoinedStr):
                    fields = [x.value for x in text.values if isinstance(x, ast.FormattedValue)]
                    node.args[k] = _hook("unprinted", ast.Name("print", ast.Load()), *fields)
                    ast.copy_location(node.args[k], text)
        node.args = list(map(self.visit, node.args))
        node.keywords = list(map(self.visit, node.keywords))
        if not (isinstance(function, ast.Attribute) and name_of(function.value) == _HOOKS):
            node.func = self._callee(function)
        return node

    def visit_Compare(self, node: ast.Compare) -> Any:
        steps = zip(node.ops, pairwise([node.left, *node.comparators]), strict=True)
        identities = [
            isinstance(op, ast.Is | ast.IsNot) and not any(map(_is_singleton, pair))
            for op, pair in steps
        ]
        self.generic_visit(node)
        if not any(identities):
            return node
        if len(node.ops) > 1:
            node.left = _hook("chained", node.left)
            return node
        test = _hook("same", node.left, node.comparators[0])
        return test if isinstance(node.ops[0], ast.Is) else ast.UnaryOp(ast.Not(), test)

    def visit_Dict(self, node: ast.Dict) -> Any:
        self.generic_visit(node)
        parts = [
            value if key is None else ast.List([_pair(key, value)], ast.Load())
            for key, value in zip(node.keys, node.values, strict=True)
        ]
        return _hook("dictionary", *parts)

    def visit_DictComp(self, node: ast.DictComp) -> Any:
        self.generic_visit(node)
        return _hook("dictionary", ast.ListComp(_pair(node.key, node.value), node.generators))

    def visit_Set(self, node: ast.Set) -> Any:
        if all(isinstance(x, ast.Constant) for x in node.elts):
            return _hook("collection", node)  # the compiler builds it, in an order of its own
        self.generic_visit(node)
        return _hook("collection", ast.List(node.elts, ast.Load()))

    def visit_SetComp(self, node: ast.SetComp) -> Any:
        self._in_any_order(node, "")
        self.generic_visit(node)
        return _hook("collection", ast.ListComp(node.elt, node.generators))


def nested(code: CodeType) -> Iterator[CodeType]:
    """It, and all the code that is defined inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def _compiled(statements: list[ast.stmt], file: str) -> list[CodeType]:
    module = ast.fix_missing_locations(ast.Module(statements, []))
    with warnings.catch_warnings(action="ignore"):
        return list(nested(compile(module, file, "exec", dont_inherit=True)))


def _around(statements: list[ast.stmt], line: int) -> list[ast.stmt]:
    """The statements that hold this line. Of a class, only those members."""
    found = []
    for statement in statements:
        first = min(x.lineno for x in (statement, *getattr(statement, "decorator_list", ())))
        if first <= line <= (statement.end_lineno or first):
            if isinstance(statement, ast.ClassDef) and (members := _around(statement.body, line)):
                statement = copy.copy(statement)
                statement.body = members
            found.append(statement)
    return found


class _Source:
    def __init__(self, file: str, wary: bool) -> None:
        self.file, self.wary = file, wary
        if (notebook := file.rpartition(", cell ")[0]).endswith(".ipynb"):
            self.statements = [x.node for x in statements_of(notebook) if x.file == file]
        else:
            self.statements = ast.parse("".join(linecache.getlines(file))).body
        self.future = [x for x in self.statements if getattr(x, "module", "") == "__future__"]

    @cached_property
    def whole(self) -> list[CodeType]:
        return _compiled(self.statements, self.file)

    def twin(self, code: CodeType) -> CodeType | None:
        def namesakes(codes: list[CodeType]) -> list[CodeType]:
            place = (code.co_name, code.co_firstlineno)
            return [x for x in codes if (x.co_name, x.co_firstlineno) == place]

        around = _around(self.statements, code.co_firstlineno)
        originals = namesakes(_compiled([*self.future, *around], self.file))
        if code not in originals:  # the file's imports can change how a call is compiled
            originals = namesakes(self.whole)
        rewritten = map(_Rewriter(self.wary).visit, pickle.loads(pickle.dumps(around)))
        twins = namesakes(_compiled([*self.future, *rewritten], self.file))
        if code not in originals or len(twins) != len(originals):
            return None
        found = twins[originals.index(code)]
        return found if found.co_freevars == code.co_freevars else None


@cache
def _source(file: str, wary: bool) -> _Source | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return _Source(file, wary)
    except (SyntaxError, ValueError):
        return None


@cache
def twin_of(code: CodeType, file: str, wary: bool) -> CodeType | None:
    """None if its source cannot be had. Equal code in two files is told apart by `file`."""
    vars(builtins)[_HOOKS] = hooks
    source = _source(file, wary)
    try:
        return source.twin(code) if source else None
    except (SyntaxError, ValueError, RecursionError):
        return None


def revealing_line(code: CodeType) -> int | None:
    """In code that has no twin: a line that could tell a Number from an integer."""
    for before, step in pairwise(dis.get_instructions(code)):
        operand = before.argval
        harmless = (
            operand is None or type(operand) is bool
            if before.opname == "LOAD_CONST"
            else "_HAS_DEFAULT" in str(operand) or operand == "__class__"  # as a dataclass has them
        )
        named = step.opname in ("LOAD_GLOBAL", "LOAD_NAME") or step.argval not in ("type", "id")
        revealing = step.opcode in dis.hasname and named and step.argval in _REVEALING
        if revealing or (step.opname == "IS_OP" and not harmless):
            return (step.positions and step.positions.lineno) or code.co_firstlineno
    return None
