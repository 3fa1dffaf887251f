"""Rounding, wording, and keeping text as text."""

import html
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trbot.report import html_text, kilograms, kilometres, markdown_text, minutes, money, percent
from trbot.report.formatting import apportion, rounded, window
from trbot.report.text import csv_text, one_line
from trbot.report.webmap import script_json


def test_numbers_are_written_in_a_planners_units():
    assert [money(1204.5, "€"), money(12, "SEK"), money(-0.001, "$")] == ["€1,204.50", "SEK 12.00", "$0.00"]
    assert [kilometres(1234), kilograms(100), kilograms(0.25)] == ["1.23 km", "100 kg", "0.25 kg"]
    assert [minutes(90), percent(0.75)] == ["1.5 min", "75%"]


def test_a_little_trouble_does_not_round_to_none():
    assert [minutes(1), minutes(0)] == ["0.1 min", "0.0 min"]
    assert [percent(4999 / 5000), percent(1)] == ["99.9%", "100%"]


def test_a_window_may_be_open_at_either_end_or_run_past_midnight():
    assert [window(None, None), window(None, 36000), window(0, None)] == ["any time", "by 10:00", "from 00:00"]
    assert window(23 * 3600, 25 * 3600) == "23:00–01:00 +1"


@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=15))
def test_parts_add_up_to_their_total_to_the_cent(parts):
    shown = apportion(parts, sum(parts), "money")
    assert round(sum(shown), 2) == rounded(sum(parts), "money")
    assert shown == pytest.approx(parts, abs=0.0101)


@given(st.text())
def test_html_text_reads_back_the_same_and_holds_no_markup(text):
    escaped = html_text(text + "<b>{{`${'\"\\%")
    assert html.unescape(escaped) == one_line(text + "<b>{{`${'\"\\%")
    assert not set(escaped) & set("<>{}`$'\"\\%")


@given(st.text())
def test_script_json_reads_back_the_same_and_cannot_end_its_script(text):
    data = {"tip": text + "</script><!-- {{ {% {#"}
    assert json.loads(script_json(data)) == data
    assert not any(mark in script_json(data) for mark in ("<", "{{", "{%", "{#"))


def test_markdown_text_escapes_every_mark():
    assert markdown_text("**a** :red[b] $c$\nd") == r"\*\*a\*\* \:red\[b\] \$c\$ d"


@pytest.mark.parametrize("text", ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "＝1"])
def test_a_csv_cell_cannot_be_a_formula(text):
    assert csv_text(text) == f"'{text}"
