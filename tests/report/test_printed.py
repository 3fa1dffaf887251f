"""The PDF and the pictures."""

import io
import re
from dataclasses import replace
from functools import cache
from operator import itemgetter
from xml.etree import ElementTree

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image
from pypdf import PdfReader

from tests.case.made_up import made_up_case
from tests.report.days import ODD_NAMES, ORDERS, grid_sweep, laid_out, mixed_day, scenario, trucks_sweep
from trbot.report import export, font_hint, key_figures, stop_table, truck_colour
from trbot.report.palette import channels
from trbot.report.printed import fonts
from trbot.report.printed.document import BODY, NOTE, STRONG, Document
from trbot.report.printed.drawing import drawing
from trbot.report.printed.picture_canvas import PictureCanvas
from trbot.report.printed.sheet import Sheet
from trbot.streets import Bounds, metres_between

pytestmark = pytest.mark.filterwarnings("error:Glyph")  # all that Matplotlib does about a missing letter is to warn


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


@cache
def report():
    return pages(export(mixed_day(), "report.pdf", sweeps=[trucks_sweep(), grid_sweep()], comparison=made_up_case()))


@cache
def sheets():
    return pages(export(mixed_day(), "drivers.pdf"))


@pytest.fixture
def installed(monkeypatch):
    """The list of fonts on this computer, empty at first."""
    paths = []
    monkeypatch.setattr(fonts, "installed_fonts", lambda: paths)
    fonts._fonts_with.cache_clear()
    yield paths
    fonts._fonts_with.cache_clear()


