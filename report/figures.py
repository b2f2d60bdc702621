"""What all charts share: the style, and the way to bytes."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..problems.core.units import Value
from .fonts import MissingFontWarning, fonts_for

# Colours that differ in lightness too; every distinction also has a hatch or a marker.
BLUE, ORANGE, GREY, INK = "#9ecae9", "#f2a15c", "#d9d9d9", "#1f2933"
_STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,  # a job may be called $x_{1}$
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "schedcheck",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
}


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def rendered(draw: Callable[[], Figure], form: str) -> bytes:
    """Warns with MissingFontWarning if a name would be drawn as empty boxes."""
    stream, missing = io.BytesIO(), ""
    unsigned = {
        "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
        "pdf": {"CreationDate": None},
    }
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = draw()
        if form != "svg":  # which holds text, and leaves the fonts to its viewer
            families, missing = fonts_for("".join(x.get_text() for x in figure.findobj(Text)))
            if len(families) > 1:
                matplotlib.rcParams["font.family"] = families
                figure = draw()
        figure.savefig(stream, format=form, dpi=130, metadata=unsigned.get(form))
    if missing:
        warnings.warn(
            f"no installed font has {missing[:12]}{'…' * (len(missing) > 12)}, so the chart shows "
            "boxes for them: install a font that does, such as one of Noto's, or draw it as .svg",
            MissingFontWarning,
            stacklevel=2,
        )
    return stream.getvalue()


def scale_for(largest: Value, places: int) -> tuple[Callable[[Value], float], str]:
    """From internal integers to floats in the user's units, and what to add to the axis's name."""
    largest = int(largest)
    excess = (
        max(0, len(str(abs(largest))) - places - 3) if abs(largest) >= 10 ** (places + 7) else 0
    )
    divisor = 10 ** (places + excess)
    return (lambda number: float(number / divisor)), f" (× 1e{excess})" * (excess > 0)
