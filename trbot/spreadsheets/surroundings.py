"""The part of a map that a day needs, so that a large extract can be cropped before it is loaded."""

from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np

from trbot.scenario.places import Point
from trbot.spreadsheets.imported import Imported
from trbot.streets import Bounds, metres_between

_STRAY_M = 40_000  # a place this far from the middle of the rest is a slip, and must not stretch the map
_OUTSIDE_M = 8000  # a depot this far from every order is left outside the map
_SWAPPED_M = 300_000
_SEARCH_M = 8000  # how far round the known places to keep the map, for rows that cannot be placed without it


def surroundings(files: Iterable[Imported[Any]], depot: Point | None = None) -> Bounds | None:
    """The rectangle round the depot and the rows of files that were read with no town. None if nothing is placed."""
    files = list(files)
    points = [row.point for imported in files for row in imported.rows]
    middle = np.median(points, axis=0) if points else None
    if depot and middle is not None and metres_between(depot, middle) > _SWAPPED_M:
        points = []  # probably swapped, which shows once the depot's map is loaded
    near = list(compress(points, metres_between(points, middle) < _STRAY_M)) if points and middle is not None else []
    if not near and not depot:
        return None
    is_partial = not near or not depot or any(map(_needs_the_map, files))
    if depot and (not near or metres_between(depot, np.array(near)).min() < _OUTSIDE_M):
        near.append(depot)
    return Bounds.around(near, _SEARCH_M if is_partial else 0)


def _needs_the_map(imported: Imported[Any]) -> bool:
    by_address = any(column.role == "address" for column in imported.columns)
    return bool(imported.questions or (by_address and any(row.kind == "fault" for row in imported.left_out)))
