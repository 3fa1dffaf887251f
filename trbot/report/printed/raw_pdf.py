"""Writing PDF operators past fpdf2's own drawing calls. This is the only module that uses its internals.

fpdf2 has no call that stores a drawing once for many pages, and its text calls are slow over thousands of orders.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

from fpdf import FPDF
from fpdf.enums import PDFResourceType, TextDirection
from fpdf.syntax import Name, PDFArray, PDFContentStream

from trbot.report.palette import channels
from trbot.report.printed.bidi import TextRun, visual_runs
from trbot.report.printed.fonts import BOLD, REGULAR, Fonts, basic_letters, needs_shaping

K = TypeVar("K")
V = TypeVar("V")

_SET_SIZE = 10  # points at which every line is set, before it is scaled
_FIRST_FORM = 100_000  # forms share their numbers with pictures, which count from 1
_FAR = 10**8


class _Memo(dict[K, V]):
    """A dictionary that makes the values it lacks, for `str.translate` and `map`."""

    def __init__(self, make: Callable[[K], V]) -> None:
        self._make = make

    def __missing__(self, key: K) -> V:
        return self.setdefault(key, self._make(key))


class _SetLine(NamedTuple):
    """The operators that show a line, the numbers of its fonts, and its width for each point of its size."""

    operators: str
    fonts: tuple[int, ...]
    width: float


class _Glyphs(NamedTuple):
    """Glyph codes in hexadecimal, and where they start and how far they advance, in ems."""

    codes: str
    advance: float
    right: float = 0
    up: float = 0


class RawPdf(FPDF):
    """An A4 document that sets text in any script. Its own methods take points, from the page's lower left corner."""

    def __init__(self, fonts: Fonts) -> None:
        super().__init__(format="A4")
        self.faces = fonts
        self.add_font("text", "", REGULAR.path)
        self.add_font("text", "B", BOLD.path)
        self._families = dict.fromkeys(basic_letters(), "text")
        for number, face in enumerate(fonts.fallbacks):
            self.add_font(f"extra{number}", "", face.path, collection_font_number=face.index)
            self._families |= dict.fromkeys(face.has(fonts.found - self._families.keys()), f"extra{number}")
        self.alias_nb_pages("")
        self._codes: _Memo[Any, _Memo[int, str]] = _Memo(
            lambda font: _Memo(lambda letter: f"{font.subset.pick(letter) or 0:04x}")
        )
        self._advances = [_Memo(partial(self._advance, bold=bold)) for bold in (False, True)]
        self._lines: _Memo[tuple[str, bool], _SetLine] = _Memo(lambda key: self._set_line(*key))
        self._widths: _Memo[tuple[str, bool], float] = _Memo(lambda key: self._measure(*key))
        self._forms: dict[object, int] = {}

    def draw(self, operators: str) -> None:
        """Add operators to the page. What they change of the graphics state ends with them."""
        self._out(f"q {operators} Q")

    def form(self, key: object, operators: Callable[[], str]) -> str:
        """The operator that paints a drawing on this page. The drawing is made and stored once for each `key`."""
        if key not in self._forms:
            self._forms[key] = _FIRST_FORM + len(self._forms)
            stream: Any = PDFContentStream(operators().encode(), compress=True)
            stream.type, stream.subtype, stream.resources = Name("XObject"), Name("Form"), "<<>>"
            stream.b_box = PDFArray([-_FAR, -_FAR, _FAR, _FAR])
            self._resource_catalog.form_xobjects.append((self._forms[key], stream))
        self._resource_catalog.add(PDFResourceType.X_OBJECT, self._forms[key], self.page)
        return f"/I{self._forms[key]} Do"

    def text_operators(self, line: str, bold: bool, size: float, x: float, y: float, way: complex = 1) -> str:
        """Show printable text on this page, from (x, y) on its baseline. `way` is its direction, of length 1."""
        operators, fonts, _ = self._lines[line, bold]
        for font in fonts:
            self._resource_catalog.add(PDFResourceType.FONT, font, self.page)
        across, up = way.real * size / _SET_SIZE, way.imag * size / _SET_SIZE
        return f"BT {across:.4f} {up:.4f} {-up:.4f} {across:.4f} {x:.2f} {y:.2f} Tm {operators} ET"

    def em_width(self, line: str, bold: bool) -> float:
        """The width of printable text, for each point of its size."""
        return self._widths[line, bold]

    def _measure(self, line: str, bold: bool) -> float:
        if needs_shaping(line):
            return self._lines[line, bold].width
        return sum(map(self._advances[bold].__getitem__, line))

    def _font(self, family: str, bold: bool) -> Any:
        """Only the main family has a bold face."""
        return self.fonts["textB" if bold and family == "text" else family]

    def _family(self, letter: str) -> str:
        return self._families.get(letter, "text")

    def _advance(self, letter: str, bold: bool) -> float:
        return float(self._font(self._family(letter), bold).cw[ord(letter)] / 1000)

    def _runs(self, line: str) -> list[TextRun]:
        if basic_letters().issuperset(line):
            return [TextRun(line, "text", False)]
        if needs_shaping(line):
            return visual_runs(line, self._family)
        return [TextRun("".join(letters), family, False) for family, letters in groupby(line, self._family)]

    def _set_line(self, line: str, bold: bool) -> _SetLine:
        operators, fonts, pen, origin = [], [], 0.0, 0j
        for run in self._runs(line):
            font = self._font(run.font, bold)
            fonts.append(font.i)
            operators.append(f"/F{font.i} {_SET_SIZE} Tf")
            if run.right_to_left or needs_shaping(run.text):
                pieces = list(_shaped(font, run))
            else:
                pieces = [_Glyphs(run.text.translate(self._codes[font]), self.em_width(run.text, bold))]
            for piece in pieces:
                move = complex(pen + piece.right, piece.up) * _SET_SIZE - origin
                operators.append(f"{move.real:.3f} {move.imag:.3f} Td <{piece.codes}> Tj")
                pen, origin = pen + piece.advance, origin + move
        return _SetLine(" ".join(operators), tuple(fonts), pen)


@cache
def rgb(colour: str) -> str:
    """A colour, "#rrggbb", as the three operands of a colour operator."""
    return " ".join(f"{channel / 255:.3f}" for channel in channels(colour))


def _shaped(font: Any, run: TextRun) -> Iterator[_Glyphs]:
    """The glyphs that HarfBuzz joins, reorders and places, from left to right."""
    direction, em = TextDirection.RTL if run.right_to_left else TextDirection.LTR, font.scale / 1000
    for glyph in font.shape_text(run.text, _SET_SIZE, {"features": {}, "fragment_direction": direction}):
        yield _Glyphs(
            f"{glyph['mapped_char']:04x}", *(glyph[key] * em for key in ("x_advance", "x_offset", "y_offset"))
        )
