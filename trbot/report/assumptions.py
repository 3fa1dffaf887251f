"""What a plan rests on: its settings, its map and what the model leaves out."""

from trbot.report.formatting import counted
from trbot.report.notices import approach_text
from trbot.report.table import Column, Table, make_table
from trbot.scenario import SETTINGS, FieldSpec, PlannedDay, Settings
from trbot.streets import Street

CHARGING = "Robots are assumed to charge on board, in no time: the range limits each trip, and not the day."
LIMITS = (
    "Travel times come from speed limits and the traffic share, and are the same all day.",
    "Risks and arrival ranges come from replaying the plan on many days with random delays of the variations above.",
    "Road rules are those in OpenStreetMap. Signs on the street come first.",
)

_CASE_GROUP = SETTINGS["robot_price"].group  # these bear on the yearly case, and not on a day's plan


def assumption_table(planned: PlannedDay) -> Table:
    """The town, the depots, every declared setting that bears on a plan, and last the closed streets.

    A setting in which the kinds of vehicle differ has a row for each kind.
    """
    scenario = planned.scenario
    rows = [("Town", scenario.town.name), *_depot_rows(planned)]
    for spec in SETTINGS.values():
        rows += _setting_rows(spec, scenario.settings) if spec.group != _CASE_GROUP else []
    if scenario.driver_orders:
        rows.append(("Drivers may also deliver", counted(len(scenario.driver_orders), "order")))
    closed = ", ".join(dict.fromkeys(street.name for street, _ in closed_streets(planned)))
    rows.append(("Closed streets", closed or "none"))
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


def _depot_rows(planned: PlannedDay) -> list[tuple[str, str]]:
    rows = []
    for site in planned.day.depots:
        place = f"outside the map: {approach_text(site)}" if site.approach else site.kerb.street or "on the map"
        rows.append((site.label, place + ("" if site.confirmed else ", not confirmed")))
    return rows


def _setting_rows(spec: FieldSpec, settings: Settings) -> list[tuple[str, str]]:
    if spec.name == "lateness_hour_cost" and settings.windows != "priced":
        return []
    if spec.name == "vehicle_name":
        return [(spec.label, ", ".join(kind.vehicle_name for kind in settings.kinds))]
    owners = settings.kinds if spec.per_kind else (settings,)
    texts = [spec.text(getattr(owner, spec.name), settings.currency) for owner in owners]
    if spec.name == "depot_name":
        texts = [text or "the main one" for text in texts] if any(texts) else []
    if len(set(texts)) == 1 and (spec.name != "trucks" or len(owners) == 1):
        return [(spec.label, texts[0])] if texts[0] else []
    return [(f"{spec.label} ({owner.vehicle_name})", text) for owner, text in zip(owners, texts, strict=False)]
