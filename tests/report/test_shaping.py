"""Arabic, Hebrew and Indic text in print. The fonts are Matplotlib's DejaVu and one made here."""

import io
import re
from dataclasses import replace

import pytest
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from tests.report.days import ORDERS, laid_out, scenario
from tests.report.test_printed import font_of, installed  # noqa: F401
from trbot.report import export, font_hint
from trbot.report.directions import Step
from trbot.report.printed import fonts
from trbot.report.printed.document import BODY, Document

pytestmark = [pytest.mark.filterwarnings("error:Glyph"), pytest.mark.usefixtures("installed")]

SHALOM = "שלום"


def glyphs(text):
    """The names of the glyphs that the PDF shows for a line, from left to right."""
    pdf = Document(fonts.fonts_for([text]), "")
    pdf.new_page()
    operators = pdf.text_operators(pdf.faces.printable(text), False, 10, 0, 0)
    names = {font.i: {code: glyph.glyph_name for glyph, code in font.subset.items()} for font in pdf.fonts.values()}
    shown = []
    for number, run in re.findall(r"/F(\d+)([^/]*)", operators):
        codes = re.findall("....", "".join(re.findall("<(.*?)>", run)))
        shown += [names[int(number)][int(code, 16)] for code in codes]
    return shown


def backwards(word):
    return [f"uni{ord(letter):04X}" for letter in reversed(word)]


def test_arabic_letters_are_joined_and_run_from_the_right():
    final_dal, medial_meem, medial_hah, initial_meem = "uniFEAA", "uniFEE4", "uniFEA4", "uniFEE3"
    assert glyphs("محمد") == [final_dal, medial_meem, medial_hah, initial_meem]


def test_a_persian_non_joiner_parts_two_letters_without_a_gap():
    pdf = Document(fonts.fonts_for(["مب"]), "")
    assert glyphs("م\u200cب")[0] != glyphs("مب")[0]
    assert pdf.width_of("م\u200cب", BODY) == pytest.approx(pdf.width_of("م", BODY) + pdf.width_of("ب", BODY))


def test_hebrew_keeps_its_numbers_and_brackets_the_right_way_round():
    assert glyphs(f"{SHALOM} (12)") == [*glyphs("(12) "), *backwards(SHALOM)]


@pytest.mark.parametrize(
    ("line", "before", "after"),
    [
        (f"near {SHALOM} · 32.1, 34.8", "near ", " · 32.1, 34.8"),
        (str(Step("left", SHALOM, 120)), "left on ", " 120 m"),
        (str(Step("", SHALOM, 120)), "", " 120 m"),
        (f"{SHALOM}: 40 orders", "", ": 40 orders"),
    ],
)
def test_our_own_numbers_stay_in_place_beside_a_hebrew_name(line, before, after):
    assert glyphs(line) == [*glyphs(before), *backwards(SHALOM), *glyphs(after)]


def test_an_indic_vowel_moves_before_its_consonant_and_a_conjunct_is_one_glyph(request, tmp_path):
    path = font_of("किष्ॐ", tmp_path / "devanagari.ttf")
    font = TTFont(path)
    rules = "languagesystem dev2 dflt; feature akhn { sub uni0915 uni094D uni0937 by uni0950; } akhn;"
    addOpenTypeFeaturesFromString(font, rules)
    font.save(path)
    request.getfixturevalue("installed").extend([font_of("क", tmp_path / "a-part.ttf"), path])
    assert glyphs("कि") == ["uni093F", "uni0915"]
    assert glyphs("क्षि") == ["uni093F", "uni0950"]


def test_a_sheet_and_a_picture_print_such_names_with_no_font_installed():
    planned = laid_out(scenario([replace(ORDERS[0], id=SHALOM, name="محمد")], trucks=1, vehicle_name=SHALOM))
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(export(planned, "drivers.pdf"))).pages)
    assert set(SHALOM + "محمد") <= set(text)
    assert f"\u2068{SHALOM} 1\u2069: 1 order" in export(planned, "map.svg").decode()
    assert font_hint(planned) is None
