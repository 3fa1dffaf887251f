"""Setting Matplotlib up for one picture, and getting the picture out."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, fontManager
from PIL import Image

from trbot.report.palette import LIGHT
from trbot.report.printed.fonts import BOLD, REGULAR, Face, Fonts

POINTS_PER_MM = 72 / 25.4
PRINT_DPI = 300

_LOCK = threading.RLock()  # Matplotlib's settings are global, and its fonts are not thread-safe
_STYLE = {
    "text.parse_math": False,
    "text.color": LIGHT.ink,
    "font.size": 9,
    "axes.edgecolor": LIGHT.line,
    "axes.labelcolor": LIGHT.muted,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 12),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "grid.color": LIGHT.line,
    "grid.linewidth": 0.5,
    "xtick.color": LIGHT.muted,
    "ytick.color": LIGHT.muted,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.hashsalt": "trbot",
}


@contextmanager
def drawing(fonts: Fonts, width_mm: float, height_mm: float) -> Iterator[Figure]:
    """A blank figure in our style, whatever the user's own settings. Draw and save it inside the block."""
    with _LOCK:
        families = [_family(REGULAR, BOLD), *(_family(face, face) for face in fonts.fallbacks)]
        with matplotlib.style.context(["default", {**_STYLE, "font.family": families}]):
            figure = Figure(figsize=(width_mm / 25.4, height_mm / 25.4), dpi=PRINT_DPI)
            FigureCanvasAgg(figure)
            yield figure


def saved(figure: Figure, kind: str) -> bytes:
    """As "png" or "svg". An SVG's letters are outlines, so it needs no font where it is opened."""
    buffer = io.BytesIO()
    options: dict[str, Any] = {"metadata": {"Date": None}} if kind == "svg" else {"pil_kwargs": {"compress_level": 3}}
    figure.savefig(buffer, format=kind, dpi=PRINT_DPI, **options)
    return buffer.getvalue()


def image(figure: Figure, dpi: int = 220) -> Image.Image:
    """The figure as an RGB picture, for a PDF. Call it inside `drawing`."""
    figure.set_dpi(dpi)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    return Image.frombytes("RGBA", size, pixels).convert("RGB")


@cache
def _family(regular: Face, bold: Face) -> str:
    """Register a family under a name that no installed font can take from it."""
    name = f"trbot {len(fontManager.ttflist)}"
    for face, weight in ((regular, 400), (bold, 700)):
        fontManager.ttflist.append(FontEntry(face.path, face.index, name, weight=weight, size="scalable"))
    return name
