"""Every leg, stop and order as GeoJSON (RFC 7946), whose coordinates are [lon, lat]."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from trbot.report.assumptions import closed_streets
from trbot.report.formatting import DECIMALS, rounded
from trbot.report.palette import truck_colour
from trbot.report.tours import Drop, Tour, tours
from trbot.scenario import Day, Order, PlannedDay
from trbot.streets import ATTRIBUTION, Path

Feature = dict[str, Any]


def routes_geojson(planned: PlannedDay, truck: int | None = None) -> bytes:
    day, depot = planned.day, planned.day.sites[0].kerb
    features = [_feature("depot", (depot.lat, depot.lon), name="Depot")]
    for tour in tours(planned, truck):
        features += [*_legs(day, tour), *_stops(day, tour), *(_delivered(day, drop) for drop in tour.drops)]
    if truck is None:
        orders = planned.scenario.orders
        features += [_order(orders[left.customer], "unserved", reason=left.reason) for left in planned.plan.unserved]
    features += [_feature("closure", way.points, name=way.name, reason=how) for way, how in closed_streets(planned)]
    collection = {"type": "FeatureCollection", "attribution": ATTRIBUTION, "features": features}
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def _feature(kind: str, points: ArrayLike, **properties: object) -> Feature:
    coordinates = np.round(np.asarray(points), DECIMALS["degrees"])[..., ::-1]
    geometry = {"type": "Point" if coordinates.ndim == 1 else "LineString", "coordinates": coordinates.tolist()}
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def _legs(day: Day, tour: Tour) -> Iterator[Feature]:
    def leg(kind: str, path: Path, start: float, **properties: object) -> Feature:
        times = {"leave": day.clock(start), "arrive": day.clock(start + path.seconds)}
        shared = {"truck": tour.number, "km": rounded(path.metres, "km"), "stroke": truck_colour(tour.number)}
        return _feature(kind, path.points, **shared, **times, **properties)

    for call in tour.calls:
        if call.drive:
            yield leg("truck leg", call.drive, call.set_off, stop=call.number)
    for sortie in tour.sorties:
        whose = {"robot": sortie.robot, "order": sortie.order.id}
        yield leg("dispatch leg", sortie.out, sortie.times.launch, stop=sortie.leaves.number, **whose)
        yield leg("rendezvous leg", sortie.back, sortie.times.finish, stop=sortie.returns.number, **whose)
    for handover in tour.handovers:
        if len(handover.walk) > 1:
            yield _feature("walk", handover.walk, truck=tour.number, order=handover.order.id)


def _stops(day: Day, tour: Tour) -> Iterator[Feature]:
    for call in tour.calls:
        if call.number:
            times = {"arrive": day.clock(call.arrive), "leave": day.clock(call.leave)}
            yield _feature("stop", call.point, truck=tour.number, stop=call.number, name=call.place, **times)


def _delivered(day: Day, drop: Drop) -> Feature:
    when = {"delivered": day.clock(drop.times.start), "late_min": rounded(drop.times.lateness, "minutes")}
    return _order(drop.order, "late" if drop.late else "on time", truck=drop.truck, robot=drop.robot, **when)


def _order(order: Order, status: str, **properties: object) -> Feature:
    facts = {"order": order.id, "name": order.name, "address": order.address, "status": status}
    return _feature("order", order.point, **facts, weight_kg=rounded(order.weight_kg, "kg"), **properties)
