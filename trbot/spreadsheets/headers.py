"""What a column's header says: its role, and its unit."""

import re
from functools import lru_cache

from trbot.spreadsheets.cells import Cell, Grid, as_text, words
from trbot.spreadsheets.numbers import UNITS
from trbot.spreadsheets.vocabulary import BOUNDS, ELSEWHERE, TOTALS, VOCABULARY

# How surely a header names a role.
NAME, KEYWORD, HINT, PART_HINT = 4, 3, 2, 1
HEADER_ROWS = 30  # how far down a header is looked for
_LONGEST = 80
_BRACKETS = re.compile(r"[(\[（【][^)\]）】]*[)\]）】]")
_UNIT_WORDS = {"in", "en", "em", "deg", "degrees", "wgs84", "wgs", "84", "hh", "mm", "min", "minutes", *UNITS}
_UNSPACED = re.compile(r"[\u3400-\u9fff]")
_SHORTEST_IN_A_COMPOUND = 6


def _entries(text: str) -> frozenset[str]:
    return frozenset("".join(words(entry)) for entry in text.split(",") if entry.strip())


_LISTS = {
    role: tuple(_entries(lists.get(kind, "")) for kind in ("names", "keywords", "hints"))
    for role, lists in VOCABULARY.items()
}
_BOUNDS, _ELSEWHERE, _TOTALS = _entries(BOUNDS), _entries(ELSEWHERE), _entries(TOTALS)


@lru_cache(maxsize=4096)
def claims(header: str) -> dict[str, int]:
    """The roles that a header may name, and how surely."""
    if len(header) > _LONGEST or not (every := words(header)):
        return {}
    core = [word for word in words(_BRACKETS.sub(" ", header)) if word not in _UNIT_WORDS]
    wholes = {"".join(every), "".join(core)}
    inside = "".join(word for part in _BRACKETS.findall(header) for word in words(part))
    found = {}
    for role, (names, keywords, hints) in _LISTS.items():
        if wholes & (names | keywords) or (role in ("latlon", "lonlat") and inside in names):
            found[role] = NAME + (inside in names)
        elif is_elsewhere(header) or (role == "weight" and _holds(every, _BOUNDS)):
            continue
        elif _holds(every, keywords):
            found[role] = KEYWORD
        elif wholes & hints:
            found[role] = HINT
        elif _holds(every, names | {hint for hint in hints if len(hint) > 1}):
            found[role] = PART_HINT
    return found


def is_elsewhere(header: str) -> bool:
    return _holds(words(header), _ELSEWHERE)


def is_total(cell: Cell) -> bool:
    return "".join(words(as_text(cell)[:_LONGEST])) in _TOTALS


def unit_in(header: str) -> str | None:
    """The unit of weight that a header names, as in "Weight (lb)", "weight_g" or "重量千克"."""
    for word in reversed(words(header)):
        spelling = re.sub(".*(?:weight|gewicht|poids|peso|重量|重)(?:in|en)?", "", word)
        if spelling in UNITS:
            return UNITS[spelling]
    return None


def row_score(row: list[Cell]) -> int:
    """How much a row looks like a header: the surest claim to each role, added up."""
    best: dict[str, int] = {}
    for cell in row[:200]:
        claimed = claims(cell) if isinstance(cell, str) else {}
        if claimed:
            role = max(claimed, key=lambda role: claimed[role])
            best[role] = max(best.get(role, 0), claimed[role])
    return sum(score for score in best.values() if score > PART_HINT)


def grid_score(grid: Grid) -> int:
    return max((row_score(row) for row in grid[:HEADER_ROWS]), default=0)


def _holds(header_words: tuple[str, ...], entries: frozenset[str] | set[str]) -> bool:
    """Chinese has no spaces and German joins its words, so their entries may stand inside a word."""
    joined = "".join(header_words)
    return any(
        entry in header_words or ((len(entry) >= _SHORTEST_IN_A_COMPOUND or _UNSPACED.match(entry)) and entry in joined)
        for entry in entries
    )
