"""An A4 document in the report's style: text, headings, tables and bars. Lengths are millimetres."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from PIL.Image import Image

from trbot.report.palette import LIGHT, channels
from trbot.report.printed.fonts import Fonts
from trbot.report.printed.raw_pdf import RawPdf, rgb
from trbot.report.table import Table
from trbot.streets import ATTRIBUTION, COPYRIGHT_URL

LEFT, WIDTH, TOP, BOTTOM = 15.0, 180.0, 15.0, 280.0
NO_BREAK = "\xa0"

_LEADING = 0.46  # a line's height in millimetres for each point of its size
_PAD = 1.1
_SLACK = {"L": 0, "C": 0.5, "R": 1}  # the share of spare width that goes before a line
_GUTTER = 3  # between a column of numbers and one of text
_MOST_LINES = 6  # in a cell
_PIECES = re.compile(r"[^ \u2e80-\uffff]+ *|.")  # a line may break after a space, or at any Chinese character


@dataclass(frozen=True)
class Style:
    """The look of some text. `size` is in points."""

    size: float = 9.5
    bold: bool = False
    colour: str = LIGHT.ink

    @property
    def leading(self) -> float:
        """The height of a line."""
        return self.size * _LEADING


BODY, STRONG, NOTE = Style(), Style(bold=True), Style(8.5, colour=LIGHT.muted)
CELL, HEADING = Style(8.5), Style(8, True, LIGHT.muted)
BOLD_CELL, SUBHEADING = Style(CELL.size, True), Style(11, True)


class Document(RawPdf):
    """Lays text out itself, since fpdf2's own tables take many seconds over a thousand orders."""

    def __init__(self, fonts: Fonts, name: str) -> None:
        super().__init__(fonts)
        self.name, self.section = fonts.printable(name, 70), ""
        self.set_auto_page_break(False)
        self.set_title(f"{self.name}: delivery plan")
        self.set_creator("trbot")

    def footer(self) -> None:
        """Called by fpdf2 at the end of each page."""
        small = Style(7.5, colour=LIGHT.muted)
        self.put(" · ".join(filter(None, [self.name, self.section])), LEFT, 285, WIDTH - 20, small)
        self.put(f"Page {self.page_no()}", LEFT, 285, WIDTH, small, "R")

    def new_page(self, section: str | None = None) -> None:
        """Start a page. `section` is named in the footer from this page on."""
        self.add_page()
        self.section = self.section if section is None else section
        self.y = TOP

    def make_room(self, height: float) -> bool:
        """Start a page unless this much is left. Tells whether it did."""
        if full := self.y + height > BOTTOM:
            self.new_page()
        return full

    def heading(self, text: str, needs: float = 25) -> None:
        """Starts a page if what follows, `needs` high, would be parted from it."""
        if not self.make_room(15 + needs) and self.y > TOP:
            self.y += 7
        self.start_section(self.faces.printable(text))
        self.paragraph(text, Style(13, True), after=1.5)

    def subheading(self, text: str, needs: float = 25) -> None:
        """A lesser heading, which is not in the document's outline."""
        if not self.make_room(10 + needs):
            self.y += 3
        self.paragraph(text, SUBHEADING, after=0.5)

    def paragraph(
        self, text: str, style: Style = BODY, *, x: float = LEFT, width: float = WIDTH, after: float = 1.5
    ) -> None:
        """Wrapped text at the cursor, which moves to `after` below it, over page ends if need be."""
        self.put_lines(self.wrap(text, width, style), style, x, width)
        self.y += after

    def put_lines(self, lines: Sequence[str], style: Style, x: float, width: float) -> None:
        """Lines that are already wrapped, at the cursor, which moves below them."""
        for line in lines:
            self.make_room(style.leading)
            self.put(line, x, self.y, width, style)
            self.y += style.leading

    def put(self, text: str, x: float, y: float, width: float, style: Style, align: str = "L") -> None:
        """One line with its top at `y`, made smaller if it is too wide. The cursor stays where it is."""
        if not (line := self.faces.printable(text)):
            return
        natural = self.width_of(line, style)
        shrink = min(1, width / (natural or 1))
        left, size = x + (width - natural * shrink) * _SLACK[align], style.size * shrink
        baseline = (self.h - y - style.leading / 2) * self.k - 0.3 * size
        self.draw(f"{rgb(style.colour)} rg {self.text_operators(line, style.bold, size, left * self.k, baseline)}")

    def width_of(self, text: str, style: Style) -> float:
        """The width of printable text on one line."""
        return self.em_width(text, style.bold) * style.size / self.k

    def wrap(self, text: str, width: float, style: Style, most: int | None = None) -> list[str]:
        """The text's lines in this width. Past `most` lines the text is cut short."""
        text = self.faces.printable(text)
        if self.width_of(text, style) <= width:
            return [text.rstrip().replace(NO_BREAK, " ")]
        lines, used = [""], 0.0
        for piece in _PIECES.findall(text):
            for part in [piece] if self.width_of(piece.rstrip(), style) <= width else piece:
                if lines[-1] and used + self.width_of(part.rstrip(), style) > width + 1e-6:
                    if len(lines) == most:
                        return [*map(str.rstrip, lines[:-1]), lines[-1].rstrip()[:-1] + "…"]
                    lines.append("")
                    used = 0
                lines[-1] += part
                used += self.width_of(part, style)
        return [line.rstrip().replace(NO_BREAK, " ") for line in lines]

    def block(self, x: float, y: float, width: float, height: float, colour: str, radius: float = 0) -> None:
        """A filled rectangle with its top left corner at (x, y)."""
        if radius:
            self.set_fill_color(*channels(colour))
            self.rect(x, y, width, height, style="F", round_corners=True, corner_radius=radius)
        else:
            self.draw(f"{rgb(colour)} rg {self._rectangle(x, y, width, height)} f")

    def _rectangle(self, x: float, y: float, width: float, height: float) -> str:
        return f"{x * self.k:.2f} {(self.h - y) * self.k:.2f} {width * self.k:.2f} {-height * self.k:.2f} re"

    def tick_box(self, x: float, y: float) -> None:
        """An empty box for a pen, with its top left corner here."""
        self.draw(f"0.6 G {self._rectangle(x, y, 2.9, 2.9)} S")

    def credit(self) -> None:
        """The map's credit as a paragraph, with the address of its licence as a link."""
        text = f"Map data {ATTRIBUTION}: {COPYRIGHT_URL.removeprefix('https://www.')}"
        self.make_room(NOTE.leading)
        self.link(LEFT, self.y, self.width_of(text, NOTE), NOTE.leading, COPYRIGHT_URL)
        self.paragraph(text, NOTE, after=0.4)

    def rule(self, colour: str = LIGHT.line, x: float = LEFT, width: float = WIDTH) -> None:
        """A thin line across, at the cursor."""
        self.block(x, self.y - 0.1, width, 0.2, colour)

    def picture(self, picture: Image, width: float = WIDTH) -> None:
        """A picture at the left margin. The cursor moves below it."""
        height = width * picture.height / picture.width
        self.make_room(height)
        self.image(picture, LEFT, self.y, width, height)
        self.y += height + 2

    def row(
        self,
        cells: Sequence[list[str]],
        widths: Sequence[float],
        styles: Sequence[Style],
        aligns: str,
        gap: float = _PAD,
    ) -> None:
        """Cells that are already wrapped, side by side, with `gap` above and below them."""
        x = LEFT
        for lines, width, style, align in zip(cells, widths, styles, aligns, strict=True):
            for number, line in enumerate(lines):
                self.put(line, x + _PAD, self.y + gap + number * CELL.leading, width - 2 * _PAD, style, align)
            x += width
        self.y += row_height(cells, gap)

    def wrapped(self, texts: Sequence[str], widths: Sequence[float], style: Style = CELL) -> list[list[str]]:
        """The lines of each of a row's cells, for `row`."""
        pairs = zip(texts, widths, strict=True)
        return [self.wrap(text, width - 2 * _PAD, style, _MOST_LINES) for text, width in pairs]

    def add_table(self, table: Table, shares: Sequence[float]) -> None:
        """Across the page, in columns of these relative widths, with its headings on every page."""
        aligns = "".join("L" if column.kind == "text" else "R" for column in table.columns)
        gutters = [index for index in range(1, len(aligns)) if aligns[index - 1 : index + 1] == "RL"]
        widths = [(WIDTH - _GUTTER * len(gutters)) * share / sum(shares) for share in shares]
        lines = [[column.title for column in table.columns], *table.text_rows()]
        for index in reversed(gutters):
            widths.insert(index, _GUTTER)
            aligns = f"{aligns[:index]}L{aligns[index:]}"
            for texts in lines:
                texts.insert(index, "")
        headings = self.wrapped(lines[0], widths, HEADING)
        for number, texts in enumerate(lines[1:]):
            cells = self.wrapped(texts, widths)
            if self.make_room(row_height(cells) + (0 if number else row_height(headings))) or not number:
                self.row(headings, widths, [HEADING] * len(widths), aligns)
                self.rule(LIGHT.muted)
            self.row(cells, widths, [CELL] * len(widths), aligns)
            self.rule()
        self.y += 2


def row_height(cells: Sequence[list[str]], gap: float = _PAD) -> float:
    """The height of a row of wrapped cells."""
    return 2 * gap + CELL.leading * max(map(len, cells))
