"""Which column plays which role: the state that the steps of `column_matching` and `column_doubts` fill in."""

from collections.abc import Mapping

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, as_text, is_empty, quoted, words
from trbot.spreadsheets.imported import NO_COLUMN, ColumnReading, Dialogue
from trbot.spreadsheets.meanings import yes_or_no
from trbot.spreadsheets.roles import REPEATABLE_ROLES
from trbot.spreadsheets.source_table import SourceRow, SourceTable, column_letters

Record = Mapping[str, Cell]  # a row's cells by role

_JUDGED = 60  # how many of a column's different values are looked at
_SHOWN = 3


class Roles:
    """The roles of a table's columns, which are counted from 0. `labels` holds the roles that this kind of file has.

    `samples` has each column's first different values, and `given` the roles that the planner set, by header.
    """

    def __init__(self, table: SourceTable, labels: Mapping[str, str], dialogue: Dialogue) -> None:
        self.table, self.headers, self.labels, self.dialogue = table, table.headers, labels, dialogue
        self.samples = [list(dict.fromkeys(table.filled(column)))[:_JUDGED] for column in range(len(table.headers))]
        self.given: dict[str, str | None] = {}
        self.notes: dict[str | None, str] = {}  # on how the columns of a role are read
        self._roles: dict[int, str | None] = {}

    def __contains__(self, role: str) -> bool:
        return role in self._roles.values()

    def role_of(self, column: int) -> str | None:
        """The role of a column, if it has one."""
        return self._roles.get(column)

    def columns(self, *roles: str) -> list[int]:
        """The columns that play any of the roles, from left to right."""
        return sorted(column for column, role in self._roles.items() if role in roles)

    def header(self, role: str) -> str:
        """The header of the role's first column, or "" if it has none."""
        return next((self.headers[column] for column in self.columns(role)), "")

    def is_filled(self, *roles: str) -> bool:
        """Whether a column with any of the roles has a value."""
        return any(self.samples[column] for column in self.columns(*roles))

    def free(self) -> list[int]:
        """The columns that are still to be settled."""
        return [column for column in range(len(self.headers)) if column not in self._roles]

    def set(self, column: int, role: str | None) -> None:
        """Settle a column. One that had the role gives it up, unless several may share it."""
        if role and role not in REPEATABLE_ROLES:
            self._roles = {other: its_role for other, its_role in self._roles.items() if its_role != role}
        self._roles[column] = role

    def take_given(self, given: Mapping[str, str | None]) -> None:
        """Set the planner's roles. A column is named by its header, its letter or its number."""
        chosen = [role for role in given.values() if role and role not in REPEATABLE_ROLES]
        for header, role in given.items():
            if role is not None and role not in self.labels:
                raise InputError(f"a column cannot be read as {quoted(role)}. Choose from {', '.join(self.labels)}.")
            if role is not None and chosen.count(role) > 1:
                raise InputError(f"two columns are set to {self.labels[role].lower()}. Choose one.")
            self.set(_find_column(self.headers, header), role)
        self.given = {self.headers[column]: role for column, role in self._roles.items()}

    def ask_for(self, role: str, columns: list[int], *, optional: bool = False, evident: bool = False) -> None:
        """Ask which of the columns plays the role. The others then play none. If `evident`, the first does."""
        options = {self.headers[column]: self.describe(column) for column in columns}
        options |= {NO_COLUMN: "None of them"} if optional else {}
        text = f"Which column holds the {self.labels[role].lower()}?"
        answer = self.dialogue.ask(f"{role}_column", text, options, evident=next(iter(options)) if evident else None)
        if answer in self.headers:
            self.set(self.headers.index(answer), role)

    def describe(self, column: int) -> str:
        """The column's header with its first value, for a question."""
        example = f" (such as {quoted(self.samples[column][0])})" if self.samples[column] else " (empty)"
        return quoted(self.headers[column]) + example

    def record(self, row: SourceRow) -> Record:
        """The row's cells by role. The cells of several columns with one role are joined."""
        record: dict[str, Cell] = {}
        for column, role in sorted(self._roles.items()):
            cell = row.cells[column]
            if role == "house_part" and not is_empty(cell) and not self.headers[column].isascii():
                cell = f"{self.headers[column]} {as_text(cell)}"  # "корпус 2" is not "строение 2"
            if role == "weekday":
                _add(record, "day", "" if yes_or_no(cell) is False else self.headers[column])
            elif role == "weekday_hours":
                _add(record, "window", cell)
            elif role == "more_weight":  # each has its own unit
                record[f"{role} {column}"] = cell
            elif role:
                _add(record, role, cell)
        return record

    def shown(self) -> list[int]:
        """All columns but those with neither a header nor a value."""
        return [
            column
            for column, header in enumerate(self.headers)
            if header != f"Column {column_letters(column)}" or self.samples[column]
        ]

    def readings(self) -> tuple[ColumnReading, ...]:
        """How each column is read, to show to the planner."""
        return tuple(
            ColumnReading(
                header=self.headers[column],
                role=self.role_of(column),
                samples=tuple(map(as_text, self.samples[column][:_SHOWN])),
                note=self.notes.get(self.role_of(column), ""),
            )
            for column in self.shown()
        )


def _add(record: dict[str, Cell], role: str, cell: Cell) -> None:
    if is_empty(record.get(role, "")):
        record[role] = cell
    elif not is_empty(cell):
        record[role] = f"{as_text(record[role])}{'; ' if role == 'note' else ', '}{as_text(cell)}"


def _find_column(headers: list[str], wanted: str) -> int:
    letters = [column_letters(column) for column in range(len(headers))]
    numbers = [str(column + 1) for column in range(len(headers))]
    spellings = (
        (wanted, headers),
        (" ".join(words(wanted)), [" ".join(words(header)) for header in headers]),
        (wanted.upper(), letters),
        (wanted, numbers),
    )
    for spelling, names in spellings:
        if spelling in names:
            return names.index(spelling)
    raise InputError(f"it has no column {quoted(wanted)}. Its columns are {', '.join(map(quoted, headers[:30]))}.")