def font_of(letters, path):
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 800))
    pen.lineTo((900, 0))
    pen.closePath()
    names = {ord(letter): f"uni{ord(letter):04X}" for letter in letters}
    glyphs = dict.fromkeys([".notdef", *names.values()], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(names)
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 100)))
    font.setupHorizontalHeader(ascent=880, descent=-120)
    font.setupNameTable({"familyName": "Triangles", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


def test_the_first_page_is_the_whole_summary():
    summary = report()[0]
    for figure in itemgetter("cost", "served", "on_time", "expected_on_time", "finish")(key_figures(mixed_day())):
        assert f"{figure.label} {figure.text}" in summary
    assert "No date: a working day is assumed" in summary
    assert f"Lateness penalty: not money, and not in the cost €{mixed_day().schedule.cost.lateness:.2f}" in summary
    assert "Monday <i>$east$</i>" in summary


def test_the_sections_come_in_order():
    text = " ".join(report()[1:])
    parts = ["Are robots worth it?", made_up_case().verdict.headline, trucks_sweep().advice]
    parts += ["Unserved orders (1)", "Late orders (1)", "Timeline", "are in drivers.pdf", "Assumptions"]
    assert (places := [text.index(part) for part in parts]) == sorted(places)


def test_a_drivers_sheet_has_every_stop_time_and_task():
    sheet = " ".join(page for page in sheets() if "Truck 1: driver's sheet" in page)
    for _, _, place, arrive, leave, *_ in stop_table(mixed_day(), 1).text_rows()[1:-1]:
        assert place in sheet
        assert f"Arrive {arrive} Leave {leave}" in sheet
    trips = mixed_day().schedule.routes[0].trips
    assert len(trips) == 4
    for trip in trips:
        clock, robot = mixed_day().day.clock, f"robot {trip.robot + 1}"
        assert re.search(f"{clock(trip.loading)} (Launch|Relaunch) {robot} {ORDERS[trip.customers[0]].id}", sheet)
        assert re.search(f"Back (here|at stop .|at depot) at {clock(trip.take_in)}", sheet)
    assert sheet.count("Relaunch") == 2
    assert "right on" in sheet


def test_odd_names_are_printed_letter_for_letter():
    text = "".join(sheets()).replace(" ", "")  # a long name is wrapped
    assert [name for name in ODD_NAMES if name.removesuffix("咖啡馆").replace(" ", "") not in text] == []


def test_chinese_is_printed_with_a_font_of_the_computers(installed, tmp_path):
    (tmp_path / "broken.ttf").write_bytes(b"not a font")
    installed += [str(tmp_path / "broken.ttf"), font_of("咖啡馆", tmp_path / "chinese.ttf")]
    planned = laid_out(scenario([replace(ORDERS[5], id="咖啡", extra={"Code": 1234})], trucks=1))
    sheet = " ".join(pages(export(planned, "report.pdf", truck=1)))
    assert 'Café "Å" Жуков 咖啡馆' in sheet
    assert "Code: 1234" in sheet
    assert "Assumptions" not in sheet
    assert font_hint(planned) is None


def test_text_round_chinese_letters_keeps_its_own_font(installed, tmp_path):
    installed.append(font_of("咖啡", tmp_path / "triangles.ttf"))
    pdf = Document(fonts.fonts_for(["咖啡"]), "咖啡")
    pdf.new_page()
    lines = [("咖啡 Road", STRONG), ("Park", STRONG), ("咖啡 Road", NOTE), ("Late", NOTE), ("Left on 咖啡", BODY)] * 2
    for text, style in lines:
        pdf.rule()  # a change of colour, as between the rows of a table
        pdf.paragraph(text, style)
    (page,) = pages(bytes(pdf.output()))
    assert page.replace(" ", "") == "咖啡RoadPark咖啡RoadLateLefton咖啡" * 2 + "咖啡Page1"


def test_without_a_font_chinese_is_boxes_and_the_hint_names_the_remedy(installed):
    planned = laid_out(scenario([replace(ORDERS[5], id="咖啡")], trucks=1))
    text = " ".join(page for name in ("report.pdf", "drivers.pdf") for page in pages(export(planned, name)))
    assert 'Café "Å" Жуков □□□' in text
    assert "(Chinese)" in font_hint(planned)
    assert "pip install mplfonts" in text


def test_long_text_is_wrapped_to_its_column_and_cut_short_only_when_asked():
    pdf = Document(fonts.fonts_for([]), "")
    text = "A long name " * 20 + "W" * 200
    lines = pdf.wrap(text, 40, BODY)
    assert max(pdf.width_of(line, BODY) for line in lines) <= 40
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert pdf.wrap(text, 40, BODY, 2) == [lines[0], lines[1][:-1] + "…"]


def test_the_picture_of_one_truck_fits_a4_at_300_dpi_in_its_colour_alone():
    picture = Image.open(io.BytesIO(export(mixed_day(), "map.png", truck=2)))
    assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert picture.width == 2480
    assert picture.width < picture.height <= 3508
    pixels = {colour: count for count, colour in picture.convert("RGB").getcolors(2**24)}
    assert pixels[channels(truck_colour(2))] > 10_000
    assert channels(truck_colour(1)) not in pixels


def test_the_svg_has_a_title_legend_scale_north_and_credit():
    parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    svg = ElementTree.fromstring(export(mixed_day(), "map.svg"), parser)
    texts = {node.text.strip() for node in svg.iter(ElementTree.Comment)}  # Matplotlib notes each text that it outlines
    assert {"Late (1)", "Unserved (1)", "Rendezvous: back to truck"} <= texts
    assert {"Monday &lt;i&gt;$east$&lt;/i&gt;: delivery plan", "© OpenStreetMap contributors, ODbL"} <= texts
    assert {"north", "scale"} <= {node.get("id") for node in svg.iter()}


def test_a_route_keeps_its_distance_from_the_street_round_a_corner_where_it_changes_lane():
    with drawing(fonts.fonts_for([]), 100, 100) as figure:
        sheet = Sheet(PictureCanvas(figure), Bounds.around([(60, 25), (60.02, 25.02)]), (60.01, 25))
    north_then_east = [(60, 25), (60.01, 25), (60.01, 25.02)]
    shifts = sheet.beside(north_then_east, [(0, 1), (1, 3)]) - sheet.place(north_then_east)
    assert shifts == pytest.approx(np.array([(1, 0), (1, -3), (0, -3)]))


def test_the_paper_is_to_scale_with_north_up():
    with drawing(fonts.fonts_for([]), 100, 100) as figure:
        sheet = Sheet(PictureCanvas(figure), Bounds.around([(60, 25), (60.02, 25.02)]), (60.01, 25))
    points = np.array([(60.01, 25.01), (60.02, 25.01), (60.01, 25.02)])
    middle, north, east = sheet.place(points)
    drawn = np.array([north[1] - middle[1], east[0] - middle[0]]) * sheet.metres_per_point
    assert drawn == pytest.approx(metres_between(points[0], points[1:]), rel=0.001)
