"""Looking for listed words and phrases in a header or a cell."""

import re
from functools import lru_cache

from trbot.spreadsheets.cells import Cell, as_text, words

Tokens = tuple[str, ...]

_UNSPACED = re.compile(r"[\u3040-\u30ff\u3400-\u9fff\u1100-\u11ff]")
_LONGEST_TEXT = 300
_LONGEST_PHRASE = 5  # words
_LONGEST_ENDING = 2  # letters that inflect a stem
_SHORTEST_IN_A_COMPOUND = 6


@lru_cache(maxsize=8192)
def tokens(cell: Cell) -> Tokens:
    """The words of a text, with numbers apart from letters: "Address2" is like "address 2"."""
    return tuple(part for word in words(as_text(cell)[:_LONGEST_TEXT]) for part in re.findall(r"\d+|\D+", word))


class Terms:
    """A comma-separated list. Case, accents, spaces and punctuation do not count.

    An entry that ends in `*` is a stem, with which a word may begin. Chinese, Japanese and Korean entries may stand
    anywhere in a word. With `in_compounds` so may every long entry, as German and Finnish join their words.
    """

    def __init__(self, listed: str, *, in_compounds: bool = False) -> None:
        entries = {"".join(tokens(entry)): entry.rstrip().endswith("*") for entry in listed.split(",") if tokens(entry)}
        longest_first = sorted(entries, key=len, reverse=True)
        self._whole = frozenset(entries)
        self._stems = tuple(entry for entry in longest_first if entries[entry])
        self._anywhere = [
            entry
            for entry in longest_first
            if _UNSPACED.match(entry) or (in_compounds and len(entry) >= _SHORTEST_IN_A_COMPOUND)
        ]

    def match(self, text: Tokens) -> bool:
        """Whether the whole text is one of the entries."""
        return "".join(text) in self._whole

    def occur_in(self, text: Tokens) -> bool:
        """Whether any of the entries stands in the text."""
        return self.removed_from(text) != text

    def removed_from(self, text: Tokens) -> Tokens:
        """The text without the entries that stand in it."""
        kept, at = [], 0
        while at < len(text):
            lengths = range(min(_LONGEST_PHRASE, len(text) - at), 0, -1)
            phrase = next((length for length in lengths if self.match(text[at : at + length])), 0)
            if not phrase and (rest := self._stripped(text[at])):
                kept.append(rest)
            at += phrase or 1
        return tuple(kept)

    def _stripped(self, word: str) -> str:
        for entry in self._anywhere:
            word = word.replace(entry, "")
        while word.startswith(self._stems):
            word = word.removeprefix(next(stem for stem in self._stems if word.startswith(stem)))
            if len(word) <= _LONGEST_ENDING:
                return ""
        return word
