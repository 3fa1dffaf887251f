"""`scenario.trbot`: a zip of the scenario, its town and its plan, which opens offline on any machine."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path

from trbot.errors import InputError
from trbot.files import write_atomically
from trbot.model import Plan
from trbot.model.documents import plan_from_dict, plan_to_dict
from trbot.model.json_files import json_bytes
from trbot.scenario.definition import Scenario
from trbot.scenario.edits import with_stops
from trbot.scenario.layout import suggested_stops
from trbot.scenario.limits import MAX_DOCUMENT_BYTES, MAX_SCENARIO_BYTES, read_limited
from trbot.scenario.scenario_json import require_readable, scenario_from_dict, scenario_to_dict, stops_in
from trbot.streets import Town

_SCENARIO, _TOWN, _PLAN = "scenario.json", "town.bin", "plan.json"
_REMEDY = "Copy it again, or go back to an earlier save."
# Besides its own error, zipfile raises these for a damaged header, an unknown method and a password.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError)


def save_scenario(path: str | Path, scenario: Scenario, plan: Plan | None = None) -> None:
    """Write a scenario and its plan as one file. If the write fails, the old file is still whole."""
    write_atomically(path, scenario_to_bytes(scenario, plan))


def open_scenario(path: str | Path) -> tuple[Scenario, Plan | None]:
    """Read a scenario, and its plan if it has one. A damaged or newer file raises `InputError`."""
    return _open(path, Path(path).name)


def scenario_from_bytes(content: bytes, name: str = "The scenario file") -> tuple[Scenario, Plan | None]:
    """As `open_scenario`, for an upload. An error calls it `name`."""
    return _open(content, name)


def scenario_to_bytes(scenario: Scenario, plan: Plan | None = None) -> bytes:
    """The content of a scenario file. The same scenario and plan give the same bytes."""
    suggested = [asdict(stop) for stop in suggested_stops(scenario)]
    document = scenario_to_dict(scenario) | {"suggested_stops": suggested, "has_plan": plan is not None}
    members = {_SCENARIO: json_bytes(document), _TOWN: scenario.town.to_bytes()}
    if plan is not None:
        members[_PLAN] = json_bytes(plan_to_dict(plan))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for member, content in members.items():
            method = zipfile.ZIP_STORED if member == _TOWN else zipfile.ZIP_DEFLATED  # a town is packed already
            archive.writestr(zipfile.ZipInfo(member), content, method)
    return buffer.getvalue()


def _open(source: str | Path | bytes, name: str) -> tuple[Scenario, Plan | None]:
    content = read_limited(source, name, MAX_SCENARIO_BYTES, "Choose a file that trbot saved.")
    if not content.startswith(b"PK"):
        raise InputError(f"{name} is not a trbot scenario, or is damaged. Choose a .trbot file that trbot saved.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _unpack(archive)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except _DAMAGE as error:
        raise InputError(f"{name} is damaged or cut short. {_REMEDY}") from error


def _unpack(archive: zipfile.ZipFile) -> tuple[Scenario, Plan | None]:
    names = archive.namelist()
    # The version comes first: a newer file may hold other members.
    document = require_readable(_SCENARIO in names and json.loads(_member(archive, _SCENARIO, MAX_DOCUMENT_BYTES)))
    if _TOWN not in names or (document.get("has_plan") and _PLAN not in names):
        raise InputError(f"It is damaged: its streets or its plan are missing. {_REMEDY}")
    scenario = scenario_from_dict(document, Town.from_bytes(_member(archive, _TOWN, MAX_SCENARIO_BYTES)))
    if (saved := stops_in(document, "suggested_stops")) and saved != suggested_stops(scenario):
        # This release would suggest other stops than the one that saved the file, and the plan needs the old ones.
        scenario = with_stops(scenario, [*scenario.stops, *saved])
    if _PLAN not in names:
        return scenario, None
    return scenario, plan_from_dict(json.loads(_member(archive, _PLAN, MAX_DOCUMENT_BYTES)))


def _member(archive: zipfile.ZipFile, member: str, limit: int) -> bytes:
    about = archive.getinfo(member)
    if about.file_size > limit:
        raise InputError(f"Its {member} unpacks to over {limit >> 20} MB. Choose a file that trbot saved.")
    if about.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without a bound
        raise zipfile.BadZipFile(member)
    with archive.open(member) as file:
        return file.read(about.file_size + 1)
