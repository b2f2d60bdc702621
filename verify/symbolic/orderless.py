"""Telling from its text that a loop makes the same of its items in every order.

The order of a set of numbers depends on their values, so no other loop over one can be followed.
"""

import ast
from collections.abc import Iterable, Iterator

_PURE_CALLS = ("min", "max", "sum", "abs", "len", "int", "tuple")


def name_of(node: ast.AST) -> str:
    return node.id if isinstance(node, ast.Name) else ""


def _names(nodes: Iterable[ast.AST]) -> set[str]:
    return {x.id for node in nodes for x in ast.walk(node) if isinstance(x, ast.Name)}


def is_pure(node: ast.AST) -> bool:
    """Whether it plainly changes nothing, so that the order of its evaluations cannot matter."""
    return not any(
        isinstance(x, ast.NamedExpr | ast.Yield | ast.YieldFrom | ast.Await)
        or (isinstance(x, ast.Call) and name_of(x.func) not in _PURE_CALLS)
        for x in ast.walk(node)
    )


class _OrderedError(Exception):
    """The order may matter."""


class _Body:
    """Statements that only add to sets, keep a least or a greatest value, and name results."""

    def __init__(self) -> None:
        self.sets: set[str] = set()
        self.extremes: dict[str, str] = {}  # a variable, and whether it keeps the min or the max
        self.bound: set[str] = set()
        self.inherited: set[str] = set()  # read where this round has not bound them

    def read(self, node: ast.AST, fresh: set[str]) -> None:
        if not is_pure(node):
            raise _OrderedError
        self.inherited |= _names([node]) - fresh

    def bind(self, target: ast.expr, fresh: set[str]) -> None:
        parts = ast.walk(target)
        if not all(isinstance(x, ast.Name | ast.Tuple | ast.expr_context) for x in parts):
            raise _OrderedError
        self.bound |= _names([target])
        fresh |= _names([target])

    def _keep(self, name: str, extreme: str, values: list[ast.expr], fresh: set[str]) -> None:
        if self.extremes.setdefault(name, extreme) != extreme:
            raise _OrderedError
        for value in values:
            self.read(value, fresh)

    def follow(self, statements: list[ast.stmt], fresh: set[str]) -> None:
        for statement in statements:
            match statement:
                case ast.Pass() | ast.Continue():
                    pass
                case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "add"), [value], [])):
                    self.sets.add(name)
                    self.read(value, fresh)
                case ast.Assign(
                    [ast.Name(name)], ast.Call(ast.Name("min" | "max" as extreme), values, [])
                ) if len(values) > 1 and name in map(name_of, values) and name not in fresh:
                    self._keep(name, extreme, [x for x in values if name_of(x) != name], fresh)
                case ast.If(
                    ast.Compare(value, [ast.Lt() | ast.Gt() as op], [ast.Name(name)]),
                    [ast.Assign([ast.Name(assigned)], kept)],
                    [],
                ) if assigned == name and name not in fresh and ast.dump(kept) == ast.dump(value):
                    self._keep(name, "min" if isinstance(op, ast.Lt) else "max", [value], fresh)
                case ast.Assign([target], value):
                    self.read(value, fresh)
                    self.bind(target, fresh)
                case ast.If(test, body, orelse):
                    self.read(test, fresh)
                    self.follow(body, set(fresh))
                    self.follow(orelse, set(fresh))
                case ast.For(target, items, body, []):
                    self.read(items, fresh)
                    self.bind(target, inner := set(fresh))
                    self.follow(body, inner)
                case _:
                    raise _OrderedError


def _unbound_reads(node: ast.AST, loop: ast.For) -> Iterator[str]:
    """The names that are read outside the loop, but for those that another loop binds there."""
    if isinstance(node, ast.Global | ast.Nonlocal):
        yield from node.names
    elif isinstance(node, ast.AugAssign):
        yield from _names([node])
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        yield node.id
    elif node is loop:
        yield from _names([loop.iter, *loop.orelse])
    elif isinstance(node, ast.For):
        yield from _names([node.iter, *node.orelse])
        reads = {name for part in node.body for name in _unbound_reads(part, loop)}
        yield from reads if loop in ast.walk(node) else reads - _names([node.target])
    elif loops := getattr(node, "generators", None):
        yield from _names([loops[0].iter]) | (_names([node]) - _names(x.target for x in loops))
    else:
        for child in ast.iter_child_nodes(node):
            yield from _unbound_reads(child, loop)


def sets_filled_by(loop: ast.For, function: ast.AST) -> set[str] | None:
    """None if the order may matter. Otherwise it does not, provided that these names hold sets."""
    body, fresh = _Body(), set[str]()
    try:
        body.bind(loop.target, fresh)
        body.follow(loop.body, fresh)
    except _OrderedError:
        return None
    kept = body.sets | body.extremes.keys()
    leaked = body.inherited | kept | set(_unbound_reads(function, loop))
    return None if kept & body.inherited or body.bound & leaked else body.sets
