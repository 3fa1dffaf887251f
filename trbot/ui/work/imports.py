"""A file of orders or stops, with the planner's word on how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

from trbot.errors import InputError
from trbot.scenario import ColumnReading, Imported, Order, Scenario, read_orders, read_stops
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
    tried_in: str = ""  # the key of the town in which its addresses were not found
    turn: int = field(default_factory=lambda: next(_turns))

    def read(self, scenario: Scenario, gcj02: bool) -> Imported[Any]:
        options = self._options(gcj02)
        if self.kind == "stop":
            return read_stops(self.content, town=scenario.town, **options)
        return read_orders(self.content, town=scenario.town, capacity_kg=scenario.settings.truck_capacity_kg, **options)

    def read_elsewhere(self, scenario: Scenario, imported: Imported[Any], gcj02: bool) -> Imported[Order] | None:
        """The file as it reads with no town, if most of its orders were left out only for lying outside this one."""
        if not self._is_mostly_bad(imported):
            return None
        try:
            anywhere = read_orders(
                self.content, capacity_kg=scenario.settings.truck_capacity_kg, **self._options(gcj02)
            )
        except InputError:
            return None
        outside = sum(scenario.town.bounds.metres_outside(*order.point) > MAX_SNAP_METRES for order in anywhere.rows)
        return anywhere if 2 * outside > len(anywhere.rows) else None

    def may_need_another_town(self, imported: Imported[Any]) -> bool:
        """Most of its rows were left out, and it places them by address."""
        roles = {column.role for column in imported.columns}
        return self._is_mostly_bad(imported) and "address" in roles and not roles & {"lat", "latlon", "lonlat"}

    def answer(self, key: str, answer: str) -> None:
        self.answers[key], self.turn = answer, next(_turns)

    def assign(self, header: str, role: str | None, read_as: Sequence[ColumnReading]) -> None:
        """The column that had the role gives it up."""
        self.columns |= {column.header: None for column in read_as if role and column.role == role}
        self.columns[header], self.turn = role, next(_turns)

    def forget_choices(self) -> None:
        self.columns, self.answers, self.turn = {}, {}, next(_turns)

    def _is_mostly_bad(self, imported: Imported[Any]) -> bool:
        return self.kind == "order" and len(imported.bad_rows) > len(imported.rows)

    def _options(self, gcj02: bool) -> dict[str, Any]:
        return {"name": self.name, "columns": self.columns, "answers": self.answers, "gcj02": gcj02}
