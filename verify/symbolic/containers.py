"""Dicts and sets whose keys may be symbolic.

A plain key is stored as it is. A symbolic one is compared with every other key, and each
comparison is a branch. Neither class derives from the built-in one, so compiled code cannot
reach past these methods.
"""

import dataclasses
from collections.abc import (
    Callable,
    ItemsView,
    Iterable,
    Iterator,
    Mapping,
    MutableMapping,
    ValuesView,
)
from copy import deepcopy
from fractions import Fraction
from typing import Any, Self

from .number import holds_symbol, symbol_hash
from .origins import asked_by_definition
from .path import current

_LEAST_TABLE = 8  # integers below this never collide in a set, however it was filled
_ABSENT = object()


class _Held:
    """A symbolic key in a real dict or set, where it is hashed by its identity."""

    __slots__ = ("key",)

    def __init__(self, key: Any) -> None:
        self.key = key


def _key(token: Any) -> Any:
    return token.key if type(token) is _Held else token


def _token(key: Any, tokens: Any, mixed: bool) -> Any:
    """That of `tokens` which stands for the key, or a new one. If `mixed`, some may be held."""
    symbolic = holds_symbol(key)
    if symbolic or (mixed and key not in tokens):
        for token in tokens:
            if (symbolic or type(token) is _Held) and (_key(token) is key or _key(token) == key):
                return token
    return _Held(key) if symbolic else key


class _Values(ValuesView[Any]):
    _mapping: "Dict"

    def __iter__(self) -> Iterator[Any]:
        return iter(self._mapping._store.values())


class _Items(ItemsView[Any, Any]):
    _mapping: "Dict"

    def __iter__(self) -> Iterator[Any]:
        return ((_key(token), value) for token, value in self._mapping._store.items())


class Dict(MutableMapping[Any, Any]):
    """A dict, or with `default_factory` a defaultdict."""

    def __init__(self, kind: type = dict, default_factory: Callable[[], Any] | None = None) -> None:
        self._store: dict[Any, Any] = {}
        self._kind, self._mixed, self.default_factory = kind, False, default_factory

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return self._kind

    def _find(self, key: Any) -> Any:
        return _token(key, self._store, self._mixed)

    def __getitem__(self, key: Any) -> Any:
        if (token := self._find(key)) in self._store:
            return self._store[token]
        if self.default_factory is None:
            raise KeyError(key)
        self[key] = value = self.default_factory()
        return value

    def __setitem__(self, key: Any, value: Any) -> None:
        token = self._find(key)
        self._store[token] = value
        self._mixed |= type(token) is _Held

    def __delitem__(self, key: Any) -> None:
        del self._store[self._find(key)]

    def __contains__(self, key: Any) -> bool:
        return self._find(key) in self._store

    def __iter__(self) -> Iterator[Any]:
        return map(_key, self._store)

    def __reversed__(self) -> Iterator[Any]:
        return map(_key, reversed(self._store))

    def __len__(self) -> int:
        return len(self._store)

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, dict):
            return NotImplemented
        found = ([self.get(key, _ABSENT)] == [value] for key, value in other.items())
        return len(self) == len(other) and all(found)

    def __repr__(self) -> str:
        if self._kind is not dict or self._mixed:
            return _as_text()
        return repr(self._store)

    def get(self, key: Any, default: Any = None) -> Any:
        return self._store.get(self._find(key), default)

    def pop(self, key: Any, *default: Any) -> Any:
        return self._store.pop(self._find(key), *default)

    def popitem(self) -> tuple[Any, Any]:
        token, value = self._store.popitem()
        return _key(token), value

    def setdefault(self, key: Any, default: Any = None) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def values(self) -> _Values:
        return _Values(self)

    def items(self) -> _Items:
        return _Items(self)

    def copy(self) -> "Dict":
        twin = Dict(self._kind, self.default_factory)
        twin._store, twin._mixed = dict(self._store), self._mixed
        return twin

    __copy__ = copy

    def __deepcopy__(self, memo: Any) -> "Dict":
        twin = memo[id(self)] = Dict(self._kind, self.default_factory)
        return twin.filled(deepcopy(list(self.items()), memo))

    def filled(self, *contents: Any, **more: Any) -> Self:
        self.update(*contents, **more)
        return self

    def __ior__(self, other: Any) -> Self:
        return self.filled(other)

    def __or__(self, other: Any) -> Any:
        return self.copy().filled(other) if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return Dict().filled(other).filled(self) if type(other) is dict else NotImplemented


class Counts(Dict):
    """A Counter, without its arithmetic."""

    def __getitem__(self, key: Any) -> Any:
        return self.get(key, 0)

    def __delitem__(self, key: Any) -> None:
        self.pop(key, 0)

    def update(self, counted: Any = (), /, **more: Any) -> None:
        pairs = counted.items() if isinstance(counted, Mapping) else ((x, 1) for x in counted)
        for key, count in [*pairs, *more.items()]:
            self[key] += count

    def most_common(self, count: int | None = None) -> list[Any]:
        return sorted(self.items(), key=lambda item: item[1], reverse=True)[:count]

    def _unmodelled(self, *others: Any, **more: Any) -> Any:
        current().escape("it uses more of a Counter than its counts")

    copy = __copy__ = __deepcopy__ = __eq__ = __or__ = __ior__ = __ror__ = _unmodelled


def _as_text() -> str:
    if not asked_by_definition():
        current().escape("it needs a concrete dict or set as text")
    return "?"


