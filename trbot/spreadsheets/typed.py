"""Values typed into a field or on the command line. They are read as a file's cells are."""

import re

from trbot.errors import InputError
from trbot.scenario.places import Point
from trbot.spreadsheets.cells import Cell, as_text, tidy
from trbot.spreadsheets.coordinates import parse_pair
from trbot.spreadsheets.positions import placed
from trbot.spreadsheets.times import parse_moment, parse_span
from trbot.spreadsheets.windows import Times, window_times
from trbot.streets import Town


def parse_clock(text: Cell) -> float | None:
    """A time of day as seconds from midnight, or None for an empty field."""
    moment = parse_moment(text)
    if moment and (moment.seconds is None or moment.zone == 0):
        raise InputError(f'"{text}" is not a time on the town\'s clocks. Write it like 09:30.')
    return moment.seconds if moment else None


def parse_window(text: Cell) -> Times:
    """The earliest time and the deadline of a text such as "9-11 am". Either may be None."""
    return window_times(parse_span(text))


def parse_point(text: str, town: Town | None = None, gcj02: bool = False) -> Point:
    """Coordinates, latitude first. With a town, they must be on its map, and an address will do as well."""
    try:
        point = parse_pair(text)
    except InputError:
        if town is None or not re.search(r"[^\W\d]{2}", text):
            raise
        found = town.find_address(as_text(tidy(text)))
        return found.lat, found.lon
    return placed(point, town, gcj02=gcj02)
