"""What a sweep can vary, in a planner's words and units."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from trbot.money import priced
from trbot.scenario import KIND_FIELDS, SETTINGS, Scenario, Settings

TARGET = "on_time_target"


@dataclass(frozen=True)
class Axis:
    """One setting to vary. `phrase` names one value in a sentence; `usual` values suit the default settings.

    A planner decides on a `choice`, and gets a recommendation. The rest are given, and get the cost of one `step`.
    """

    name: str
    setting: str
    label: str
    phrase: str
    usual: tuple[float, ...]
    step: str = ""

    @property
    def choice(self) -> bool:
        """Whether the planner decides on it."""
        return not self.step

    @property
    def whole(self) -> bool:
        """Whether its values are whole numbers."""
        return SETTINGS[self.setting].type == "whole"

    @property
    def per_kind(self) -> bool:
        """Whether it belongs to one kind of vehicle."""
        return self.setting in KIND_FIELDS

    def value_in(self, settings: Settings, kind: int = 0) -> float:
        """The planner's own value, for the kind of vehicle of this index."""
        return getattr(settings.kinds[kind] if self.per_kind else settings, self.setting)  # type: ignore[no-any-return]

    def title(self, currency: str = "") -> str:
        """The label with its unit, for a chart's axis or a table's column."""
        unit = SETTINGS[self.setting].unit.format(currency=currency).strip()
        return f"{self.label} ({unit})" if unit else self.label

    def describe(self, value: float, currency: str = "") -> str:
        """One value in words, such as "5 trucks"."""
        price = priced(f"{value:,.2f}".removesuffix(".00"), currency)
        if self.name == TARGET and not value:
            return "no target"
        return self.phrase.format(value=f"{value:,.12g}", price=price, s="" if value == 1 else "s")


AXES = {
    axis.name: axis
    for axis in (
        Axis("trucks", "trucks", "Trucks available", "{value} truck{s}", (1, 2, 3, 4, 5, 6)),
        Axis("stops", "stop_count", "Stops", "{value} stop{s}", (9, 21, 33, 45, 57)),
        Axis("robots", "robots_per_truck", "Robots per truck", "{value} robot{s} per truck", (1, 2, 3, 4, 6, 8)),
        Axis("robot_speed", "robot_speed_kmh", "Robot speed", "{value} km/h robots", (3, 4, 5, 6, 8, 10)),
        Axis(
            "robot_day_cost",
            "robot_day_cost",
            "Robot day cost",
            "{price} a robot",
            (0, 2.5, 5, 10, 15, 20),
            "{price} that a robot costs",
        ),
        Axis(
            "driver_time",
            "driver_door_min",
            "Driver's time at a door",
            "{value} min at the door",
            (0.5, 1, 2, 3, 4, 5),
            "minute at a door",
        ),
        Axis("compartments", "robot_parcels", "Compartments per robot", "{value} compartment{s}", (1, 2, 3, 4, 6)),
        Axis("walk", "walk_max_m", "Furthest walk", "walks of up to {value} m", (0, 50, 100, 200, 300)),
        Axis("parking", "parking_min", "Time to park", "{value} min to park", (0.5, 1, 2, 3, 5), "minute of parking"),
        Axis(TARGET, TARGET, "On-time target", "a target of {value}%", (0, 90, 95, 97, 98, 99), "point of the target"),
    )
}


def suggested_values(settings: Settings, name: str, kind: int = 0) -> tuple[float, ...]:
    """Five or six rising values worth trying for an axis, the planner's own among them."""
    axis = AXES[name]
    own, default = axis.value_in(settings, kind), axis.value_in(Settings())
    if name == "trucks":  # one truck more or less matters, so stay close
        step = max(1, round(own / 8))
        values = [max(own, default) + step * (value - default) for value in axis.usual]
    elif name == "robot_day_cost":  # the currency sets the scale
        scale = own / default or settings.truck_hour_cost / Settings().truck_hour_cost or 1
        values = [float(f"{value * scale:.3g}") for value in axis.usual]
    elif name == TARGET:
        return tuple(sorted({*axis.usual, own}))
    else:
        scale = own / default if own > max(axis.usual) else 1
        values = [round(value * scale, None if axis.whole else 1) for value in axis.usual]
    if own:  # a point with no trucks, stops or robots would only flatten the rest of the chart
        values[values.index(min(values, key=lambda value: abs(value - own)))] = own
    return tuple(sorted({min(value, SETTINGS[axis.setting].high) for value in values}))


def scenario_at(scenario: Scenario, values: Mapping[str, float], kind: int = 0) -> Scenario:
    """The scenario with these axes' values. An axis of a vehicle changes only the kind of this index."""
    own = {AXES[name].setting: value for name, value in values.items() if AXES[name].per_kind and kind}
    shared = {AXES[name].setting: value for name, value in values.items() if AXES[name].setting not in own}
    settings = replace(scenario.settings, **shared)  # type: ignore[arg-type]
    if own:
        kinds = list(settings.kinds)
        kinds[kind] = replace(kinds[kind], **own)  # type: ignore[arg-type]
        settings = settings.with_kinds(kinds)
    return replace(scenario, settings=settings)
