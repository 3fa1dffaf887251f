"""What docs/formats.md shows is true."""

import re
from pathlib import Path

from trbot.scenario import ORDER_FIELDS, SETTINGS, scenario_to_dict
from trbot.spreadsheets.typed_fields import parse_field

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")


def test_every_setting_is_listed_with_its_default_and_whether_each_kind_has_its_own():
    rows = {
        name: (star, text) for name, star, text in re.findall(r"^\| `(\w+)`( \*)? \| `?(.*?)`? \|", PAGE, re.MULTILINE)
    }
    for name, spec in SETTINGS.items():
        star, text = rows[name]
        assert (bool(star), parse_field(spec, text.replace("empty", ""))) == (spec.per_kind, spec.default), name


def test_every_attribute_of_an_order_and_key_of_the_file_is_listed(small):
    assert [name for name in (*ORDER_FIELDS, *scenario_to_dict(small)) if f"`{name}`" not in PAGE] == []
