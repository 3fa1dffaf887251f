"""A table that the dashboard, the workbook, the CSV files and the PDF all show alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from trbot.report.formatting import DECIMALS, Kind, rounded, written

Cell = str | float | None


@dataclass(frozen=True)
class Column:
    """A column of kind "any" holds a planner's own values, numbers and text alike."""

    title: str
    kind: Kind = "text"

    @property
    def printf(self) -> str | None:
        """The format of a column of numbers, for a widget that sorts them as such."""
        if self.kind not in DECIMALS:
            return None
        return "%s" if self.kind in ("kg", "m3") else f"%.{DECIMALS[self.kind]}f"

    def text(self, cell: Cell, *, grouped: bool = True) -> str:
        """A cell of this column as it is shown. `grouped` separates the thousands."""
        return (cell or "") if cell is None or isinstance(cell, str) else written(cell, self.kind, grouped=grouped)


@dataclass(frozen=True)
class Table:
    """Numbers are rounded, in the unit of their column's title. Clock times are seconds from midnight."""

    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]

    def text_rows(self) -> list[list[str]]:
        """Every cell as it is shown."""
        return [[column.text(cell) for column, cell in zip(self.columns, row, strict=True)] for row in self.rows]

    def as_columns(self) -> dict[str, list[Cell]]:
        """For a data frame: numbers stay numbers, and the rest is text."""
        return {
            column.title: [row[index] if column.printf else column.text(row[index]) for row in self.rows]
            for index, column in enumerate(self.columns)
        }

    def only(self, *titles: str) -> "Table":
        """The columns with these titles, in this order. A title that the table lacks is passed over."""
        places = {column.title: index for index, column in enumerate(self.columns)}
        kept = [places[title] for title in titles if title in places]
        rows = tuple(tuple(row[index] for index in kept) for row in self.rows)
        return Table(self.title, tuple(self.columns[index] for index in kept), rows)

    def without(self, *titles: str) -> "Table":
        """The table less the columns with these titles."""
        return self.only(*(column.title for column in self.columns if column.title not in titles))

    def filled(self) -> "Table":
        """The table less the columns that are empty in every row."""
        used = {index for row in self.rows for index, cell in enumerate(row) if cell not in (None, "")}
        return self.only(*(self.columns[index].title for index in sorted(used))) if self.rows else self


def make_table(title: str, columns: Sequence[Column], rows: Iterable[Sequence[Cell]]) -> Table:
    """Round rows of raw values, and give each column a title of its own."""
    shown = (tuple(_shown(cell, column.kind) for column, cell in zip(columns, row, strict=True)) for row in rows)
    return Table(title, _distinct(columns), tuple(shown))


def titled(label: str, unit: str) -> str:
    """Such as "Cost (€)"."""
    return f"{label} ({unit})" if unit else label


def _shown(cell: Cell, kind: Kind) -> Cell:
    return cell if cell is None or isinstance(cell, str) or kind == "any" else rounded(cell, kind)


def _distinct(columns: Sequence[Column]) -> tuple[Column, ...]:
    distinct: dict[str, Column] = {}
    for column in columns:
        title = column.title
        while title.casefold() in distinct:
            title += " (yours)"
        distinct[title.casefold()] = replace(column, title=title)
    return tuple(distinct.values())
