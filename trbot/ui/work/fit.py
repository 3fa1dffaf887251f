"""How the fleet fits the orders, as far as that shows without planning."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from trbot.report import kilograms
from trbot.report.formatting import counted
from trbot.scenario import Order, Scenario, Settings, VehicleKind, format_clock
from trbot.scenario.time_windows import open_hours, ready_in_shift
from trbot.scenario.vehicles import name_key


@dataclass(frozen=True)
class FitFinding:
    """A sentence or two of plain text, and whether they call for a change."""

    text: str
    is_trouble: bool


@dataclass(frozen=True)
class _Measure:
    """Weight or volume: how to find it on an order and on a kind of vehicle, and how to word it."""

    verb: str
    of_order: Callable[[Order], float]
    of_truck: Callable[[VehicleKind], float]
    text: Callable[[float], str]


_WEIGHT = _Measure(
    "weigh", lambda order: order.weight_kg, lambda kind: kind.truck_capacity_kg, lambda kg: kilograms(round(kg, 1))
)
_VOLUME = _Measure(
    "take up", lambda order: order.volume_m3, lambda kind: kind.truck_volume_m3 or math.inf, lambda m3: f"{m3:,.4g} m³"
)


def findings(scenario: Scenario) -> list[FitFinding]:
    """What can be said of the loads, the robots and the shifts. Nothing if there are no orders."""
    orders, settings = scenario.orders, scenario.settings
    if not orders:
        return []
    if not settings.total_trucks:
        return [FitFinding("There are no trucks, so nothing is delivered.", True)]
    measures = [_WEIGHT, _VOLUME] if any(order.volume_m3 for order in orders) else [_WEIGHT]
    return [
        *(_load("The orders", orders, "the trucks", _available(settings), measure) for measure in measures),
        *_restricted_loads(orders, settings, measures),
        *_without_a_kind(orders, settings),
        *_robots(orders, settings),
        *_shifts(orders, settings),
    ]


def no_kind_for(order: Order, settings: Settings) -> str:
    """Why no kind of vehicle in the table could take this order even by itself; empty if one could."""
    kinds = [kind for kind in settings.kinds if _may_take(kind, order)]
    if not kinds:
        return f"It needs {' or '.join(order.vehicles)}, and the fleet has no such kind of vehicle."
    if any(_holds(kind, order) for kind in kinds):
        return ""
    if order.weight_kg > (capacity := max(kind.truck_capacity_kg for kind in kinds)):
        return f"Heavier than a truck's load of {kilograms(capacity)}."
    volume = max(_VOLUME.of_truck(kind) for kind in kinds if order.weight_kg <= kind.truck_capacity_kg)
    return f"Larger than a truck's volume of {_VOLUME.text(volume)}."


def _available(settings: Settings, order: Order | None = None) -> tuple[VehicleKind, ...]:
    """The kinds of which there are trucks, and which may take the order if one is given."""
    return tuple(kind for kind in settings.kinds if kind.trucks and (order is None or _may_take(kind, order)))


def _may_take(kind: VehicleKind, order: Order) -> bool:
    return not order.vehicles or name_key(kind.vehicle_name) in map(name_key, order.vehicles)


def _holds(kind: VehicleKind, order: Order) -> bool:
    return all(measure.of_order(order) <= measure.of_truck(kind) for measure in (_WEIGHT, _VOLUME))


def _load(who: str, orders: Sequence[Order], fleet: str, kinds: Sequence[VehicleKind], measure: _Measure) -> FitFinding:
    needed = sum(map(measure.of_order, orders))
    at_once = sum(kind.trucks * measure.of_truck(kind) for kind in kinds)
    in_all = sum(kind.trucks * measure.of_truck(kind) * (1 + kind.reloads) for kind in kinds)
    text = f"{who} {measure.verb} {measure.text(needed)}, and"
    if math.isinf(at_once):
        return FitFinding(
            f"{text} {'no truck has a' if len(kinds) == 1 else 'some trucks have no'} limit on it.", False
        )
    text += f" {fleet} hold {measure.text(at_once)}"
    if needed <= at_once:
        return FitFinding(f"{text}.", False)
    text += f" at once, or {measure.text(in_all)} with reloads." if in_all > at_once else "."
    if needed <= in_all:
        return FitFinding(f"{text} Some will have to reload.", False)
    if sum(measure.of_order(order) for order in orders if order.courier_cost is None) <= in_all:
        return FitFinding(f"{text} Some orders will have to go by courier.", False)
    return FitFinding(f"{text} Some orders will be left unserved: add trucks or reloads.", True)


def _restricted_loads(orders: Sequence[Order], settings: Settings, measures: list[_Measure]) -> Iterator[FitFinding]:
    """The orders that only some kinds may take must fit into those kinds."""
    allowed = [(order, _available(settings, order)) for order in orders if order.vehicles]
    for kinds in dict.fromkeys(kinds for _, kinds in allowed if 0 < len(kinds) < len(_available(settings))):
        theirs = [order for order, its_kinds in allowed if its_kinds and all(kind in kinds for kind in its_kinds)]
        who = f"The orders for {' or '.join(kind.vehicle_name for kind in kinds)} only"
        loads = [_load(who, theirs, "those", kinds, measure) for measure in measures]
        yield max(loads, key=lambda load: load.is_trouble)


def _without_a_kind(orders: Sequence[Order], settings: Settings) -> Iterator[FitFinding]:
    shut_out = [order for order in orders if not any(_holds(kind, order) for kind in _available(settings, order))]
    if shut_out := [order for order in shut_out if order.courier_cost is None]:
        first = shut_out[0]
        cause = no_kind_for(first, settings) or "The kinds that could take it have no trucks."
        yield FitFinding(f"No truck can take {counted(len(shut_out), 'order')}. {first.id}: {cause}", True)


def _robots(orders: Sequence[Order], settings: Settings) -> Iterator[FitFinding]:
    def by_robot(order: Order) -> bool:
        kinds = _available(settings, order) or _available(settings)
        return any(kind.robots_per_truck and order.weight_kg <= kind.robot_payload_kg for kind in kinds)

    no_drivers = settings.driver_delivers == "never"
    beyond = [order for order in orders if order.delivered_by != "driver" and not by_robot(order)]
    if not any(kind.robots_per_truck for kind in _available(settings)):
        yield FitFinding(
            f"There are no robots, so {'nobody delivers' if no_drivers else 'drivers deliver'}.", no_drivers
        )
    elif beyond:
        why = "too heavy for a robot" + (" or bound to trucks with none" * any(order.vehicles for order in beyond))
        then = "drivers may not deliver" if no_drivers else "left to the drivers"
        yield FitFinding(f"{_subject(len(beyond), 'parcel', 'is', 'are')} {why}, and {then}.", no_drivers)
    else:
        yield FitFinding("Every parcel that a robot may take is light enough for one.", False)
    if stranded := sum(order.delivered_by == "robot" for order in beyond):
        yield FitFinding(f"{_subject(stranded, 'order', 'is', 'are')} for robots only, but beyond every robot.", True)


def _shifts(orders: Sequence[Order], settings: Settings) -> Iterator[FitFinding]:
    def can_be_met(order: Order, ready: float) -> bool:
        kinds = _available(settings, order) or _available(settings)
        return any(_is_open_in(order, settings, *settings.shift_of(kind), ready) for kind in kinds)

    spans = sorted({settings.shift_of(kind) for kind in _available(settings)})
    hours = " and ".join(" to ".join(format_clock(settings.day_start + time) for time in span) for span in spans)
    shifts = f"the shift{'s' * (len(spans) > 1)}, {hours}"
    in_shift = [order for order in orders if can_be_met(order, 0)]
    if missed := len(orders) - len(in_shift):
        yield FitFinding(f"{_subject(missed, 'time window', 'lies', 'lie')} outside {shifts}.", True)
    else:
        yield FitFinding(f"No time window lies outside {shifts}.", False)
    if unready := sum(not can_be_met(order, ready_in_shift(order, settings)) for order in in_shift if order.ready):
        yield FitFinding(f"{_subject(unready, 'order', 'is', 'are')} ready at the depot too late to be on time.", True)


def _is_open_in(order: Order, settings: Settings, opens: float, closes: float, ready: float) -> bool:
    """Whether the order can be handed over on time at some moment of a shift. All in seconds from the day's start."""
    hours = open_hours(order, settings)
    moment = max(opens, ready, hours.earliest or 0)
    for shut, reopened in hours.closed:
        moment = reopened if shut <= moment < reopened else moment
    if hours.deadline is None:
        return moment < closes
    return moment < closes and moment <= hours.deadline and hours.deadline > max(opens, ready)


def _subject(count: int, noun: str, singular_verb: str, plural_verb: str) -> str:
    return f"{counted(count, noun)} {singular_verb if count == 1 else plural_verb}"
