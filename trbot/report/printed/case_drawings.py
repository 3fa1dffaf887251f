"""The case's charts in the PDF, drawn as shapes and text so that their figures can be searched and copied."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from trbot.case import Case
from trbot.money import money
from trbot.report.case_panels import BarRow, brief, cash_line, payback_text, tone_colour, tornado_rows
from trbot.report.palette import LIGHT, channels, mixed
from trbot.report.printed.document import Document, Style

_TEXT, _BOLD, _SMALL = Style(8), Style(8, True), Style(7.5, colour=LIGHT.muted)
_BAND = mixed(LIGHT.muted, LIGHT.panel, 0.82)
_TALLEST_ROW = 7


@dataclass(frozen=True)
class ChartArea:
    """A chart's place on the page, in millimetres."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        """Its right edge."""
        return self.x + self.width

    @property
    def bottom(self) -> float:
        """Its lower edge."""
        return self.y + self.height


def draw_bars(pdf: Document, rows: Sequence[BarRow], area: ChartArea) -> None:
    """Bars from zero, between a column of labels and one of texts."""
    labels = _widest(pdf, (row.label for row in rows), area.width * 0.42)
    texts = _widest(pdf, (row.text for row in rows), area.width * 0.4)
    at = _scale([0, *(row.value for row in rows)], area.x + labels, area.right - texts)
    pitch = min(_TALLEST_ROW, area.height / len(rows))
    for place, row in enumerate(rows):
        middle = area.y + (place + 0.5) * pitch
        style = _BOLD if row.tone == "total" or ": " in row.text else _TEXT
        _put(pdf, row.label, area.x, middle, labels - 1, style)
        _bar(pdf, at(0), at(row.value), middle, pitch, tone_colour(row.tone))
        _put(pdf, row.text, area.right - texts, middle, texts, style, "R")
    pdf.block(at(0) - 0.1, area.y, 0.2, pitch * len(rows), LIGHT.muted)


def draw_cash(pdf: Document, case: Case, area: ChartArea) -> None:
    """Cash in hand over the robots' life, with its interval, and the payback where it passes zero."""
    cash = cash_line(case)
    low, mean, high = cash.ends
    margin = _widest(pdf, (brief(amount, case) for amount in (cash.start, mean)), 30)
    across = _scale([0, cash.years], area.x + margin, area.right - margin)
    up = _scale([0, cash.start, low, high], area.bottom - 5, area.y + 2)
    colour, left, right = tone_colour("gain" if mean > 0 else "loss"), across(0), across(cash.years)
    pdf.set_fill_color(*channels(mixed(colour, LIGHT.panel, 0.82)))
    pdf.polygon([(left, up(cash.start)), (right, up(low)), (right, up(high))], style="F")
    pdf.block(left, up(0) - 0.1, right - left, 0.2, LIGHT.muted)
    with pdf.local_context(draw_color=channels(colour), line_width=0.6):
        pdf.line(left, up(cash.start), right, up(mean))
    _put(pdf, brief(cash.start, case), area.x, max(up(cash.start), up(0) + 3), margin - 1.5, _TEXT, "R")
    _put(pdf, brief(0, case), area.x, up(0), margin - 1.5, _SMALL, "R")
    _put(pdf, brief(mean, case), right + 1.5, up(mean), margin - 1.5, _TEXT)
    _put(pdf, "bought", left, area.bottom - 2, 30, _SMALL)
    _put(pdf, f"end of life, {cash.years:g} years", right - 40, area.bottom - 2, 40, _SMALL, "R")
    if cash.payback_years is not None:
        x, top = across(cash.payback_years), up(0) - 5
        pdf.block(x - 0.15, top, 0.3, 5, LIGHT.ink)
        _put(pdf, payback_text(case), x - 15, top - 2, 30, _BOLD, "C")


