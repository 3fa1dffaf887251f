"""The printed map's streets, their names, and its scale bar, north arrow and credit."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np
import shapely

from trbot.report.map_style import LINE_LOOKS, name_ends, name_spots
from trbot.report.palette import LIGHT
from trbot.report.printed.canvas import Lettering, Pen, TownPatch
from trbot.report.printed.fonts import Fonts
from trbot.report.printed.sheet import Sheet, box_around, rounded_box
from trbot.streets import AREA_KINDS, ATTRIBUTION, COPYRIGHT_URL, LINE_KINDS, AreaKind, LineKind, Town
from trbot.streets.geo import Floats, Plane

TOP_LAYER = 20

_FINEST = {"building": 9, "footway": 12}  # metres to a point beyond which these are only clutter
_POINTS_PER_PIXEL = 0.55
_NAME = Lettering(6.2, LIGHT.muted, halo=True)
_CREDIT = Lettering(6.5, LIGHT.muted)
_NAME_GAP = 220  # points between two labels of one street
_MOST_NAMES = 90
_MOST_TRIED = 200  # stretches, the longest first
_ASIDE = (0, 9, -9)  # points from its street at which a name may stand
_THINNEST_CASED = 0.8  # a thinner road is a plain line
_PATCH_METRES = 1000


def draw_town(sheet: Sheet, town: Town) -> None:
    """Land, water, parks, buildings and streets, in as much detail as the scale allows, in a frame."""
    paper = [rounded_box(sheet.size / 2, sheet.size[0], sheet.size[1], 0)]
    sheet.canvas.fill(paper, LIGHT.land, 0)
    sheet.canvas.stroke([np.vstack([paper[0], paper[0][:1]])], Pen(LIGHT.kerb, 1.2), 30)
    for area in AREA_KINDS:
        if sheet.metres_per_point < _FINEST.get(area, math.inf):
            layer = {"park": 0.1, "water": 0.2, "building": 0.3}[area]
            sheet.draw_patches(_area_patches(town, area), getattr(LIGHT, area), layer)
    for kind in LINE_KINDS:
        if sheet.metres_per_point < _FINEST.get(kind, math.inf):
            patches, (colour, metres, least) = _line_patches(town, kind), LINE_LOOKS[kind]
            width = max(least * _POINTS_PER_PIXEL, metres / sheet.metres_per_point)
            road = kind in ("minor", "major")
            if road and width < _THINNEST_CASED:
                colour = "lane"
            elif road:
                sheet.draw_patches(patches, Pen(LIGHT.kerb, width + 0.7), 1.5)
            sheet.draw_patches(
                patches, Pen(getattr(LIGHT, colour), width), 1 + road + list(LINE_LOOKS).index(kind) / 10
            )


def write_street_names(sheet: Sheet, town: Town, fonts: Fonts, routes: list[Floats]) -> None:
    """Where there is still room, clear of the routes, and only in letters that the fonts have."""
    driven = shapely.MultiLineString(routes)
    shapely.prepare(driven)
    written: dict[str, list[complex]] = defaultdict(list)
    spots, ends = name_spots(town), sheet.place(name_ends(town))
    first, last = ends[:, 0], ends[:, 1]
    in_sight = ((np.maximum(first, last) >= 0) & (np.minimum(first, last) <= sheet.size)).all(axis=1)
    for index in np.flatnonzero(in_sight)[:_MOST_TRIED].tolist():
        name, length = spots[index].name, spots[index].metres / sheet.metres_per_point
        if length < 30 or len(written) >= _MOST_NAMES:
            break
        if fonts.cover(name) and length > (width := sheet.canvas.text_width(name, _NAME)) + 8:
            start, end = (complex(*point) for point in sorted(ends[index].tolist()))
            way = (end - start) / length
            if middle := _name_place(sheet, (start, end), width, driven, written.get(name, [])):
                written[name].append(middle)
                sheet.canvas.text(name, np.array([middle.real, middle.imag]), _NAME, 7, way)


def draw_furniture(sheet: Sheet) -> None:
    """A scale bar at the lower left, north at the upper right, the credit at the lower right."""
    canvas, (width, height) = sheet.canvas, sheet.size
    metres = _round_length(sheet.metres_per_point * min(width / 5, 90))
    end = 10 + metres / sheet.metres_per_point
    for pen in (Pen(LIGHT.panel, 2), Pen(LIGHT.ink, 0.9)):
        canvas.stroke([np.array([(10, 13), (10, 9), (end, 9), (end, 13)])], pen, TOP_LAYER)
    label = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    canvas.text(label, np.array([(10 + end) / 2, 14.5]), Lettering(7.5, halo=True), TOP_LAYER, name="scale")

    needle = np.array([(0, 0), (5, -17), (0, -13), (-5, -17)]) + np.array([width - 16, height - 17])
    canvas.fill([needle], LIGHT.ink, TOP_LAYER, Pen(LIGHT.panel, 0.5), name="north")
    canvas.text("N", np.array([width - 16, height - 12]), Lettering(9, bold=True, halo=True), TOP_LAYER)

    credit = canvas.text_width(ATTRIBUTION, _CREDIT) + 8
    middle = np.array([width - credit / 2, 6])
    canvas.fill([rounded_box(middle, credit, 12, 0)], LIGHT.panel, TOP_LAYER)
    canvas.text(ATTRIBUTION, middle, _CREDIT, TOP_LAYER + 1)
    canvas.link(box_around(middle, credit, 12), COPYRIGHT_URL)
    sheet.take((0, 0, end + 4, 22), (width - 26, height - 38, width, height), (width - credit, 0, width, 13))


def _name_place(
    sheet: Sheet, ends: tuple[complex, complex], width: float, driven: shapely.Geometry, others: Sequence[complex]
) -> complex | None:
    """The middle of a free place for a name along a stretch, which it takes. `others` are that street's labels."""
    start, end = ends
    length = abs(end - start)
    way = (end - start) / length
    size = abs(way.real) * width + _NAME.size, abs(way.imag) * width + _NAME.size
    for aside, share in product(_ASIDE, (0.5, 0.3, 0.7, 0.1, 0.9)):
        middle = start + way * complex(width / 2 + share * (length - width), aside)
        box = box_around((middle.real, middle.imag), *size)
        if all(abs(middle - other) > _NAME_GAP for other in others) and sheet.is_free(box):
            first, last = middle - way * width / 2, middle + way * width / 2
            if not shapely.dwithin(driven, shapely.linestrings([first.real, last.real], [first.imag, last.imag]), 4):
                sheet.take(box)
                return middle
    return None


