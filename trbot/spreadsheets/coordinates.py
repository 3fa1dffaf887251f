"""Latitudes and longitudes: decimals or degrees, minutes and seconds, in one cell or two."""

import re

import prcoords

from trbot.errors import InputError
from trbot.scenario.places import Point
from trbot.spreadsheets.cells import Cell, plain, quoted

_COMPASS_WORDS = {
    "北纬": "n",
    "南纬": "s",
    "东经": "e",
    "西经": "w",
    "度": "°",
    "分": "'",
    "秒": '"',
    "′": "'",
    "''": '"',
}
_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"""(?P<before>[nsew])?\s*(?P<sign>[-+])?\s*(?P<degrees>{_NUMBER}(?:e[-+]?\d+)?)\s*
    (?:(?P<mark>°|deg|:|\s)\s*(?:(?P<minutes>{_NUMBER})\s*[':]?\s*(?:(?<!\d)(?P<seconds>{_NUMBER})\s*"?)?)?)?
    \s*(?P<after>[nsew])?""",
    re.VERBOSE,
)
_WKT = re.compile(r"point\s*z?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)")
# A link's marker counts before its first pair of numbers, which may be only the middle of the view.
_MAP_LINKS = (
    re.compile(r"https?://.*!3d(-?\d+\.\d+)!4d(-?\d+\.\d+).*"),
    re.compile(r"https?://.*mlat=(-?\d+\.\d+)&mlon=(-?\d+\.\d+).*"),
    re.compile(r"(?:https?://|geo:).*?(?<![\d.-])(-?\d+\.\d+)(?:,|%2c|/)\s*(-?\d+\.\d+).*"),
)
_WITHOUT_MARK = re.compile(r"-?(?:\d{1,3}([.,])\d{3}(?:\1\d{3})+|\d{5,})")
_LONGEST = 600
# Where a pair may be cut, surest first: a comma between digits may be a decimal mark.
_CUTS = (r"[;|/]", r",\s+", r"(?<=[ns])\s*,?\s*|(?<=[ew])\s*,?\s*(?![-+\d]\d?$)", r"\s+", ",")


def parse_degrees(cell: Cell) -> tuple[float, str]:
    """Signed degrees, and the axis ("lat" or "lon") if a compass letter names it."""
    if angle := _angle(_spelled(cell)):
        return angle
    raise InputError(f"{quoted(cell)} is not a coordinate. Write it like 60.1706 or 60°10'14\"N.")


def parse_pair(cell: Cell, *, lon_first: bool = False) -> Point:
    """Both coordinates from one cell. Compass letters count before `lon_first`. The range is not checked."""
    text = _spelled(cell)
    if wkt := _WKT.fullmatch(text):
        text, lon_first = f"{wkt[1]};{wkt[2]}", True
    elif link := next(filter(None, (pattern.fullmatch(text) for pattern in _MAP_LINKS)), None):
        text, lon_first = f"{link[1]};{link[2]}", False
    text = text.strip("()[] ")
    for cut in _CUTS if not re.fullmatch(r"[-+]?\d+,\d+", text) else ():
        sides = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(cut, text)]
        readings = {(first, second) for left, right in sides if (first := _angle(left)) and (second := _angle(right))}
        if len(readings) == 1:
            first, second = readings.pop()
            return in_order(second, first) if lon_first else in_order(first, second)
    raise InputError(f"{quoted(cell)} is not a latitude and a longitude. Write them like 60.1706, 24.9479.")


def with_decimal_mark(cell: Cell, low: float, high: float) -> float | None:
    """Degrees that lost their mark, as in 60.170.596 or 60170596, if they fall in the range once it is put back."""
    if not _WITHOUT_MARK.fullmatch(text := plain(cell)):
        return None
    digits = re.sub("[.,]", "", text)
    readings = (float(f"{digits}e-{places}") for places in range(3, len(digits) + 1))
    return next((degrees for degrees in readings if low <= degrees <= high), None)


def in_order(lat: tuple[float, str], lon: tuple[float, str]) -> Point:
    """The two angles as (lat, lon), the other way round if their compass letters say so."""
    if lat[1] and lat[1] == lon[1]:
        raise InputError("Both coordinates have a compass letter of the same axis. One needs N or S, one E or W.")
    return (lon[0], lat[0]) if lat[1] == "lon" or lon[1] == "lat" else (lat[0], lon[0])


def on_earth(point: Point) -> bool:
    return abs(point[0]) <= 90 and abs(point[1]) <= 180


def from_gcj02(point: Point) -> Point:
    """Undo the offset that Chinese map services add. They add none outside China."""
    given = prcoords.Coords(*point)
    if not prcoords.sanity_in_china_p(given):
        return point
    lat, lon = prcoords.gcj_wgs_bored(given, False)
    return round(lat, 7), round(lon, 7)


def _spelled(cell: Cell) -> str:
    text = plain(cell)[:_LONGEST]
    for word, mark in _COMPASS_WORDS.items():
        text = text.replace(word, mark)
    return re.sub(r"\s+", " ", text)


def _angle(text: str) -> tuple[float, str] | None:
    match = _ANGLE.fullmatch(text.strip())
    if not match or (match["before"] and match["after"]):
        return None
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    letter = match["before"] or match["after"] or ""
    if match["minutes"] and (not match["degrees"].isdigit() or (match["mark"] == " " and not letter)):
        return None
    if minutes >= 60 or seconds > 60 or (match["sign"] == "-" and letter in ("n", "e")):
        return None
    value = round(degrees + minutes / 60 + seconds / 3600, 12)
    axis = "" if not letter else "lat" if letter in "ns" else "lon"
    return -value if match["sign"] == "-" or letter in ("s", "w") else value, axis
