"""What docs/formats.md shows is true."""

import json
import re
from dataclasses import fields
from pathlib import Path

from trbot.model import check_plan
from trbot.model.documents import instance_from_dict, plan_from_dict
from trbot.scenario import ORDER_ROLES, Settings, read_orders, read_stops

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")


def examples(language):
    return re.findall(f"```{language}\n(.*?)```", PAGE, re.DOTALL)


def test_the_example_plan_fits_the_example_instance():
    instance, plan = map(json.loads, examples("json"))
    assert len(check_plan(instance_from_dict(instance), plan_from_dict(plan)).deliveries) == 2


def test_the_example_tables_are_read():
    orders, stops = (example.encode() for example in examples("csv"))
    assert (len(read_orders(orders).rows), len(read_stops(stops).rows)) == (2, 2)


def test_every_setting_and_role_is_listed():
    names = [*ORDER_ROLES, *(field.name for field in fields(Settings))]
    assert [name for name in names if f"`{name}`" not in PAGE] == []
