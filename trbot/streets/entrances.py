"""Telling which orders are for the same door."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from trbot.streets.addresses import entrance_words
from trbot.streets.geo import LatLon, Plane

_SAME_POINT_METRES = 0.5
_SAME_ADDRESS_METRES = 100  # two geocoders may place one building this far apart


def same_doors(points: Sequence[LatLon], addresses: Sequence[str] = ()) -> list[int]:
    """For each point, the index of the first one at the same entrance, which may be its own.

    Two are at the same entrance if they have the same position, or lie close and have the same written address
    with a house number, whatever the flat. Being near is not enough. `addresses` may be empty, or hold empty texts.
    """
    if not len(points):
        return []
    flat = Plane(points[0]).flatten(points)
    distinct, first_at, place_of = np.unique(flat, axis=0, return_index=True, return_inverse=True)
    pairs = list(enumerate(first_at[place_of.ravel()].tolist()))
    pairs += first_at[KDTree(distinct).query_pairs(_SAME_POINT_METRES, output_type="ndarray")].tolist()
    entrances_at: dict[tuple[str, ...], list[int]] = {}
    for index, text in enumerate(addresses):
        if words := entrance_words(text):
            known = entrances_at.setdefault(words, [])
            near = (other for other in known if np.hypot(*(flat[other] - flat[index])) <= _SAME_ADDRESS_METRES)
            if (first := next(near, None)) is None:
                known.append(index)
            else:
                pairs.append((index, first))
    links = coo_array((np.ones(len(pairs)), tuple(np.array(pairs).T)), (len(points),) * 2)
    entrance = connected_components(links, directed=False)[1]
    return list(np.unique(entrance, return_index=True)[1][entrance].tolist())