def hash_repeats(key: Any) -> bool:
    """Texts and most objects hash differently in each process."""
    if isinstance(key, tuple | frozenset):
        return all(map(hash_repeats, key))
    if dataclasses.is_dataclass(key) and type(key).__hash__ is not object.__hash__:
        return all(hash_repeats(getattr(key, x.name)) for x in dataclasses.fields(key) if x.compare)
    return isinstance(key, int | float | Fraction)


class Set:
    """A set or a frozenset. Until it meets a symbolic key, a real one does exactly the same."""

    def __init__(self, real: Any) -> None:
        self._real, self._mixed = real, False
        # Held keys hash by their addresses. This order makes every run compare them alike.
        self._order: dict[Any, None] = {}

    @staticmethod
    def of(kind: type, members: Iterable[Any] = ()) -> "Set":
        (tokens,), order = Set(set())._aligned([members])
        return Set(kind(tokens))._ordered(order)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._real)

    def _ordered(self, order: dict[Any, None] | None) -> Self:
        if order is not None:
            self._mixed, self._order = True, {x: None for x in order if x in self._real}
        return self

    def members(self) -> list[Any]:
        """In some order, for code to which the order makes no difference."""
        if len(self) > 1 and (self._mixed or not all(map(hash_repeats, self._real))):
            current().shuffled = True
        return list(map(_key, self._order if self._mixed else self._real))

    def _aligned(self, others: Iterable[Any]) -> tuple[list[Any], dict[Any, None] | None]:
        """Each operand as tokens, with one token for equal keys; and all tokens, if any is held."""
        operands, mixed = list[Any](), self._mixed
        for other in others:
            if type(other) is Set:
                operands.append(other.members() if other._mixed else other._real)
                mixed |= other._mixed
            elif type(other) is Dict and not other._mixed:
                operands.append(other._store)
            else:
                operands.append(other if type(other) in (set, frozenset, dict) else list(other))
                mixed = mixed or any(map(holds_symbol, operands[-1]))
        if not mixed:
            return operands, None
        order = dict(self._order) if self._mixed else dict.fromkeys(self._real)
        aligned: list[Any] = []
        for operand in operands:
            aligned.append([])
            for key in operand:
                order[token := _token(key, order, True)] = None
                aligned[-1].append(token)
        return aligned, order

    def _applied(self, name: str, others: Iterable[Any], as_sets: bool) -> Any:
        operands, order = self._aligned(others)
        if as_sets and type(operands[0]) is list:
            operands = [set(operands[0])]
        result = getattr(self._real, name)(*operands)
        if result is None or (result is self._real and type(result) is set):
            self._ordered(order)
            return None if result is None else self
        return Set(result)._ordered(order) if isinstance(result, set | frozenset) else result

    def _find(self, key: Any) -> Any:
        return _token(key, self._order if self._mixed else self._real, self._mixed)

    def __contains__(self, key: Any) -> bool:
        return self._find(key) in self._real

    def __len__(self) -> int:
        return len(self._real)

    def _trust_order(self) -> None:
        path = current()
        if len(self) < 2 or asked_by_definition():
            return
        if not self._mixed and not all(map(hash_repeats, self._real)):
            path.distrust("it reads a set in an order that changes from run to run", curable=False)
        elif self._mixed or (path.shuffled and not self._real <= set(range(_LEAST_TABLE))):
            path.distrust("it reads a set in an order that depends on the numbers")

    def __iter__(self) -> Iterator[Any]:
        self._trust_order()
        return map(_key, self._order if self._mixed else self._real)

    def __hash__(self) -> int:
        real = hash(self._real)
        return symbol_hash() if self._mixed else real

    def __repr__(self) -> str:
        self._trust_order()
        return _as_text() if self._mixed else repr(self._real)

    def add(self, key: Any) -> None:
        token = self._find(key)
        if type(token) is _Held and not self._mixed:
            self._ordered(dict.fromkeys(self._real))
        self._real.add(token)
        if self._mixed:
            self._order[token] = None

    def remove(self, key: Any) -> None:
        self._real.remove(token := self._find(key))
        self._order.pop(token, None)

    def discard(self, key: Any) -> None:
        self._real.discard(token := self._find(key))
        self._order.pop(token, None)

    def pop(self) -> Any:
        self._trust_order()
        if not self._order:
            return self._real.pop()
        self._real.remove(token := self._order.popitem()[0])
        return _key(token)

    def clear(self) -> None:
        self._real.clear()
        self._mixed, self._order = False, {}

    def copy(self) -> "Set":
        return Set(self._real.copy())._ordered(self._order if self._mixed else None)

    def __copy__(self) -> "Set":
        return Set.of(type(self._real), self.members())

    def __deepcopy__(self, memo: Any) -> "Set":
        return Set.of(type(self._real), deepcopy(self.members(), memo))


def _set_method(name: str) -> Callable[..., Any]:
    def method(self: Set, *others: Any) -> Any:
        return self._applied(name, others, as_sets=False)

    def operator(self: Set, other: Any) -> Any:
        if not isinstance(other, set | frozenset):
            return NotImplemented
        if not hasattr(self._real, name):  # a frozenset has no |=, so Python goes on to |
            return NotImplemented
        return self._applied(name, [other], as_sets=True)

    return operator if name.startswith("__") else method


for _name in (
    *("union", "intersection", "difference", "symmetric_difference"),
    *("update", "intersection_update", "difference_update", "symmetric_difference_update"),
    *("isdisjoint", "issubset", "issuperset"),
    *(f"__{name}__" for name in ("eq", "ne", "le", "lt", "ge", "gt")),
    *(f"__{side}{name}__" for name in ("or", "and", "sub", "xor") for side in ("", "r", "i")),
):
    setattr(Set, _name, _set_method(_name))
