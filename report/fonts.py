"""Fonts for names in any script."""

from collections.abc import Iterable
from functools import cache

from matplotlib import font_manager

DEFAULT_FONT = "DejaVu Sans"  # it comes with Matplotlib


class MissingFontWarning(UserWarning):
    """A chart has characters that no installed font can draw."""


@cache
def _characters(path: str) -> frozenset[str]:
    try:
        return frozenset(map(chr, font_manager.get_font(path).get_charmap()))
    except (OSError, RuntimeError):  # it was removed, or is damaged
        return frozenset()


def _installed() -> Iterable[font_manager.FontEntry]:
    """Matplotlib lists the fonts once, so one that was installed since is added here."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        try:
            manager.addfont(path)
        except (OSError, RuntimeError):
            continue
    # The font of last resort has a box for every character.
    upright = (x for x in manager.ttflist if x.style == "normal" and "Last Resort" not in x.name)
    return sorted(
        upright, key=lambda font: (font.weight != 400, "Sans" not in font.name, font.name)
    )


def fonts_for(text: str) -> tuple[list[str], str]:
    """The families that together draw most of the text, and the characters that none has."""
    families, missing = [DEFAULT_FONT], {x for x in text if x.isprintable() and not x.isascii()}
    if missing:
        missing -= _characters(font_manager.findfont(DEFAULT_FONT))
    for font in _installed() if missing else ():
        if missing and not missing.isdisjoint(found := _characters(font.fname)):
            families.append(font.name)
            missing -= found
    return families, "".join(x for x in dict.fromkeys(text) if x in missing)
