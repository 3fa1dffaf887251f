"""Where each row lies: from its coordinates, or else from its address."""

import re
from contextlib import suppress

from trbot.errors import InputError
from trbot.scenario.places import Point
from trbot.spreadsheets.cells import as_text, is_empty, plain
from trbot.spreadsheets.columns import Record
from trbot.spreadsheets.coordinates import (
    from_gcj02,
    in_order,
    on_earth,
    parse_degrees,
    parse_pair,
    with_decimal_mark,
)
from trbot.spreadsheets.imported import Dialogue, PlaceToCheck, place_key
from trbot.streets import Address, AddressError, AddressMatch, Town, distance_text

# A door may lie a little beyond the last street of the map.
_MARGIN_M = 250
_OVERHANG_M = 20_000  # and an extract's long streets may run on this far past its edge


class Positions:
    """Reads rows' places, once the whole file has shown which way round its coordinates are.

    `somewhere` is a place in the town, if any is known. `to_check` gathers the addresses that were not found exactly.
    """

    def __init__(self, records: list[Record], town: Town | None, gcj02: bool, dialogue: Dialogue) -> None:
        self._town, self._gcj02, self._dialogue = town, gcj02, dialogue
        self.to_check: list[PlaceToCheck] = []
        points = []
        for record in records:
            with suppress(InputError):
                points.append(self._coordinates(record))
        found = [point for point in points if point]
        if len(found) > 1 and all(map(_is_rounded, found)):
            self._dialogue.note(
                "The coordinates have only two decimals, so each may be 500 m out. Export them with five."
            )
        wrong_way = [point for point in found if _looks_swapped(point, town)]
        self._swap = False
        if "swap" in dialogue.answers or len(wrong_way) > sum(_fits(point, town) for point in found):
            where = "on the map" if town else "on the globe"
            proof = f"{len(wrong_way)} of {len(found)} rows are {where} only the other way round"
            text = f"Latitude and longitude look swapped: {proof}. Swap them?"
            self._swap = dialogue.ask("swap", text, {"yes": "Swap them", "no": "Keep them as they are"}) == "yes"
        if self._swap:
            dialogue.note("Latitude and longitude were swapped.")
        usable = (point[::-1] if self._swap else point for point in found if point != (0, 0))
        self.somewhere = town.bounds.centre if town else next(filter(on_earth, usable), None)

    def read(self, record: Record, row: int, row_id: str) -> tuple[Point, str]:
        """The row's place, and the reason if that is only approximate. The planner's word on it counts first."""
        answer, address = self._dialogue.answers.get(place_key(row), "").strip(), address_of(record)
        is_typed = bool(answer) and not answer.isdecimal()
        if not is_typed:
            point = self._coordinates(record)
            if point and not (point == (0, 0) and address):
                return placed(point[::-1] if self._swap else point, self._town, gcj02=self._gcj02), ""
            if not address:
                raise InputError("It has no coordinates and no address. Give one or the other.")
        try:
            point, reason = self._typed(answer) if is_typed else self._found(record, int(answer[:9] or 0))
        except InputError as error:
            candidates = tuple(error.candidates) if isinstance(error, AddressError) and not is_typed else ()
            self.to_check.append(PlaceToCheck(row, row_id, address, str(error), None, candidates))
            raise
        if reason:
            self.to_check.append(PlaceToCheck(row, row_id, address, reason, point))
        return point, reason

    def spot(self, record: Record) -> Point | None:
        """Where the row lies, however its address is worded. None if that is not known."""
        with suppress(InputError):
            point = self._coordinates(record)
            return point if point and point != (0, 0) else _point_of(self._matched(record).address)
        return None

    def read_depot(self, record: Record) -> Point:
        """The place of a depot, which may lie outside the map."""
        if not (point := self._coordinates(record)):
            return _point_of(self._matched(record).address)
        return placed(point[::-1] if self._swap else point, None, gcj02=self._gcj02)

    def _matched(self, record: Record) -> AddressMatch:
        if self._town is None:
            raise InputError("It has an address but no coordinates. Load the town first, so that it can be looked up.")
        town_name, postcode = _joined(record, "town"), _joined(record, "postcode")
        return self._town.match_address(address_of(record), town_name=town_name, postcode=postcode)

    def _found(self, record: Record, candidate: int) -> tuple[Point, str]:
        """Where the address is refused, the candidate with this number (from 1) stands in for it."""
        try:
            match = self._matched(record)
        except AddressError as error:
            if not 1 <= candidate <= len(error.candidates):
                raise
            return _point_of(error.candidates[candidate - 1]), ""
        return _point_of(match.address), match.reason

    def _typed(self, answer: str) -> tuple[Point, str]:
        if re.search(r"[^\W\d]{2}", answer) and self._town:
            match = self._town.match_address(answer)
            return _point_of(match.address), match.reason
        return placed(parse_pair(answer), self._town, gcj02=False), ""

    def _coordinates(self, record: Record) -> Point | None:
        if self._town:
            area = self._town.bounds.grown(_MARGIN_M)
            ranges = {"lat": (area.south, area.north), "lon": (area.west, area.east)}
            for role, (low, high) in ranges.items():
                if (degrees := with_decimal_mark(record.get(role, ""), low, high)) is not None:
                    record = {**record, role: degrees}
                    self._dialogue.note(
                        "Coordinates had lost their decimal mark. It was put where they fall on the map."
                    )
        return _written(record)


def address_of(record: Record) -> str:
    """The row's street, house and further lines as one text, without the parts that the street already has."""
    street, number, part, more = (
        _joined(record, role) for role in ("address", "house_number", "house_part", "address_2")
    )
    if number and not plain(street).endswith(f" {plain(number)}") and not plain(street).startswith(f"{plain(number)} "):
        street = f"{street} {number}".strip()
    street = f"{street} {part}".strip()
    return street if not more or plain(street).endswith(f" {plain(more)}") else ", ".join(filter(None, (street, more)))


def _point_of(address: Address) -> Point:
    return address.lat, address.lon


def _joined(record: Record, *roles: str) -> str:
    parts = (record.get(role, "") for role in roles)
    return " ".join(as_text(part) for part in parts if not is_empty(part))


def placed(point: Point, town: Town | None, *, gcj02: bool) -> Point:
    """The point in WGS 84. One that is off the town's map, or off the globe, raises `InputError`."""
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
