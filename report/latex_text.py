"""Text for LaTeX: reserved characters are escaped, and the papers' symbols set as mathematics."""

import re
from typing import Any

from .blocks import plain

_SYMBOLS = {
    "ε": r"\varepsilon",
    "α": r"\alpha",
    "τ": r"\tau",
    "Δ": r"\Delta",
    "Σ": r"\Sigma",
    "≤": r"\leq",
    "≥": r"\geq",
    "−": "-",
    "·": r"\cdot",
    "∞": r"\infty",
    "′": "'",
    "″": "''",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    **{digit: f"_{k}" for k, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"^{k}" for k, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}
_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "&%$#_{}"},
        # After the \\ that ends a row, a bare [ or * would be read as part of that command.
        **{character: f"{{{character}}}" for character in "[]*"},
        **{symbol: f"${command}$" for symbol, command in _SYMBOLS.items()},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "…": r"\dots{}",
        "“": "``",
        "”": "''",
    }
)


def escaped(cell: Any) -> str:
    """Any cell as LaTeX that prints it, and runs no command of the cell's own."""
    return plain(cell).translate(_ESCAPES).replace("v\u0304", r"$\bar{v}$")


def prose(text: str) -> str:
    """Our own sentences, in which a name such as Z_H or C_α has a subscript."""
    return re.sub(r"\\_(\$\\alpha\$|[A-Za-z]+)", r"\\textsubscript{\1}", escaped(text))


def font_advice(source: str) -> list[str]:
    """A comment for the top of the file, if it has letters that LaTeX's default fonts may lack."""
    if not re.search("[^\0-\xff]|[«»ÐðÞþ]", source):
        return []
    return [
        "% Some names here have characters that pdfLaTeX may lack. Compile with XeLaTeX or",
        r"% LuaLaTeX, after \usepackage{fontspec} and \setmainfont{a font that has them}.",
    ]
