"""The steps that order, stop and fleet files share: from bytes to a table with roles, and on to the result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic, TypeVar

from trbot.errors import InputError
from trbot.scenario.limits import read_limited
from trbot.spreadsheets.column_doubts import OTHER_COLUMNS, doubtful_columns
from trbot.spreadsheets.column_memory import ColumnMemory, confirmed_mapping, recall_into
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.file_limits import MAX_FILE_BYTES
from trbot.spreadsheets.imported import NO_COLUMN, Dialogue, Imported, Question, UnsettledError
from trbot.spreadsheets.source_table import read_table
from trbot.streets import Town

ORDER_SUFFIXES = ("csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods", "geojson", "json")
Source = str | Path | bytes
T = TypeVar("T")

_OPTIONS_SHOWN = 9


@dataclass(frozen=True)
class TableKind(Generic[T]):
    """What a file lists, its roles and its most rows. `build` settles the roles and reads the rows of a named file."""

    what: str
    labels: Mapping[str, str]
    most_rows: int
    build: Callable[[Roles, str], Imported[T]]


def read_file(
    source: Source,
    kind: TableKind[T],
    *,
    name: str | None,
    town: Town | None,
    columns: Mapping[str, str | None] | None,
    answers: Mapping[str, str] | None,
    memory: ColumnMemory | None,
) -> Imported[T]:
    """Read a path or bytes, with the options of `read_orders`."""
    name = name or ("The file" if isinstance(source, bytes) else Path(source).name)
    content = read_limited(source, name, MAX_FILE_BYTES, f"Keep only the {kind.what} to plan.")
    dialogue, imported = Dialogue(answers or {}), Imported[T](name)
    roles: Roles | None = None
    try:
        roles = Roles(read_table(content, dialogue, kind.most_rows, kind.what, town), kind.labels, dialogue)
        roles.take_given(columns or {})
        recall_into(roles, kind.what, memory)
        built = kind.build(roles, name)
        imported = imported if dialogue.open else built
    except UnsettledError:
        pass
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    if roles:
        imported = replace(imported, columns=roles.readings(), mapping=confirmed_mapping(roles, kind.what))
    questions, choices = ({asked.key: asked for asked in found} for found in (dialogue.open, dialogue.choices))
    return replace(
        imported, questions=tuple(questions.values()), notes=tuple(dialogue.notes), choices=tuple(choices.values())
    )


def require_rows(imported: Imported[T], spell: Callable[[str, str], str]) -> tuple[T, ...]:
    """The rows, for callers who cannot hold a dialogue: open questions raise `InputError`.

    `spell(key, answer)` words how an answer is given.
    """
    if imported.questions:
        asked = [f"{question.text} {how_to_answer(question, spell)}" for question in imported.questions]
        if doubtful_columns(imported.questions) > 1:
            asked.append(f"If none of these columns matters, add {spell(OTHER_COLUMNS, NO_COLUMN)}.")
        raise InputError(f"{imported.name}: {' '.join(asked)}")
    if not imported.rows:
        first = f" {imported.bad_rows[0]}" if imported.bad_rows else ""
        raise InputError(f"{imported.name}: none of its rows can be used.{first}")
    return imported.rows


def how_to_answer(question: Question, spell: Callable[[str, str], str]) -> str:
    """A sentence with the answers to choose from."""
    ways = [f"{spell(question.key, answer)} ({label})" for answer, label in question.options.items()]
    if len(ways) >= _OPTIONS_SHOWN:
        return f"Add one such as {', '.join(ways[:3])}; the others are {', '.join(list(question.options)[3:])}."
    return f"Add {' or '.join(ways)}."
