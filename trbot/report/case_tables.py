"""The case as tables."""

from statistics import fmean

from trbot.case import WAYS, Case
from trbot.report.case_panels import way_labels
from trbot.report.case_words import basis, leaning
from trbot.report.table import Cell, Column, Table, make_table, titled
from trbot.scenario import KIND_FIELDS, SETTINGS, PlannedDay

# The settings that a case turns on. The plan's own report lists them all.
_ASSUMED = (
    *("truck_hour_cost", "driving_hour_cost", "truck_day_cost", "paid_h", "shift_h", "break_min", "reloads"),
    *("truck_capacity_kg", "driver_door_min", "parking_min", "walk_max_m", "same_door_min", "on_time_target"),
    *("working_days", "robot_price", "robot_life_years", "robot_upkeep_year", "refit_cost", "robot_day_cost"),
    *("robots_per_truck", "robot_door_min", "robot_speed_kmh", "robot_parcels", "robot_payload_kg", "launch_min"),
    *("supervisor_hour_cost", "robots_per_supervisor", "stop_count"),
)


def conclusions(case: Case, planned: PlannedDay | None = None) -> list[str]:
    """The verdict, then what a reader should know about it, such as that it is not for this plan."""
    sentences = [str(case.verdict)]
    if case.can_be_printed:
        sentences += [basis(case), leaning(case)]
    if planned and not case.is_about(planned.scenario):
        sentences.append("This comparison was made for other inputs than this plan's.")
    return list(filter(None, sentences))


def ways_table(case: Case) -> Table:
    """A row for each way, with its means over the days."""
    columns = [
        Column("Way of working"),
        Column(titled("Cost a day", case.currency), "money"),
        Column("On time (%)", "percent"),
        *(Column(title, "any") for title in ("Trucks", "Robots", "Orders by robot", "Unserved")),
    ]
    counts = ("trucks_used", "robots_used", "by_robot", "unserved")
    rows = [
        [
            label,
            case.mean_cost(way),
            case.mean_on_time(way),
            *(round(fmean(getattr(day.way(way), name) for day in case.days), 1) for name in counts),
        ]
        for way, label in way_labels(case).items()
        if case.days
    ]
    return make_table("Are robots worth it?", columns, rows)


def days_table(case: Case) -> Table:
    """A row for each day: drivers only against the best mix with robots."""
    columns = [
        Column("Day"),
        Column("Orders", "count"),
        *(Column(titled(title, case.currency), "money") for title in ("Drivers only", "With robots", "Saving")),
        *(Column(title, "count") for title in ("Trucks, drivers only", "Trucks with robots", "Robots")),
    ]
    rows: list[list[Cell]] = [
        [
            *(day.label, day.orders, day.drivers.cost, day.mix.cost, day.saving),
            *(day.drivers.trucks_used, day.mix.trucks_used, day.mix.robots_used),
        ]
        for day in case.days
    ]
    return make_table("Day by day", columns, rows)


def assumed_table(case: Case) -> Table:
    """The settings that bear on the case, each marked as trbot's default or the planner's own."""
    settings, rows = case.scenario.settings, []
    for name in _ASSUMED:
        spec = SETTINGS[name]
        values = [getattr(owner, name) for owner in (settings.kinds if name in KIND_FIELDS else [settings])]
        is_inherited = case.scenario.predates_rules and set(values) == {spec.version_1}
        source = "our default" if set(values) == {spec.default} else "old default" if is_inherited else "yours"
        texts = [spec.text(value, case.currency) for value in (values if len(set(values)) > 1 else values[:1])]
        rows.append([spec.label, " / ".join(texts), source])
    return make_table("Assumptions", [Column("Assumption"), Column("Value"), Column("Whose")], rows)


def compare_file_table(case: Case) -> Table:
    """A row for each way and day, for a program to read."""
    columns = [
        *(Column("way"), Column("day", "count"), Column("cost", "money"), Column("unserved", "count")),
        *(Column("trucks_used", "count"), Column("on_time", "any")),
    ]
    rows = [
        [way, day.number, result.cost, result.unserved, result.trucks_used, result.on_time and round(result.on_time, 4)]
        for day in case.days
        for way in WAYS
        for result in [day.way(way)]
    ]
    return make_table("", columns, rows)
