"""`--layout`: the lines of a program's input, or of a file with no header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..core.document import MAX_JOBS, suggestion
from ..core.errors import InputError, shown
from ..core.field import Field
from ..core.structured_fields import JobListField, PairsField, RowsField

_EXAMPLE = "as in 'n; p w d' or 'n capacity; *value; *size'"


class Word(NamedTuple):
    name: str  # a field's key, or n, j or _
    field: Field | None
    starred: bool

    @property
    def by_job(self) -> bool:
        return self.name == "j" or (self.field is not None and self.field.level != "instance")


def _repeats(line: Sequence[Word]) -> bool:
    return any(word.by_job and not word.starred for word in line)


@dataclass(frozen=True)
class Layout:
    """Lines of words. A line that names a job's field stands once for each job.

    On unrelated machines `p` is m numbers. `after` is a count and then that many jobs, `breaks` a
    count and then that many pairs, and `setups` is n rows of n.
    """

    text: str
    lines: tuple[tuple[Word, ...], ...]

    @staticmethod
    def parse(text: str, fields: Sequence[Field]) -> "Layout":
        """`fields` are those that it may name, such as a problem's. Of two alike, the first."""
        known: dict[str, Field | None] = dict.fromkeys("nj_")
        known |= {field.key: field for field in reversed(fields)}
        if any(field.level == "family" for field in fields):
            known["family"] = Field("family", "family", "job", "structure", "family")
        place, lines = f"--layout {shown(text)}", []
        for part in re.split(r";|\n", text):
            line = []
            for token in re.findall(r"[^\s,]+", re.sub(r"\*\s+", "*", part)):
                name = token.removeprefix("*")
                if name not in known:
                    raise InputError(f"{place} has {shown(token)}: {suggestion(name, known)}")
                line.append(word := Word(name, known[name], token != name))
                if word.starred and not word.by_job and name not in ("_", "setups", "breaks"):
                    raise InputError(f"{place} has {token}, but there is one {name}: drop the *")
            if _repeats(line) and any(word.starred for word in line):
                raise InputError(
                    f"{place} has a * in a line that repeats for each job: part them by ;"
                )
            lines += [tuple(line)] if line else []
        if not any(word.by_job and word.field for line in lines for word in line):
            raise InputError(f"{place} names no field of a job: write it {_EXAMPLE}")
        return Layout(text, tuple(lines))

    @property
    def names(self) -> frozenset[str]:
        """The fields that it names, as a function's parameters would."""
        return frozenset(word.name for line in self.lines for word in line if word.field)

    def write(self, instance: Any, one_based: bool = False) -> str:
        """The instance as a program's input, in the whole numbers that a function is given."""
        size, given = instance.size, instance.arguments()

        def stored(field: Field) -> Any:
            if field.level == "family":
                return [getattr(instance, field.attribute)[k] for k in instance.family]
            return given[field.key] if field.key in given else getattr(instance, field.key)

        values = {x.name: stored(x.field) for line in self.lines for x in line if x.field}

        def spelled(word: Word, job: int) -> str:
            if word.field is None:
                return str({"n": size, "j": job + one_based, "_": 0}[word.name])
            value = values[word.name][job] if word.by_job else values[word.name]
            if isinstance(word.field, JobListField):
                return _joined([len(value), *(other + one_based for other in value)])
            if not isinstance(word.field, RowsField):
                return str(size if value is None else value)  # no limit on a count of jobs
            if word.by_job:
                return _joined(value)
            count = [] if isinstance(word.field, PairsField) else [str(len(value))]
            return "\n".join([*count, *map(_joined, value)])

        def of_jobs(word: Word) -> Sequence[int]:
            return range(size) if word.starred and (word.by_job or not word.field) else (0,)

        written = []
        for line in self.lines:
            if _repeats(line):
                written += [" ".join(spelled(word, job) for word in line) for job in range(size)]
            else:
                written.append(" ".join(spelled(x, job) for x in line for job in of_jobs(x)))
        return "\n".join(written) + "\n"

    def read(
        self, text: str, size: int | None = None, machines: int | None = None
    ) -> Iterator[dict[str, Any]]:
        """For each instance in the text: by name, a cell, or a list of cells by job.

        Under "line" is the line on which each job starts. `size` and `machines` are used where
        the layout has no `n` or `m`.
        """
        source = _Source(text, self)
        while source.left:
            yield source.instance(size, machines)


