"""The trucks' routes as GPX 1.1: a waypoint for each stop and a track for each truck.

A plan has no date, so its times are in the descriptions.
"""

import numpy as np
from gpxpy.gpx import GPX, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from trbot.report.formatting import DECIMALS, counted, kilometres
from trbot.report.tables import task
from trbot.report.text import one_line
from trbot.report.tours import Call, Tour, tours
from trbot.scenario import Day, PlannedDay, Point
from trbot.streets import ATTRIBUTION


def routes_gpx(planned: PlannedDay, truck: int | None = None) -> bytes:
    day, depot = planned.day, planned.day.sites[0].kerb
    gpx = GPX()
    gpx.creator, gpx.name, gpx.description = "trbot", one_line(planned.scenario.name), f"Streets {ATTRIBUTION}"
    gpx.waypoints.append(_waypoint((depot.lat, depot.lon), "Depot", depot.street))
    for tour in tours(planned, truck):
        gpx.waypoints += [_stop(day, tour, call) for call in tour.calls if call.number]
        if tour.drives:
            gpx.tracks.append(_track(day, tour))
    return str(gpx.to_xml(version="1.1")).encode()


def _waypoint(point: Point, name: str, description: str) -> GPXWaypoint:
    lat, lon = (round(degrees, DECIMALS["degrees"]) for degrees in point)
    return GPXWaypoint(lat, lon, name=name, description=one_line(description) or None)


def _stop(day: Day, tour: Tour, call: Call) -> GPXWaypoint:
    tasks = [f"{day.clock(event.time)} {task(event)}: {event.drop.order.id}" for event in tour.events[call]]
    description = "; ".join([f"{call.place}, {day.clock(call.arrive)}–{day.clock(call.leave)}", *tasks])
    return _waypoint(call.point, f"{tour.label} stop {call.number}", description)


def _track(day: Day, tour: Tour) -> GPXTrack:
    hours = f"{day.clock(tour.times.start)}–{day.clock(tour.times.end)}"
    summary = f"{hours}, {kilometres(tour.metres)}, {counted(tour.stop_count, 'stop')}"
    track = GPXTrack(name=tour.label, description=summary, number=tour.number)
    points = np.concatenate([tour.drives[0].points[:1], *(drive.points[1:] for drive in tour.drives)])
    rows = points.round(DECIMALS["degrees"]).tolist()
    track.segments.append(GPXTrackSegment([GPXTrackPoint(lat, lon) for lat, lon in rows]))
    return track
