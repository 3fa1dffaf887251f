"""Bringing the ways in which people write a house number into the forms that `house_numbers` reads."""

import re

_PART = r"(?:корп(?:ус)?|стр(?:оение)?)"
_CLOCK = r"\d\d?(?:[:.-]\d\d)?"
_ROMAN = ("i", "ii", "iii", "iv", "v")
_RESPELLINGS = (
    # In "с 9 до 18", "к 2 часам" and an entry phone's "14к1234", the с and the к are no parts of a building.
    (rf"\bс\s*{_CLOCK}\s*(?:до|по)\s*{_CLOCK}|\b[ск]\s*(?:\d\d?:\d\d|\d\d?\s*(?:час\w*|утра|вечера))", ","),
    (r"\b(?:код\s+)?(?:домофона?|код)\b[\s:.]*[\dкkв#* ]+\b", ","),
    (rf"\b(дом|д|{_PART}|к|кв)\.?\s*№", r"\1 "),
    (r"(?<=[\d, ])(?:стр-е|ст)\b\.?(?=\s*\d)", " стр "),
    (rf"(\d\w?[, ]+)(\d\d?)(?:-?[йе])?\s+({_PART})\b\.?(?!\.?\s*\d)", r"\1\3 \2"),
    (rf"\b({_PART})\.?\s+({'|'.join(_ROMAN)})\b", lambda part: f"{part[1]} {_ROMAN.index(part[2].lower()) + 1}"),
    (r"(?<=\d)\s*дробь\s*", "/"),
    (r"(?<=[\d ])лит(?-i:([А-Я]))\b", r" лит \1"),
    (r"(?<=\d),\s*(?=[абве]\s*(?:,|$)|(?:bis|ter|quater)\b)", " "),
    (r"(?<=[, ])(\d\d?)\.(\d{3})\b(?![.-]\d)", r"\1\2"),  # Brazil's house 1.001
    (r"\bc/o\b", ", attn"),
)


def respelled(text: str) -> str:
    """The address with `2 корпус` as `корпус 2`, `12, bis` as `12 bis`, and so on."""
    for written, wanted in _RESPELLINGS:
        text = re.sub(written, wanted, text, flags=re.IGNORECASE)
    return text
