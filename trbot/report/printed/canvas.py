"""What a printed map is drawn on: a picture or a page of a PDF. Lengths are points, from the lower left corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from trbot.report.palette import LIGHT
from trbot.streets.geo import Floats, Ints

Box = tuple[float, float, float, float]  # left, bottom, right, top
Look = dict[str, Any]  # a marker, by Matplotlib's keys: marker, ms, mfc, mec and mew

BASELINE = 0.33  # how far a line's baseline lies below its middle, for each point of its size
HALO = 1.8


class Pen(NamedTuple):
    """`dashes` are lengths of ink and gap, in the line's own widths. A dash of length 0 is a dot."""

    colour: str
    width: float
    dashes: tuple[float, ...] = ()

    @property
    def is_round(self) -> bool:
        """Whether its ends are round: those of a solid line and of dots are."""
        return not self.dashes or self.dashes[0] < 0.1


class Lettering(NamedTuple):
    """The look of a label. A halo keeps it legible over lines."""

    size: float
    colour: str = LIGHT.ink
    bold: bool = False
    halo: bool = False


@dataclass(frozen=True, eq=False)
class TownPatch:
    """Lines or rings that lie near each other, end to end, in metres from the town's centre."""

    points: Floats
    lengths: Ints  # how many points each has
    box: Box


class Canvas(Protocol):
    """What is drawn on a higher `layer` lies on top. `name` is an element's id in an SVG."""

    size: Floats

    def part(self, box: Box) -> "Canvas":
        """A canvas for this box, which cuts off what leaves it."""

    def stroke(self, lines: Sequence[Floats], pen: Pen, layer: float) -> None:
        """Draw lines, each n × 2."""

    def fill(
        self, shapes: Sequence[Floats], colour: str, layer: float, edge: Pen | None = None, name: str = ""
    ) -> None:
        """Fill polygons, each n × 2."""

    def patches(self, patches: Sequence[TownPatch], scale: float, shift: Floats, ink: Pen | str, layer: float) -> None:
        """Draw with a pen, or fill with a colour. A point lands at its metres times `scale`, plus `shift`."""

    def marks(self, points: Floats, look: Look, layer: float) -> None:
        """Put a marker on each of n × 2 points."""

    def text(self, text: str, at: Floats, letters: Lettering, layer: float, way: complex = 1, name: str = "") -> None:
        """Write printable text with its middle at `at`. `way` is its direction, of length 1."""

    def text_width(self, text: str, letters: Lettering) -> float:
        """The width of printable text."""

    def link(self, box: Box, url: str) -> None:
        """Let a click in this box open an address, where the format allows it."""
