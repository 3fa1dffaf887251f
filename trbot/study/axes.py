"""What a sweep can vary, in a planner's words and units."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Axis:
    """One setting to vary. `unit` may hold `{currency}`; `phrase` names one value in a sentence."""

    name: str
    setting: str
    label: str
    unit: str
    phrase: str
    suggested: tuple[float, ...]
    whole: bool = False
    more_is_better: bool = True

    def title(self, currency: str = "") -> str:
        """The label with its unit, for a chart's axis or a table's column."""
        unit = self.unit.format(currency=currency).strip()
        return f"{self.label} ({unit})" if unit else self.label

    def describe(self, value: float, currency: str = "") -> str:
        """One value in words, such as "5 trucks"."""
        return self.phrase.format(value=f"{value:g}", s="" if value == 1 else "s", currency=currency).strip()


AXES = {
    axis.name: axis
    for axis in (
        Axis("trucks", "trucks", "Trucks available", "", "{value} truck{s}", (1, 2, 3, 4, 5, 7), whole=True),
        Axis("stops", "stop_count", "Stops", "", "{value} stop{s}", (9, 21, 33, 45, 57), whole=True),
        Axis(
            "robots",
            "robots_per_truck",
            "Robots per truck",
            "",
            "{value} robot{s} per truck",
            (1, 2, 3, 4, 6, 8),
            whole=True,
        ),
        Axis("robot_speed", "robot_speed_kmh", "Robot speed", "km/h", "{value} km/h", (3, 4, 5, 6, 8, 10)),
        Axis(
            "robot_day_cost",
            "robot_day_cost",
            "Robot day cost",
            "{currency}",
            "{currency}{value} a robot",
            (0, 2.5, 5, 10, 15, 20),
            more_is_better=False,
        ),
        Axis(
            "driver_time",
            "driver_door_min",
            "Driver's time at a door",
            "min",
            "{value} min at the door",
            (0.5, 1, 2, 3, 4, 5),
            more_is_better=False,
        ),
    )
}
