"""Which side of the road a town drives on. Extracts seldom say, but their roundabouts show it."""

import numpy as np
import shapely

from trbot.streets.geo import LatLon
from trbot.streets.tag_rules.truck_rules import sides
from trbot.streets.ways import Ways

_CLEAR_MAJORITY = 0.75
_LEAST_TURNING = 5.0  # radians: most of one roundabout

# Rough outlines of the lands that keep left, as (lat, lon) corners. They are for towns without a roundabout, and may
# be wrong close to a land border.
_KEEP_LEFT = {
    "Britain and Ireland": [(49.1, -11), (49.1, -1.95), (50, -1.95), (50.8, 1.2), (52, 2.2), (61, 2.2), (61, -11)],
    "Malta": [(35.7, 14.1), (35.7, 14.7), (36.2, 14.7), (36.2, 14.1)],
    "Cyprus": [(34.4, 32.1), (34.4, 34.7), (35.8, 34.7), (35.8, 32.1)],
    "Japan": [(24, 122.8), (24, 146), (45.6, 146), (45.6, 139), (37, 131.5), (34.6, 129.1), (32, 128)],
    "Hong Kong": [(22.15, 113.83), (22.15, 114.45), (22.52, 114.45), (22.52, 114.05), (22.42, 113.88)],
    "Macau": [(22.1, 113.53), (22.1, 113.6), (22.215, 113.6), (22.215, 113.53)],
    "South Asia": [
        *((25, 61.7), (29.5, 62), (30, 66.3), (34, 71), (36.8, 73), (35, 78), (30.5, 81), (28, 88), (28.5, 96.5)),
        *((24, 94), (20.8, 92.3), (5, 83), (-1, 72)),
    ],
    "Thailand": [
        *((20.3, 99.9), (19.5, 101.2), (17.6, 101), (17.9, 102.7), (18.3, 103.9), (16.5, 104.74), (14.4, 105.4)),
        *((14.2, 102.9), (11.6, 102.8), (6, 103), (6, 98), (10, 98.5), (12, 99.5), (15, 98.3), (19.5, 97.8)),
    ],
    "Malaysia to New Zealand": [
        *((6.5, 94), (7.4, 117), (4.5, 120), (4, 135), (-5, 165), (-12, 165), (-25, 160), (-25, 179.9)),
        *((-48, 179.9), (-48, 110)),
    ],
    "Southern and eastern Africa": [
        *((-17.3, 11.5), (-17.8, 22), (-13, 22), (-11.5, 25), (-12.4, 28), (-8.3, 29), (-8.3, 30.7), (-4.5, 29.6)),
        *((-2.4, 30.9), (-1.1, 30.5), (-1.3, 29.6), (3.6, 31), (4.2, 35), (3.5, 41), (-15, 41.5), (-35.5, 33)),
        (-35.5, 16),
    ],
    "Mauritius": [(-20.6, 57.2), (-20.6, 57.9), (-19.9, 57.9), (-19.9, 57.2)],
    "Jamaica": [(17.6, -78.5), (17.6, -76), (18.6, -76), (18.6, -78.5)],
    "Trinidad to Barbados": [(10, -61.9), (10, -59), (14.2, -59), (14.2, -61.9)],
    "Guyana and Suriname": [(8.3, -59.8), (2, -59.6), (2, -54.4), (6.2, -54.05)],
}


def keeps_left(ways: Ways, centre: LatLon) -> bool:
    """Whether traffic keeps left in the town of these ways."""
    clockwise = anticlockwise = 0.0
    for way in range(len(ways.ids)):
        tags = ways.tags(way)
        if tags.get("junction") == "roundabout" and sides(tags) == ("forward",):
            east, north = np.diff(ways.flat[ways.starts[way] : ways.starts[way + 1]], axis=0).T
            headings = np.unwrap(np.arctan2(east, north))
            clockwise += max(headings[-1] - headings[0], 0)
            anticlockwise += max(headings[0] - headings[-1], 0)
    if max(clockwise, anticlockwise) >= max(_LEAST_TURNING, _CLEAR_MAJORITY * (clockwise + anticlockwise)):
        return bool(clockwise > anticlockwise)
    return any(shapely.contains_xy(shapely.Polygon(corners), *centre) for corners in _KEEP_LEFT.values())