@lru_cache(maxsize=20)
def _line_patches(town: Town, kind: LineKind) -> list[TownPatch]:
    return _patches(town, [[line] for line in town.lines(kind)])


@lru_cache(maxsize=12)
def _area_patches(town: Town, kind: AreaKind) -> list[TownPatch]:
    """A hole is only left open if it winds against its outer ring."""
    wound = [
        [ring if _anticlockwise(ring) == (index == 0) else ring[::-1] for index, ring in enumerate(rings)]
        for rings in town.areas(kind)
    ]
    return _patches(town, wound)


def _patches(town: Town, shapes: list[list[Floats]]) -> list[TownPatch]:
    """Shapes of (lat, lon) gathered by the square in which they start, so that a map draws only those in sight."""
    plane, squares = Plane(town.bounds.centre), defaultdict[object, list[Floats]](list)
    starts = plane.flatten(np.reshape([shape[0][0] for shape in shapes], (-1, 2)))
    for (column, row), shape in zip((starts // _PATCH_METRES).tolist(), shapes, strict=True):
        squares[column, row] += shape
    patches = []
    for lines in squares.values():
        points = plane.flatten(np.concatenate(lines))
        (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
        patches.append(TownPatch(points, np.array([len(line) for line in lines]), (west, south, east, north)))
    return patches


def _anticlockwise(ring: Floats) -> bool:
    steps = ring - ring[0]
    return bool(steps[:-1, 0] @ steps[1:, 1] > steps[1:, 0] @ steps[:-1, 1])


def _round_length(metres: float) -> float:
    """The longest of 1, 2, 5, 10, 20... that fits."""
    power = 10.0 ** math.floor(math.log10(metres))
    return max(step * power for step in (1, 2, 5) if step * power <= metres)
