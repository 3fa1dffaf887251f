"""Every leg, stop and order as GeoJSON (RFC 7946), whose coordinates are [lon, lat]."""

import json
from collections.abc import Iterator, Mapping

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from trbot.report.assumptions import closed_streets
from trbot.report.formatting import DECIMALS, rounded
from trbot.report.notices import notices
from trbot.report.order_words import RULE_FIELDS, has_rule
from trbot.report.palette import truck_colour
from trbot.report.risk_words import arrival_range, risk_of
from trbot.report.tour_parts import LegKind
from trbot.report.tours import Drop, TimedLeg, Tour, tours
from trbot.scenario import ORDER_FIELDS, Day, Order, PlannedDay, format_clock
from trbot.streets import ATTRIBUTION, COPYRIGHT_URL

Feature = bytes  # each is encoded as it is made, so that a large day's coordinates are never all Python floats

_JSON = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))

_LEG_NAMES: dict[LegKind, str] = {
    "route": "truck leg",
    "approach": "truck leg",
    "dispatch": "dispatch leg",
    "onward": "onward leg",
    "rendezvous": "rendezvous leg",
    "walk": "walk",
}


def routes_geojson(planned: PlannedDay, truck: int | None = None) -> bytes:
    """A feature collection of the whole day, or of one truck's, as UTF-8."""
    day, orders, date = planned.day, planned.scenario.orders, planned.scenario.settings.date
    features = list(_depots(planned))
    for tour in tours(planned, truck):
        features += [*_legs(day, tour), *_stops(day, tour), *(_delivered(planned, tour, drop) for drop in tour.drops)]
    if truck is None:
        features += [_order(orders[left.customer], "unserved", reason=left.reason) for left in planned.unserved]
        features += [_order(orders[left.customer], "by courier") for left in planned.by_courier]
    features += [_feature("closure", way.points, name=way.name, reason=how) for way, how in closed_streets(planned)]
    about = {"attribution": f"{ATTRIBUTION}, {COPYRIGHT_URL}", "date": date and date.isoformat()}
    collection = {"type": "FeatureCollection", **about, "notices": notices(planned)}
    return b'%s,"features":[%s]}' % (_encoded(collection).removesuffix(b"}"), b",".join(features))


def _encoded(members: Mapping[str, object]) -> bytes:
    return _JSON.encode(members).encode(errors="replace")


def _feature(kind: str, points: ArrayLike, **properties: object) -> Feature:
    coordinates = np.round(np.asarray(points), DECIMALS["degrees"])[..., ::-1]
    geometry = {"type": "Point" if coordinates.ndim == 1 else "LineString", "coordinates": coordinates.tolist()}
    parts = msgspec.json.encode(geometry), _encoded({"kind": kind, **properties})
    return b'{"type":"Feature","geometry":%s,"properties":%s}' % parts


def _depots(planned: PlannedDay) -> Iterator[Feature]:
    for site in planned.day.depots:
        facts = {"confirmed": site.confirmed, "outside": site.approach is not None}
        yield _feature("depot", site.position, name=site.label, **facts)


def _legs(day: Day, tour: Tour) -> Iterator[Feature]:
    def line(leg: TimedLeg, **properties: object) -> Feature:
        shared = {"truck": tour.number, "vehicle": tour.label, "km": rounded(leg.path.metres, "km")}
        shared |= {"stroke": truck_colour(tour.number), "leave": day.clock(leg.start), "arrive": day.clock(leg.end)}
        return _feature(_LEG_NAMES[leg.kind], leg.path.points, **shared, **properties)

    for call in tour.calls:
        yield from (line(leg, stop=call.number, outside=leg.kind == "approach") for leg in call.legs)
    for subtour in tour.subtours:
        whose = {"robot": subtour.robot, "trip": subtour.number} if subtour.robot else {"round": subtour.number}
        for leg in subtour.legs:
            call = subtour.drops[0].returns if leg.kind == "rendezvous" else subtour.drops[0].leaves
            yield line(leg, stop=call.number, order=leg.order and leg.order.id, **whose)


def _stops(day: Day, tour: Tour) -> Iterator[Feature]:
    for call in tour.calls:
        where = {"truck": tour.number, "vehicle": tour.label, "stop": call.number, "name": call.place}
        if call.number:
            yield _feature("stop", call.point, **where, arrive=day.clock(call.arrive), leave=day.clock(call.leave))
        for task in tour.tasks[call]:
            if task.action in ("reload", "break"):
                yield _feature(task.action, call.point, **where, start=day.clock(task.time), end=day.clock(task.end))


def _delivered(planned: PlannedDay, tour: Tour, drop: Drop) -> Feature:
    risk, (expect_from, expect_by) = risk_of(planned, drop), map(format_clock, arrival_range(planned, drop))
    facts: dict[str, object] = {"truck": drop.truck, "vehicle": tour.label, "robot": drop.robot}
    facts |= {"trip": drop.subtour, "compartment": drop.position} if drop.robot else {"round": drop.subtour}
    facts |= {"delivered": planned.day.clock(drop.times.start), "late_min": rounded(drop.times.lateness, "minutes")}
    facts |= {"outlook": risk.level, "late_risk_percent": rounded(risk.late, "percent")}
    return _order(drop.order, "late" if drop.late else "on time", **facts, expect_from=expect_from, expect_by=expect_by)


def _order(order: Order, status: str, **properties: object) -> Feature:
    facts: dict[str, object] = {"order": order.id, "name": order.name, "address": order.address, "status": status}
    facts |= {"weight_kg": rounded(order.weight_kg, "kg"), "approximate": order.approximate or None}
    for name in (name for name in RULE_FIELDS if has_rule(order, name)):
        spec, value = ORDER_FIELDS[name], getattr(order, name)
        facts[name] = spec.text(value) if spec.type in ("clock", "spans", "names") else value
    return _feature("order", order.point, **facts, **properties)
