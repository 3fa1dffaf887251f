"""The order on the paper of text that holds Arabic or Hebrew, by the Unicode bidirectional algorithm."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from fpdf.bidi import BidiParagraph
from fpdf.enums import TextDirection

from trbot.report.text import has_right_to_left, with_directions

JOINERS = "\u200c\u200d"  # these change the shapes of the letters beside them
DIRECTION_MARKS = "\u200e\u200f\u2066\u2067\u2068\u2069"


class TextRun(NamedTuple):
    """Letters of one font and one direction, in the order in which they were typed."""

    text: str
    font: str
    right_to_left: bool


def visual_runs(line: str, font_of: Callable[[str], str]) -> list[TextRun]:
    """A line's runs from left to right. `font_of` names the font of a letter; a joiner keeps to the letter before."""
    marked, fonts = with_directions(line), [""]
    for letter in marked:
        fonts.append(fonts[-1] if letter in JOINERS + DIRECTION_MARKS else font_of(letter))
    runs = []
    for (font, backwards), placed in groupby(_placed(marked), lambda each: (fonts[each[0] + 1], each[1])):
        text = "".join(marked[index] for index, _ in sorted(placed))
        runs += [TextRun(text, font, backwards)] if font else []
    return runs


def _placed(line: str) -> list[tuple[int, bool]]:
    """From left to right, each letter's index and whether it reads from the right."""
    if has_right_to_left(line):
        direction = TextDirection.LTR if line[0] == "\u200e" else None
        ordered = BidiParagraph(line, direction, preserve_bn_chars=True).get_reordered_characters()
        placed = [(each.character_index, bool(each.embedding_level % 2)) for each in ordered]
    else:
        placed = [(index, False) for index in range(len(line))]
    return [each for each in placed if line[each[0]] not in DIRECTION_MARKS]
