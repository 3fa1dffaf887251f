"""docs/orders.md says what the readers do."""

import re
from pathlib import Path

from trbot.spreadsheets import ORDER_ROLES, read_fleet, read_orders, read_stops

PAGE = (Path(__file__).parents[2] / "docs" / "orders.md").read_text("utf-8")


def test_its_examples_are_read_whole_with_no_question():
    examples = re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)
    for example, reader in zip(examples, (read_orders, read_stops, read_fleet), strict=True):
        imported = reader(example.encode())
        assert (len(imported.rows), [column.header for column in imported.columns if not column.role]) == (2, [])


def test_it_lists_every_role():
    assert [role for role in ORDER_ROLES if f"`{role}`" not in PAGE] == []
