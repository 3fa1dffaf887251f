"""What a click, a drag or a key on the map does. `static/editor.js` sends them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from trbot.errors import TrbotError
from trbot.scenario import Point
from trbot.ui.work import places
from trbot.ui.work.desk import Desk
from trbot.ui.work.places import Ref

Gesture = Mapping[str, Any]

_DECIMALS = 6
_LEAST_REACH_METRES = 8


@dataclass(frozen=True)
class Handled:
    selected: Ref | None
    refusals: list[str]


def handle(desk: Desk, message: Mapping[str, Any]) -> Handled | None:
    """A map numbers its gestures and repeats them until they are confirmed. Each acts once, however fast they come."""
    with desk.lock:
        done = desk.map_events.get(message.get("map", ""), 0)
        fresh = [gesture for gesture in message.get("gestures", ()) if gesture["number"] > done]
        selected, refusals = None, []
        for gesture in fresh:
            desk.map_events[message["map"]] = gesture["number"]
            if gesture["sitting"] != desk.sitting:  # a tab repeats its last gestures to a server that has restarted
                continue
            try:
                selected = _perform(desk, gesture)
            except TrbotError as error:
                refusals.append(str(error))
        return Handled(selected, refusals) if fresh else None


def _perform(desk: Desk, gesture: Gesture) -> Ref | None:
    """Returns what is selected afterwards."""
    ref = Ref(*gesture["ref"]) if gesture.get("ref") else None
    match gesture["action"]:
        case "add":
            return places.add(desk, gesture["kind"], _point(gesture))
        case "street":
            return places.toggle_street(desk, _point(gesture), max(gesture["reach"], _LEAST_REACH_METRES))
        case "move" if ref:
            places.move(desk, ref, _point(gesture))
        case "delete" if ref:
            places.delete(desk, ref)
            return None
        case "undo":
            desk.undo()
        case "redo":
            desk.redo()
    return ref


def _point(gesture: Gesture) -> Point:
    lat, lon = gesture["at"]
    return round(lat, _DECIMALS), round(lon, _DECIMALS)
