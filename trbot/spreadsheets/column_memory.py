"""The mappings that a planner has confirmed, kept for later files with the same headers. Format version 1."""

import hashlib
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from trbot import paths
from trbot.errors import TrbotError
from trbot.files import write_atomically
from trbot.spreadsheets.cells import words
from trbot.spreadsheets.column_doubts import OTHER_COLUMNS
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.imported import ColumnMapping, Imported

FILE_NAME = "column-mappings.json"
_FORMAT, _VERSION = "trbot-column-mappings", 1
_MOST_MAPPINGS = 200
# Answers about a file's layout. Those about its content, such as the day or a row's place, hold for that file only.
_LASTING = re.compile(
    r"(column|status|type)_.*|.*_(column|unit)|weight_per|line_weight|item_kg|priority_first|times|times_from|ready_time|deliver_to"
)


class ColumnMemory:
    """The mappings in one folder. One that cannot be read or written only costs a question."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME

    @classmethod
    def of_user(cls) -> "ColumnMemory":
        """The memory of the command line."""
        return cls(paths.state_dir())

    def recall(self, key: str) -> ColumnMapping | None:
        """The mapping that was last confirmed for the headers with this key."""
        entry = self._entries().get(key)
        if not isinstance(entry, dict) or not all(isinstance(entry.get(part), dict) for part in ("columns", "answers")):
            return None
        columns = {header: role for header, role in entry["columns"].items() if role is None or isinstance(role, str)}
        return ColumnMapping(key, columns, {name: str(answer) for name, answer in entry["answers"].items()})

    def remember(self, imported: Imported[Any]) -> None:
        """Keep what the planner said about this file's columns, in place of what they said before."""
        mapping, before = imported.mapping, self._entries()
        entries = {key: entry for key, entry in before.items() if key != mapping.headers_key}
        if mapping.columns or mapping.answers:
            entries[mapping.headers_key] = {"columns": dict(mapping.columns), "answers": dict(mapping.answers)}
        if entries != before:
            newest = dict(list(entries.items())[-_MOST_MAPPINGS:])
            with suppress(TrbotError):
                write_atomically(
                    self._path, json.dumps({"format": _FORMAT, "version": _VERSION, "mappings": newest}).encode()
                )

    def _entries(self) -> dict[str, Any]:
        with suppress(OSError, ValueError, LookupError, TypeError):
            document = json.loads(self._path.read_bytes())
            if document["version"] == _VERSION:
                return dict(document["mappings"])
        return {}


def recall_into(roles: Roles, kind: str, memory: ColumnMemory | None) -> None:
    """Use what was confirmed for such a file, for each column and role that the planner has not just set."""
    mapping = memory and memory.recall(_headers_key(kind, roles.headers))
    options = {"yes": "Yes", "no": "No, read it afresh"}
    text = "Read this file as you confirmed for an earlier one with the same headers?"
    if not mapping or roles.dialogue.ask("remembered", text, options, evident="yes") == "no":
        return
    columns = {words(header): column for column, header in enumerate(roles.headers)}
    set_now = set(roles.given.values()) - {None}
    for header, role in mapping.columns.items():
        column = columns.get(words(header))
        if (
            column is not None
            and column in roles.free()
            and role not in set_now
            and (role is None or role in roles.labels)
        ):
            roles.set(column, role)
            roles.given[roles.headers[column]] = role
    roles.dialogue.recalled = mapping.answers
    said = [
        *(f"{header} as {role or 'nothing'}" for header, role in mapping.columns.items()),
        *map("=".join, mapping.answers.items()),
    ]
    roles.dialogue.note(f"Your choices for a file with these headers were used again: {', '.join(said)}.")


def confirmed_mapping(roles: Roles, kind: str) -> ColumnMapping:
    """What the planner has said about this file that will hold for the next one too."""
    dialogue = roles.dialogue
    answers = {
        choice.key: choice.chosen
        for choice in dialogue.choices
        if choice.chosen
        and (choice.key in dialogue.answers or (OTHER_COLUMNS in dialogue.answers and choice.key.startswith("column_")))
    }
    lasting = {key: answer for key, answer in {**dialogue.recalled, **answers}.items() if _LASTING.fullmatch(key)}
    return ColumnMapping(_headers_key(kind, roles.headers), roles.given, lasting)


def _headers_key(kind: str, headers: Sequence[str]) -> str:
    return hashlib.blake2b(ascii((kind, [words(header) for header in headers])).encode(), digest_size=12).hexdigest()
