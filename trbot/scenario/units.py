"""From a planner's units (hours, km, prices by the hour, times of day) to the model's seconds."""

from trbot.model import Costs, Customer, Fleet
from trbot.scenario.clock import DAY, HOUR, MINUTE
from trbot.scenario.places import Order
from trbot.scenario.settings import Settings


def fleet_of(settings: Settings) -> Fleet:
    return Fleet(
        trucks=settings.trucks,
        robots_per_truck=settings.robots_per_truck,
        capacity=settings.truck_capacity_kg,
        robot_payload=settings.robot_payload_kg,
        robot_range=settings.robot_range_km / settings.robot_speed_kmh * HOUR,
        stop_time=settings.parking_min * MINUTE,
        shift=settings.shift_h * HOUR,
        late_start=settings.late_start,
    )


def costs_of(settings: Settings) -> Costs:
    return Costs(
        truck_driving=(settings.truck_hour_cost + settings.driving_hour_cost) / HOUR,
        truck_standing=settings.truck_hour_cost / HOUR,
        robot_driving=settings.robot_hour_cost / HOUR,
        lateness=settings.lateness_hour_cost / HOUR,
        truck_fixed=settings.truck_day_cost + settings.robots_per_truck * settings.robot_day_cost,
    )


def customer_of(order: Order, settings: Settings) -> Customer:
    """The order as a robot sees it. A deadline before the shift counts as its start."""
    earliest, deadline = window_in_shift(order, settings)
    return Customer(
        id=order.id,
        weight=order.weight_kg,
        earliest=max(0.0, earliest or 0.0),
        deadline=None if deadline is None else max(0.0, deadline),
        robot_service=settings.robot_door_min * MINUTE,
        lat=order.lat,
        lon=order.lon,
    )


def driver_seconds(walk_metres: float, settings: Settings) -> float:
    """The time at the door, and the walk there and back."""
    return settings.driver_door_min * MINUTE + 2 * walk_metres / (settings.walk_speed_kmh * 1000 / HOUR)


def window_in_shift(order: Order, settings: Settings) -> tuple[float | None, float | None]:
    """The window in seconds from the start of the shift. On a night shift, 01:00 means the coming one."""
    times = [time for time in (order.earliest, order.deadline) if time is not None]
    end = settings.start + settings.shift_h * HOUR
    tomorrow = bool(times) and end > DAY and max(times) < settings.start
    if tomorrow and order.earliest is not None:
        tomorrow = order.earliest + DAY < end
    zero = settings.start - (DAY if tomorrow else 0)
    return (
        None if order.earliest is None else order.earliest - zero,
        None if order.deadline is None else order.deadline - zero,
    )
