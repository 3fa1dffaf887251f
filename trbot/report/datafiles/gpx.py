"""The trucks' routes as GPX 1.1: waypoints for the depots, stops and doors on foot, and a track for each truck.

GPX keeps time in UTC, and a plan has no time zone, so its times are in the descriptions.
"""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from gpxpy.gpx import GPX, GPXTrack, GPXTrackSegment, GPXWaypoint

from trbot.report.formatting import DECIMALS, counted, kilometres
from trbot.report.map_labels import depot_lines
from trbot.report.notices import day_label, notices
from trbot.report.order_words import hours_text
from trbot.report.text import one_line
from trbot.report.tours import Call, Drop, Tour, tours
from trbot.scenario import Day, PlannedDay, Point
from trbot.streets import ATTRIBUTION, COPYRIGHT_URL


def routes_gpx(planned: PlannedDay, truck: int | None = None) -> bytes:
    """The whole day, or one truck's, as UTF-8."""
    day, gpx, segments = planned.day, GPX(), []
    gpx.creator, gpx.name = "trbot", one_line(planned.scenario.name)
    about = [f"{day_label(planned)}.", *notices(planned), f"Streets {ATTRIBUTION}, {COPYRIGHT_URL}"]
    gpx.description = one_line(" ".join(about))
    for site in day.depots:
        name, *lines = depot_lines(site)
        gpx.waypoints.append(_waypoint(site.position, name, "; ".join(lines), "depot"))
    for tour in tours(planned, truck):
        gpx.waypoints += [waypoint for call in tour.calls for waypoint in _call_waypoints(day, tour, call)]
        if its_segments := list(_segments(tour)):
            gpx.tracks.append(_empty_track(day, tour, len(its_segments)))
            segments += its_segments
    # gpxpy takes a second over a large day's points, so they are put into its empty segments as text.
    first, *rest = str(gpx.to_xml(version="1.1")).split("<trkseg>")
    return "<trkseg>".join([first, *(points + after for points, after in zip(segments, rest, strict=True))]).encode()


def _waypoint(point: Point, name: str, description: str, kind: str) -> GPXWaypoint:
    lat, lon = (round(degrees, DECIMALS["degrees"]) for degrees in point)
    return GPXWaypoint(lat, lon, name=one_line(name), description=one_line(description) or None, type=kind)


def _call_waypoints(day: Day, tour: Tour, call: Call) -> list[GPXWaypoint]:
    """The stop, and then the doors that the driver walks to. The depot counts only for a reload or a break."""
    tasks = tour.tasks[call]
    hours = f"{call.place}, {day.clock(call.arrive)}–{day.clock(call.leave)}"
    description = "; ".join([hours, *(f"{day.clock(task.time)} {task.summary}" for task in tasks)])
    pause = next((task.action for task in tasks if task.action in ("reload", "break")), None)
    found = []
    if call.number:
        found.append(_waypoint(call.point, f"{tour.label} stop {call.number}", description, "stop"))
    elif pause:
        found.append(_waypoint(call.point, f"{tour.label} {pause}", description, pause))
    return found + [_door(day, tour, task.drops[0]) for task in tasks if task.action == "hand over"]


def _door(day: Day, tour: Tour, drop: Drop) -> GPXWaypoint:
    order = drop.order
    facts = [order.name, order.address, "approximate position" * bool(order.approximate), hours_text(order)]
    description = "; ".join([f"{day.clock(drop.times.start)} {tour.goes_by(drop)}", *filter(None, facts)])
    return _waypoint(order.point, f"{tour.label} door {order.id}", description, "door")


def _empty_track(day: Day, tour: Tour, segments: int) -> GPXTrack:
    hours = f"{day.clock(tour.times.start)}–{day.clock(tour.times.end)}"
    summary = f"{hours}, {kilometres(tour.metres)}, {counted(tour.stop_count, 'stop')}"
    track = GPXTrack(name=one_line(tour.label), description=summary, number=tour.number)
    track.segments = [GPXTrackSegment() for _ in range(segments)]
    return track


def _segments(tour: Tour) -> Iterator[str]:
    """The points of each stay on the map, so that no device draws a road where ours is only a straight line."""
    for kind, legs in groupby(tour.legs, key=lambda leg: leg.kind):
        if kind == "route":
            paths = [leg.path for leg in legs]
            points = np.concatenate([paths[0].points[:1], *(path.points[1:] for path in paths)])
            degrees = tuple(points.round(DECIMALS["degrees"]).ravel().tolist())
            yield '\n      <trkpt lat="%.6f" lon="%.6f"/>' * len(points) % degrees
