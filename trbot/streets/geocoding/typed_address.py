"""Splitting a typed address into its street, its house number and the rest."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from trbot.streets.geocoding.address_terms import ENDINGS, NUMBER_WORDS, PLAIN_STREET_TYPES, STREET_TYPES
from trbot.streets.geocoding.address_words import Words, as_written
from trbot.streets.geocoding.house_numbers import HouseNumber, number_at_end, number_at_start, without_flats
from trbot.streets.geocoding.street_names import Mention, is_street_word

_CHINESE_AREAS = frozenset("市区區县縣镇省道")


@dataclass(frozen=True)
class TypedAddress:
    """An address read round one mention of a street. `before` and `after` are the words that are left."""

    mention: Mention
    house: HouseNumber | None
    before: Words
    after: Words
    beside_street: bool = False  # no comma comes between the street and the number
    has_flat: bool = False  # a bare number follows the house's, as in `25 B 14`
    flat_first: bool = False  # in a number such as `3/12`, the house may be the 12
    more_of_name: Words = ()  # words next to the street's name that may belong to it
    doubt: str = ""

    @property
    def is_another_street(self) -> bool:
        """`New Mill Road` is not `Mill Road`, nor is `12 Paper Mill Road`; and `Mill Lane` is not `Mill`."""
        if self.more_of_name and not self.house and any(word.is_number for word in self.before):
            return True
        return any(is_street_word(word) or word.is_ordinal or word.is_chinese for word in self.more_of_name)


def read_around(words: Words, mention: Mention, is_postcode: Callable[[str], bool], *, russian: bool) -> TypedAddress:
    """Find the house number on one side of the street's name, or the other."""
    first, last = words[mention.first], words[mention.end - 1]
    before, parts_before = without_flats(words[: mention.first], russian=russian)
    after, parts_after = without_flats(words[mention.end :], russian=russian)
    if not any(word.is_number for word in (*before, *after)):  # with no other number, `#12` is the house
        after = tuple(replace(w, joiner=" ") for w in words[mention.end : mention.end + 1] if w.joiner == "#") + after
    leading, trailing = _leading(before, first.part, is_postcode), _trailing(after, last.part, is_postcode)
    doubt = ""
    if leading and trailing:
        # `12 Mill Road, 4` or `4, Vuorikatu 3`: the house number shares the street's part of the address.
        leads = before[-1].part == first.part and not is_postcode(before[-1].text)
        trails = after[0].part == last.part and not is_postcode(after[0].text)
        is_labelled = after[0].text in NUMBER_WORDS and not leads
        use_trailing = is_labelled or (trails and (not leads or russian or last.meanings[0] in ENDINGS))
        if leads == trails and not is_labelled:
            house, other = (trailing[0], leading[0]) if use_trailing else (leading[0], trailing[0])
            doubt = f"Both {house} and {other} could be the house number; {house} was taken."
        leading, trailing = (None, trailing) if use_trailing else (leading, None)

    typed = TypedAddress(mention, None, before, after, doubt=doubt)
    if trailing:
        rest = after[trailing[1] :]
        has_flat = bool(rest) and rest[0].is_number and rest[0].part == after[0].part and len(rest[0].text) < 4
        typed = replace(typed, house=trailing[0], after=rest, beside_street=after[0].part == last.part)
        typed = replace(typed, has_flat=has_flat or len(after) < len(words) - mention.end)
    elif leading:
        typed = replace(typed, before=before[: -leading[1]], beside_street=before[-1].part == first.part)
        typed = _with_leading(typed, leading[0])
    if typed.house:
        typed = replace(typed, house=replace(typed.house, parts=tuple(sorted(parts_before + parts_after))))
    ahead = () if leading else _name_words(before[-1:], first.part)
    if ahead and ahead[0].meanings[0] in PLAIN_STREET_TYPES and STREET_TYPES.isdisjoint(mention.street):
        ahead = ()
    behind = () if trailing else tuple(w for w in _name_words(after[:1], last.part) if _continues_name(after))
    return replace(typed, more_of_name=ahead + behind)


def _leading(before: Words, street_part: int, is_postcode: Callable[[str], bool]) -> tuple[HouseNumber, int] | None:
    if not (found := number_at_end(before)):
        return None
    number, earlier = before[-found[1] :], before[: -found[1]]
    if number[-1].is_letter and number[-1].joiner and number[-1].text in "nsew" and number[-1].part == street_part:
        return None  # `12 N Main St`
    if number[-1].part == street_part:
        return found
    ends_other_words = bool(earlier) and earlier[-1].part == number[0].part
    return None if ends_other_words or is_postcode(number[0].text) else found


def _trailing(after: Words, street_part: int, is_postcode: Callable[[str], bool]) -> tuple[HouseNumber, int] | None:
    if not (found := number_at_start(after)) or after[0].part == street_part:
        return found
    following = [word for word in after[found[1] :] if word.part == after[0].part]
    starts_another_street = any(len(w.text) > 1 and w.meanings[0] in STREET_TYPES for w in following)
    return None if starts_another_street or (following and is_postcode(after[0].text)) else found


def _with_leading(typed: TypedAddress, house: HouseNumber) -> TypedAddress:
    """Before the street, `3/12` or `3-120` is flat 3 of the house, unless it is a house's own number."""
    return replace(typed, house=house, flat_first=house.rest[1:].isdecimal() and not house.members)


def _name_words(words: Words, street_part: int) -> Words:
    return tuple(w for w in words if w.part == street_part and not w.is_number and w.text not in _CHINESE_AREAS)


def _continues_name(after: Words) -> bool:
    """`Mill Road West` does, and `Mill Road West Ham` or `Mill Road London` goes on to the town."""
    own = [word for word in after if word.part == after[0].part]
    is_type = after[0].meanings[0] in STREET_TYPES and len(after[0].text) > 1
    return is_type or after[0].is_chinese or (is_street_word(after[0]) and not any(w.text.isalpha() for w in own[1:2]))


def typed_street(words: Words, typed: TypedAddress) -> str:
    """The street's name as it was typed."""
    return as_written(words[typed.mention.first : typed.mention.end])
