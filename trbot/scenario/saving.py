"""`scenario.trbot`: a zip of the scenario, its town and its plans, which opens offline on any machine."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

from trbot.errors import InputError
from trbot.files import write_atomically
from trbot.model import Plan
from trbot.model.documents import Document, plan_from_dict, plan_to_dict
from trbot.model.json_files import json_bytes
from trbot.scenario.definition import Scenario
from trbot.scenario.edits import with_stops
from trbot.scenario.layout import suggested_stops
from trbot.scenario.limits import MAX_DOCUMENT_BYTES, MAX_SCENARIO_BYTES, read_limited, require_count
from trbot.scenario.scenario_json import require_readable, scenario_from_dict, scenario_to_dict, stops_in
from trbot.streets import Town

KeptPlans = Mapping[str, tuple[Scenario, Plan]]
T = TypeVar("T")

_MOST_KEPT = 100
_SCENARIO, _TOWN, _PLAN = "scenario.json", "town.bin", "plan.json"
_REMEDY = "Copy it again, or go back to an earlier save."
_INCOMPLETE = f"It is damaged: its streets or its plan are missing. {_REMEDY}"
# Besides its own error, zipfile raises these for a damaged header, an unknown method and a password.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError)


def save_scenario(
    path: str | Path, scenario: Scenario, plan: Plan | None = None, kept: KeptPlans | None = None
) -> None:
    """Write a scenario, its plan and any `kept` plans as one file. If the write fails, the old file is still whole."""
    write_atomically(path, scenario_to_bytes(scenario, plan, kept))


def open_scenario(path: str | Path) -> tuple[Scenario, Plan | None]:
    """Read a scenario, and its plan if it has one. A damaged or newer file raises `InputError`."""
    return _open(path, Path(path).name, _unpack)


def scenario_from_bytes(content: bytes, name: str = "The scenario file") -> tuple[Scenario, Plan | None]:
    """As `open_scenario`, for an upload. An error calls it `name`."""
    return _open(content, name, _unpack)


def kept_plans_in(source: str | Path | bytes, name: str = "The scenario file") -> dict[str, tuple[Scenario, Plan]]:
    """The plans that a scenario file keeps by name, each with the scenario that it was made for."""
    return _open(source, name if isinstance(source, bytes) else Path(source).name, _unpack_kept)


def scenario_to_bytes(scenario: Scenario, plan: Plan | None = None, kept: KeptPlans | None = None) -> bytes:
    """The content of a scenario file. The same scenario and plans give the same bytes."""
    kept, towns = kept or {}, {scenario.town.key: _TOWN}
    require_count(len(kept), _MOST_KEPT, "kept plans")
    members, entries = {_TOWN: scenario.town.to_bytes()}, []
    for number, (name, (its_scenario, its_plan)) in enumerate(kept.items()):
        folder = f"kept/{number}/"
        if (town := towns.setdefault(its_scenario.town.key, folder + _TOWN)) not in members:
            members[town] = its_scenario.town.to_bytes()
        members |= _documents(its_scenario, its_plan, folder, [])
        entries.append({"name": name, "town": town})
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for member, content in (_documents(scenario, plan, "", entries) | members).items():
            method = zipfile.ZIP_STORED if member.endswith(_TOWN) else zipfile.ZIP_DEFLATED  # a town is packed already
            archive.writestr(zipfile.ZipInfo(member), content, method)
    return buffer.getvalue()


def _documents(scenario: Scenario, plan: Plan | None, folder: str, kept: list[dict[str, str]]) -> dict[str, bytes]:
    suggested = [asdict(stop) for stop in suggested_stops(scenario)]
    document = scenario_to_dict(scenario) | {"suggested_stops": suggested, "has_plan": plan is not None, "kept": kept}
    plans = {} if plan is None else {folder + _PLAN: json_bytes(plan_to_dict(plan))}
    return {folder + _SCENARIO: json_bytes(document), **plans}


def _open(source: str | Path | bytes, name: str, unpack: Callable[[zipfile.ZipFile], T]) -> T:
    content = read_limited(source, name, MAX_SCENARIO_BYTES, "Choose a file that trbot saved.")
    if not content.startswith(b"PK"):
        raise InputError(f"{name} is not a trbot scenario, or is damaged. Choose a .trbot file that trbot saved.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return unpack(archive)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except _DAMAGE as error:
        raise InputError(f"{name} is damaged or cut short. {_REMEDY}") from error


def _unpack(archive: zipfile.ZipFile) -> tuple[Scenario, Plan | None]:
    document = _document(archive, "")  # the version comes first: a newer file may hold other members
    return _scenario_and_plan(archive, "", document, _town(archive, _TOWN))


def _unpack_kept(archive: zipfile.ZipFile) -> dict[str, tuple[Scenario, Plan]]:
    entries, kept, town_in = _document(archive, "").get("kept", []), {}, cache(partial(_town, archive))
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"It is damaged: its kept plans cannot be read. {_REMEDY}")
    require_count(len(entries), _MOST_KEPT, "kept plans")
    for number, entry in enumerate(entries):
        folder = f"kept/{number}/"
        document = _document(archive, folder) | {"has_plan": True}
        scenario, plan = _scenario_and_plan(archive, folder, document, town_in(str(entry.get("town"))))
        assert plan
        kept[str(entry.get("name"))] = scenario, plan
    return kept


def _document(archive: zipfile.ZipFile, folder: str) -> Document:
    member = folder + _SCENARIO
    return require_readable(member in archive.namelist() and json.loads(_member(archive, member, MAX_DOCUMENT_BYTES)))


def _town(archive: zipfile.ZipFile, member: str) -> Town:
    if member not in archive.namelist():
        raise InputError(_INCOMPLETE)
    return Town.from_bytes(_member(archive, member, MAX_SCENARIO_BYTES))


def _scenario_and_plan(
    archive: zipfile.ZipFile, folder: str, document: Document, town: Town
) -> tuple[Scenario, Plan | None]:
    has_plan = folder + _PLAN in archive.namelist()
    if document.get("has_plan") and not has_plan:
        raise InputError(_INCOMPLETE)
    scenario = scenario_from_dict(document, town)
    if (saved := stops_in(document, "suggested_stops")) and saved != suggested_stops(scenario):
        # This release would suggest other stops than the one that saved the file, and the plan needs the old ones.
        scenario = with_stops(scenario, [*scenario.stops, *saved])
    if not has_plan:
        return scenario, None
    return scenario, plan_from_dict(json.loads(_member(archive, folder + _PLAN, MAX_DOCUMENT_BYTES)))


def _member(archive: zipfile.ZipFile, member: str, limit: int) -> bytes:
    about = archive.getinfo(member)
    if about.file_size > limit:
        raise InputError(f"Its {member} unpacks to over {limit >> 20} MB. Choose a file that trbot saved.")
    if about.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without a bound
        raise zipfile.BadZipFile(member)
    with archive.open(member) as file:
        return file.read(about.file_size + 1)
