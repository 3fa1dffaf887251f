"""A file of orders or stops, with the planner's word on how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

from trbot.errors import InputError
from trbot.scenario import Column, Imported, Order, Scenario, read_orders, read_stops
from trbot.streets import MAX_SNAP_METRES

FileKind = Literal["order", "stop"]

_turns = count()


@dataclass
class Upload:
    """`turn` is new after each choice, since one choice may change how everything else is read."""

    kind: FileKind
    name: str
    content: bytes = field(repr=False)
    columns: dict[str, str | None] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    turn: int = field(default_factory=lambda: next(_turns))

    def read(self, scenario: Scenario, gcj02: bool) -> Imported[Any]:
        options = self._options(gcj02)
        if self.kind == "stop":
            return read_stops(self.content, town=scenario.town, **options)
        return read_orders(self.content, town=scenario.town, capacity_kg=scenario.settings.truck_capacity_kg, **options)

    def orders_elsewhere(self, scenario: Scenario, imported: Imported[Any], gcj02: bool) -> tuple[Order, ...]:
        """All the orders, if most of them were left out only for lying outside the town."""
        if self.kind != "order" or len(imported.bad_rows) <= len(imported.rows):
            return ()
        try:
            orders = read_orders(
                self.content, capacity_kg=scenario.settings.truck_capacity_kg, **self._options(gcj02)
            ).rows
        except InputError:
            return ()
        outside = sum(scenario.town.bounds.metres_outside(*order.point) > MAX_SNAP_METRES for order in orders)
        return orders if 2 * outside > len(orders) else ()

    def answer(self, key: str, answer: str) -> None:
        self.answers[key], self.turn = answer, next(_turns)

    def assign(self, header: str, role: str | None, read_as: Sequence[Column]) -> None:
        """The column that had the role gives it up."""
        self.columns |= {column.header: None for column in read_as if role and column.role == role}
        self.columns[header], self.turn = role, next(_turns)

    def forget_choices(self) -> None:
        self.columns, self.answers, self.turn = {}, {}, next(_turns)

    def _options(self, gcj02: bool) -> dict[str, Any]:
        return {"name": self.name, "columns": self.columns, "answers": self.answers, "gcj02": gcj02}
