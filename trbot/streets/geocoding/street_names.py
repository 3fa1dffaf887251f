"""Finding a street's name in an address, whatever its abbreviations and word order."""

import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise

from rapidfuzz import fuzz, process

from trbot.streets.geocoding.address_terms import ENDING_MEANINGS, ENDINGS, MEANINGS, QUALIFIERS, STREET_TYPES, TITLES
from trbot.streets.geocoding.address_words import Word, Words, cut, split_words

StreetKey = tuple[str, ...]  # the same for every spelling of one street's name

_SHORTEST_PREFIX = 4
_LONGEST_ENDING = 5
_LEAST_LIKENESS = 72  # of 100


@dataclass(frozen=True)
class Mention:
    """A street's name in an address, from word `first` up to word `end`."""

    street: StreetKey
    first: int
    end: int
    left_out: int  # words of the name that were not typed
    liberties: int  # words cut short in no usual way, and 1 for another word order


def street_key(name: str) -> StreetKey:
    """A name's meanings, with the street's type last. Russian names have no fixed order at all."""
    meanings = [word.meanings[0] for word in split_words(name)]
    return tuple(sorted(meanings) if is_cyrillic(name) else sorted(meanings, key=STREET_TYPES.__contains__))


def is_cyrillic(text: str) -> bool:
    """Whether a text has any Cyrillic letter."""
    return any("\u0400" <= letter <= "\u04ff" for letter in text)


def is_street_word(word: Word) -> bool:
    """Whether a word may be a street's type, or a word such as `North` that tells two streets apart."""
    return any(meaning in STREET_TYPES or meaning in QUALIFIERS for meaning in word.meanings)


class StreetNames:
    """The streets named in addresses and on ways. `other_names` maps names in other languages to the main ones."""

    def __init__(self, in_addresses: Iterable[str], on_ways: Iterable[str], other_names: Mapping[str, str]) -> None:
        self._of_ways = {street_key(name): name for name in on_ways}
        self.names = {street_key(name): name for name in in_addresses} | self._of_ways
        self.names.pop((), None)
        spellings = {name: key for key, name in self.names.items()}
        for other, name in other_names.items():
            if street_key(other) not in self.names and street_key(name) in self.names:
                spellings[other] = street_key(name)
        self._by_main_word: dict[str, list[tuple[Words, StreetKey]]] = defaultdict(list)
        self._plain: dict[str, StreetKey] = {}
        self._stems: set[str] = set()
        for name, key in spellings.items():
            if (words := split_words(name)) and not self._has_house_number(name, words):
                self._by_main_word[_main_word(words)].append((words, key))
                self._plain[_plain(words)] = key
                self._stems.update(word.text for word, after in pairwise(words) if _ends(after))
        self._main_words = sorted(self._by_main_word)

    def _has_house_number(self, name: str, words: Words) -> bool:
        """A mapper's slip can put a house number into a street's name, which must not hide the street itself."""
        if not words[-1].is_number or street_key(name) in self._of_ways:  # `County Road 12` is a street
            return False
        return street_key(name.rstrip("0123456789 ")) in self.names

    def words_of(self, text: str) -> Words:
        """The words of an address, with a street's ending that was cut short, as in `Vuorik.`, as one of them."""
        return tuple(piece for word in split_words(text) for piece in self._with_ending_apart(word))

    def _with_ending_apart(self, word: Word) -> list[Word]:
        for letters in range(1, _LONGEST_ENDING + 1) if word.text not in self._by_main_word else ():
            stem, ending = word.text[:-letters], word.text[-letters:]
            is_short = ending in ENDING_MEANINGS or (word.is_dotted and any(e.startswith(ending) for e in ENDINGS))
            if stem in self._stems and is_short:
                return cut(word, letters)
        return [word]

    def mentions(self, words: Words) -> set[Mention]:
        """Every run of the words that may name a street."""
        return {
            Mention(street, first, first + len(name), len(full_name) - len(name), liberties)
            for index, word in enumerate(words)
            for full_name, street in self._with_main_word(word)
            for name in _shortened(full_name)
            for first in range(max(index - len(name) + 1, 0), min(index, len(words) - len(name)) + 1)
            if (liberties := _liberties(words[first : first + len(name)], name)) is not None
        }

    def _with_main_word(self, word: Word) -> Iterator[tuple[Words, StreetKey]]:
        main_words = set(word.meanings)
        if word.is_dotted and len(word.text) >= _SHORTEST_PREFIX:
            low, high = (bisect.bisect(self._main_words, word.text + last) for last in ("", "\uffff"))
            main_words.update(self._main_words[low:high])
        for main_word in main_words:
            yield from self._by_main_word.get(main_word, ())

    def like(self, words: Words, count: int) -> list[StreetKey]:
        """The streets whose names are most like some run of the words, the closest first."""
        likeness: dict[StreetKey, float] = {}
        for run in _runs_without_numbers(words):
            for name, score, _ in process.extract(
                _plain(run), self._plain.keys(), scorer=fuzz.ratio, limit=count, score_cutoff=_LEAST_LIKENESS
            ):
                likeness[self._plain[name]] = max(score, likeness.get(self._plain[name], 0))
        return sorted(likeness, key=lambda street: -likeness[street])[:count]


