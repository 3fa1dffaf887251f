"""Where each row lies: from its coordinates, or else from its address."""

from collections.abc import Mapping
from contextlib import suppress

from trbot.errors import InputError
from trbot.scenario.places import Point
from trbot.spreadsheets.cells import Cell, as_text, is_empty, quoted, words
from trbot.spreadsheets.coordinates import (
    from_gcj02,
    in_order,
    on_earth,
    parse_degrees,
    parse_pair,
    with_decimal_mark,
)
from trbot.spreadsheets.imported import Dialogue
from trbot.streets import Address, Town, distance_text

Record = Mapping[str, Cell]  # a row's cells by role

# A door may lie a little beyond the last street of the map.
_MARGIN_M = 250
_OVERHANG_M = 20_000  # and an extract's long streets may run on this far past its edge


class Positions:
    """Reads rows' places, once the whole file has shown which way round its coordinates are."""

    def __init__(self, records: list[Record], town: Town | None, gcj02: bool, dialogue: Dialogue) -> None:
        self._town, self._gcj02, self._notes = town, gcj02, dialogue.notes
        points = []
        for record in records:
            with suppress(InputError):
                points.append(self._coordinates(record))
        found = [point for point in points if point]
        if len(found) > 1 and all(map(_is_rounded, found)):
            self._note("The coordinates have only two decimals, so each may be 500 m out. Export them with five.")
        wrong_way = [point for point in found if _looks_swapped(point, town)]
        self._swap = False
        if "swap" in dialogue.answers or len(wrong_way) > sum(_fits(point, town) for point in found):
            where = "on the map" if town else "on the globe"
            proof = f"{len(wrong_way)} of {len(found)} rows are {where} only the other way round"
            text = f"Latitude and longitude look swapped: {proof}. Swap them?"
            self._swap = dialogue.ask("swap", text, {"yes": "Swap them", "no": "Keep them as they are"}) == "yes"
        if self._swap:
            dialogue.notes.append("Latitude and longitude were swapped.")

    def read(self, record: Record) -> Point:
        point, address = self._coordinates(record), address_of(record)
        if point and not (point == (0, 0) and address):
            return placed(point[::-1] if self._swap else point, self._town, gcj02=self._gcj02)
        if not address:
            raise InputError("It has no coordinates and no address. Give one or the other.")
        found = _found_at(f"{address}, {_joined(record, 'postcode', 'town')}".rstrip(", "), self._town)
        # Only a note, since a district or another language's name differs from the map's too.
        named, mapped = set(words(town := _joined(record, "town"))), set(words(found.city))
        if named and mapped and named.isdisjoint(mapped):
            self._note(f"Addresses in {quoted(town)} were found in {found.city}. Check that it is the same town.")
        return found.lat, found.lon

    def _coordinates(self, record: Record) -> Point | None:
        if self._town:
            area = self._town.bounds.grown(_MARGIN_M)
            ranges = {"lat": (area.south, area.north), "lon": (area.west, area.east)}
            for role, (low, high) in ranges.items():
                if (degrees := with_decimal_mark(record.get(role, ""), low, high)) is not None:
                    record = {**record, role: degrees}
                    self._note("Coordinates had lost their decimal mark. It was put where they fall on the map.")
        return _written(record)

    def _note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)


def address_of(record: Record) -> str:
    return ", ".join(filter(None, (_joined(record, "address", "house_number"), _joined(record, "address_2"))))


def _joined(record: Record, *roles: str) -> str:
    parts = (record.get(role, "") for role in roles)
    return " ".join(as_text(part) for part in parts if not is_empty(part))


def _found_at(address: str, town: Town | None) -> Address:
    if town is None:
        raise InputError("It has an address but no coordinates. Load the town first, so that it can be looked up.")
    return town.find_address(address)


def placed(point: Point, town: Town | None, *, gcj02: bool) -> Point:
    """The point in the map's own coordinates, if it is on the map."""
    lat, lon = point
    if point == (0, 0):
        raise InputError("It lies at 0, 0, which stands for a missing position. Give its coordinates or its address.")
    if _looks_swapped(point, town):
        raise InputError(f"Its latitude and longitude ({lat:g}, {lon:g}) look swapped. Put the latitude first.")
    if not on_earth(point):
        raise InputError(f"{lat:.10g}, {lon:.10g} are not degrees of latitude and longitude. Export them as WGS 84.")
    point = from_gcj02(point) if gcj02 else point
    if town and not _fits(point, town):
        distance = distance_text(town.bounds.metres_outside(*point))
        raise InputError(f"It lies {distance} outside the map. Check its coordinates, or load a larger area.")
    return point


def _written(record: Record) -> Point | None:
    for role in ("latlon", "lonlat"):
        if role in record:
            return None if is_empty(record[role]) else parse_pair(record[role], lon_first=role == "lonlat")
    lat, lon = record.get("lat", ""), record.get("lon", "")
    if is_empty(lat) != is_empty(lon) and not address_of(record):
        raise InputError(f"Its {'latitude' if is_empty(lat) else 'longitude'} is missing. Fill it in.")
    return None if is_empty(lat) or is_empty(lon) else in_order(parse_degrees(lat), parse_degrees(lon))


def _is_rounded(point: Point) -> bool:
    return on_earth(point) and all(round(degrees, 2) == degrees for degrees in point)


def _fits(point: Point, town: Town | None) -> bool:
    if town is None or not on_earth(point):
        return on_earth(point)
    outside = town.bounds.metres_outside(*point)
    return outside <= _MARGIN_M or (outside <= _OVERHANG_M and town.street_at(*point, _MARGIN_M) is not None)


def _looks_swapped(point: Point, town: Town | None) -> bool:
    return not _fits(point, town) and _fits(point[::-1], town)
