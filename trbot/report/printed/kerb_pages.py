"""The kerbs that stay useful, on a printed map and in a PDF."""

import datetime

import numpy as np

from trbot.report.palette import LIGHT, ink_on
from trbot.report.printed.basemap import draw_furniture, draw_town, write_street_names
from trbot.report.printed.canvas import Canvas, Lettering, Look
from trbot.report.printed.document import NOTE, STRONG, WIDTH, Document
from trbot.report.printed.drawing import drawing, saved
from trbot.report.printed.fonts import Fonts, fonts_for
from trbot.report.printed.page_canvas import page_canvas
from trbot.report.printed.picture_canvas import PictureCanvas
from trbot.report.printed.sheet import Sheet, box_around
from trbot.report.printed.symbols import LegendEntry, draw_legend
from trbot.report.table import Table
from trbot.streets import Bounds
from trbot.study import StopStudy

_MAP_MM = 150
_KEPT: Look = {"marker": "o", "ms": 13, "mfc": LIGHT.accent, "mec": LIGHT.panel, "mew": 1}
_OTHER: Look = {"marker": "o", "ms": 5.5, "mfc": LIGHT.panel, "mec": LIGHT.muted, "mew": 1}
_ORDER: Look = {"marker": "o", "ms": 2.2, "mfc": LIGHT.muted, "mew": 0}


def kerb_report(study: StopStudy, table: Table) -> bytes:
    """A PDF with the advice, the map and this list of the kerbs."""
    pdf = Document(_fonts(study), study.scenario.name)
    pdf.set_title(f"{pdf.name}: {table.title.lower()}")
    pdf.new_page(table.title)
    pdf.heading(table.title)
    pdf.paragraph(f"{study.scenario.name}, {datetime.date.today().isoformat()}", NOTE)
    pdf.paragraph(study.advice, STRONG)
    pdf.paragraph(f"{study.note} Whether a truck may stand at a kerb is for the city to say.", NOTE, after=3)
    with page_canvas(pdf, WIDTH, _MAP_MM) as canvas:
        _draw_kerbs(canvas, study, pdf.faces)
    pdf.add_table(table, [0.55, 2.6, 1.2, 0.9, 0.9, 1.1, 1.25, 1.35, 1.2])
    return bytes(pdf.output())


def kerb_map_png(study: StopStudy) -> bytes:
    """The map alone."""
    fonts = _fonts(study)
    with drawing(fonts, _MAP_MM, _MAP_MM) as figure:
        _draw_kerbs(PictureCanvas(figure), study, fonts)
        return saved(figure, "png")


def _fonts(study: StopStudy) -> Fonts:
    return fonts_for(
        [study.scenario.name, *(text for kerb in study.kerbs for text in (kerb.street, kerb.site.name, kerb.site.id))]
    )


def _draw_kerbs(canvas: Canvas, study: StopStudy, fonts: Fonts) -> None:
    town, count = study.scenario.town, len(study.kept)
    kerbs = np.array([(kerb.lat, kerb.lon) for kerb in study.kerbs]).reshape(-1, 2)
    orders = np.array([order.point for order in study.scenario.orders if town.bounds.contains(*order.point)]).reshape(
        -1, 2
    )
    layers = (
        (orders, _ORDER, "An order of your day"),
        (kerbs[count:], _OTHER, "Tried, and used less often"),
        (kerbs[:count], _KEPT, "A kerb to ask for"),
    )
    above_legend = draw_legend(canvas, [LegendEntry(label, look=look) for _, look, label in reversed(layers)])
    places = np.vstack([kerbs, orders])
    sheet = Sheet(above_legend, Bounds.around(places, margin_m=40) if len(places) else town.bounds, town.bounds.centre)
    draw_town(sheet, town)
    draw_furniture(sheet)
    for layer, (points, look, _) in enumerate(layers):
        sheet.canvas.marks(sheet.place(points), look, 8 + layer)
    for number, spot in enumerate(sheet.place(kerbs[:count]), 1):
        sheet.canvas.text(str(number), spot, Lettering(7, ink_on(LIGHT.accent), bold=True), 11)
        sheet.take(box_around(spot, 14, 14))
    write_street_names(sheet, town, fonts, [])
