"""A Matplotlib figure as a canvas, for PNG and SVG."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.textpath import text_to_path

from trbot.report.palette import LIGHT
from trbot.report.printed.canvas import BASELINE, HALO, Box, Lettering, Look, Pen, TownPatch
from trbot.report.text import with_directions
from trbot.streets.geo import Floats


class PictureCanvas:
    """The `Canvas` of a whole figure, or of a box in it. Use it inside `drawing`."""

    def __init__(self, figure: Figure, box: Box | None = None) -> None:
        whole = figure.get_size_inches() * 72
        self._figure, self._corner = figure, np.array(box[:2] if box else (0, 0))
        self.size = np.array(box[2:]) - self._corner if box else whole
        (left, bottom), (width, height) = self._corner / whole, self.size / whole
        self._axes = figure.add_axes((left, bottom, width, height), xlim=(0, self.size[0]), ylim=(0, self.size[1]))
        self._axes.set_axis_off()
        self._axes.set_autoscale_on(False)

    def part(self, box: Box) -> "PictureCanvas":
        return PictureCanvas(self._figure, tuple(np.add(box, np.tile(self._corner, 2))))

    def stroke(self, lines: Sequence[Floats], pen: Pen, layer: float) -> None:
        if lines:
            self._axes.add_collection(LineCollection(lines, zorder=layer, **_line_look(pen)), autolim=False)

    def fill(
        self, shapes: Sequence[Floats], colour: str, layer: float, edge: Pen | None = None, name: str = ""
    ) -> None:
        look: Look = _line_look(edge or Pen(colour, 0)) | {"facecolors": colour, "gid": name or None}
        if shapes:
            self._axes.add_collection(PolyCollection(shapes, zorder=layer, **look), autolim=False)

    def patches(self, patches: Sequence[TownPatch], scale: float, shift: Floats, ink: Pen | str, layer: float) -> None:
        paths = []
        for patch in patches:
            codes = np.full(len(patch.points), Path.LINETO)
            codes[np.cumsum(patch.lengths) - patch.lengths] = Path.MOVETO
            paths.append(Path(patch.points * scale + shift, codes))
        look: Look = {"facecolors": ink, "linewidths": 0} if isinstance(ink, str) else _line_look(ink)
        self._axes.add_collection(PathCollection(paths, zorder=layer, **look), autolim=False)

    def marks(self, points: Floats, look: Look, layer: float) -> None:
        if len(points):
            self._axes.plot(*points.T, ls="none", zorder=layer, **look)

    def text(self, text: str, at: Floats, letters: Lettering, layer: float, way: complex = 1, name: str = "") -> None:
        foot = complex(*at) - 1j * way * BASELINE * letters.size
        look: Look = {"color": letters.colour, "fontproperties": _font(letters), "zorder": layer, "gid": name or None}
        look |= {"rotation": math.degrees(cmath.phase(way)), "rotation_mode": "anchor", "ha": "center"}
        halo = [withStroke(linewidth=HALO, foreground=LIGHT.panel)] * letters.halo
        self._axes.text(foot.real, foot.imag, with_directions(text), path_effects=halo, **look)

    def text_width(self, text: str, letters: Lettering) -> float:
        return text_width(text, letters)

    def link(self, box: Box, url: str) -> None:
        size = box[2] - box[0], box[3] - box[1]
        self._axes.add_patch(Rectangle(box[:2], *size, color=LIGHT.panel, alpha=0.01, url=url, zorder=100))


def text_width(text: str, letters: Lettering) -> float:
    """The width in points of text in a picture. Call it inside `drawing`."""
    return float(text_to_path.get_text_width_height_descent(text, _font(letters), ismath=False)[0])


def _font(letters: Lettering) -> FontProperties:
    return FontProperties(size=letters.size, weight="bold" if letters.bold else "normal")


def _line_look(pen: Pen) -> Look:
    look: Look = {"edgecolors": pen.colour, "facecolors": "none", "linewidths": pen.width, "joinstyle": "round"}
    dashes = [(0, pen.dashes)] if pen.dashes else "solid"
    return look | {"capstyle": "round" if pen.is_round else "butt", "linestyles": dashes}
