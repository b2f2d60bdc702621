"""Mechanical mutants of a source file."""

import ast
import copy
from typing import NamedTuple

_COMPARISONS = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
}
_ARITHMETIC = {ast.Add: ast.Sub, ast.Sub: ast.Add}
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any"}


class Mutant(NamedTuple):
    label: str  # the function, the code before and the code after; line numbers would go stale
    source: str


def _variants(node):
    changed = copy.deepcopy(node)
    if isinstance(node, ast.Compare) and type(node.ops[0]) in _COMPARISONS:
        changed.ops[0] = _COMPARISONS[type(node.ops[0])]()
        yield changed
    elif isinstance(node, ast.BinOp) and type(node.op) in _ARITHMETIC:
        changed.op = _ARITHMETIC[type(node.op)]()
        yield changed
        yield ast.BinOp(node, ast.Add(), ast.Constant(1))
    elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in _NAMES:
        changed.func.id = _NAMES[node.func.id]
        yield changed
    elif isinstance(node, ast.If | ast.IfExp):
        changed.test = ast.Constant(False)
        yield changed
    elif isinstance(node, ast.BoolOp):
        yield node.values[0]


def _nodes(node):
    """Without annotations, assertions and the accounting of time and memory."""
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            budget = isinstance(child, ast.Call) and getattr(child.func, "id", "").startswith(
                "check_"
            )
            if (
                isinstance(child, ast.AST)
                and name not in ("annotation", "returns")
                and not budget
                and not isinstance(child, ast.Assert | ast.Raise)
            ):
                yield child
                yield from _nodes(child)


class _Replace(ast.NodeTransformer):
    def __init__(self, old, new):
        self.place, self.new = self._place(old), new

    @staticmethod
    def _place(node):
        return type(node), *(getattr(node, name, None) for name in node._attributes)

    def visit(self, node):
        return self.new if self._place(node) == self.place else self.generic_visit(node)


def mutants(source, functions):
    """Every mutant within the named top-level functions and classes."""
    for top in ast.parse(source).body:
        for node in _nodes(top) if getattr(top, "name", "") in functions else ():
            for new in _variants(node):
                before, after = (
                    " ".join(ast.unparse(x).split("\n")[0].split()) for x in (node, new)
                )
                mutated = _Replace(node, new).visit(ast.parse(source))
                yield Mutant(f"{top.name}: {before} => {after}", ast.unparse(mutated))