def _joined(numbers: Sequence[int]) -> str:
    return " ".join(map(str, numbers))


class _Source:
    """A text's words. A long list may wrap, but each line of the layout must end a line."""

    def __init__(self, text: str, layout: Layout) -> None:
        parting = "[^\\s;]+" if ";" in text else "[^\\s,]+"
        numbered = enumerate(text.split("\n"), 1)
        lines = [(k, re.findall(parting, line.partition("#")[0])) for k, line in numbered]
        self.left = [(number, words) for number, words in reversed(lines) if words]
        self.layout, self.number, self.words = layout, 0, list[str]()

    def _misfit(self, what: str) -> InputError:
        return InputError(
            f"line {self.number} {what}, by --layout {shown(self.layout.text)}: "
            "mend the layout, in which _ skips a value"
        )

    def _take(self, name: str, wraps: bool = True) -> str:
        if not self.words:
            if not self.left or not wraps:
                raise self._misfit(f"{'ends' if self.left else 'ends the file'} before {name}")
            self.number, words = self.left.pop()
            self.words = words[::-1]
        return self.words.pop()

    def _count(self, cell: str, name: str) -> int:
        if not re.fullmatch("[0-9]{1,7}", cell) or int(cell) > MAX_JOBS:
            raise self._misfit(f"has {shown(cell)} where {name} counts up to {MAX_JOBS:,}")
        return int(cell)

    def _value(self, word: Word, found: dict[str, Any], wraps: bool) -> Any:
        field, name = word.field, word.name
        if isinstance(field, PairsField):
            size = self._size(found)
            return [[self._take(name) for _ in range(size)] for _ in range(size)]
        first = self._take(name, wraps)
        if isinstance(field, JobListField):
            return [self._take(name) for _ in range(self._count(first, name))]
        if isinstance(field, RowsField) and not word.by_job:
            return [[self._take(name), self._take(name)] for _ in range(self._count(first, name))]
        if isinstance(field, RowsField):
            if found["m"] is None:
                raise self._misfit(f"has {name} before m is known (or give --set m=…)")
            return [first, *(self._take(name) for _ in range(found["m"] - 1))]
        return self._count(first, name) if name in ("n", "m") else first

    def _size(self, found: dict[str, Any]) -> int:
        """Without n, a list is as long as its line."""
        if found["n"] is None:
            found["n"] = len(self.words or (self.left[-1][1] if self.left else ()))
        return int(found["n"])

    def _end_line(self) -> None:
        if self.words:
            raise self._misfit(f"has {shown(self.words[-1])} left over")

    def instance(self, size: int | None, machines: int | None) -> dict[str, Any]:
        found: dict[str, Any] = {"n": size, "m": machines}
        for position, line in enumerate(self.layout.lines):
            if not _repeats(line):
                for word in line:
                    if word.starred and (word.by_job or not word.field):
                        jobs = range(self._size(found))
                        found[word.name] = [self._value(word, found, True) for _ in jobs]
                        found.setdefault("line", [self.number] * len(jobs))
                    else:
                        found[word.name] = self._value(word, found, True)
                self._end_line()
                continue
            if found["n"] is None:  # each later line of the layout takes one of the text, or n
                later = list(map(_repeats, self.layout.lines[position:]))
                found["n"] = max(1, (len(self.left) - later.count(False)) // sum(later))
            rows, found["line"] = [], []
            for _ in range(found["n"]):
                rows.append([self._value(word, found, not k) for k, word in enumerate(line)])
                found["line"].append(self.number)
                self._end_line()
            for k, word in enumerate(line):
                found[word.name] = [row[k] for row in rows]
        return {name: x for name, x in found.items() if name not in ("n", "_") and x is not None}
