"""The map's credits, and each internal of Folium that we lean on, so that an upgrade fails here first."""

import re

import folium
import pytest
from branca.element import Element
from streamlit_folium import _get_feature_group_string, _get_map_string

from trbot.report.webmap import Script, base_map, script_json
from trbot.report.webmap.map_credits import street_credit, tile_credit
from trbot.report.webmap.script import Verbatim
from trbot.streets import demo_town

TEMPLATE_TEXT = "{{ 7 * 7 }} {% if x %} {# note #}"


@pytest.mark.parametrize(
    ("url", "given", "shown"),
    [
        ("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "", ""),
        ("https://{s}.tile.openstreetmap.org/{z}/{x}/{y}.png", "", ""),
        ("https://me:pw@{s}.tiles.example.org:8080/{z}/{x}/{y}.png?key=secret", "", "Tiles © tiles.example.org"),
        ("https://tiles.example.org/{z}/{x}/{y}.png", "<b>Ours", "&#60;b&#62;Ours"),
        (None, "", ""),
    ],
)
def test_tiles_are_credited_to_their_own_provider(url, given, shown):
    assert tile_credit(url, given) == shown


def test_the_streets_credit_links_to_the_copyright_page():
    assert 'href="https://www.openstreetmap.org/copyright"' in street_credit()


def test_default_js_default_css_and_glyphicons_css_are_all_that_a_folium_page_loads():
    page = base_map(demo_town("helsinki"), assets_url="here").get_root().render()
    loaded = re.findall(r'(?:src|href)="([^"]+)"|url\(([^)]+)\)', page)
    assert sorted(re.sub(r"-\w+\.", ".", "".join(url)) for url in loaded) == ["here/map.css", "here/map.js"]
    assert "glyphicon" not in page


def test_folium_renders_text_as_a_template_unless_it_is_verbatim():
    page = folium.Map().get_root()
    page.header.add_child(Element("<!-- {{ 6 * 7 }} -->"))
    page.header.add_child(Verbatim(TEMPLATE_TEXT))
    assert "<!-- 42 -->" in page.render()
    assert TEMPLATE_TEXT in page.render()


def test_a_script_runs_after_its_parent_is_made_and_is_not_read_as_a_template():
    group = folium.FeatureGroup().add_to(folium.Map())
    Script(f"say('{TEMPLATE_TEXT}');").add_to(group)
    page = group.get_root().render()
    assert page.index(f"var {group.get_name()} =") < page.index(f"say('{TEMPLATE_TEXT}');\n}})({group.get_name()})")


def test_streamlit_folium_finds_a_script_renames_its_parent_and_leaves_its_data_alone():
    base, group = folium.Map(), folium.FeatureGroup()
    data = script_json([base.get_name(), group.get_name(), TEMPLATE_TEXT])
    for parent in (base, group):
        Script(f"say({data});").add_to(parent)
    assert f"say({data});\n}})(map_div)" in _get_map_string(base)
    layer = _get_feature_group_string(group, base)
    (name,) = re.findall(r"var (\w+) = L\.featureGroup", layer)
    assert f"say({data});\n}})({name})" in layer
