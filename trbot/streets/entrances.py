"""Telling which orders are for the same door."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from trbot.streets.geo import LatLon, Plane
from trbot.streets.geocoding.address_terms import ENTRANCE_WORDS
from trbot.streets.geocoding.address_words import split_words
from trbot.streets.geocoding.house_numbers import without_flats
from trbot.streets.geocoding.street_names import is_cyrillic

_LONGEST_ADDRESS = 300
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
        if words := _entrance_words(text):
            known = entrances_at.setdefault(words, [])
            near = (other for other in known if np.hypot(*(flat[other] - flat[index])) <= _SAME_ADDRESS_METRES)
            if (first := next(near, None)) is None:
                known.append(index)
            else:
                pairs.append((index, first))
    links = coo_array((np.ones(len(pairs)), tuple(np.array(pairs).T)), (len(points),) * 2)
    entrance = connected_components(links, directed=False)[1]
    return list(np.unique(entrance, return_index=True)[1][entrance].tolist())


def _entrance_words(address: str) -> tuple[str, ...]:
    """An address without its flat, the same in any usual spelling. Empty if it has no number."""
    words = split_words(address[:_LONGEST_ADDRESS])
    kept, parts = without_flats(words, russian=is_cyrillic(address))
    if not any(word.is_number for word in kept):
        return ()
    doors = [after.text for word, after in pairwise(words) if word.text in ENTRANCE_WORDS]
    # In `25 B 14` the letter is the entrance, and the last number the flat.
    flats = [
        c for a, b, c in zip(kept, kept[1:], kept[2:], strict=False) if a.is_number and b.is_letter and c.is_number
    ]
    spelled = (
        word.text if word.is_letter and not word.is_ending else word.meanings[0] for word in kept if word not in flats
    )
    return (*spelled, *map("".join, parts), *doors)
