"""From a path to bytes, and from bytes to text."""

import codecs
import os
import re
import sys
from collections.abc import Callable

from ..core.errors import InputError, shown

MAX_BYTES = 200 * 2**20
Note = Callable[[str], None]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)
]


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """`-` is standard input."""
    try:
        if os.fspath(path) == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif os.path.getsize(path) <= MAX_BYTES:
            with open(path, "rb") as stream:
                data = stream.read(MAX_BYTES + 1)
        else:
            data = None
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot be read ({why}): give the path of a file") from None
    if data is None or len(data) > MAX_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_BYTES // 2**20} MB: split it")
    return data


def _code_page(data: bytes) -> str:
    """Only ids and headers can depend on this: digits are the same in every code page."""
    from charset_normalizer import from_bytes

    words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:200_000])[:500]
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", b" ".join(words))
    matches = list(from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES, threshold=0.5))
    least = min((match.chaos for match in matches), default=0)
    plausible = [match for match in matches if match.chaos <= least + 0.01]
    if not plausible or (western and any("cp1252" in x.could_be_from_charset for x in plausible)):
        return "cp1252"
    return plausible[0].encoding


def _encoding(data: bytes, note: Note) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:400]
    if 3 * head.count(0) > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        guess = _code_page(data)
        note(f"not UTF-8, so read as {guess}; if names look wrong, give --encoding")
        return guess
    return "utf-8"


def decoded(data: bytes, encoding: str | None, note: Note) -> str:
    """The text, with any line ends made \\n."""
    encoding = encoding or _encoding(data, note)
    try:
        text = data.decode(encoding)
        text.encode()
    except LookupError:
        raise InputError(
            f"the encoding {shown(encoding)} is unknown: try utf-8 or cp1252"
        ) from None
    except ValueError as error:
        raise InputError(
            f"byte {getattr(error, 'start', 0)} is not {encoding} text: "
            "save the file as UTF-8, or give --encoding"
        ) from None
    if "\0" in text:
        raise InputError("it holds binary data: give JSON, CSV, TSV or xlsx")
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
