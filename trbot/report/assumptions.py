"""What a plan rests on: its settings, its map and what the model leaves out."""

from trbot.report.formatting import counted, money, written
from trbot.report.table import Column, Table, make_table
from trbot.scenario import DRIVER_MODES, RANGES, PlannedDay, Settings, format_clock
from trbot.streets import Street

_POLICIES = {
    "flexible": "waits or drives on, whichever is better",
    "moving": "drives on and meets them elsewhere",
    "waiting": "waits for them",
}
LIMITS = (
    "Travel times come from speed limits and the traffic share above, and are the same all day.",
    "Trucks do not reload, and drivers' breaks are not planned.",
    "A robot may wait at a door or a kerb for any length of time.",
    "Road rules are those in OpenStreetMap. Signs on the street come first.",
)


def assumption_table(planned: PlannedDay) -> Table:
    scenario = planned.scenario
    settings = scenario.settings
    rows = [
        ("Town", scenario.town.name),
        ("While robots are out, the truck", _POLICIES[settings.policy]),
        ("Drivers deliver", DRIVER_MODES[settings.driver_delivers]),
        ("Trucks may start late", "yes" if settings.late_start else "no"),
        ("Robots may leave from a door", "yes" if settings.robots_at_doors else "no"),
        *((allowed.label, _setting(settings, name)) for name, allowed in RANGES.items()),
        ("Closed streets", ", ".join(dict.fromkeys(street.name for street, _ in closed_streets(planned))) or "none"),
    ]
    if scenario.driver_orders:
        rows.insert(3, ("Drivers may also deliver", counted(len(scenario.driver_orders), "order")))
    return make_table("Assumptions", [Column("Setting"), Column("Value")], rows)


def closed_streets(planned: PlannedDay) -> list[tuple[Street, str]]:
    """Each closed piece of street, and whom it is closed to, in words."""
    closed = []
    for closure in planned.scenario.closures:
        if street := planned.scenario.town.street_of(closure):
            whom = "trucks and robots" if closure.closed_to == "both" else closure.closed_to
            one_way = closure.direction != "both" and closure.closed_to != "robots"
            closed.append((street, f"Closed to {whom.replace('trucks', 'trucks one way') if one_way else whom}"))
    return closed


def _setting(settings: Settings, name: str) -> str:
    value, unit = getattr(settings, name), RANGES[name].unit
    if name == "start":
        return format_clock(value)
    if unit.startswith("{currency}"):
        return money(value, settings.currency) + unit.removeprefix("{currency}")
    return f"{written(value, 'any')} {unit}".strip()
