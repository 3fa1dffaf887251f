"""Where each row lies: from its coordinates, or else from its address."""

from collections.abc import Mapping
from contextlib import suppress

from trbot.errors import InputError
from trbot.scenario.places import Point
from trbot.scenario.reading.cells import Cell, as_text, is_empty
from trbot.scenario.reading.coordinates import from_gcj02, in_order, on_earth, parse_degrees, parse_pair
from trbot.scenario.reading.result import Dialogue
from trbot.streets import Town, distance_text

Record = Mapping[str, Cell]  # a row's cells by role

# A door may lie a little beyond the last street of the map.
_MARGIN_M = 250
_OVERHANG_M = 20_000  # and an extract's long streets may run on this far past its edge


class Positions:
    """Reads rows' places, once the whole file has shown which way round its coordinates are."""

    def __init__(self, records: list[Record], town: Town | None, gcj02: bool, dialogue: Dialogue) -> None:
        self._town, self._gcj02 = town, gcj02
        points = []
        for record in records:
            with suppress(InputError):
                points.append(_written(record))
        found = [point for point in points if point]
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
        point, address = _written(record), address_of(record)
        if point and not (point == (0, 0) and address):
            return placed(point[::-1] if self._swap else point, self._town, gcj02=self._gcj02)
        if not address:
            raise InputError("It has no coordinates and no address. Give one or the other.")
        return found_at(f"{address}, {_joined(record, 'postcode', 'town')}".rstrip(", "), self._town)


def address_of(record: Record) -> str:
    return _joined(record, "address", "house_number")


def _joined(record: Record, *roles: str) -> str:
    parts = (record.get(role, "") for role in roles)
    return " ".join(as_text(part) for part in parts if not is_empty(part))


def found_at(address: str, town: Town | None) -> Point:
    if town is None:
        raise InputError("It has an address but no coordinates. Load the town first, so that it can be looked up.")
    found = town.find_address(address)
    return found.lat, found.lon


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


def _fits(point: Point, town: Town | None) -> bool:
    if town is None or not on_earth(point):
        return on_earth(point)
    outside = town.bounds.metres_outside(*point)
    return outside <= _MARGIN_M or (outside <= _OVERHANG_M and town.street_at(*point, _MARGIN_M) is not None)


def _looks_swapped(point: Point, town: Town | None) -> bool:
    return not _fits(point, town) and _fits(point[::-1], town)
