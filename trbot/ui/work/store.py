"""A workspace on disk: a JSON file for each part, beside the towns that they name.

The steps of the undo history lie in undo/, a file each, so that an edit writes only one of them.
Version 1 had no case.json and no history, and kept the comparison of robots with drivers among the studies.
"""

import contextlib
import gzip
import json
import secrets
import time
import zlib
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from trbot.case import Case, case_from_dict, case_to_dict
from trbot.errors import InputError, TrbotError
from trbot.files import write_atomically
from trbot.model.documents import Document, plan_from_dict, plan_to_dict
from trbot.scenario import Scenario, scenario_from_dict, scenario_to_dict
from trbot.streets import Town
from trbot.study import Study, study_from_dict, study_to_dict
from trbot.ui.work.history import History, HistoryEntry
from trbot.ui.work.state import Backdrop, Solved, UndoStep

FORMAT = "trbot-desk"
VERSION = 2
_VERSION_1_CASE = "trbot-comparison"  # its format
_DAMAGE = (TrbotError, OSError, EOFError, zlib.error, LookupError, TypeError, ValueError, AttributeError)

T = TypeVar("T")


class Store:
    """Reads and writes one workspace's folder. A part that cannot be read is set aside and named in `load_errors`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.load_errors: list[str] = []
        self.unsaved: dict[str, str] = {}  # for each part that is not on disk, why
        self.version_1_case: Case | None = None  # found by `load_studies`
        self._towns: dict[str, Town] = {}

    @contextlib.contextmanager
    def saving(self, part: str) -> Iterator[None]:
        """Note a failed write in `unsaved`, and go on: a full disk must not cost the planner what is in memory."""
        others = {name: cause for name, cause in self.unsaved.items() if name != part}
        try:
            yield
        except TrbotError as error:
            others[part] = str(error)
        self.unsaved = others

    def save_work(self, step: UndoStep, backdrop: Backdrop) -> None:
        """Write the open scenario, its latest plan and the map's backdrop."""
        self._write("work", **self._step_to_dict(step), backdrop=asdict(backdrop))

    def load_work(self) -> tuple[UndoStep, Backdrop] | None:
        """What `save_work` wrote, or None if there is nothing readable."""

        def build(document: Document) -> tuple[UndoStep, Backdrop]:
            return self._step(document), Backdrop(**document["backdrop"])

        return self._read("work", "scenario", build)

    def save_history(self, history: History) -> None:
        """Write the steps that are new and the list of all, and delete the files of steps that have left it."""
        for entry in history.entries:
            if entry.step and not entry.file:
                name = f"{secrets.token_hex(8)}.json.gz"
                content = gzip.compress(_encoded(self._step_to_dict(entry.step)), compresslevel=1)
                write_atomically(self.folder / "undo" / name, content)
                entry.file = name
        past, future = ([[e.label, e.towns, e.file] for e in side] for side in (history.past, history.future))
        self._write("undo", past=past, future=future)
        listed = {entry.file for entry in history.entries}
        for path in self.folder.glob("undo/*.json.gz"):
            if path.name not in listed:
                with contextlib.suppress(OSError):
                    path.unlink()

    def load_history(self) -> History:
        """The list of steps, without their content; an empty one if it is missing or unreadable."""

        def build(document: Document) -> History:
            return History(*([HistoryEntry(*entry) for entry in document[side]] for side in ("past", "future")))

        return self._read("undo", "undo history", build) or History()

    def load_step(self, entry: HistoryEntry) -> UndoStep:
        """A step of the history. Raises `InputError` if its file cannot be read."""
        try:
            return self._step(json.loads(gzip.decompress((self.folder / "undo" / entry.file).read_bytes())))
        except _DAMAGE as error:
            raise InputError("That step's file is damaged, so it is skipped. Try again for the next step.") from error

    def save_kept(self, kept: Mapping[str, Solved]) -> None:
        """Write the kept plans, by name, each with its own scenario."""
        self._write("kept", plans={name: self._solved_to_dict(solved) for name, solved in kept.items()})

    def load_kept(self) -> dict[str, Solved]:
        """The kept plans by name; none if the file is missing or unreadable."""

        def build(document: Document) -> dict[str, Solved]:
            return {name: self._solved(entry) for name, entry in document["plans"].items()}

        return self._read("kept", "kept plans", build) or {}

    def save_studies(self, studies: Mapping[str, Study]) -> None:
        """Write the what-if studies, by name, each with its own scenario."""
        entries = {
            name: {"scenario": self._scenario_to_dict(study.scenario), "study": study_to_dict(study)}
            for name, study in studies.items()
        }
        self._write("studies", studies=entries)

    def load_studies(self) -> dict[str, Study]:
        """The what-if studies by name; none if the file is missing or unreadable."""

        def build(document: Document) -> dict[str, Study]:
            studies = {}
            for name, entry in document["studies"].items():
                study, scenario = entry["study"], self._scenario(entry["scenario"])
                if study["format"] == _VERSION_1_CASE:
                    self.version_1_case = case_from_dict(study, scenario)
                else:
                    studies[name] = study_from_dict(study, scenario)
            return studies

        return self._read("studies", "what-if charts", build) or {}

    def save_case(self, case: Case | None) -> None:
        """Write the case for robots with its scenario, or that there is none."""
        self._write("case", scenario=case and self._scenario_to_dict(case.scenario), case=case and case_to_dict(case))

    def load_case(self) -> Case | None:
        """The case for robots; None if there is none, or it is unreadable."""

        def build(document: Document) -> Case | None:
            return case_from_dict(document["case"], self._scenario(document["scenario"])) if document["case"] else None

        return self._read("case", "case for robots", build)

    def unreadable_files(self) -> list[Path]:
        """The files that were set aside."""
        return sorted(self.folder.glob("*.unreadable"))

    def drop_towns_except(self, keys: Container[str]) -> None:
        """Delete the towns that no stored part names. A file that was set aside may need any, so then all stay."""
        if not self.unreadable_files():
            for path in self.folder.glob("*.town"):
                if path.stem not in keys:
                    with contextlib.suppress(OSError):
                        path.unlink()
        self._towns.clear()

    def _scenario_to_dict(self, scenario: Scenario) -> Document:
        if not (path := self.folder / f"{scenario.town.key}.town").exists():
            write_atomically(path, scenario.town.to_bytes())
        return {"town": scenario.town.key, **scenario_to_dict(scenario)}

    def _scenario(self, document: Document) -> Scenario:
        key = document["town"]
        if key not in self._towns:
            path = self.folder / f"{key}.town"
            try:
                self._towns[key] = Town.from_bytes(path.read_bytes())
            except InputError:
                _set_aside(path)  # or it would stand in the way of a sound copy
                raise
        return scenario_from_dict(document, self._towns[key])

    def _step_to_dict(self, step: UndoStep) -> Document:
        solved, baseline = (one and self._solved_to_dict(one, step.scenario) for one in (step.solved, step.baseline))
        scenario = self._scenario_to_dict(step.scenario)
        return {"scenario": scenario, "solved": solved, "label": step.label, "baseline": baseline}

    def _step(self, document: Document) -> UndoStep:
        scenario, entries = self._scenario(document["scenario"]), (document["solved"], document.get("baseline"))
        solved, baseline = (self._solved(entry, scenario) if entry else None for entry in entries)
        return UndoStep(scenario, solved, document.get("label", ""), baseline)

    def _solved_to_dict(self, solved: Solved, of_step: Scenario | None = None) -> Document:
        """A plan for the scenario of its step does not hold that scenario again."""
        own = {} if solved.scenario is of_step else {"scenario": self._scenario_to_dict(solved.scenario)}
        return {**own, "plan": plan_to_dict(solved.plan)}

    def _solved(self, document: Document, of_step: Scenario | None = None) -> Solved:
        scenario = of_step if of_step and "scenario" not in document else self._scenario(document["scenario"])
        return Solved(scenario, plan_from_dict(document["plan"]))

    def _write(self, part: str, **content: Any) -> None:
        write_atomically(self.folder / f"{part}.json", _encoded(content))

    def _read(self, part: str, what: str, build: Callable[[Document], T]) -> T | None:
        path = self.folder / f"{part}.json"
        if not path.is_file():
            return None
        try:
            document = json.loads(path.read_bytes())
            if document["version"] <= VERSION:
                return build(document)
            cause = "a newer trbot wrote the file"
        except _DAMAGE:
            cause = "the file is damaged"
        self.load_errors.append(f"Your {what} could not be opened: {cause}. It is kept as {_set_aside(path)}.")
        return None


def _encoded(content: Document) -> bytes:
    return json.dumps({"format": FORMAT, "version": VERSION, **content}, default=lambda number: number.item()).encode()


def _set_aside(path: Path) -> Path:
    aside = path.with_name(f"{path.name}.{time.time_ns()}.unreadable")
    with contextlib.suppress(OSError):
        path.rename(aside)
    return aside
