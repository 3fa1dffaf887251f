"""From a planner's units (hours, km, prices by the hour, times of day) to the model's seconds."""

from collections.abc import Sequence

from trbot.model.instance import Break, Costs, Customer, Fleet
from trbot.scenario.clock import HOUR, MINUTE
from trbot.scenario.penalties import lateness_per_second, priority_prices, supervision_per_hour
from trbot.scenario.places import Order
from trbot.scenario.settings import Settings
from trbot.scenario.time_windows import open_hours, ready_in_shift
from trbot.scenario.vehicles import VehicleKind, name_key


def fleet_of(kind: VehicleKind, settings: Settings, depot: int, timed_at_kmh: float) -> Fleet:
    """A kind of vehicle that starts at stop `depot`, in an instance whose robot times are for `timed_at_kmh`.

    The first kind's prices are the instance's own. Limits on what cannot happen are left out.
    """
    opens, closes = settings.shift_of(kind)
    robots = bool(kind.robots_per_truck)
    pause = Break(kind.break_min * MINUTE, opens + kind.break_from_h * HOUR, opens + kind.break_by_h * HOUR)
    return Fleet(
        name=kind.vehicle_name if settings.other_kinds else "",
        trucks=kind.trucks,
        depot=depot,
        opens=opens,
        shift=closes,
        late_start=kind.late_start,
        longest=scaled(kind.longest_h, HOUR),
        paid=kind.paid_h * HOUR,
        driver_break=pause if kind.break_min else None,
        capacity=kind.truck_capacity_kg,
        volume=kind.truck_volume_m3,
        reloads=kind.reloads,
        reload_time=kind.reload_min * MINUTE if kind.reloads else 0,
        stop_time=kind.parking_min * MINUTE,
        carry=kind.carry_kg,
        robots_per_truck=kind.robots_per_truck,
        robot_payload=kind.robot_payload_kg,
        robot_range=kind.robot_range_km / kind.robot_speed_kmh * HOUR,
        robot_parcels=kind.robot_parcels if robots else 1,
        robot_pace=timed_at_kmh / kind.robot_speed_kmh if robots else 1,
        robot_wait=scaled(kind.robot_wait_min, MINUTE) if robots else None,
        launch_time=kind.launch_min * MINUTE if robots else 0,
        rejoin_time=kind.rejoin_min * MINUTE if robots else 0,
        costs=None if kind is settings.kinds[0] else costs_of(kind, settings),
    )


def costs_of(kind: VehicleKind, settings: Settings) -> Costs:
    """A kind's prices per second. Supervision is in the two hourly prices, and the robots' day in the fixed one."""
    standing = kind.truck_hour_cost + supervision_per_hour(kind, settings)
    return Costs(
        truck_driving=(standing + kind.driving_hour_cost) / HOUR,
        truck_standing=standing / HOUR,
        robot_driving=kind.robot_hour_cost / HOUR,
        lateness=lateness_per_second(settings),
        truck_fixed=kind.truck_day_cost + kind.robots_per_truck * kind.robot_day_cost,
    )


def customers_of(orders: Sequence[Order], settings: Settings) -> list[Customer]:
    """The orders as customers, as yet without door stops. A deadline before the shift counts as its start."""
    prices = priority_prices(orders, settings)
    return [_customer(order, settings, *prices[order.priority]) for order in orders]


def door_seconds(order: Order, usual_min: float) -> float:
    """The time at an order's door: its own, or else the usual one."""
    return (usual_min if order.door_min is None else order.door_min) * MINUTE


def walk_speed(settings: Settings) -> float:
    """The driver's speed in metres per second."""
    return settings.walk_speed_kmh * 1000 / HOUR


def scaled(limit: float | None, unit_seconds: float) -> float | None:
    """A limit in seconds. None stays None."""
    return None if limit is None else limit * unit_seconds


def _customer(order: Order, settings: Settings, lateness: float | None, skip_penalty: float | None) -> Customer:
    hours = open_hours(order, settings)
    deadline = None if hours.deadline is None else max(0.0, hours.deadline)
    return Customer(
        id=order.id,
        weight=order.weight_kg,
        volume=order.volume_m3,
        earliest=max(0.0, hours.earliest or 0.0, *(reopens for closes, reopens in hours.closed if not closes)),
        deadline=deadline,
        latest=deadline if settings.windows == "hard" else None,
        lateness=None if deadline is None else lateness,
        closed=hours.closed,
        release=ready_in_shift(order, settings),
        robot_service=door_seconds(order, settings.robot_door_min),
        skip_cost=skip_penalty if order.courier_cost is None else order.courier_cost,
        fleets=_fleets_for(order, settings),
        lat=order.lat,
        lon=order.lon,
    )


def _fleets_for(order: Order, settings: Settings) -> tuple[int, ...] | None:
    if not order.vehicles:
        return None
    named = set(map(name_key, order.vehicles))
    return tuple(index for index, kind in enumerate(settings.kinds) if name_key(kind.vehicle_name) in named)
