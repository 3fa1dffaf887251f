"""The printed map's streets, their names, and its scale bar, north arrow and credit."""

import math
from collections import defaultdict
from itertools import product

import numpy as np
import shapely
from matplotlib.collections import PathCollection
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from trbot.report.map_style import LINE_LOOKS, name_spots
from trbot.report.palette import LIGHT
from trbot.report.printed.fonts import Fonts
from trbot.report.printed.sheet import Sheet, box_around, text_width
from trbot.report.printed.symbols import Look
from trbot.streets import AREA_KINDS, ATTRIBUTION, COPYRIGHT_URL, LINE_KINDS, Town
from trbot.streets.geo import Floats

TOP_LAYER = 20

_FINEST = {"building": 9, "footway": 12}  # metres to a point beyond which these are only clutter
_POINTS_PER_PIXEL = 0.55
_NAME_SIZE = 6.2
_NAME_GAP = 220  # points between two labels of one street
_MOST_NAMES = 90
_ASIDE = (0, 9, -9)  # points from its street at which a name may stand
_THINNEST_CASED = 0.8  # a thinner road is a plain line


def draw_town(sheet: Sheet, town: Town) -> None:
    """Land, water, parks, buildings and streets, in as much detail as the scale allows."""
    sheet.axes.set_facecolor(LIGHT.land)
    for area in AREA_KINDS:
        if sheet.metres_per_point < _FINEST.get(area, math.inf):
            polygons = town.areas(area)
            paths = [_polygon(sheet, polygons[index]) for index in sheet.in_sight([rings[0] for rings in polygons])]
            layer = {"park": 0.1, "water": 0.2, "building": 0.3}[area]
            fills = PathCollection(paths, facecolors=getattr(LIGHT, area), linewidths=0, zorder=layer)
            sheet.axes.add_collection(fills, autolim=False)
    for kind in LINE_KINDS:
        if sheet.metres_per_point < _FINEST.get(kind, math.inf):
            every = town.lines(kind)
            lines = [_joined([sheet.place(every[index]) for index in sheet.in_sight(every)])]
            colour, metres, least = LINE_LOOKS[kind]
            width = max(least * _POINTS_PER_PIXEL, metres / sheet.metres_per_point)
            road = kind in ("minor", "major")
            if road and width < _THINNEST_CASED:
                colour = "lane"
            elif road:
                sheet.stroke(lines, LIGHT.kerb, width + 0.7, 1.5)
            sheet.stroke(lines, getattr(LIGHT, colour), width, 1 + road + list(LINE_LOOKS).index(kind) / 10)


def write_street_names(sheet: Sheet, town: Town, fonts: Fonts, routes: list[Floats]) -> None:
    """Where there is still room, clear of the routes, and only in letters that the fonts have."""
    driven = shapely.MultiLineString(routes)
    shapely.prepare(driven)
    written: dict[str, list[Floats]] = defaultdict(list)
    spots = name_spots(town)
    for spot in (spots[index] for index in sheet.in_sight([spot.ends for spot in spots])):
        length = spot.metres / sheet.metres_per_point
        if length < 30 or len(written) >= _MOST_NAMES:
            break
        if not fonts.cover(spot.name) or length < (width := text_width(spot.name, _NAME_SIZE)) + 8:
            continue
        start, end = sheet.place(spot.ends)
        way = (end - start) / length
        size = np.abs(way) * width + _NAME_SIZE
        for aside, share in product(_ASIDE, (0.5, 0.3, 0.7, 0.1, 0.9)):
            middle = start + way * (width / 2 + share * (length - width)) + aside * way[::-1] * (-1, 1)
            letters = shapely.LineString([middle - way * width / 2, middle + way * width / 2])
            apart = all(math.dist(middle, other) > _NAME_GAP for other in written.get(spot.name, []))
            box = box_around(middle, *size)
            if apart and not shapely.dwithin(driven, letters, 4) and sheet.is_free(box):
                sheet.take(box)
                written[spot.name].append(middle)
                _write_name(sheet, spot.name, middle, way)


def draw_furniture(sheet: Sheet) -> None:
    """A scale bar at the lower left, north at the upper right, the credit at the lower right."""
    axes, (width, height) = sheet.axes, sheet.size
    halo = [withStroke(linewidth=2, foreground=LIGHT.panel)]
    metres = _round_length(sheet.metres_per_point * min(width / 5, 90))
    end = 10 + metres / sheet.metres_per_point
    axes.plot([10, 10, end, end], [13, 9, 9, 13], color=LIGHT.ink, lw=0.9, zorder=TOP_LAYER, path_effects=halo)
    label = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    axes.text((10 + end) / 2, 12, label, ha="center", size=7.5, zorder=TOP_LAYER, path_effects=halo, gid="scale")

    needle = np.array([(0, 0), (5, -17), (0, -13), (-5, -17)]) + np.array([width - 16, height - 17])
    axes.add_patch(Polygon(needle, facecolor=LIGHT.ink, lw=0, zorder=TOP_LAYER, path_effects=halo, gid="north"))
    axes.text(width - 16, height - 15, "N", ha="center", size=9, weight="bold", zorder=TOP_LAYER, path_effects=halo)

    backing = {"facecolor": LIGHT.panel, "alpha": 0.85, "lw": 0, "pad": 2}
    linked: Look = {"size": 6.5, "color": LIGHT.muted, "bbox": backing, "url": COPYRIGHT_URL}
    axes.text(width - 4, 4.5, ATTRIBUTION, ha="right", zorder=TOP_LAYER, **linked)
    credit = text_width(ATTRIBUTION, 6.5) + 8
    sheet.take((0, 0, end + 4, 22), (width - 26, height - 38, width, height), (width - credit, 0, width, 13))


def _polygon(sheet: Sheet, rings: list[Floats]) -> Path:
    """A hole is only left open if it winds against its outer ring."""
    placed = [sheet.place(ring) for ring in rings]
    if len(placed) == 1:
        return Path(placed[0])
    wound = [ring if _anticlockwise(ring) == (index == 0) else ring[::-1] for index, ring in enumerate(placed)]
    return Path.make_compound_path(*map(Path, wound))


def _anticlockwise(ring: Floats) -> bool:
    return bool(ring[:-1, 0] @ ring[1:, 1] > ring[1:, 0] @ ring[:-1, 1])


def _joined(lines: list[Floats]) -> Floats:
    """One line with gaps is drawn much sooner than thousands, and makes a far smaller SVG."""
    gap = np.full((1, 2), np.nan)
    return np.concatenate([gap, *(part for line in lines for part in (line, gap))])


def _write_name(sheet: Sheet, name: str, middle: Floats, way: Floats) -> None:
    upright = (math.degrees(math.atan2(way[1], way[0])) + 90) % 180 - 90
    halo = [withStroke(linewidth=1.8, foreground=LIGHT.panel)]
    looks: Look = {"size": _NAME_SIZE, "color": LIGHT.muted, "path_effects": halo, "zorder": 7, "rotation": upright}
    sheet.axes.text(middle[0], middle[1], name, rotation_mode="anchor", ha="center", va="center", **looks)


def _round_length(metres: float) -> float:
    """The longest of 1, 2, 5, 10, 20... that fits."""
    power = 10.0 ** math.floor(math.log10(metres))
    return max(step * power for step in (1, 2, 5) if step * power <= metres)
