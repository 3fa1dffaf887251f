"""Whether text looks like something that people wrote, or like bytes read in the wrong code page."""

import re
import unicodedata
from functools import cache, lru_cache

from trbot.streets import Town

_PUNCTUATION = "’‘“”„«»–—…·°´€£№²\xa0"
# In a word's shape: two scripts that touch, a symbol on a letter, a capital after a small letter, or only accents.
_ODD = re.compile("[aAeE][gG]|[gG][aAeE]|[aA]ha|hk|kh|#[^ ]|[^ ]#|[ae]E|gG|[eE]{4}")


def oddness(text: str) -> int:
    """How many tenths of the words are spelled as no language spells. A few odd names count for nothing."""
    words = text.split()
    return 10 * sum(bool(_ODD.search("".join(map(_shape, word)))) for word in words) // max(1, len(words))


def is_local(text: str, town: Town | None) -> bool:
    """Does the text keep to the accents and scripts of the town's street names?"""
    return town is not None and bool(letters := _letters(text)) and letters <= _letters_of(town)


@lru_cache(maxsize=4)
def _letters_of(town: Town) -> set[str]:
    return _letters("".join(town.contents.ways.names))


def _letters(text: str) -> set[str]:
    """Each accented Latin letter, and the name of each other script."""
    foreign = {letter for letter in set(text) if letter.isalpha() and not letter.isascii()}
    return {letter.lower() if _script(letter) == "LATIN" else _script(letter) for letter in foreign}


def _script(letter: str) -> str:
    return "LATIN" if letter in "ªº" else unicodedata.name(letter, "").partition(" ")[0]


@cache
def _shape(letter: str) -> str:
    """a: plain Latin; e: accented; k: Korean; h: Chinese or Japanese; g: other; #: symbol. Capitals keep their case."""
    is_wide = unicodedata.east_asian_width(letter) in "WFH"
    if not letter.isalpha():
        return " " if letter.isascii() or is_wide or letter in _PUNCTUATION else "#"
    shape = "a" if letter.isascii() else {"LATIN": "e", "HANGUL": "k"}.get(_script(letter), "h" if is_wide else "g")
    return shape.upper() if letter.isupper() else shape
