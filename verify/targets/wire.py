"""The text that a program reads and writes: JSON, or the plain whitespace format."""

from decimal import Decimal
from typing import Any

from ...problems.core import exact_json
from .kinds import Case

_ANSWER_WORDS = ("sequence", "batches", "allocation", "machines", "chosen")


def json_request(case: Case) -> str:
    document = case.instance.to_json()
    document.pop("optimum", None)
    document.pop("name", None)
    if case.eps is not None:
        document["eps"] = float(case.eps)
    return exact_json.dumps(document) + "\n"


def _words(value: Any) -> str:
    if isinstance(value, list):
        return " ".join([str(len(value)), *map(_words, value)])
    if isinstance(value, tuple):
        return " ".join(map(_words, value))
    return "-1" if value is None else str(value)


def plain_request(case: Case) -> str:
    """A line for each argument, a list after its length; and ε last, or 0."""
    lines = [*map(_words, case.instance.arguments().values()), repr(float(case.eps or 0))]
    return "\n".join(lines) + "\n"


def parse_json(text: str) -> Any:
    """Raises ValueError for text that is no answer."""
    try:
        value = exact_json.loads(text)
    except (RecursionError, ArithmeticError):
        raise ValueError(text) from None
    if isinstance(value, Decimal) and abs(value.adjusted()) > 1000:
        raise ValueError(text)
    return value


def parse_plain(text: str) -> Any:
    """`infeasible`, or `value V`, or `sequence 2 0 1`, or both; batches are parted by `|`."""
    words, found = text.replace("|", " | ").split(), dict[str, Any]()
    if words in (["infeasible"], ["value", "inf"], ["value", "-inf"]):
        return None
    if words[:1] == ["value"] and len(words) > 1:
        found["value"], words = parse_json(words[1]), words[2:]
    if words and words[0] in _ANSWER_WORDS:
        parts = [list(map(int, part.split())) for part in " ".join(words[1:]).split("|")]
        found[words[0]] = (
            parts if words[0] in ("batches", "machines") or len(parts) > 1 else parts[0]
        )
    elif words or not found:
        raise ValueError(text)
    return found
