"""A part of a PDF's page as a canvas. The town's streets are stored once, however many maps show them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from operator import itemgetter

import numpy as np
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from trbot.report.palette import LIGHT
from trbot.report.printed.canvas import BASELINE, HALO, Box, Lettering, Look, Pen, TownPatch
from trbot.report.printed.document import LEFT, Document
from trbot.report.printed.raw_pdf import RawPdf, rgb
from trbot.streets.geo import Floats

# Whole numbers are written sooner and compress better, so paths are in these parts of a point and of a metre.
_PER_POINT, _PER_METRE = 20, 5
_SEGMENTS = {Path.MOVETO: "m", Path.LINETO: "l", Path.CURVE4: "c"}


@contextmanager
def page_canvas(pdf: Document, width_mm: float, height_mm: float) -> Iterator["PageCanvas"]:
    """A canvas at the left margin and the cursor, which then moves below it."""
    pdf.make_room(height_mm)
    box = np.array([LEFT, pdf.h - pdf.y - height_mm, LEFT + width_mm, pdf.h - pdf.y]) * pdf.k
    canvas = PageCanvas(pdf, tuple(box))
    yield canvas
    canvas.finish()
    pdf.y += height_mm + 2


class PageCanvas:
    """The `Canvas` of a box on the current page. Nothing shows until `finish`."""

    def __init__(self, pdf: RawPdf, box: Box) -> None:
        self._pdf, self._corner = pdf, np.array(box[:2])
        self.size = np.array(box[2:]) - self._corner
        self._layers: list[tuple[float, str]] = []
        self._parts: list[PageCanvas] = []

    def finish(self) -> None:
        """Put it all on the page."""
        (left, bottom), (width, height) = self._corner, self.size
        drawn = "\n".join(f"q {operators} Q" for _, operators in sorted(self._layers, key=itemgetter(0)))
        self._pdf.draw(f"1 0 0 1 {left:.2f} {bottom:.2f} cm 0 0 {width:.2f} {height:.2f} re W n 1 j\n{drawn}")
        for part in self._parts:
            part.finish()

    def part(self, box: Box) -> "PageCanvas":
        self._parts.append(PageCanvas(self._pdf, tuple(np.add(box, np.tile(self._corner, 2)))))
        return self._parts[-1]

    def stroke(self, lines: Sequence[Floats], pen: Pen, layer: float) -> None:
        self._paint(lines, _pen(pen, _PER_POINT), "", "S", layer)

    def fill(
        self, shapes: Sequence[Floats], colour: str, layer: float, edge: Pen | None = None, name: str = ""
    ) -> None:
        ink = f"{rgb(colour)} rg {_pen(edge, _PER_POINT) if edge else ''}"
        self._paint(shapes, ink, "h\n", "B" if edge else "f", layer)

    def patches(self, patches: Sequence[TownPatch], scale: float, shift: Floats, ink: Pen | str, layer: float) -> None:
        unit = scale / _PER_METRE
        state, paint = (f"{rgb(ink)} rg", "f") if isinstance(ink, str) else (_pen(ink, 1 / unit), "S")
        forms = " ".join(self._pdf.form(patch, partial(_patch, patch, paint)) for patch in patches)
        self._layers.append((layer, f"{unit:.8f} 0 0 {unit:.8f} {shift[0]:.2f} {shift[1]:.2f} cm {state} {forms}"))

    def marks(self, points: Floats, look: Look, layer: float) -> None:
        if len(points):
            form = self._pdf.form(tuple(look.items()), partial(_marker, look))
            self._layers.append((layer, f"q 1 0 0 1 %.1f %.1f cm {form} Q\n" * len(points) % tuple(points.flat)))

    def text(self, text: str, at: Floats, letters: Lettering, layer: float, way: complex = 1, name: str = "") -> None:
        start = complex(*at) - way * complex(self.text_width(text, letters) / 2, BASELINE * letters.size)
        shown = self._pdf.text_operators(text, letters.bold, letters.size, start.real, start.imag, way)
        halo = f"q {rgb(LIGHT.panel)} RG {HALO} w 1 Tr /Span <</ActualText ()>> BDC {shown} EMC Q" * letters.halo
        self._layers.append((layer, f"{halo} {rgb(letters.colour)} rg {shown}"))

    def text_width(self, text: str, letters: Lettering) -> float:
        return self._pdf.em_width(text, letters.bold) * letters.size

    def link(self, box: Box, url: str) -> None:
        left, bottom, right, top = np.add(box, np.tile(self._corner, 2)) / self._pdf.k
        self._pdf.link(left, self._pdf.h - top, right - left, top - bottom, url)

    def _paint(self, shapes: Sequence[Floats], ink: str, closing: str, paint: str, layer: float) -> None:
        if shapes:
            path = _path(np.concatenate(shapes) * _PER_POINT, map(len, shapes), closing)
            self._layers.append((layer, f"{1 / _PER_POINT} 0 0 {1 / _PER_POINT} 0 0 cm {ink} {path}{paint}"))


def _pen(pen: Pen, units_per_point: float) -> str:
    width = pen.width * units_per_point
    dashes = " ".join(f"{length * width:.2f}" for length in pen.dashes)
    return f"{rgb(pen.colour)} RG {width:.2f} w {int(pen.is_round)} J [{dashes}] 0 d"


def _path(points: Floats, lengths: Iterable[int], closing: str = "") -> str:
    pattern = "".join("%d %d m\n" + "%d %d l\n" * (length - 1) + closing for length in lengths)
    return pattern % tuple(np.rint(points).astype(np.int64).ravel().tolist())


def _patch(patch: TownPatch, paint: str) -> str:
    return _path(patch.points * _PER_METRE, patch.lengths.tolist()) + paint


def _marker(look: Look) -> str:
    """The shape that Matplotlib gives this marker, so that the PDF and the pictures agree."""
    style = MarkerStyle(look["marker"])
    segments = style.get_path().iter_segments(style.get_transform() + Affine2D().scale(look["ms"]), simplify=False)
    path = " ".join(
        "h" if code == Path.CLOSEPOLY else " ".join([*(f"{value:.2f}" for value in values), _SEGMENTS[code]])
        for values, code in segments
    )
    if not look["mew"]:
        return f"{rgb(look['mfc'])} rg {path} f"
    edge = f"{rgb(look['mec'])} RG {look['mew']} w"
    return f"{edge} {path} S" if look["mfc"] == "none" else f"{edge} {rgb(look['mfc'])} rg {path} B"
