"""The driver's walks on a round: from the truck to a door, and from door to door."""

from collections.abc import Iterator, Sequence

import numpy as np

from trbot.streets.geo import Floats, Ints, LatLon, metres_between
from trbot.streets.routing.joins import is_blocked
from trbot.streets.routing.reach import Reachability
from trbot.streets.routing.short_links import Access, links_between, pairs_within, short_links
from trbot.streets.routing.walks import AT_THE_KERB_METRES, PAVEMENT_METRES
from trbot.streets.snapped import Kerb, Path, Stretch
from trbot.streets.town_limits import MAX_SNAP_METRES
from trbot.streets.ways import MM


class RoundWalks:
    """A door joins its nearest footway. From the truck the driver steps on to the street or a pavement beside it.

    A door right at the kerb is reached in a straight line, as in `Walks`.
    """

    def __init__(self, reach: Reachability) -> None:
        self._town = reach.town
        self._joins = reach.usual.on_foot.joins
        self._graph = reach.on_foot

    def from_kerbs(self, kerbs: Sequence[Kerb], points: Floats, within_m: float, nearest: int | None) -> Floats:
        """Sorted rows of [kerb, point, metres]; with `nearest`, only so many kerbs for each point."""
        usable = np.array([index for index, kerb in enumerate(kerbs) if not kerb.problem], dtype=np.int64)
        places = np.array([(kerbs[index].lat, kerbs[index].lon) for index in usable]).reshape(-1, 2)

        def batches() -> Iterator[tuple[Ints, Floats]]:
            for doors, metres in short_links(
                self._graph, self._doors(points), self._pavements(places), within_m, nearest
            ):
                straight = self._straight_metres(points[doors], places)
                yield doors, np.minimum(metres, np.where(straight <= within_m, straight, np.inf))

        door, kerb, metres = pairs_within(batches(), nearest).T
        return np.column_stack([usable[kerb.astype(np.int64)], door, metres])[np.lexsort((door, kerb))]

    def between(self, points: Floats, within_m: float, nearest: int | None) -> Floats:
        """Sorted rows of [i, j, metres] with i < j."""
        return links_between(self._graph, self._doors(points), within_m, nearest)

    def path(self, start: Kerb | LatLon, end: LatLon, metres_per_second: float) -> Path | None:
        """The walk that `from_kerbs` or `between` measured; None if there is none."""
        from_truck = isinstance(start, Kerb)
        origin = (start.lat, start.lon) if isinstance(start, Kerb) else start
        if origin == end:
            return straight_path(origin, end, 0, metres_per_second)
        first, last = np.array([origin]), np.array([end])
        (starts,), (ends,) = self._pavements(first) if from_truck else self._doors(first), self._doors(last)
        back = self._graph.shortest_path(ends[0], starts, metres_per_second) if ends and starts else None
        straight = float(self._straight_metres(last, first)[0, 0]) if from_truck else np.inf
        if straight < (back.metres if back else np.inf):
            return straight_path(origin, end, straight, metres_per_second)
        return back.reversed() if back else None

    def _doors(self, points: Floats) -> list[Access]:
        if not self._joins or not len(points):
            return [()] * len(points)
        doors = self._joins.nearest_in_reach(points)
        return [() if door.problem or door.metres > MAX_SNAP_METRES else (door,) for door in doors]

    def _pavements(self, places: Floats) -> list[Access]:
        if not self._joins or not len(places):
            return [()] * len(places)
        beside, nearest = self._joins.all_within(places, PAVEMENT_METRES), self._joins.nearest(places)
        return [
            spots or [spot] * (spot.metres <= AT_THE_KERB_METRES) for spots, spot in zip(beside, nearest, strict=True)
        ]

    def _straight_metres(self, points: Floats, places: Floats) -> Floats:
        """From each point to each kerb that it lies right at; infinite to the others."""
        plane = self._town.contents.ways.plane
        (east, north), (kerb_east, kerb_north) = plane.flatten(points).T, plane.flatten(places).T
        near = np.abs(east[:, None] - kerb_east) <= 2 * AT_THE_KERB_METRES
        rows, columns = np.nonzero(near & (np.abs(north[:, None] - kerb_north) <= 2 * AT_THE_KERB_METRES))
        lengths = np.rint(metres_between(points[rows], places[columns]) * MM) / MM
        clear = lengths <= AT_THE_KERB_METRES
        clear[clear] = ~is_blocked(self._town, points[rows[clear]], places[columns[clear]])
        metres = np.full(near.shape, np.inf)
        metres[rows[clear], columns[clear]] = lengths[clear]
        return metres


def straight_path(start: LatLon, end: LatLon, metres: float, metres_per_second: float) -> Path:
    """A leg that uses no street."""
    stretches = (Stretch("", metres),) if metres else ()
    return Path(np.array([start, end]), np.array([0, metres / metres_per_second]), metres, stretches)
