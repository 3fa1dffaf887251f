"""What came of reading an order or stop file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from trbot.errors import InputError
from trbot.model.fields import shown

T = TypeVar("T")

# What a column can be read as. A column with no role is carried through as the planner's own.
ORDER_ROLES = {
    "id": "Order id",
    "name": "Name",
    "lat": "Latitude",
    "lon": "Longitude",
    "latlon": "Latitude, longitude",
    "lonlat": "Longitude, latitude",
    "address": "Address or street",
    "address_2": "Address, second line",
    "house_number": "House number",
    "postcode": "Postcode",
    "town": "Town",
    "weight": "Weight",
    "weight_unit": "Unit of weight",
    "earliest": "Earliest time",
    "deadline": "Deadline",
    "window": "Time window, from-to",
    "day": "Delivery date",
}
_PLACE_ROLES = ("name", "lat", "lon", "latlon", "lonlat", "address", "address_2", "house_number", "postcode", "town")
STOP_ROLES = {
    "id": "Stop id",
    **{role: ORDER_ROLES[role] for role in _PLACE_ROLES},
    "flipped": "Faces the other way",
}


@dataclass(frozen=True)
class ColumnReading:
    """How one column was read. `header` is unique in its file; `note` gives the unit or the like."""

    header: str
    role: str | None
    samples: tuple[str, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Question:
    """Something that the file does not settle. Read it again with `answers={key: one of the options' keys}`."""

    key: str
    text: str
    options: Mapping[str, str]  # answer → its label
    chosen: str | None = None


@dataclass(frozen=True)
class BadRow:
    """A row left out. `row` counts from 1, as a spreadsheet does."""

    row: int
    id: str
    cause: str

    def __str__(self) -> str:
        return f"Row {self.row}{f' ({self.id})' if self.id else ''}: {self.cause}"


@dataclass(frozen=True)
class Imported(Generic[T]):
    """The good `rows` of a file, and how it was read. While a question is open there are no rows.

    `choices` are the questions that have been settled, by the file or by an answer, and may be answered otherwise.
    """

    name: str
    rows: tuple[T, ...] = ()
    columns: tuple[ColumnReading, ...] = ()
    questions: tuple[Question, ...] = ()
    bad_rows: tuple[BadRow, ...] = ()
    notes: tuple[str, ...] = ()
    choices: tuple[Question, ...] = ()


class UnsettledError(Exception):
    """Reading cannot go on until the question is answered."""

    def __init__(self, question: Question) -> None:
        self.question = question


class Dialogue:
    """The planner's answers so far, and what a reader has to tell them."""

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        self.choices: list[Question] = []
        self.notes: list[str] = []

    def ask(self, key: str, text: str, options: Mapping[str, str], *, evident: str | None = None) -> str:
        """The planner's answer, else the one that is `evident` from the file. With neither, reading stops."""
        question, answer = Question(key, text, options), self.answers.get(key, evident)
        if answer is None:
            raise UnsettledError(question)
        matches = [answer] if answer in options else [name for name in options if name.casefold() == answer.casefold()]
        if not matches:
            raise InputError(f"The answer to {key} must be one of {', '.join(options)}, not {shown(answer)}.")
        self.choices.append(replace(question, chosen=matches[0]))
        return matches[0]
