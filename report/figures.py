"""What all charts share: the style, and the way to bytes."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from ..problems.core.units import Value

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
    stream = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        unsigned = {
            "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
            "pdf": {"CreationDate": None},
        }
        draw().savefig(stream, format=form, dpi=130, metadata=unsigned.get(form))
    return stream.getvalue()


def scale_for(largest: Value, places: int) -> tuple[Callable[[Value], float], str]:
    """From internal integers to floats in the user's units, and what to add to the axis's name."""
    largest = int(largest)
    excess = (
        max(0, len(str(abs(largest))) - places - 3) if abs(largest) >= 10 ** (places + 7) else 0
    )
    divisor = 10 ** (places + excess)
    return (lambda number: float(number / divisor)), f" (× 1e{excess})" * (excess > 0)
