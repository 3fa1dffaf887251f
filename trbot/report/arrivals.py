"""The arrival ranges to send to customers."""

import datetime

from trbot.report.order_tables import own_titles
from trbot.report.risk_words import arrival_range
from trbot.report.table import Cell, Column, Table, make_table
from trbot.report.tours import Drop, tours
from trbot.scenario import SETTINGS, PlannedDay, format_clock
from trbot.scenario.clock import DAY

_TITLES = ("Order", "Name", "Address", "Date", "Expect from", "Expect by", "Message", "Delivered by", "Vehicle", "Note")


def arrival_table(planned: PlannedDay, truck: int | None = None) -> Table:
    """A row for each order, or for one truck's, in the planner's order and with their own columns.

    An order that no truck delivers has no range and no message, and its note says why.
    """
    cells = {
        drop.index: _range_cells(planned, drop, tour.label) for tour in tours(planned, truck) for drop in tour.drops
    }
    if truck is None:
        cells |= {left.customer: {"Note": f"Not delivered: {left.reason}"} for left in planned.unserved}
        cells |= {left.customer: {"Delivered by": "Courier", "Note": "Ask the courier"} for left in planned.by_courier}
    orders, own = planned.scenario.orders, own_titles(planned.scenario.orders)
    rows: list[list[Cell]] = []
    for index in sorted(cells):
        order = orders[index]
        ours = {"Order": order.id, "Name": order.name, "Address": order.address} | cells[index]
        rows.append([*map(ours.get, _TITLES), *map(order.extra.get, own)])
    return make_table("Arrivals", [*map(Column, _TITLES), *(Column(title, "any") for title in own)], rows)


def _range_cells(planned: PlannedDay, drop: Drop, vehicle: str) -> dict[str, str]:
    """A customer reads no "+1", so after midnight the date moves on instead."""
    earliest, latest = arrival_range(planned, drop)
    first_day = planned.scenario.settings.date
    date = first_day and first_day + datetime.timedelta(days=earliest // DAY)
    since, until = format_clock(earliest % DAY), format_clock(latest % DAY)
    when = f"on {SETTINGS['date'].text(date)} " * bool(date) + f"between {since} and {until}"
    return {
        "Date": date.isoformat() if date else "",
        "Expect from": since,
        "Expect by": until,
        "Message": f"We expect to deliver order {drop.order.id} {when}." + " A robot will bring it." * bool(drop.robot),
        "Delivered by": "Robot" if drop.robot else "Driver",
        "Vehicle": vehicle,
        "Note": "Later than the customer asked" * drop.late,
    }
