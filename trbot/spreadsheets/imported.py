"""What came of reading a file, and the questions that it raised."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from trbot.errors import InputError
from trbot.model.fields import shown
from trbot.scenario.places import LeftOutRow, OrderDay, Point
from trbot.streets import Address

T = TypeVar("T")

NO_COLUMN = "none"  # the answer that gives a column no role


@dataclass(frozen=True)
class ColumnReading:
    """How one column was read. `header` is unique in its file; `note` gives the unit or the like."""

    header: str
    role: str | None
    samples: tuple[str, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Question:
    """Something that the file does not settle. Read it again with `answers={key: one of the options' keys}`.

    `fallback` is the answer that reads a doubtful column as release 1.0 did. `load_orders` takes it, with a warning.
    """

    key: str
    text: str
    options: Mapping[str, str]  # answer → its label
    chosen: str | None = None
    fallback: str | None = None


@dataclass(frozen=True)
class PlaceToCheck:
    """A row whose address was refused (`point` is None) or placed only approximately, with the reason.

    Read the file again with `answers={key: ...}`: a candidate's number from 1, "lat,lon" or another address.
    """

    row: int
    id: str
    address: str
    reason: str
    point: Point | None = None
    candidates: tuple[Address, ...] = ()

    @property
    def key(self) -> str:
        """The key of the answer that places it."""
        return place_key(self.row)


@dataclass(frozen=True)
class ColumnMapping:
    """What a planner said about the files that have these headers: roles by header, and answers by key."""

    headers_key: str = ""
    columns: Mapping[str, str | None] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Imported(Generic[T]):
    """The good `rows` of a file, and how it was read. While a question is open there are no rows.

    `choices` are the questions that have been settled, by the file or by an answer, and may be answered otherwise.
    `depot` is the place of a row that is marked as the depot, and `day` the date of the rows, if the file has them.
    """

    name: str
    rows: tuple[T, ...] = ()
    columns: tuple[ColumnReading, ...] = ()
    questions: tuple[Question, ...] = ()
    left_out: tuple[LeftOutRow, ...] = ()
    notes: tuple[str, ...] = ()
    choices: tuple[Question, ...] = ()
    places_to_check: tuple[PlaceToCheck, ...] = ()
    depot: Point | None = None
    day: datetime.date | None = None
    other_days: tuple[OrderDay, ...] = ()
    mapping: ColumnMapping = field(default_factory=ColumnMapping)

    @property
    def bad_rows(self) -> tuple[LeftOutRow, ...]:
        """The rows that were left out, but for those of other days."""
        return tuple(row for row in self.left_out if row.kind != "other_day")


class UnsettledError(Exception):
    """Reading cannot go on until the dialogue's open questions are answered."""


class Dialogue:
    """The planner's answers so far, and what a reader has to ask and tell them.

    `recalled` holds the answers that were given for an earlier file with the same headers.
    """

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        self.recalled: Mapping[str, str] = {}
        self.open: list[Question] = []
        self.choices: list[Question] = []
        self.notes: list[str] = []

    def ask(
        self,
        key: str,
        text: str,
        options: Mapping[str, str],
        *,
        evident: str | None = None,
        fallback: str | None = None,
    ) -> str:
        """The planner's answer, else the one that is `evident` from the file. With neither, reading stops."""
        if (answer := self.put(key, text, options, evident=evident, fallback=fallback)) is None:
            raise UnsettledError
        return answer

    def put(
        self,
        key: str,
        text: str,
        options: Mapping[str, str],
        *,
        evident: str | None = None,
        fallback: str | None = None,
    ) -> str | None:
        """As `ask`, but reading goes on with None for an answer, so that several questions can be put at once."""
        question, recalled = Question(key, text, options, fallback=fallback), self.recalled.get(key)
        answer = self.answers.get(key, recalled if recalled in options else evident)
        if answer is None:
            self.open.append(question)
            return None
        matches = [answer] if answer in options else [name for name in options if name.casefold() == answer.casefold()]
        if not matches:
            raise InputError(f"The answer to {key} must be one of {', '.join(options)}, not {shown(answer)}.")
        self.choices.append(replace(question, chosen=matches[0]))
        return matches[0]

    def note(self, text: str) -> None:
        """Tell the planner something, once."""
        if text not in self.notes:
            self.notes.append(text)


def place_key(row: int) -> str:
    """The key of the answer that places a row."""
    return f"place_{row}"