def draw_tornado(pdf: Document, case: Case, area: ChartArea) -> None:
    """The saving a day at both ends of each assumption, about today's, with the search's noise as a band."""
    rows, centre = tornado_rows(case), case.saving.mean
    labels = _widest(pdf, (row.label for row in rows), area.width * 0.36)
    before, after = (_widest(pdf, (row.texts[end] for row in rows), area.width * 0.2) for end in (0, 1))
    reached = [0, centre - case.noise, centre + case.noise, *(saving for row in rows for saving in row.savings)]
    at = _scale(reached, area.x + labels + before, area.right - after)
    top, pitch = area.y + 4, min(_TALLEST_ROW, (area.height - 8) / len(rows))
    height = pitch * len(rows)
    pdf.block(at(centre - case.noise), top, at(centre + case.noise) - at(centre - case.noise), height, _BAND)
    for place, row in enumerate(rows):
        middle = top + (place + 0.5) * pitch
        _put(pdf, row.label, area.x, middle, labels - 1, _TEXT)
        for saving in row.savings:
            _bar(pdf, at(centre), at(saving), middle, pitch, tone_colour("loss" if saving < centre else "gain"))
        _put(pdf, row.texts[0], area.x + labels, middle, before - 1.5, _TEXT, "R")
        _put(pdf, row.texts[1], area.right - after + 1.5, middle, after - 1.5, _TEXT)
    pdf.block(at(centre) - 0.1, top, 0.2, height, LIGHT.ink)
    pdf.block(at(0) - 0.1, top, 0.2, height, LIGHT.bad)
    _put(pdf, money(centre, case.currency), at(centre) - 20, top - 2, 40, _BOLD, "C")
    _put(pdf, "no saving", at(0) - 20, top + height + 2, 40, Style(7.5, colour=LIGHT.bad), "C")


def draw_days(pdf: Document, case: Case, area: ChartArea) -> None:
    """Each day's saving, with the mean and its interval across them."""
    saving, days = case.saving, case.days
    mean = f"mean {money(saving.mean, case.currency)}"
    width = area.width - _widest(pdf, [mean], 45)
    up = _scale([0, saving.low, saving.high, *(day.saving for day in days)], area.bottom - 9, area.y + 4)
    pitch = width / len(days)
    pdf.block(area.x, up(saving.high), width, up(saving.low) - up(saving.high), _BAND)
    for place, day in enumerate(days):
        middle, (top, bottom) = area.x + (place + 0.5) * pitch, sorted((up(0), up(day.saving)))
        thick = min(0.6 * pitch, 10)
        pdf.block(middle - thick / 2, top, thick, bottom - top, tone_colour("loss" if day.saving < 0 else "gain"))
        if pitch > 9:
            _put(pdf, brief(day.saving, case), middle - pitch / 2, area.bottom - 6, pitch, _TEXT, "C")
        if place % max(1, round(12 / pitch)) == 0:
            _put(pdf, f"Day {day.number}", middle - 8, area.bottom - 2, 16, _SMALL, "C")
    pdf.block(area.x, up(0) - 0.1, width, 0.2, LIGHT.muted)
    pdf.block(area.x, up(saving.mean) - 0.1, width, 0.2, LIGHT.ink)
    _put(pdf, mean, area.x + width + 1.5, up(saving.mean), area.width - width - 1.5, _BOLD)


def _scale(values: Sequence[float], first: float, last: float) -> Callable[[float], float]:
    """Maps the least of the values to `first` on the page, and the greatest to `last`."""
    least, span = min(values), max(values) - min(values) or 1
    return lambda value: first + (last - first) * (value - least) / span


def _widest(pdf: Document, texts: Iterable[str], most: float) -> float:
    return min(most, 2 + max(pdf.width_of(pdf.faces.printable(text), _BOLD) for text in texts))


def _bar(pdf: Document, one_end: float, other_end: float, middle: float, pitch: float, colour: str) -> None:
    pdf.block(min(one_end, other_end), middle - 0.3 * pitch, abs(other_end - one_end), 0.6 * pitch, colour)


def _put(pdf: Document, text: str, x: float, middle: float, width: float, style: Style, align: str = "L") -> None:
    pdf.put(text, x, middle - style.leading / 2, width, style, align)
