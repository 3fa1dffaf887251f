"""Checking an address's town and postcode against the map. Many towns have a street of the same name."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from rapidfuzz import fuzz

from trbot.streets.addresses import Address, AddressError
from trbot.streets.geocoding.address_terms import DISTRICT_WORDS, NOTE_WORDS, REGIONS, TOWN_WORDS
from trbot.streets.geocoding.address_words import Word, Words, as_written, split_words

# Postcodes that would otherwise be read as several words: British, Canadian, Brazilian, American and Portuguese.
_POSTCODE = re.compile(
    r"\b(?:[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d)\b"
    r"|\b(?:\d{5}-\d{3,4}(?! \w+ \w)|(?<=, )\d{4}-\d{3}(?= \D))\b"
    r"|(?<=[a-z,] )[A-Z]{1,2}\d[A-Z\d]?$",
    re.IGNORECASE,
)
_LONGEST_NAME = 4  # words
_DISTRICT_LAST = frozenset({"estate", "campus", "mall", "мкр"})
_MISSPELT = 85  # likeness, of 100


@dataclass(frozen=True)
class Locality:
    """What an address says of where it is. `towns` and `unknown` hold names that the map has and has not."""

    postcode: str
    towns: tuple[str, ...]  # "" stands for a district
    unknown: tuple[str, ...]
    other_words: tuple[str, ...]  # before the street: a town or a customer's name
    remarks: tuple[str, ...]  # after it, and worded as a note or a district is


def split_postcode(text: str) -> tuple[str, str]:
    """The text without a postcode of several words, and that postcode; or the text and nothing."""
    found = _POSTCODE.search(text)
    # A short one at the end needs its capitals and a house number elsewhere, as `Vuorikatu 3, A5` is a flat.
    if found and len(found[0]) < 5 and not (found[0].isupper() and text[:1].isdecimal()):
        found = None
    return (f"{text[: found.start()]},{text[found.end() :]}", found[0]) if found else (text, "")


class Localities:
    """`place_names` maps each name of a town to its main one, and each name of a district to ""."""

    def __init__(self, addresses: Sequence[Address], place_names: Mapping[str, str], map_name: str) -> None:
        cities = Counter(address.city for address in addresses if any(map(str.isalpha, address.city)))
        self._main_city = max(cities, key=cities.__getitem__, default="")
        self._knows_towns = bool(cities) or any(place_names.values())
        names = dict.fromkeys((word for word in map_name.split() if len(word) > 3 and word.isalpha()), "")
        names |= {name: name for city in cities for name in city.split(",")} | dict(place_names)
        self._towns = {plain: _plain(town) for name, town in names.items() if (plain := _plain(name))}
        self._postcodes = {_compact(address.postcode) for address in addresses} - {""}
        self._areas = set(map(_postal_area, self._postcodes)) - {""}

    def is_postcode(self, digits: str) -> bool:
        """Whether a number is more likely a postcode here than a house."""
        is_long = len(digits) > 4 or (len(digits) == 4 and (digits[0] == "0" or _postal_area(digits) in self._areas))
        return digits.isdecimal() and is_long

    def knows(self, words: Words) -> bool:
        """Whether the words end with the name of a town or a district on this map."""
        return any(_joined(words[-count:]).strip() in self._towns for count in range(1, _LONGEST_NAME + 1))

    def read(self, before: Words, after: Words, town_name: str, postcode: str, *, has_capitals: bool) -> Locality:
        """From the words round a street and house number, and from columns of their own, which may be empty.

        Where the address `has_capitals`, a town would have one.
        """
        own_column = split_words(town_name)
        lengths = {len(code) for code in self._postcodes}
        numbers = [word.text for word in (*before, *after, *own_column) if word.is_number and len(word.text) > 3]
        codes = [code for code in numbers if len(code) in lengths]
        towns, unknown, other_words, remarks = [], [], [], []
        for words in (before, after, own_column):
            for name, is_marked in _names_in(words):
                if (town := self._town_called(name)) is not None:
                    towns.append(town)
                elif words is after and not is_marked and _may_be_town(name) and _is_remark(name, has_capitals):
                    remarks.append(as_written(name))
                elif words is own_column or is_marked or (words is after and _may_be_town(name)):
                    unknown.append(as_written(name))
                elif _may_be_town(name):
                    other_words.append(as_written(name))
        postcode = _compact(postcode) or "".join(codes[-1:])
        return Locality(postcode, tuple(towns), tuple(unknown), tuple(other_words), tuple(remarks))

    def _town_called(self, name: Words) -> str | None:
        runs = (name[a:b] for a in range(len(name)) for b in range(len(name), a, -1) if not name[a].is_ending)
        whole = (run for run in runs if not any(w.is_ending for w in name[name.index(run[-1]) + 1 :][:1]))
        if (known := next((text for run in whole if (text := _joined(run)) in self._towns), None)) is not None:
            return self._towns[known]
        text = _joined(name)
        alike = (known for known in self._towns if _is_short_for(text, known) or fuzz.ratio(text, known) >= _MISSPELT)
        return self._towns.get(next(alike, ""))

    def narrow(self, houses: list[Address], locality: Locality) -> list[Address]:
        """Those of several houses with one number that have the postcode, and then the town, if any have."""
        houses = [h for h in houses if locality.postcode and self._has_postcode(h, locality.postcode)] or houses
        return [h for h in houses if h.city and any(_is_same_town(h.city, t) for t in locality.towns if t)] or houses

    def check(self, house: Address, locality: Locality) -> str:
        """Why the house may not be the one that is meant; empty if nothing says so. Raises if it is not."""
        postcode, here = self._padded(locality.postcode), house.city or self._main_city or "this town"
        is_confirmed = postcode in self._postcodes
        same_kind = [area for area in self._areas if area.isalpha() == _postal_area(postcode).isalpha()]
        if _postal_area(postcode) and same_kind and _postal_area(postcode) not in same_kind and not locality.towns:
            raise AddressError(
                f"The postcode {postcode} is not in this town. Check it, or give the coordinates.", [house]
            )
        if locality.unknown and not locality.towns:
            if self._knows_towns and not is_confirmed:
                raise AddressError(
                    f"{locality.unknown[0]} is not on this map, and seems to be another town. Pick {house.label} in "
                    f"{here} if that is meant, or give the coordinates.",
                    [house],
                )
            if not self._has_postcode(house, postcode):
                return f"The map does not say whether this is in {locality.unknown[0]}."
        named = [town for town in locality.towns if town]
        if named and house.city and not any(_is_same_town(house.city, town) for town in named):
            return f"The map has {house.label} in {house.city}, not in {named[0].title()}."
        if postcode and house.postcode and not self._has_postcode(house, postcode):
            return f"The map gives {house.label} the postcode {house.postcode}, not {postcode}."
        if locality.other_words and not (locality.towns or is_confirmed):
            return f"“{locality.other_words[0]}” was taken for a name, and the address for one in {here}."
        if locality.remarks and not (locality.towns or is_confirmed):
            return f"“{locality.remarks[0]}” was taken for a note or a district, and the address for one in {here}."
        return ""

    def _padded(self, postcode: str) -> str:
        """A spreadsheet drops the zeros that a postcode starts with."""
        longer = (postcode.zfill(length) for length in (4, 5, 6) if postcode.isdecimal())
        return next((code for code in longer if _postal_area(code) in self._areas), postcode)

    def _has_postcode(self, house: Address, postcode: str) -> bool:
        """Either may be only the first part of the other."""
        own, postcode = _compact(house.postcode), self._padded(postcode)
        return bool(own and postcode) and (own.startswith(postcode) or postcode.startswith(own))


def _names_in(words: Words) -> Iterator[tuple[Words, bool]]:
    """Each run of words between commas and numbers, countries aside; and whether it is marked as a town."""
    for (_, is_number), run in groupby(words, lambda word: (word.part, word.text.isdecimal())):
        whole = tuple(run)
        name = tuple(word for word in whole if word.text not in REGIONS and word.text not in TOWN_WORDS)
        if not is_number and any(len(word.text) > 2 or word.is_chinese for word in name) and len(_joined(name)) > 2:
            yield name, any(word.text in TOWN_WORDS or word.text == "市" for word in whole)


def _may_be_town(name: Words) -> bool:
    is_note = any(word.text in NOTE_WORDS and not word.is_ending and len(word.text) > 1 for word in name)
    return len(name) <= _LONGEST_NAME and not is_note and not name[0].is_chinese


def _is_remark(name: Words, has_capitals: bool) -> bool:
    """`Bairro Azenha` and `bei Müller klingeln` are no towns, though `Azenha` and `д. Бутово` may be."""
    small = [word.written for word in name if word.written.islower()]
    is_a_phrase = has_capitals and len(name) > 1 and name[0].written.islower() and any(len(w) > 2 for w in small)
    return is_a_phrase or name[0].text in DISTRICT_WORDS or (len(name) > 1 and name[-1].text in _DISTRICT_LAST)


def _joined(words: Iterable[Word]) -> str:
    return "".join(("" if word.is_ending else " ") + word.text for word in words).strip()


def _plain(name: str) -> str:
    return _joined(word for word in split_words(name) if word.text not in TOWN_WORDS)


def _is_same_town(city: str, town: str) -> bool:
    """`Krems` is `Krems an der Donau`."""
    first, second = f" {_plain(city)} ", f" {town} "
    return first in second or second in first


def _is_short_for(text: str, name: str) -> bool:
    """`Krems` for `Krems an der Donau`, or `Hki` for `Helsinki`."""
    return name.startswith(f"{text} ") or (
        len(text) == 3 and re.match(".*".join(map(re.escape, text)), name) is not None
    )


def _compact(postcode: str) -> str:
    return re.sub(r"^[A-Z]{1,3}-(?=\d{4})|[\s-]", "", postcode.strip().upper())


def _postal_area(postcode: str) -> str:
    """A postcode's first two digits, padded to its length; or the letters that it starts with."""
    if digits := re.match(r"\d{4,}", postcode):
        return postcode[:2].ljust(5 if len(digits[0]) > 6 else len(digits[0]), "0")
    return letters[0] if (letters := re.match(r"[A-Z]{1,2}(?=\d)", postcode)) else ""
