"""What a click, a drag or a key on the map does. `static/editor.js` sends them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from trbot.errors import TrbotError
from trbot.scenario import Point
from trbot.ui.work import place_edits
from trbot.ui.work.place_ref import Ref
from trbot.ui.work.workspace import Workspace

Gesture = Mapping[str, Any]

_DECIMALS = 6
_LEAST_REACH_METRES = 8


@dataclass(frozen=True)
class GestureResult:
    """What is selected after a message's gestures, and why any of them was refused."""

    selected: Ref | None
    refusals: list[str]


def handle(workspace: Workspace, message: Mapping[str, Any]) -> GestureResult | None:
    """Perform the gestures in a map's message that are new. Returns None if there are none.

    A map numbers its gestures and repeats them until they are confirmed, so each acts once however fast they come.
    """
    with workspace.lock:
        done = workspace.last_gestures.get(message.get("map", ""), 0)
        fresh = [gesture for gesture in message.get("gestures", ()) if gesture["number"] > done]
        selected, refusals = None, []
        for gesture in fresh:
            workspace.last_gestures[message["map"]] = gesture["number"]
            # A tab repeats its last gestures to a server that has restarted.
            if gesture["loadId"] != workspace.load_id:
                continue
            try:
                selected = _perform(workspace, gesture)
            except TrbotError as error:
                refusals.append(str(error))
        return GestureResult(selected, refusals) if fresh else None


def _perform(workspace: Workspace, gesture: Gesture) -> Ref | None:
    """Returns what is selected afterwards."""
    ref = Ref(*gesture["ref"]) if gesture.get("ref") else None
    match gesture["action"]:
        case "add":
            return place_edits.add(workspace, gesture["kind"], _point(gesture))
        case "street":
            return place_edits.toggle_street(workspace, _point(gesture), max(gesture["reach"], _LEAST_REACH_METRES))
        case "move" if ref:
            place_edits.move(workspace, ref, _point(gesture))
        case "delete" if ref:
            place_edits.delete(workspace, ref)
            return None
        case "undo":
            workspace.undo()
        case "redo":
            workspace.redo()
    return ref


def _point(gesture: Gesture) -> Point:
    lat, lon = gesture["at"]
    return round(lat, _DECIMALS), round(lon, _DECIMALS)
