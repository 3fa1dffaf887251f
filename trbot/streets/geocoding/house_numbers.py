"""Reading a house number, and keeping flats and parts of buildings out of it."""

import re
from dataclasses import dataclass, replace

from trbot.streets.geocoding.address_terms import (
    BUILDING_PARTS,
    FLAT_WORDS,
    FLOOR_WORDS,
    LATIN_BUILDING_PARTS,
    LETTER_WORDS,
    NUMBER_SUFFIXES,
    NUMBER_WORDS,
    TOWN_WORDS,
)
from trbot.streets.geocoding.address_words import Word, Words, split_words
from trbot.streets.geocoding.respelling import respelled

BuildingParts = tuple[tuple[str, str], ...]  # each kind of part, such as `с`, and its number

_LONGEST_RANGE = 20
_MOST_DIGITS = 9
_SAME_LETTERS = str.maketrans("абе", "abe")


@dataclass(frozen=True, order=True)
class HouseNumber:
    """`12a/3 с9` has the number 12, the letter `a`, `/3` as its rest, and the part (`с`, `9`)."""

    number: int
    letter: str = ""
    rest: str = ""
    parts: BuildingParts = ()

    def __str__(self) -> str:
        return f"{self.number}{self.letter}{self.rest}" + "".join(f" {kind} {which}" for kind, which in self.parts)

    @property
    def members(self) -> list["HouseNumber"]:
        """The houses that a range stands for: `2-6` is 2, 4 and 6, and `3 a-c` is 3a, 3b and 3c. Else none."""
        if self.letter and re.fullmatch("-[a-z]", self.rest) and len(self.letter) == 1:
            letters = range(ord(self.letter), ord(self.rest[1]) + 1)
            return [replace(self, letter=chr(letter), rest="") for letter in letters]
        if self.letter or not re.fullmatch(r"-\d+", self.rest):
            return []
        other = int(self.rest[1:])
        if not -2 <= other - self.number <= _LONGEST_RANGE:
            return []
        low, high = sorted((self.number, other))
        return [replace(self, number=n, rest="") for n in range(low, high + 1, 1 if (high - low) % 2 else 2)]


def mapped_numbers(tagged: str, *, russian: bool) -> list[HouseNumber]:
    """The numbers in an `addr:housenumber`, which may list several, or add a floor."""
    numbers = []
    for listed in re.split(r";|,(?=\s*\d+\s*\w?\s*(?:,|$))", tagged):
        words, parts = without_flats(split_words(respelled(listed)), russian=russian)
        if found := number_at_start(words):
            numbers.append(replace(found[0], parts=parts))
    return numbers


def without_flats(words: Words, *, russian: bool) -> tuple[Words, BuildingParts]:
    """Take out `Flat 4`, `#4`, `3rd floor` and the like; and `стр. 3` or `Block B`, which are returned too."""
    kinds = BUILDING_PARTS | (LATIN_BUILDING_PARTS if russian else {})
    kept: list[Word] = []
    parts = []
    index = 0
    while index < len(words):
        word, length = words[index], _label_length(words, index)
        if word.text in kinds and length and (len(word.text) > 1 or words[index + 1].is_number):
            parts.append((kinds[word.text], "".join(w.text for w in words[index + 1 : index + 1 + length])))
        elif word.text in FLAT_WORDS and length and not (word.is_letter and not word.joiner):
            pass
        elif _is_floor(words, index, has_number=any(w.is_number for w in kept)):
            length = 1
        elif word.text in LETTER_WORDS and length:
            kept.append(replace(words[index + 1], part=kept[-1].part if kept else word.part, joiner=""))
        else:
            length = 0
            kept += [] if word.joiner == "#" else [word]
        index += 1 + length
    return tuple(kept), tuple(sorted(parts))


def _label_length(words: Words, index: int) -> int:
    """How many words after this one are a label such as `4`, `B`, `4b`, `No 4` or `2/1`."""
    following = [word for word in words[index + 1 : index + 6] if word.part == words[index].part]
    length = int(len(following) > 1 and following[0].text in NUMBER_WORDS and following[1].is_number)
    if not following or not (following[length].text.isdecimal() or following[length].is_letter):
        return 0
    length += 1
    while length < len(following) and (word := following[length]).joiner in ("", "-", "/"):
        starts_a_part = word.text in BUILDING_PARTS and any(w.is_number for w in following[length + 1 : length + 2])
        if starts_a_part or not (word.is_number or word.is_letter):
            break
        length += 1
    return length


def _is_floor(words: Words, index: int, *, has_number: bool) -> bool:
    """`3rd floor` or `2. krs`; and `5 этаж`, unless the 5 has to be the house."""
    word, following = words[index], words[index + 1 : index + 2]
    if not word.text.isdecimal() or not following or following[0].text not in FLOOR_WORDS:
        return False
    labels_the_next = _label_length(words, index + 1) > 0 and not (word.is_ordinal or word.is_dotted)
    opens_a_part = word.part != words[index - 1].part if index else False
    stands_apart = word.is_ordinal or word.is_dotted or has_number or opens_a_part
    return following[0].part == word.part and not labels_the_next and stands_apart


def number_at_start(words: Words) -> tuple[HouseNumber, int] | None:
    """The house number that the words begin with, and how many of them it takes."""
    index = int(len(words) > 1 and words[0].text in NUMBER_WORDS)
    if index >= len(words) or not words[index].is_number or len(words[index].text) > _MOST_DIGITS:
        return None
    number, letter, rest = int(words[index].text), "", ""
    own = [word for word in words[index + 1 :] if word.part == words[index].part]
    taken = 0
    if own and _is_house_letter(own):
        letter, taken = own[0].text.translate(_SAME_LETTERS), 1
    elif [(word.joiner, word.text) for word in own[:2]] == [(" ", "1"), ("/", "2")]:
        rest, taken = " 1/2", 2
    while taken < len(own) and (own[taken].joiner in ("-", "/") or (rest and not own[taken].joiner)):
        if not (own[taken].is_letter or (own[taken].is_number and len(own[taken].text) <= _MOST_DIGITS)):
            break
        rest += own[taken].joiner + own[taken].text.translate(_SAME_LETTERS)
        taken += 1
    return HouseNumber(number, letter, rest), index + 1 + taken


def _is_house_letter(words: list[Word]) -> bool:
    first = words[0]
    names_a_town = first.text in TOWN_WORDS and first.joiner and len(words) > 1 and len(words[1].text) > 2
    return first.text in NUMBER_SUFFIXES or (first.is_letter and not names_a_town)


def number_at_end(words: Words) -> tuple[HouseNumber, int] | None:
    """The house number that the words end with, and how many of them it takes."""
    for count in range(min(len(words), 6), 0, -1):
        if (found := number_at_start(words[-count:])) and found[1] == count:
            return found
    return None
