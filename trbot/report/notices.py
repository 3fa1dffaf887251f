"""What must stay in sight wherever a plan is shown: its date, and what it leaves out or only guesses."""

from trbot.report.formatting import counted, kilometres, whole_minutes
from trbot.report.risk_words import target_notice
from trbot.scenario import SETTINGS, LeftOutRow, PlannedDay, Scenario, Site


def day_label(planned: PlannedDay) -> str:
    """Such as "Monday 15 March 2027", or that a working day is assumed."""
    date = planned.scenario.settings.date
    return SETTINGS["date"].text(date) if date else "No date: a working day is assumed"


def notices(planned: PlannedDay) -> list[str]:
    """Short sentences, the gravest first. A day with nothing to doubt has none."""
    scenario, found = planned.scenario, []
    if rows := dropped_rows(scenario):
        found.append(f"{counted(len(rows), 'row')} of the order file left out, and not planned.")
    if approximate := sum(bool(order.approximate) for order in scenario.orders):
        found.append(f"{counted(approximate, 'order')} at an approximate address.")
    for site in planned.day.depots:
        if not site.confirmed:
            found.append(f"{site.label}: placed by trbot, and not confirmed.")
        if site.approach and site.approach.estimated:
            found.append(f"{site.label}: the drive to the town's edge is an estimate.")
    return [*found, *filter(None, [target_notice(planned)])]


def dropped_rows(scenario: Scenario) -> list[LeftOutRow]:
    """The rows of the order file that did not become orders, but for those of other days."""
    return [row for row in scenario.left_out if row.kind != "other_day"]


def approach_text(site: Site) -> str:
    """The drive between a depot outside the map and the town's edge, such as "12.00 km, 18 min (estimate)"."""
    if not (approach := site.approach):
        return ""
    return f"{kilometres(approach.metres)}, {whole_minutes(approach.seconds)}{' (estimate)' * approach.estimated}"
