"""Finding a typed address among an extract's own address tags, offline."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from trbot.errors import InputError
from trbot.streets.geo import Floats, distance_text, metres_between

Words = tuple[str, ...]

_ONE_PLACE_METRES = 250
_LONGEST_TEXT = 300
_LONGEST_RANGE = 20
_LONGEST_LINE = 200  # houses
_NUMBER_WORDS = frozenset({"no", "nr", "n", "nro", "num", "so", "д", "дом"})
_FLAT_WORDS = frozenset({"flat", "apt", "apartment", "unit", "suite", "room"})
_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i", "'": "", "’": ""})
_SHORT_FORMS = {
    short: forms[0]
    for forms in map(
        str.split,
        (
            *("st street saint", "rd road", "av ave avenue avenida avda", "ln lane", "dr drive doutor doctor"),
            *("blvd boulevard bd", "pl place platz", "sq square", "ct court", "ter terrace", "hwy highway"),
            *("pkwy parkway", "n north", "s south", "e east", "w west", "ne northeast", "nw northwest"),
            *("se southeast", "sw southwest", "r rue rua", "c calle", "ул улица", "пр проспект"),
        ),
    )
    for short in forms
}


class AddressError(InputError):
    """An address cannot be placed. `candidates` are the nearest that the map has, for the planner to pick from."""

    def __init__(self, message: str, candidates: Iterable["Address"] = ()) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)


@dataclass(frozen=True)
class Address:
    street: str
    number: str
    lat: float
    lon: float
    city: str = ""
    postcode: str = ""

    @property
    def label(self) -> str:
        return f"{self.street} {self.number}"


@dataclass(frozen=True)
class AddressMatch:
    """Where a typed address lies. `reason` says why that is only approximate, and is empty if it is exact."""

    address: Address
    reason: str = ""

    @property
    def is_exact(self) -> bool:
        return not self.reason


def entrance_words(text: str) -> Words:
    """An address without its flat, in a form that is the same however it is spelled. Empty if it has no number."""
    words = _words(text)
    flat = {index + step for index, word in enumerate(words) if word in _FLAT_WORDS for step in (0, 1)}
    kept = tuple(word for index, word in enumerate(words) if index not in flat)
    return kept if any(word.isdecimal() for word in kept) else ()


class AddressBook:
    def __init__(self, addresses: Iterable[Address], street_names: Iterable[str], other_names: Mapping[str, str]):
        self._houses: dict[Words, dict[str, list[Address]]] = defaultdict(lambda: defaultdict(list))
        self._streets = {_words(name): name for name in set(street_names) if name}
        self._districts: set[str] = set()
        spelled: dict[str, Words] = {}
        for address in addresses:
            street = spelled.get(address.street) or spelled.setdefault(address.street, _words(address.street))
            self._streets[street] = address.street
            for number in _numbers_at(address.number):
                self._houses[street][number].append(address)
            self._districts.add(_district(address.postcode))
        self._streets = {_words(other): name for other, name in other_names.items()} | self._streets

    def find(self, text: str) -> Address:
        if not self._houses:
            raise AddressError("This town's map has no house numbers. Give the latitude and longitude.")
        text = text[:_LONGEST_TEXT]
        words = _words(text)
        failures = []
        for start, end in self._streets_in(words):
            try:
                return self._house(self._streets[words[start:end]], words[:start], words[end:], text)
            except AddressError as error:
                failures.append(error)
        raise failures[0] if failures else self._unknown_street(text)

    def _streets_in(self, words: Words) -> list[tuple[int, int]]:
        """Where known street names stand, longest first. `Road` within `Mill Road` is not another street."""
        spans = [(a, b) for a in range(len(words)) for b in range(a + 1, len(words) + 1) if words[a:b] in self._streets]
        # A mapper's slip can put a house number into a street's name, which must not hide the street itself.
        named = [(a, b) for a, b in spans if not (words[b - 1].isdecimal() and (a, b - 1) in spans)]
        whole = [(a, b) for a, b in spans if not any(c <= a and b <= d and (a, b) != (c, d) for c, d in named)]
        return sorted(whole, key=lambda span: span[0] - span[1])

    def _house(self, street: str, before: Words, after: Words, text: str) -> Address:
        houses = self._houses.get(_words(street), {})
        asked = _compound_numbers(before, after, houses) or _numbers_beside(before, after, text)
        if not asked:
            raise AddressError(f"There is no house number beside {street}. Add one, or give the coordinates.")
        for number in asked:
            # Asked for 12, a map that has only 12a and 12b still shows the building.
            lettered = [a for key in houses if key[:-1] == number and key[-1].isalpha() for a in houses[key]]
            if found := houses.get(number) or lettered:
                self._require_local([word for word in (*before, *after) if word not in _words(number)])
                return _one_of(found, (*before, *after))
        simple = [key for key in houses if " " not in key]
        nearest = sorted(simple, key=lambda key: (abs(_value(key) - _value(asked[-1])), key))[:3]
        hint = f"the nearest are {', '.join(nearest)}" if nearest else "it has no house numbers at all"
        raise AddressError(f"The map has no number {asked[-1]} on {street} ({hint}). Give the coordinates.")

    def _require_local(self, words: list[str]) -> None:
        """Many towns have a street of the same name, and only the postcode gives that away."""
        lengths = {len(district) for district in self._districts if district}
        postcodes = [word for word in words if _district(word) and len(word) in lengths]
        if postcodes and self._districts.isdisjoint(map(_district, postcodes)):
            raise AddressError(f"The postcode {postcodes[-1]} is not in this town. Check it, or give the coordinates.")

    def _unknown_street(self, text: str) -> AddressError:
        names = {" ".join(words): name for words, name in self._streets.items()}
        for part in text.split(","):
            typed = " ".join(word for word in _words(part) if not word.isdecimal())
            if close := difflib.get_close_matches(typed, names, n=1, cutoff=0.8):
                return AddressError(f"The map has no such street. Did you mean {names[close[0]]}?")
        return AddressError("The map has no such street. Check the spelling, or give the coordinates.")


def interpolated(first: Address, last: Address, line: Floats, scheme: str) -> list[Address]:
    """The houses that a map gives only as a line between two numbers: `odd`, `even` or `all` of those between."""
    if scheme not in ("odd", "even", "all") or not (first.number.isdecimal() and last.number.isdecimal()):
        return []
    start, end = _value(first.number), _value(last.number)
    step = (1 if scheme == "all" else 2) * (1 if start < end else -1)
    numbers = range(start + step, end, step)
    if len(numbers) > _LONGEST_LINE:
        return []
    along = np.cumsum([0, *metres_between(line[:-1], line[1:])])
    positions = [along[-1] * (number - start) / (end - start) for number in numbers]
    lats, lons = (np.interp(positions, along, degrees).round(7).tolist() for degrees in line.T)
    return [replace(first, number=str(n), lat=lat, lon=lon) for n, lat, lon in zip(numbers, lats, lons, strict=True)]


def _words(text: str) -> Words:
    """Words and numbers, without case, accents or abbreviations. Each Chinese character is a word."""
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    plain = re.sub(r"([aou])e(?=\w)", r"\1", plain.replace("avenue", "av"))
    plain = re.sub(r"\s*(?:(str)(?:asse)?|(g)asse)(?![a-z])", r"\1\2", plain)
    words = re.findall(r"[\u3040-\u9fff]|\d+|[^\W\d_\u3040-\u9fff]+", plain)
    return tuple(_SHORT_FORMS.get(word, word) for word in words)


def _district(postcode: str) -> str:
    """The first two digits of a postcode that is all digits, padded to its length; else nothing."""
    return postcode[:2].ljust(len(postcode), "x") if postcode.isdecimal() and len(postcode) >= 4 else ""


def _numbers_at(tagged: str) -> set[str]:
    """The numbers that a house answers to: `2-6` is 2, 4 and 6, and `3 A` is 3a. So is its number as a whole."""
    whole = _words(tagged)
    numbers = {" ".join(whole)} if len(whole) > 1 and whole[0].isdecimal() else set()
    for part in re.split(r"[;,]", tagged):
        span = re.fullmatch(r"\s*(\d{1,6})\s*[-–]\s*(\d{1,6})\s*", part)
        if span and 0 < int(span[2]) - int(span[1]) <= _LONGEST_RANGE:
            low, high = int(span[1]), int(span[2])
            numbers |= {str(number) for number in range(low, high + 1, 1 if (high - low) % 2 else 2)}
        else:
            numbers.update(_leading_number(_words(part))[:1])
    return numbers


def _leading_number(words: Words) -> list[str]:
    """The house number that the words start with: first with its letter, if it has one, then without."""
    if not words or not words[0].isdecimal():
        return []
    lettered = len(words) > 1 and len(words[1]) == 1 and words[1].isalpha() and words[1] < "\u3040"
    return [words[0] + words[1], words[0]] if lettered else [words[0]]


def _compound_numbers(before: Words, after: Words, houses: Container[str]) -> list[str]:
    """A number in several parts, such as `12/13` or `36 a-b`, typed as the map has it."""
    beside = (" ".join(words) for count in (4, 3, 2) for words in (before[-count:], after[:count]) if len(words) > 1)
    return [number for number in beside if number in houses][:1]


def _numbers_beside(before: Words, after: Words, text: str) -> list[str]:
    leading = _leading_number(before[-1:]) or _leading_number(before[-2:])
    if leading and _FLAT_WORDS.intersection(before[-2:-1]):
        leading = []
    trailing = _leading_number(after[1:] if after and after[0] in _NUMBER_WORDS else after)
    if leading and trailing:
        # `12 Mill Road, 21224` or `00100, Vuorikatu 3`: the house number shares the street's part of the address.
        own_part = any(_words(part)[-1:] == before[-1:] for part in text.split(","))
        return trailing if own_part and len(trailing[-1]) < 4 else leading
    return leading or trailing


def _value(number: str) -> int:
    return int(re.sub(r"\D", "", number)[:9])


def _one_of(found: list[Address], rest: Words) -> Address:
    """The most central of the entries for one house, as every shop in it carries its address."""
    for field in ("postcode", "city"):
        named = [a for a in found if (words := _words(getattr(a, field))) and set(words) <= set(rest)]
        found = named if named and _gaps(found).max() > _ONE_PLACE_METRES else found
    gaps = _gaps(found)
    central = int(gaps.sum(axis=1).argmin())
    if (gaps[central] <= _ONE_PLACE_METRES).mean() < 0.7:
        raise AddressError(
            f"The map has {found[0].label} in places {distance_text(gaps.max())} apart. "
            "Add the postcode or the town, or give the coordinates."
        )
    return found[central]


def _gaps(found: list[Address]) -> Floats:
    points = np.array([(address.lat, address.lon) for address in found[:500]])
    return metres_between(points[:, None], points[None, :])
