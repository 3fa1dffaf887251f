"""Times that name a zone, and how they stand to the town's clocks."""

from datetime import date, datetime, time

from trbot.scenario.clock import HOUR
from trbot.scenario.places import Point
from trbot.spreadsheets.imported import Dialogue

_AS_WRITTEN = "written"
_ZONES = sorted([*range(-11, 15), -3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5])


def local_offset(point: Point, day: date) -> float | None:
    """The seconds by which the clocks at a place are ahead of UTC at noon on that day, if that is known."""
    from opening_hours import OpeningHours  # only a file that names a zone pays for the map of the zones

    change = OpeningHours("10:00-12:00", coords=point, auto_country=False).next_change(datetime(2024, 1, 1))
    offset = datetime.combine(day, time(12), change.tzinfo).utcoffset() if change else None
    return None if offset is None else offset.total_seconds()


def town_offset(zones: set[tuple[float, date | None]], point: Point | None, dialogue: Dialogue) -> float | None:
    """The zone to turn times into, in seconds ahead of UTC, or None to take them as they are written.

    `zones` holds each zone that the file names, with its date. One that is not the town's is asked about.
    """
    local = {day: local_offset(point, day or date.today()) if point else None for day in {day for _, day in zones}}
    foreign = sorted(((zone, day) for zone, day in zones if zone != local[day]), key=str)
    if not foreign or (point is None and all(zone for zone, _ in foreign) and "utc_offset" not in dialogue.answers):
        return None
    zone, day = foreign[0]
    options = {}
    if (own := local[day]) is not None:
        options[f"{own / HOUR:+g}"] = f"Turn them into the town's time, {_name(own)}"
    options[_AS_WRITTEN] = "Take them as they are written"
    options |= {f"{hours:+g}": _name(hours * HOUR) for hours in _ZONES if f"{hours:+g}" not in options}
    text = f"The times are in {_name(zone)}. How many hours ahead of UTC are the town's clocks on that day?"
    if own is not None:
        text = f"The times are in {_name(zone)}, but the town's clocks are on {_name(own)}. How should they be read?"
    answer = dialogue.ask("utc_offset", text, options)
    return None if answer == _AS_WRITTEN else float(answer) * HOUR


def _name(offset: float) -> str:
    return f"UTC{offset / HOUR:+g}" if offset else "UTC"
