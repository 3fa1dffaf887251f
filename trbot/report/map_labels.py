"""The words that both maps put beside a place: depots' names, the way to a depot outside, reloads and breaks."""

from typing import NamedTuple

from trbot.report.map_style import shown_depots
from trbot.report.notices import approach_text
from trbot.report.text import one_line
from trbot.report.tours import Tour
from trbot.scenario import PlannedDay, Point, Site
from trbot.scenario.clock import MINUTE

_LONGEST_NAME = 24


class MapTag(NamedTuple):
    """`text` stands on the map, and `tip` holds the lines of its tooltip. A pause lasts from `start` to `end`."""

    point: Point
    text: str
    tip: list[str]
    start: float = 0
    end: float = 0


def depot_lines(site: Site) -> list[str]:
    """All that is to be said of a depot, its name first."""
    place = f"Outside the map: {approach_text(site)} from the town's edge" if site.approach else site.kerb.street
    doubt = "" if site.confirmed else "Placed by trbot, and not confirmed"
    return [line for line in (site.label, place, site.problem, doubt) if line]


def depot_tags(planned: PlannedDay, truck: int | None = None) -> list[MapTag]:
    """A tag where the road to a depot leaves the map, and at each depot that needs its name or is not confirmed."""
    tags = []
    for site in shown_depots(planned, truck):
        text = one_line(site.label, _LONGEST_NAME) + ("" if site.confirmed else " (not confirmed)")
        if site.approach:
            text = f"{text}: {'about ' * site.approach.estimated}{site.approach.seconds / MINUTE:.0f} min away"
        if site.approach or len(planned.day.depots) > 1 or not site.confirmed:
            tags.append(MapTag(_on_the_map(site), text, depot_lines(site)))
    return tags


def pause_tags(planned: PlannedDay, tour: Tour) -> list[MapTag]:
    """A tag for each of a truck's reloads, and for its driver's break."""
    clock, tags = planned.day.clock, []
    for call in tour.calls:
        for task in tour.tasks[call]:
            if task.action in ("reload", "break"):
                tip = [f"{tour.label} · {clock(task.time)}–{clock(task.end)}", task.title, call.place]
                text = f"{task.action.capitalize()} {clock(task.time)}"
                tags.append(MapTag(_on_the_map(call.site), text, tip, task.time, task.end))
    return tags


def _on_the_map(site: Site) -> Point:
    """For a depot outside the map, its kerb is where its road enters."""
    return site.kerb.lat, site.kerb.lon
