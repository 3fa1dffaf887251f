"""Cutting an address, or a street's name, into words."""

import re
import unicodedata
from dataclasses import dataclass, replace

from trbot.streets.geocoding.address_terms import ENDING_MEANINGS, ENDINGS, MEANINGS, PARTICLES, folded

_CHINESE = "\u3040-\u9fff"
_WORD = (  # compiled on first use: its wide ranges would hold up every start
    r"(?P<ordinal>\d+)(?:st|nd|rd|th|er|ère|ème|[ºª°]|-(?:я|й|ая|ый|ой|ий|го|ya|y)|я|й|ая|ый|ой)(?![^\W\d_])"
    r"|\b(?:б-р|р-н|пр-к?т|пр-д|[pc]\.(?:zz?a|so)|v\.le)\b"
    rf"|[{_CHINESE}]|\d+|(?:[^\W\d_{_CHINESE}]|(?<=\w)['’](?=\w))+"
)
_SHORTEST_STEM = 3


@dataclass(frozen=True)
class Word:
    """A word or a number. Each Chinese character is a word, and so is an ending such as `-straße`."""

    text: str  # without case or accents
    written: str
    part: int  # how many commas come before it
    joiner: str  # what comes between the last word and this: "", " ", "-", "/" or "#"
    is_dotted: bool = False
    is_ordinal: bool = False
    is_ending: bool = False

    @property
    def meanings(self) -> tuple[str, ...]:
        """What it may stand for, the likeliest first."""
        return (ENDING_MEANINGS if self.is_ending else MEANINGS).get(self.text, (self.text,))

    @property
    def is_number(self) -> bool:
        """Whether it could be a house number, as `5` can and `5th` cannot."""
        return self.text.isdecimal() and not self.is_ordinal

    @property
    def is_chinese(self) -> bool:
        """Whether it is a Chinese or Japanese character."""
        return "\u3040" <= self.text[0] <= "\u9fff"

    @property
    def is_letter(self) -> bool:
        """Whether it is one letter of an alphabet."""
        return len(self.text) == 1 and self.text.isalpha() and not self.is_chinese


Words = tuple[Word, ...]


def split_words(text: str) -> Words:
    """The words of a text, without particles such as `de` and `the`."""
    text = unicodedata.normalize("NFC", text).replace("½", " 1/2")
    text = re.sub(r"№|\b[nN]\.?[º°]", " nr ", re.sub(r"\b[lLdD]['’](?=\w)", "", text))
    words: list[Word] = []
    part = position = 0
    for found in re.finditer(_WORD, text, re.IGNORECASE):
        between, position = text[position : found.start()], found.end()
        part += bool(re.search(r"[,;，、\n()|]|\s[-–—]\s(?!\d)", between))
        plain = re.sub(r"[-.]", "", folded(found["ordinal"] or found[0]))
        if plain and found[0].casefold() not in PARTICLES:
            is_dotted = text[position : position + 1] == "."
            word = Word(plain, found[0], part, _joiner(between), is_dotted, is_ordinal=bool(found["ordinal"]))
            ending = next((ending for ending in (*ENDINGS, "str") if plain.endswith(ending)), "")
            words += cut(word, len(ending)) if ending and len(plain) - len(ending) >= _SHORTEST_STEM else [word]
    return tuple(words)


def cut(word: Word, letters: int) -> list[Word]:
    """A word as its stem, and an ending of so many letters."""
    stem = replace(word, text=word.text[:-letters], is_dotted=False)
    return [stem, replace(word, text=word.text[-letters:], written="", joiner="", is_ending=True)]


def as_written(words: Words) -> str:
    """The words as the planner typed them, near enough for a message."""
    return "".join(word.joiner + word.written for word in words).strip(" -/")


def _joiner(between: str) -> str:
    marks = re.sub("[–—]", "-", between).replace("\\", "/")
    return next((mark for mark in "#/-" if mark in marks), " " if between else "")
