"""Finding fonts that have every letter to be printed.

Source Sans covers Latin, Greek and Cyrillic. For anything else we look in Matplotlib's DejaVu, the `fonts` extra and
the computer's own fonts.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import chain
from pathlib import Path

import matplotlib as mpl
from font_source_sans_pro import font_files_ttf
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FaceFlags, FT2Font

from trbot.report.assumptions import assumption_table
from trbot.report.directions import landmark
from trbot.report.map_style import name_spots, plan_bounds
from trbot.report.order_tables import order_table
from trbot.report.printed.bidi import DIRECTION_MARKS, JOINERS
from trbot.report.problem_lists import left_out_table
from trbot.report.tables import stop_table
from trbot.report.text import one_line
from trbot.report.tours import per_plan, tours
from trbot.scenario import PlannedDay

BOX = "□"

# From Hebrew to Myanmar, Khmer, and the joined forms: scripts whose letters join, stack or change places.
_SHAPED = re.compile("[\u0590-\u109f\u1780-\u17ff\ufb1d-\ufdff\ufe70-\ufefc]")
_INVISIBLE = frozenset(JOINERS + DIRECTION_MARKS)
_MAYBE_INVISIBLE = re.compile("[\xad\u0600-\u200f\u202a-\u202e\u2060-\u206f\ufe0f-\U0010ffff]")
# File names of the usual Chinese text fonts on Linux, Windows and macOS.
_CHINESE = re.compile(r"(?i)notosans(cjk|sc)|sourcehansans|wqy|msyh|simhei|hiragino sans gb|stheiti|arial unicode")
_NOT_REGULAR = re.compile(r"(?i)bold|bd\.|black|heavy|light|thin|medium|italic|oblique|mono|serif")


@dataclass(frozen=True)
class Face:
    """One font in a file."""

    path: str
    index: int = 0  # within a collection

    def has(self, letters: Iterable[str]) -> set[str]:
        """Those of the letters that this face can draw as outlines."""
        try:
            font = FT2Font(self.path, face_index=self.index)
        except (OSError, RuntimeError):
            return set()
        outlines = FaceFlags.SCALABLE in font.face_flags and FaceFlags.COLOR not in font.face_flags
        return {letter for letter in letters if outlines and font.get_char_index(ord(letter))}


REGULAR, BOLD = Face(font_files_ttf["SourceSansPro"]), Face(font_files_ttf["SourceSansProSemibold"])
_DEJAVU = Face(str(Path(mpl.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))


@dataclass(frozen=True)
class Fonts:
    """The faces to fall back on, in order; the letters that were found, and those that no font has."""

    fallbacks: tuple[Face, ...]
    found: frozenset[str]
    missing: frozenset[str]

    @property
    def used(self) -> frozenset[str]:
        """The letters asked for that our own font lacks."""
        return (self.found | self.missing) - basic_letters()

    def cover(self, text: str) -> bool:
        """Whether every letter of the text was found."""
        return self.found.issuperset(text) and text == _plain(text)

    def printable(self, text: str, longest: int | None = None) -> str:
        """The text on one line, cut to `longest` letters, with a box for each letter that no font has."""
        line = _plain(text, longest)
        if line.isascii() or self.found.issuperset(line):
            return line
        return _plain("".join(letter if letter in self.found else BOX for letter in line))

    @property
    def hint(self) -> str | None:
        """What to install, if letters are missing."""
        if not self.missing:
            return None
        names = (_script(letter) for letter in self.missing if letter.isalpha())
        scripts = sorted({"Chinese" if name == "Cjk" else name for name in names}) or ["symbols or emoji"]
        remedy = "Install a font that has them, such as one of the Noto fonts"
        if {"Chinese", "Hangul", "Hiragana", "Katakana"}.intersection(scripts):
            remedy = "Install a font such as Noto Sans CJK, or run `pip install mplfonts` (trbot's `fonts` extra)"
        return (
            f"No font on this computer has some characters ({', '.join(scripts[:3])}), so the pictures and the PDF "
            f"show boxes for them. {remedy}, then start trbot again."
        )


def needs_shaping(text: str) -> bool:
    """Whether it holds letters, such as Arabic, Hebrew or Indic ones, that cannot just be set side by side."""
    return not text.isascii() and bool(_SHAPED.search(text))


def fonts_for(texts: Iterable[str]) -> Fonts:
    """The fonts that print these texts."""
    return _fonts_with(frozenset(_plain(" ".join(set(texts)))))


@per_plan
def fonts_for_plan(planned: PlannedDay) -> Fonts:
    """The fonts that print all of a plan's names, streets and notes."""
    tables = (order_table(planned), stop_table(planned), assumption_table(planned), left_out_table(planned))
    cells = [cell for table in tables for row in table.rows for cell in row if isinstance(cell, str)]
    cells += [column.title for column in tables[0].columns]
    cells += [landmark(planned.scenario.town, call) for tour in tours(planned) for call in tour.calls]
    bounds = plan_bounds(planned)
    unusual = [spot for spot in name_spots(planned.scenario.town) if not basic_letters().issuperset(spot.name)]
    streets = [spot.name for spot in unusual if bounds.contains(*spot.ends.mean(axis=0))]
    notes = [planned.target_note, *planned.day.notes, *planned.scenario.town.notes]
    return fonts_for([planned.scenario.name, *notes, *cells, *streets])