def _ends(word: Word) -> bool:
    return word.meanings[0] in ENDINGS


def _main_word(words: Words) -> str:
    """The word that a name is filed under: its longest, unless that is one which many names have."""
    return max(words, key=lambda word: (word.text not in MEANINGS, not _is_optional(word), len(word.text))).meanings[0]


def _plain(words: Words) -> str:
    return " ".join(sorted((word.meanings[0] for word in words), key=STREET_TYPES.__contains__))


def _is_optional(word: Word) -> bool:
    return not word.is_ending and (word.meanings[0] in STREET_TYPES or word.meanings[0] in TITLES)


def _shortened(name: Words) -> Iterator[Words]:
    """The name, and the name without its type or a person's title, which people often leave out."""
    yield name
    optional = [index for index, word in enumerate(name) if _is_optional(word)]
    for dropped in (*combinations(optional, 1), *combinations(optional, 2)):
        kept = tuple(word for index, word in enumerate(name) if index not in dropped)
        if any(word.text not in MEANINGS and not word.text.isdecimal() for word in kept):
            yield kept


def _liberties(typed: Words, name: Words) -> int | None:
    """How freely the typed words spell the name; None if they do not."""
    if typed[-1].part - typed[0].part > name[-1].part - name[0].part or typed[0].is_ending:
        return None
    in_order = [_distance(word, wanted) for word, wanted in zip(typed, name, strict=True)]
    if None not in in_order:
        return sum(filter(None, in_order))
    if any(word.is_chinese or word.is_ending for word in (*typed, *name)):
        return None
    left, total = list(name), 1
    for word in sorted(typed, key=lambda word: -len(word.text)):
        fits = [(d, index) for index, wanted in enumerate(left) if (d := _distance(word, wanted)) is not None]
        if not fits or (word.is_number and word in (typed[0], typed[-1])):  # that may be the house number
            return None
        total += min(fits)[0]
        del left[min(fits)[1]]
    # `West Mill Road` and `Mill Road West` may be two streets, so in the Latin alphabet only the type may move.
    names = [[word.meanings for word in words if STREET_TYPES.isdisjoint(word.meanings)] for words in (typed, name)]
    in_step = all(not set(a).isdisjoint(b) for a, b in zip(*names, strict=False))
    return total if in_step or is_cyrillic("".join(word.text for word in name)) else None


def _distance(typed: Word, wanted: Word) -> int | None:
    """0 for the same word or its usual short form, 1 for its first letters and a dot, and else None."""
    if typed.text == wanted.text or wanted.meanings[0] in typed.meanings or typed.meanings[0] in wanted.meanings:
        return 0
    may_be_cut = typed.is_dotted and typed.text.isalpha() and (typed.text not in MEANINGS or typed.is_letter)
    return 1 if may_be_cut and wanted.text.startswith(typed.text) else None


def _runs_without_numbers(words: Words) -> Iterator[Words]:
    """Each stretch between numbers and commas, and each with a word or two off one end."""
    run: list[Word] = []
    for word in (*words, None):
        if run and (word is None or word.is_number or word.part != run[-1].part):
            for shorter in (run, run[1:], run[2:], run[:-1], run[:-2]):
                if any(piece.text not in MEANINGS for piece in shorter):
                    yield tuple(shorter)
            run = []
        if word and not word.is_number:
            run.append(word)
