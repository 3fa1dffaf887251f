"""A file of orders, stops or vehicles, with the planner's word on how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, Literal

from trbot.errors import InputError
from trbot.scenario import Order, Scenario
from trbot.spreadsheets import ColumnMemory, ColumnReading, Imported, order_context, read_fleet, read_orders, read_stops
from trbot.spreadsheets.roles import COORDINATE_ROLES, REPEATABLE_ROLES
from trbot.streets import MAX_SNAP_METRES

FileKind = Literal["order", "stop", "fleet"]

_turns = count()


@dataclass
class Upload:
    """An uploaded file. `turn` is new after each choice, since one choice may change how everything else is read."""

    kind: FileKind
    name: str
    content: bytes = field(repr=False)
    memory: ColumnMemory | None = None
    columns: dict[str, str | None] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    tried_in: str = ""  # the key of the town in which its addresses were not found
    turn: int = field(default_factory=lambda: next(_turns))
    _last: tuple[object, Imported[Any]] | None = field(default=None, repr=False)

    def read(self, scenario: Scenario, gcj02: bool) -> Imported[Any]:
        """The file as it reads in the scenario's town, with the choices so far."""
        asked = (self.turn, scenario.town.key, scenario.settings, scenario.depots, gcj02)
        if self._last is None or self._last[0] != asked:
            options = self._options(scenario, gcj02) | {"town": scenario.town}
            reader: Any = {"order": read_orders, "stop": read_stops, "fleet": read_fleet}[self.kind]
            self._last = asked, reader(self.content, **options)
        return self._last[1]

    def read_elsewhere(self, scenario: Scenario, imported: Imported[Any], gcj02: bool) -> Imported[Order] | None:
        """The file as it reads with no town, if most of its orders were left out only for lying outside this one."""
        if not self._is_mostly_faults(imported):
            return None
        try:
            anywhere = read_orders(self.content, **self._options(scenario, gcj02))
        except InputError:
            return None
        outside = sum(scenario.town.bounds.metres_outside(*order.point) > MAX_SNAP_METRES for order in anywhere.rows)
        return anywhere if 2 * outside > len(anywhere.rows) else None

    def may_need_another_town(self, imported: Imported[Any]) -> bool:
        """Whether most of its rows were left out, and it places them by address."""
        roles = {column.role for column in imported.columns if column.samples}
        return self._is_mostly_faults(imported) and "address" in roles and roles.isdisjoint(COORDINATE_ROLES)

    def answer(self, key: str, answer: str) -> None:
        """Settle a question, or place a row."""
        self.answers[key], self.turn = answer, next(_turns)

    @property
    def placings(self) -> list[str]:
        """The keys of the answers that place rows, oldest first."""
        return [key for key in self.answers if key.removeprefix("place_").isdecimal()]

    def undo_placing(self) -> None:
        """Take back the last row that was placed, as after a stray click."""
        for key in self.placings[-1:]:
            del self.answers[key]
        self.turn = next(_turns)

    def assign(self, header: str, role: str | None, read_as: Sequence[ColumnReading]) -> None:
        """Give a column a role. The column that had it gives it up, unless several may share it."""
        if role and role not in REPEATABLE_ROLES:
            self.columns |= {column.header: None for column in read_as if column.role == role}
        self.columns[header], self.turn = role, next(_turns)

    def forget_choices(self) -> None:
        """Read the file afresh, without what was remembered from earlier files too."""
        self.columns, self.answers, self.turn = {}, {"remembered": "no"}, next(_turns)

    def confirm(self, imported: Imported[Any]) -> None:
        """Keep the choices for later files with the same headers."""
        if self.memory:
            self.memory.remember(imported)

    def _is_mostly_faults(self, imported: Imported[Any]) -> bool:
        return self.kind == "order" and sum(row.kind == "fault" for row in imported.left_out) > len(imported.rows)

    def _options(self, scenario: Scenario, gcj02: bool) -> dict[str, Any]:
        options = {"name": self.name, "columns": self.columns, "answers": self.answers, "gcj02": gcj02}
        return options | {"memory": self.memory} | (order_context(scenario) if self.kind == "order" else {})


def scenario_changes(
    scenario: Scenario, imported: Imported[Order], *, instead: bool, with_depot: bool
) -> dict[str, Any]:
    """What an order file changes in a scenario besides its orders: the rows left out, the days and the depot."""
    if not instead:
        changes: dict[str, Any] = {"left_out": (*scenario.left_out, *imported.left_out)}
    else:
        changes = {"left_out": imported.left_out, "other_days": imported.other_days}
        if imported.day:
            changes["settings"] = replace(scenario.settings, date=imported.day)
    if with_depot and imported.depot:
        changes |= {"depot": imported.depot, "depot_confirmed": True, "depot_flipped": False}
        changes |= {"depot_approach_min": None, "depot_approach_km": None}
    return changes