def installed_fonts() -> list[str]:
    """The `fonts` extra's file, then the computer's own."""
    extra = find_spec("mplfonts")  # not imported: it would set Matplotlib up its own way
    bundled = sorted(Path(extra.origin).parent.glob("fonts/NotoSansCJK*")) if extra and extra.origin else []
    return [*map(str, bundled), *sorted(findSystemFonts())]


def _plain(text: str, longest: int | None = None) -> str:
    """One line, with accents joined to their letters, and with no invisible marks but those that shaping needs."""
    line = unicodedata.normalize("NFC", one_line(text, longest))
    if line.isascii() or not _MAYBE_INVISIBLE.search(line):
        return line
    unwanted = {letter for letter in set(line) if unicodedata.category(letter) == "Cf" or letter == "\ufe0f"}
    return line.translate(dict.fromkeys(map(ord, unwanted - _INVISIBLE if needs_shaping(line) else unwanted)))


def _script(letter: str) -> str:
    return unicodedata.name(letter, "other").split()[0].title()


@lru_cache(maxsize=32)
def _fonts_with(letters: frozenset[str]) -> Fonts:
    missing = {*letters, BOX} - basic_letters() - _INVISIBLE
    fallbacks = []
    for face in chain(_whole_script_faces(missing), _candidates()):
        if not missing:
            break
        if found := face.has(missing):
            fallbacks.append(face)
            missing -= found
    return Fonts(tuple(fallbacks), (letters - missing) | basic_letters() | _INVISIBLE | {BOX}, frozenset(missing))


def _whole_script_faces(letters: set[str]) -> list[Face]:
    """For each shaped script, a face with all of its letters that are in use: letters of two fonts do not join."""
    scripts = defaultdict(set)
    for letter in sorted(filter(needs_shaping, letters)):
        scripts[_script(letter)].add(letter)
    faces = [next((face for face in _candidates() if face.has(used) == used), None) for used in scripts.values()]
    return sorted(filter(None, faces), key=lambda face: face == _DEJAVU)


@cache
def basic_letters() -> frozenset[str]:
    """The letters of our own font."""
    return frozenset(map(chr, FT2Font(REGULAR.path).get_charmap()))


def _candidates() -> Iterator[Face]:
    yield _DEJAVU
    paths = [Path(path) for path in installed_fonts()]
    for path in sorted(paths, key=_preference):
        if "lastresort" not in path.name.lower():  # it claims every character, and draws placeholders
            yield Face(str(path), _simplified_face(path))


def _preference(path: Path) -> tuple[bool, ...]:
    return bool(_NOT_REGULAR.search(path.name)), not _CHINESE.search(path.name), "sans" not in path.name.lower()


def _simplified_face(path: Path) -> int:
    """A collection such as Noto's starts with the Japanese forms of the Chinese characters."""
    try:
        faces = range(FT2Font(str(path)).num_faces)
        return next((index for index in faces if FT2Font(str(path), face_index=index).family_name.endswith(" SC")), 0)
    except (OSError, RuntimeError):
        return 0
