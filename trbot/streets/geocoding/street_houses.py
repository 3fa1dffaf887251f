"""Finding a house number among those of one street."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from trbot.streets.addresses import Address, AddressError, AddressMatch
from trbot.streets.geo import Floats, distance_text, metres_between
from trbot.streets.geocoding.house_numbers import HouseNumber, mapped_numbers
from trbot.streets.geocoding.street_names import is_cyrillic

Narrowing = Callable[[list[Address]], list[Address]]

MOST_CANDIDATES = 5

_ONE_BUILDING_METRES = 100
_ONE_PLACE_METRES = 250
_ONE_PLACE_SHARE = 0.7
_NEIGHBOURS_METRES = 400
_MOST_COMPARED = 500
_SAME_SUFFIX = {"b": "bis", "bis": "b", "t": "ter", "ter": "t", "q": "quater", "quater": "q"}


class StreetHouses:
    """The houses that a map has on one street."""

    def __init__(self, name: str, addresses: Iterable[Address]) -> None:
        self._name = name
        self._houses: dict[HouseNumber, list[Address]] = defaultdict(list)
        in_ranges: dict[HouseNumber, list[Address]] = defaultdict(list)
        for address in addresses:
            for house in mapped_numbers(address.number, russian=is_cyrillic(name)):
                self._houses[house].append(address)
                for member in house.members:
                    in_ranges[member].append(address)
        self._houses = in_ranges | self._houses

    def __contains__(self, house: HouseNumber) -> bool:
        return house in self._houses

    def find(self, house: HouseNumber, narrow: Narrowing, *, has_flat: bool) -> AddressMatch:
        """`narrow` picks among houses of one number by the postcode or the town. Raises `AddressError`."""
        if house in self:
            return self._one_of(self._houses[house], narrow)
        plain = replace(house, letter="")
        if has_flat and plain in self and not is_cyrillic(self._name) and len(house.letter) == 1:
            return self._one_of(self._houses[plain], narrow)  # in `25 B 14` the letter is a staircase
        stand_ins = self._stand_ins(house)
        if stand_ins and _gaps(narrow(stand_ins)).max() <= _ONE_PLACE_METRES:
            found = self._one_of(stand_ins, narrow).address
            return AddressMatch(found, f"The map has no {self._name} {house}, so this is placed at {found.label}.")
        if not self._with_number(house.number) and not house.parts and (between := self._between(house, narrow)):
            return between
        nearest = self.nearest(house)
        numbers = ", ".join(address.number for address in nearest[:3])
        hint = f"the nearest are {numbers}" if nearest else "it has no house numbers at all"
        raise AddressError(f"The map has no number {house} on {self._name} ({hint}). Give the coordinates.", nearest)

    def nearest(self, house: HouseNumber | None) -> list[Address]:
        """The houses whose numbers are nearest to this one, or else the first of the street."""
        wanted = house or HouseNumber(0)
        ranked = sorted(self._houses, key=lambda other: (abs(other.number - wanted.number), other != wanted, other))
        return list(dict.fromkeys(_central(self._houses[other]) for other in ranked[:20]))[:MOST_CANDIDATES]

    def _with_number(self, number: int) -> list[HouseNumber]:
        return [house for house in self._houses if house.number == number]

    def _stand_ins(self, house: HouseNumber) -> list[Address]:
        """The entries for the same building under a number with more to it, or less.

        Each `корпус` or `строение` is a building of its own, so none stands in for another. The first may be mapped
        with no part.
        """
        if respelled := [other for other in self._other_spellings(house) if other in self]:
            return self._houses[respelled[0]]
        same = self._with_number(house.number)
        is_main_building = all(kind == "building" or which == "1" for kind, which in house.parts)
        same_parts = [other for other in same if other.parts == house.parts]
        if not same_parts and house.parts:
            same_parts = [other for other in same if not other.parts and is_main_building]
        elif not same_parts:
            same_parts = [other for other in same if all(which == "1" for _, which in other.parts)]
        # `12/3` is another house than `12/5`, though it may be a flat of 12.
        fitting = [o for o in same_parts if not (o.rest and house.rest and not (o.members or house.members))]
        for letter in (house.letter, "", None):
            if chosen := [other for other in fitting if letter in (other.letter, None)]:
                return [address for other in chosen for address in self._houses[other]]
        return []

    def _other_spellings(self, house: HouseNumber) -> list[HouseNumber]:
        """`12 B` may be `12 bis`. In Russia `20/2` may be `20 к2`, and `20-2-14` is a flat of it."""
        if house.letter in _SAME_SUFFIX:
            return [replace(house, letter=_SAME_SUFFIX[house.letter])]
        part = re.fullmatch(r"/(\d+)|-(\d+)-\d+", house.rest) if is_cyrillic(self._name) and not house.parts else None
        return [replace(house, rest="", parts=((kind, part[1] or part[2]),)) for kind in "кс"] if part else []

    def _between(self, house: HouseNumber, narrow: Narrowing) -> AddressMatch | None:
        """A place between the next lower and the next higher number on the same side, if those are close."""
        same_side = sorted(other for other in self._houses if (other.number - house.number) % 2 == 0)
        lower = [other for other in same_side if other.number < house.number]
        higher = [other for other in same_side if other.number > house.number]
        if not lower or not higher:
            return None
        low, high = self._with_number(lower[-1].number), higher[0]
        first, last = (_central(narrow(self._houses[other])) for other in (min(low), high))
        if metres_between((first.lat, first.lon), (last.lat, last.lon)) > _NEIGHBOURS_METRES:
            return None
        share = (house.number - low[0].number) / (high.number - low[0].number)
        lat, lon = (round(a + share * (b - a), 7) for a, b in ((first.lat, last.lat), (first.lon, last.lon)))
        postcode = first.postcode if first.postcode == last.postcode else ""
        placed = Address(self._name, str(house), lat, lon, first.city, postcode, is_interpolated=True)
        reason = f"The map has no {placed.label}, so this is placed between numbers {first.number} and {last.number}."
        return AddressMatch(placed, reason)

    def _one_of(self, entries: list[Address], narrow: Narrowing) -> AddressMatch:
        """The most central of the entries for one house, as every shop in it carries its address."""
        entries = [entry for entry in entries if not entry.is_interpolated] or entries
        if _gaps(entries).max() > _ONE_BUILDING_METRES:
            entries = narrow(entries)
        found = _central(entries)
        metres = metres_between((found.lat, found.lon), [(entry.lat, entry.lon) for entry in entries])
        apart = f"The map has {found.label} in places {distance_text(metres.max())} apart."
        if (metres <= _ONE_PLACE_METRES).mean() < _ONE_PLACE_SHARE:
            raise AddressError(f"{apart} Add the postcode or the town, or give the coordinates.", _spread_out(entries))
        if metres.max() > _ONE_BUILDING_METRES:
            return AddressMatch(found, f"{apart} This is the most central.")
        if found.is_interpolated:
            return AddressMatch(found, f"The map gives {found.label} only as one of a row of numbers.")
        return AddressMatch(found)


def _gaps(entries: list[Address]) -> Floats:
    points = np.array([(address.lat, address.lon) for address in entries[:_MOST_COMPARED]])
    return metres_between(points[:, None], points[None, :])


def _central(entries: list[Address]) -> Address:
    return entries[int(_gaps(entries).sum(axis=1).argmin())] if len(entries) > 1 else entries[0]


def _spread_out(entries: list[Address]) -> list[Address]:
    """One entry for each place."""
    gaps = _gaps(entries)
    chosen: list[int] = []
    for index in range(len(gaps)):
        if (gaps[index, chosen] > _ONE_BUILDING_METRES).all():
            chosen.append(index)
    return [entries[index] for index in chosen[:MOST_CANDIDATES]]
