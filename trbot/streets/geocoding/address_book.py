"""Matching a typed address: exactly, roughly with the reason, or not at all."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from trbot.streets.addresses import Address, AddressError, AddressMatch
from trbot.streets.geocoding.address_terms import NOTE_WORDS
from trbot.streets.geocoding.address_words import Words, as_written
from trbot.streets.geocoding.house_numbers import HouseNumber, number_at_start, without_flats
from trbot.streets.geocoding.localities import Localities, split_postcode
from trbot.streets.geocoding.respelling import respelled
from trbot.streets.geocoding.street_houses import MOST_CANDIDATES, StreetHouses
from trbot.streets.geocoding.street_names import StreetKey, StreetNames, is_cyrillic, street_key
from trbot.streets.geocoding.typed_address import TypedAddress, read_around, typed_street

_LONGEST_TEXT = 300


class AddressBook:
    """A town's addresses. `other_names` and `place_names` are as in `Contents`."""

    def __init__(
        self,
        addresses: Sequence[Address],
        street_names: Iterable[str],
        other_names: Mapping[str, str],
        place_names: Mapping[str, str],
        map_name: str = "",
    ) -> None:
        keys = {name: street_key(name) for name in dict.fromkeys(address.street for address in addresses)}
        self._addresses: dict[StreetKey, list[Address]] = defaultdict(list)
        for address in addresses:
            self._addresses[keys[address.street]].append(address)
        self._streets = StreetNames(keys, sorted(set(street_names)), other_names)
        self._localities = Localities(addresses, place_names, map_name)
        self._houses_on = functools.cache(self._read_houses)

    def match(self, text: str, *, town_name: str = "", postcode: str = "") -> AddressMatch:
        """See `Town.match_address`."""
        if not self._addresses:
            raise AddressError("This town's map has no house numbers. Give the latitude and longitude.")
        text, postcode_in_text = split_postcode(respelled(text[:_LONGEST_TEXT]).strip())
        words = self._streets.words_of(text)
        typed = self._best_reading(words)
        street, houses = self._streets.names[typed.mention.street], self._houses_on(typed.mention.street)
        if not typed.house:
            message = f"There is no house number beside {street}. Add one, or give the coordinates."
            raise AddressError(message, houses.nearest(None))
        house, reasons = typed.house, [typed.doubt, self._street_doubt(words, typed)]
        if typed.flat_first and house not in houses:
            house = HouseNumber(int(house.rest[1:]), parts=house.parts)
            reasons.append(f"{typed.house} was read as a flat of number {house}.")
        locality = self._localities.read(
            typed.before,
            typed.after,
            town_name[:_LONGEST_TEXT],
            postcode or postcode_in_text,
            has_capitals=not text.islower(),
        )
        found = houses.find(house, lambda entries: self._localities.narrow(entries, locality), has_flat=typed.has_flat)
        reasons += found.reason, self._localities.check(found.address, locality)
        return replace(found, reason=" ".join(filter(None, reasons)))

    def _read_houses(self, street: StreetKey) -> StreetHouses:
        return StreetHouses(self._streets.names[street], self._addresses.get(street, ()))

    def _best_reading(self, words: Words) -> TypedAddress:
        """The one street that the words name best. A worse reading is never tried, whatever houses it has."""
        mentions = self._streets.mentions(words)
        readings = [
            read_around(words, m, self._localities.is_postcode, russian=is_cyrillic(self._streets.names[m.street]))
            for m in sorted(mentions, key=lambda mention: (mention.first, mention.street, mention.end))
            if not any(o.first <= m.first and m.end <= o.end and o.end - o.first > m.end - m.first for o in mentions)
            and not (m.left_out and self._localities.knows(words[m.first : m.end]))
        ]
        sound = [typed for typed in readings if not self._is_another_street(typed)]
        if not sound:
            raise self._unknown_street(words, [typed.mention.street for typed in readings])
        best = min(sound, key=_rank)
        rivals = {typed.mention.street: typed for typed in sound if _rank(typed) == _rank(best)}
        if len(rivals) > 1:
            names = " or ".join(self._streets.names[street] for street in list(rivals)[:3])
            candidates = [
                house for key, typed in rivals.items() for house in self._houses_on(key).nearest(typed.house)[:1]
            ]
            raise AddressError(f"This could be {names}. Write the street in full.", candidates[:MOST_CANDIDATES])
        return best

    def _is_another_street(self, typed: TypedAddress) -> bool:
        """With part of the name left out, any further word beside it is enough."""
        is_town = self._localities.knows(typed.before) and typed.more_of_name == typed.before[-1:]
        return not is_town and (typed.is_another_street or bool(typed.mention.left_out and typed.more_of_name))

    def _street_doubt(self, words: Words, typed: TypedAddress) -> str:
        street, extra = self._streets.names[typed.mention.street], typed.more_of_name
        if typed.mention.left_out:
            return f"“{typed_street(words, typed)}” was read as {street}."
        if extra and extra[0].text not in NOTE_WORDS and not self._localities.knows(typed.before):
            whole = as_written(typed.before[-2:] if extra[0].is_ending else extra)
            return f"“{whole}” was taken to be no part of the name of {street}."
        return ""

    def _unknown_street(self, words: Words, named_in_part: list[StreetKey]) -> AddressError:
        streets = list(dict.fromkeys([*self._streets.like(words, MOST_CANDIDATES), *named_in_part]))
        if not streets:
            return AddressError("The map has no such street. Check the spelling, or give the coordinates.")
        rest, parts = without_flats(words, russian=is_cyrillic(as_written(words)))
        numbers = (number_at_start(rest[index:]) for index in range(len(rest)))
        house = next((replace(n[0], parts=parts) for n in numbers if n and len(str(n[0].number)) < 5), None)
        candidates = [address for street in streets for address in self._houses_on(street).nearest(house)[:1]]
        message = f"The map has no such street. Did you mean {self._streets.names[streets[0]]}?"
        return AddressError(message, candidates[:MOST_CANDIDATES])


def _rank(typed: TypedAddress) -> tuple[int, ...]:
    """Lower is better."""
    return not typed.house, not typed.beside_street, typed.mention.left_out, typed.mention.liberties
