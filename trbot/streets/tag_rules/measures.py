"""Speeds, weights and lengths as mappers spell them."""

import math
import re
from collections.abc import Mapping

Tags = Mapping[str, str]

CLASS_SPEEDS_KMH = {
    "motorway": 100,
    "motorway_link": 60,
    "trunk": 70,
    "trunk_link": 50,
    "primary": 50,
    "primary_link": 40,
    "secondary": 50,
    "secondary_link": 40,
    "tertiary": 40,
    "tertiary_link": 30,
    "unclassified": 30,
    "residential": 30,
    "road": 30,
    "service": 15,
    "track": 15,
    "living_street": 10,
    "pedestrian": 7,
}
SLOWEST_KMH = 3
_TYPO_KMH = 200

# Named limits such as `CN:urban` differ by country; these are typical, and on the low side.
_NAMED_SPEEDS_KMH = {
    "walk": 7,
    "living_street": 10,
    "bicycle_road": 30,
    "urban": 50,
    "nsl_restricted": 48,
    "rural": 80,
    "nsl_single": 80,
    "national": 80,
    "trunk": 90,
    "expressway": 90,
    "nsl_dual": 96,
    "motorway": 110,
    "none": 110,
}
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_SPEED_UNITS = {"mph": 1.609344, "knots": 1.852}
_WEIGHT_UNITS = {"kg": 0.001, "lbs": 0.00045359237, "lb": 0.00045359237, "st": 0.90718474, "lt": 1.01604691}
_CM_PER = {"mm": 0.1, "cm": 1, "m": 100, "in": 2.54, '"': 2.54}
_FOOT = 0.3048


def speed_kmh(text: str) -> float | None:
    """The lowest limit that a `maxspeed` value gives, or None if it gives no sane one."""
    text = re.sub(r"(?<=\d),(?=\d\b)", ".", text.lower())
    unit = next((factor for name, factor in _SPEED_UNITS.items() if name in text), 1.0)
    speeds = []
    for part in re.split(r"[;|]", text):
        if numbers := re.findall(r"(?<![\d.-])\d+(?:\.\d+)?|(?<=\d-)\d+", part):
            speeds += [float(number) * unit for number in numbers]
        elif (name := part.rpartition(":")[2].strip()) in _NAMED_SPEEDS_KMH:
            speeds.append(_NAMED_SPEEDS_KMH[name])
    return min((speed for speed in speeds if SLOWEST_KMH <= speed <= _TYPO_KMH), default=None)


def tonnes(text: str) -> float | None:
    """The lowest weight in a value such as `3.5`, `3,5 t`, `7500 kg` or `10,000 lbs`."""
    text = re.sub(r"(?<=\d)[, ](?=\d{3}\b)", "", text.lower())
    weights = [
        _number(number) * _WEIGHT_UNITS.get(unit, 1) for number, unit in re.findall(_NUMBER + r"\s*([a-z]*)", text)
    ]
    return min((weight for weight in weights if weight > 0), default=None)


def metres(text: str) -> float | None:
    """The lowest length in a value such as `2.6`, `260 cm`, `8'6"` or `12 ft`."""
    lengths = [_one_length(part) for part in text.lower().split(";")]
    return min((length for length in lengths if length), default=None)


def centimetres(text: str) -> float | None:
    """The greatest height in a kerb's value, such as `0.12`, `3 cm`, `30 mm` or `4"`. A bare 12 is no 12 metres."""
    found = re.findall(_NUMBER + r"""\s*(mm|cm|m|in|"|)""", text.lower())
    unit = next((unit for _, unit in found if unit), "")
    heights = (_number(number) for number, _ in found)
    return max((round(h * _CM_PER.get(unit, 100 if h < 1 else 1), 3) for h in heights), default=None)


def slope_percent(text: str) -> float:
    """The steepest slope, up or down, in a value such as `-8%`, `10°` or `1:12`; 0 if it gives no figure."""
    if ratio := re.fullmatch(rf"-?1\s*(?::|/|in)\s*{_NUMBER}", text.strip()):
        return 100 / max(_number(ratio[1]), 0.01)
    steepest = max(map(_number, re.findall(_NUMBER, text)), default=0)
    return 100 * math.tan(math.radians(min(steepest, 89))) if re.search("°|deg", text) else steepest


def _one_length(text: str) -> float | None:
    if feet := re.search(rf"{_NUMBER}\s*(?:['’′]|ft|feet)[\s-]*{_NUMBER}?", text):
        return (_number(feet[1]) + _number(feet[2] or "0") / 12) * _FOOT
    if plain := re.search(rf"{_NUMBER}\s*(cm)?", text):
        return _number(plain[1]) / (100 if plain[2] else 1)
    return None


def _number(text: str) -> float:
    return float(text.replace(",", "."))
