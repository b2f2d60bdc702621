"""The numbers in what a program or a function prints."""

import io
import re
from collections.abc import Callable
from contextlib import redirect_stdout
from decimal import Decimal
from fractions import Fraction
from typing import Any

# A number that stands alone: the 1 of "x1" or of "0-1" is part of a word.
_NUMBER = re.compile(
    r"(?<![\w./-])[-+]?(?:\d{1,400}/[1-9]\d{0,400}|\d{1,400}(?:\.\d{0,400})?(?:[eE][-+]?\d{1,3})?)"
    r"(?![\w/]|-\d)"
)
INFEASIBLE = re.compile(r"\b(infeasible|impossible|no solution|inf|none)\b", re.IGNORECASE)


def _number(word: str) -> int | Fraction | Decimal:
    if "/" in word:
        return Fraction(word)
    return int(word) if word.lstrip("+-").isdigit() else Decimal(word)


def numbers_by_line(text: str) -> list[list[Any]]:
    """A line of words alone, such as a prompt, is left out. A blank one is an idle machine."""
    lines = [(line, _NUMBER.findall(line)) for line in re.split(r"[\n|]", text)]
    return [list(map(_number, words)) for line, words in lines if words or not line.strip()]


def is_output(line: str) -> bool:
    """Whether the line is part of an answer, and not a prompt or a greeting."""
    return not line.strip() or bool(_NUMBER.search(line) or INFEASIBLE.search(line))


def printed(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> list[Any]:
    """For --call: the numbers that this call prints."""
    with redirect_stdout(io.StringIO()) as output:
        function(*arguments, **keywords)
    return [number for line in numbers_by_line(output.getvalue()) for number in line]
