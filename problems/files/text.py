"""From a path to bytes, and from bytes to text."""

import codecs
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress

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
# For East Asian code pages: the older standard that each extends, and the language's letters.
_COMMON = {
    "cp949": ("euc_kr", "가-힣"),
    "cp936": ("gb2312", "一-鿿"),
    "cp932": ("shift_jis", "一-鿿ぁ-ヿ"),
    "cp950": ("big5", "一-鿿"),
}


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


def _code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest, and whether it is a safe guess.

    Only ids and headers can depend on this: digits are the same in every code page.
    """
    from charset_normalizer import from_bytes

    words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:200_000])[:500]
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", b" ".join(words))
    matches = list(from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES, threshold=0.5))
    least = min((match.chaos for match in matches), default=0)
    plausible = [match for match in matches if match.chaos <= least + 0.01]
    if western and (not plausible or any("cp1252" in x.could_be_from_charset for x in plausible)):
        return "cp1252", True
    guess = plausible[0].encoding if plausible else "cp1252"
    if guess in (*_COMMON, "gbk") or not b"".join(words).decode(guess, "replace").isalpha():
        guess = next((page for page in _COMMON if _is_common(data, page)), guess)
    return guess, False


def _is_common(data: bytes, page: str) -> bool:
    """Whether in this code page the text has only the everyday characters of its language."""
    core, letters = _COMMON[page]
    try:
        text = data[:200_000].rpartition(b"\n")[0].decode(core)
    except UnicodeError:
        return False
    return bool(re.fullmatch(f"[\0-\x7f\u3000-\u303f\uff01-\uff5e{letters}]*", text))


def _other_readings(data: bytes, guess: str) -> str:
    """A few names say little of their code page, so the user is shown how each would read them."""
    cell = re.search(rb"[A-Za-z ]{0,9}[\x80-\xff][^,;\t\r\n]{0,60}", data)
    readings: dict[str, str] = {}
    likely = (page for page in _COMMON if guess in _COMMON or _is_common(data, page))
    for page in (guess, *likely, *("cp1252", "cp1250", "cp1251") * (guess not in _COMMON)):
        with suppress(UnicodeError):
            text = codecs.getincrementaldecoder(page)().decode(cell[0] if cell else b"")
            readings.setdefault(text[:16], page)
    return ", ".join(f"{page} gives {text!r}" for text, page in readings.items())


def _encoding(data: bytes, note: Note) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:400]
    if 3 * head.count(0) > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        letters = re.sub(r"[\0-\x7f]+", "", data.decode(errors="replace"))
        if 4 * letters.count("\ufffd") <= len(letters):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"line {line} has the byte {data[error.start]:#x}, which is not UTF-8 as the rest "
                "is: retype that character, or give --encoding"
            ) from None
        guess, safe = _code_page(data)
        doubt = f"; the guess is weak ({_other_readings(data, guess)})" * (not safe)
        note(f"not UTF-8, so read as {guess}{doubt}; if names look wrong, give --encoding")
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
