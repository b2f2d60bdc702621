"""What each constraint of CP-SAT means, as cp_model.proto defines it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ...runtime.errors import UnsupportedError
from .terms import Shared, Term, every, some, total

_KINDS = (
    *("linear", "interval", "bool_or", "bool_and", "at_most_one", "exactly_one", "bool_xor"),
    *("lin_max", "int_prod", "int_div", "int_mod", "all_diff", "element", "table", "inverse"),
    *("no_overlap", "no_overlap_2d", "cumulative", "reservoir", "circuit", "routes", "automaton"),
)


class _Interval(NamedTuple):
    present: Term
    start: Term
    size: Term
    end: Term


def variable(reference: int) -> Term:
    return ("var", reference) if reference >= 0 else ("-", 0, ("var", ~reference))


def within(term: Term, ends: Sequence[int]) -> Term:
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return some(("and", ("<=", low, term), ("<=", term, high)) for low, high in pairs)


def _literal(reference: int) -> Term:
    return ("=", ("var", reference), 1) if reference >= 0 else ("=", ("var", ~reference), 0)


def _literals(references: Iterable[int]) -> list[Term]:
    return list(map(_literal, references))


def _count(conditions: Iterable[Term]) -> Term:
    return total(("ite", x, 1, 0) for x in conditions)


def _sum(given: Any) -> Term:
    return total(("*", c, variable(k)) for k, c in zip(given.vars, given.coeffs, strict=True))


def _expression(given: Any) -> Term:
    return ("+", _sum(given), given.offset)


def _expressions(given: Any) -> list[Term]:
    return list(map(_expression, given.exprs))


def _size(term: Term) -> Term:
    return ("ite", ("<", term, 0), ("-", 0, term), term)


def _apart(one: _Interval, other: _Interval) -> Term:
    both = ("and", one.present, other.present)
    return ("=>", both, ("or", ("<=", one.end, other.start), ("<=", other.end, one.start)))


def _tour(given: Any, depot: int | None) -> Term:
    """One circuit, or any number through the depot. A node with a loop is left out."""
    arcs = list(zip(given.tails, given.heads, _literals(given.literals), strict=True))
    nodes = sorted({node for tail, head, _ in arcs for node in (tail, head)})
    skipped = {v: Shared(some(x for tail, head, x in arcs if tail == head == v)) for v in nodes}
    degrees = [
        ("=", _count(arc[2] for arc in arcs if arc[end] == v), 1)
        for v in nodes
        for end in (0, 1)
        if v != depot
    ]
    # Every visited node must be reached from the depot, or else from the first visited node.
    reached = {
        v: Shared(
            every([("not", skipped[v]), *(skipped[u] for u in nodes if u < v)])
            if depot is None
            else v == depot
        )
        for v in nodes
    }
    for _ in nodes:
        reached = {
            v: Shared(some([was, *(("and", reached[u], x) for u, head, x in arcs if head == v)]))
            for v, was in reached.items()
        }
    return every([*degrees, *(("or", skipped[v], reached[v]) for v in nodes)])


class Constraints:
    """Each kind of constraint has the method of its name."""

    def __init__(self, proto: Any) -> None:
        self._proto = proto

    def conditions(self) -> Iterator[Term]:
        yield from _literals(self._proto.assumptions)
        for constraint in self._proto.constraints:
            kind = next((x for x in _KINDS if getattr(constraint, f"has_{x}")()), None)
            if kind is None:
                raise UnsupportedError("it has a constraint that cannot be checked exactly")
            meaning = getattr(self, kind)(getattr(constraint, kind))
            enforced = _literals(constraint.enforcement_literal)
            yield ("=>", every(enforced), meaning) if enforced else meaning

    def _intervals(self, positions: Iterable[int]) -> list[_Interval]:
        return [
            _Interval(
                every(_literals(x.enforcement_literal)),
                *map(_expression, (x.interval.start, x.interval.size, x.interval.end)),
            )
            for x in (self._proto.constraints[k] for k in positions)
        ]

    def linear(self, given: Any) -> Term:
        return within(_sum(given), list(given.domain))

    def interval(self, given: Any) -> Term:
        start, size, end = map(_expression, (given.start, given.size, given.end))
        return ("and", ("<=", 0, size), ("=", ("+", start, size), end))

    def bool_or(self, given: Any) -> Term:
        return some(_literals(given.literals))

    def bool_and(self, given: Any) -> Term:
        return every(_literals(given.literals))

    def at_most_one(self, given: Any) -> Term:
        return ("<=", _count(_literals(given.literals)), 1)

    def exactly_one(self, given: Any) -> Term:
        return ("=", _count(_literals(given.literals)), 1)

    def bool_xor(self, given: Any) -> Term:
        return ("=", ("mod", _count(_literals(given.literals)), 2), 1)

    def lin_max(self, given: Any) -> Term:
        target, parts = _expression(given.target), _expressions(given)
        return every([some(("=", x, target) for x in parts), *(("<=", x, target) for x in parts)])

    def int_prod(self, given: Any) -> Term:
        return ("=", _expression(given.target), ("*", 1, *_expressions(given)))

    def int_div(self, given: Any) -> Term:
        """The quotient is rounded towards 0, so the remainder has the dividend's sign."""
        dividend, divisor = _expressions(given)
        rest = ("-", dividend, ("*", _expression(given.target), divisor))
        signed = ("ite", ("<", dividend, 0), ("-", 0, rest), rest)
        return ("and", ("<=", 0, signed), ("<", signed, _size(divisor)))

    def int_mod(self, given: Any) -> Term:
        dividend, divisor = _expressions(given)
        rest = ("mod", _size(dividend), divisor)
        signed = ("ite", ("<", dividend, 0), ("-", 0, rest), rest)
        return ("and", ("<", 0, divisor), ("=", _expression(given.target), signed))

    def all_diff(self, given: Any) -> Term:
        return every(("not", ("=", x, y)) for x, y in combinations(_expressions(given), 2))

    def element(self, given: Any) -> Term:
        index, target = _expression(given.linear_index), _expression(given.linear_target)
        choices = enumerate(_expressions(given))
        return some(("and", ("=", index, k), ("=", target, x)) for k, x in choices)

    def table(self, given: Any) -> Term:
        parts, values = _expressions(given), list(given.values)
        listed = some(
            every(("=", x, values[start + k]) for k, x in enumerate(parts))
            for start in range(0, len(values), len(parts) or 1)
        )
        return ("not", listed) if given.negated else listed

    def inverse(self, given: Any) -> Term:
        direct, back = list(map(variable, given.f_direct)), list(map(variable, given.f_inverse))
        return every(
            some(("and", ("=", x, j), ("=", y, i)) for j, y in enumerate(back))
            for i, x in enumerate(direct)
        )

    def no_overlap(self, given: Any) -> Term:
        return every(_apart(*pair) for pair in combinations(self._intervals(given.intervals), 2))

    def no_overlap_2d(self, given: Any) -> Term:
        sides = self._intervals(given.x_intervals), self._intervals(given.y_intervals)
        boxes = combinations(zip(*sides, strict=True), 2)
        return every(("or", _apart(x, u), _apart(y, v)) for (x, y), (u, v) in boxes)

    def cumulative(self, given: Any) -> Term:
        """The load can only rise where an interval starts."""
        intervals, capacity = self._intervals(given.intervals), _expression(given.capacity)
        demands = list(zip(intervals, map(_expression, given.demands), strict=True))

        def load(time: Term) -> Term:
            return total(
                ("ite", ("and", x.present, ("<=", x.start, time), ("<", time, x.end)), demand, 0)
                for x, demand in demands
            )

        return every([("<=", 0, capacity), *(("<=", load(x.start), capacity) for x in intervals)])

    def reservoir(self, given: Any) -> Term:
        times = list(map(_expression, given.time_exprs))
        active = _literals(given.active_literals) or [True] * len(times)
        events = list(zip(times, map(_expression, given.level_changes), active, strict=True))
        levels = (
            total(("ite", ("and", on, ("<=", at, time)), change, 0) for at, change, on in events)
            for time in times
        )
        return every(within(level, [given.min_level, given.max_level]) for level in (0, *levels))

    def circuit(self, given: Any) -> Term:
        return _tour(given, depot=None)

    def routes(self, given: Any) -> Term:
        return _tour(given, depot=0)

    def automaton(self, given: Any) -> Term:
        moves = list(
            zip(given.transition_tail, given.transition_head, given.transition_label, strict=True)
        )
        states: dict[int, Term] = {given.starting_state: True}
        for letter in _expressions(given):
            ways: dict[int, list[Term]] = {}
            for tail, head, label in moves:
                if tail in states:
                    ways.setdefault(head, []).append(("and", states[tail], ("=", letter, label)))
            states = {head: Shared(some(options)) for head, options in ways.items()}
        return some(states.get(state, False) for state in given.final_states)
