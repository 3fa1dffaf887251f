"""The facts about one order, stop or truck of a plan, as pairs of a label and a text."""

from dataclasses import dataclass
from itertools import groupby

from trbot.editing.finding import order_numbers, routes_by_truck, slot_for
from trbot.editing.reordering import RouteStop, route_stops
from trbot.errors import InputError
from trbot.model.schedule import Delivery, RouteSchedule, SortieTimes
from trbot.money import money
from trbot.report.formatting import counted, kilograms, percent, window
from trbot.report.tables import truck_costs
from trbot.scenario import PlannedDay, Point, TruckId
from trbot.scenario.clock import MINUTE
from trbot.scenario.pins import truck_at
from trbot.study.words import listed

Facts = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class OrderCard:
    """`by` is "driver", "robot", or empty on no truck. `may_go_by` holds the other carriers that can be offered."""

    title: str
    facts: Facts
    orders: tuple[str, ...]
    point: Point
    truck: TruckId | None
    by: str
    pinned: bool
    locked: bool
    held_back: bool
    may_go_by: tuple[str, ...]


@dataclass(frozen=True)
class StopCard:
    """`orders` leave their truck here."""

    title: str
    facts: Facts
    orders: tuple[str, ...]
    point: Point
    trucks: tuple[TruckId, ...]


@dataclass(frozen=True)
class TruckCard:
    """`orders` are in order of time, and `stops` are what `reorder_stops` takes the positions of."""

    title: str
    facts: Facts
    orders: tuple[str, ...]
    locked: bool
    stops: tuple[RouteStop, ...]


def order_card(planned: PlannedDay, order_id: str) -> OrderCard:
    """Who delivers an order and when, its window and its slack; or why nobody does."""
    scenario = planned.scenario
    (number,) = order_numbers(scenario, [order_id])
    order, pin = scenario.orders[number], next((pin for pin in scenario.pins if pin.order == order_id), None)
    found = ((route, d) for route in planned.schedule.routes for d in route.deliveries if d.customer == number)
    route, delivery = next(found, (None, None))
    truck, by, others = None, "", tuple[str, ...]()
    facts = [("Address", order.address), ("Window", ", ".join(window(*span) for span in order.windows) or "any time")]
    if route and delivery:
        truck, by = _truck(planned, route), "robot" if isinstance(delivery, SortieTimes) else "driver"
        facts += _delivery_facts(planned, route, delivery)
        fleet = planned.instance.fleets[route.fleet]
        robot_may = fleet.robots_per_truck and order.weight_kg <= (fleet.robot_payload or 0)
        others = tuple({"driver", "robot" if robot_may else "driver"} - {by}) if order.delivered_by == "any" else ()
    else:
        facts += [("On no truck", left.reason) for left in planned.plan.unserved if left.customer == number]
    facts.append(("Weight", kilograms(order.weight_kg)))
    if pin:
        facts.append(("Pinned to", pin.truck.label + ("" if pin.by == "any" else f", by {pin.by}")))
    title = f"Order {order.id}" + (f": {order.name}" if order.name else "")
    locked, held_back = bool(truck and _is_locked(planned, truck)), order_id in scenario.held_back
    shown = tuple(fact for fact in facts if fact[1])
    return OrderCard(title, shown, (order_id,), order.point, truck, by, bool(pin), locked, held_back, others)


def stop_card(planned: PlannedDay, stop_id: str) -> StopCard:
    """Which trucks stand at a stop or depot and when, and the orders that leave them there."""
    day = planned.day
    if (stop := next((index for index, site in enumerate(day.sites) if site.id == stop_id), None)) is None:
        raise InputError(f"There is no stop {stop_id}. It may have been deleted or renamed.")
    facts, orders, trucks = [], [], []
    for route in planned.schedule.routes:
        stays = [list(visits) for at, visits in groupby(route.visits, key=lambda visit: visit.stop) if at == stop]
        if stays:
            trucks.append(_truck(planned, route))
            spans = (f"{day.clock(stay[0].arrive)}–{day.clock(stay[-1].leave)}" for stay in stays)
            facts.append((trucks[-1].label, ", ".join(spans)))
        leaving = [*((d.launch_visit, d) for d in route.sorties), *((d.visit, d) for d in route.handovers)]
        orders += [day.scenario.orders[d.customer].id for visit, d in leaving if route.visits[visit].stop == stop]
    facts += [("Orders", listed(orders))] if orders else []
    site = day.sites[stop]
    shown = tuple(facts) or (("Trucks", site.problem or "None stops here in this plan."),)
    if not site.approach and site.kerb.street:
        shown = (("Street", site.kerb.street), *shown)
    return StopCard(site.name or f"Stop {site.id}", shown, tuple(orders), site.point, tuple(trucks))


def truck_card(planned: PlannedDay, truck: TruckId) -> TruckCard:
    """A truck's hours, orders, load, cost and stops."""
    slot, day, locked = slot_for(planned.scenario, truck), planned.day, _is_locked(planned, truck)
    routes = routes_by_truck(planned)
    if slot not in routes:
        return TruckCard(truck.label, (("Route", "It stays at the depot."),), (), locked, ())
    position, kind = list(routes).index(slot), day.scenario.settings.kinds[slot[0]]
    timed, stops = planned.schedule.routes[position], route_stops(planned, routes[slot])
    slacks = [slack for d in timed.deliveries if (slack := _slack(planned, d)) is not None]
    facts = [
        ("Out", f"{day.clock(timed.start)}–{day.clock(timed.end)}, {counted(len(stops), 'stop')}"),
        ("Orders", f"{len(timed.sorties):,} by robot, {len(timed.handovers):,} by the driver"),
        ("Load", f"up to {kilograms(round(timed.load, 1))} of {kilograms(round(kind.truck_capacity_kg, 1))}"),
        ("Cost", money(truck_costs(planned)[position], day.scenario.settings.currency)),
        *([("Least slack", _slack_in_words(min(slacks)))] if slacks else []),
    ]
    orders = tuple(day.scenario.orders[delivery.customer].id for delivery in timed.deliveries)
    return TruckCard(truck.label, tuple(facts), orders, locked, stops)


def _delivery_facts(planned: PlannedDay, route: RouteSchedule, delivery: Delivery) -> list[tuple[str, str]]:
    day, risk = planned.day, planned.replay.orders[delivery.customer]
    who = f"robot {delivery.robot + 1}" if isinstance(delivery, SortieTimes) else "the driver"
    earliest, latest = map(day.clock, risk.promise())
    facts = [
        ("Who", f"{_truck(planned, route).label}, by {who}"),
        ("When", f"{day.clock(delivery.start)} (expect {earliest}–{latest})"),
    ]
    if (slack := _slack(planned, delivery)) is not None:
        facts.append(("Slack", f"{_slack_in_words(slack)}; late on {percent(risk.late)} of days with delays"))
    return facts


def _slack(planned: PlannedDay, delivery: Delivery) -> float | None:
    return planned.replay.orders[delivery.customer].slack


def _slack_in_words(seconds: float) -> str:
    return (
        f"{max(0, seconds) / MINUTE:,.0f} min" if seconds > -1 else f"none, {max(1, -seconds / MINUTE):,.0f} min late"
    )


def _truck(planned: PlannedDay, route: RouteSchedule) -> TruckId:
    return truck_at(planned.scenario.settings, (route.fleet, route.truck))


def _is_locked(planned: PlannedDay, truck: TruckId) -> bool:
    settings = planned.scenario.settings
    return any(lock.truck.slot_in(settings) == truck.slot_in(settings) for lock in planned.scenario.locks)
