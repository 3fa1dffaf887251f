"""The table of all orders: in full for the files, and in brief for the screen."""

from collections.abc import Sequence

from trbot.report.order_words import RULE_FIELDS, has_rule
from trbot.report.risk_words import arrival_range, risk_of
from trbot.report.table import Cell, Column, Table, make_table, titled
from trbot.report.tours import Drop, Tour, per_plan, tours
from trbot.scenario import ORDER_FIELDS, Order, PlannedDay, Settings
from trbot.scenario.time_windows import window_in_shift

# Other programs read these by position too, so a new column goes at the end.
_COLUMNS = (
    Column("Order"),
    Column("Name"),
    Column("Status"),
    Column("Truck", "count"),
    Column("Delivered by"),
    Column("At the door", "clock"),
    Column("Delivered", "clock"),
    Column("Window from", "clock"),
    Column("Window to", "clock"),
    Column("Late (min)", "minutes"),
    Column("From"),
    Column("Back at"),
    Column("Robot distance (km)", "km"),
    Column("Weight (kg)", "kg"),
    Column("Address"),
    Column("Latitude", "degrees"),
    Column("Longitude", "degrees"),
    Column("Why unserved"),
    Column("Vehicle"),
    Column("Round or trip", "count"),
    Column("Compartment", "count"),
    Column("Outlook"),
    Column("Late risk (%)", "percent"),
    Column("Slack (min)", "minutes"),
    Column("Expect from", "clock"),
    Column("Expect by", "clock"),
    Column("Approximate address"),
)
_FIRST_ON_SCREEN = (
    *("Order", "Name", "Status", "Outlook", "Late risk (%)", "Vehicle", "Delivered by", "Delivered"),
    *("Expect from", "Expect by", "Window from", "Window to"),
)
_RULE_TITLES = {"delivered_by": "May be delivered by"}  # the field's own label is taken


@per_plan
def order_table(planned: PlannedDay) -> Table:
    """A row for each order, in the planner's order. The rules in use, and then their own columns, come last."""
    orders, settings = planned.scenario.orders, planned.scenario.settings
    outcomes = {drop.index: _drop_cells(planned, tour, drop) for tour in tours(planned) for drop in tour.drops}
    outcomes |= {left.customer: {"Status": "Unserved", "Why unserved": left.reason} for left in planned.unserved}
    outcomes |= {left.customer: {"Status": "By courier", "Delivered by": "Courier"} for left in planned.by_courier}
    rules = [name for name in RULE_FIELDS if any(has_rule(order, name) for order in orders)]
    own = own_titles(orders)
    rows = []
    for index, order in enumerate(orders):
        cells = _order_cells(order, settings) | outcomes[index]
        ours = [*(cells.get(column.title) for column in _COLUMNS), *(_rule_cell(order, name) for name in rules)]
        rows.append([*ours, *map(order.extra.get, own)])
    rule_columns = [_rule_column(name, settings.currency) for name in rules]
    return make_table("Orders", [*_COLUMNS, *rule_columns, *(Column(title, "any") for title in own)], rows)


def own_titles(orders: Sequence[Order]) -> list[str]:
    """The titles of the planner's own columns, in the order of their file."""
    return list(dict.fromkeys(title for order in orders for title in order.extra))


def order_overview(planned: PlannedDay) -> Table:
    """`order_table` for the screen: the outlook and the arrival range first, and no position or empty column."""
    table = order_table(planned).without("Truck", "Latitude", "Longitude")
    return table.only(*dict.fromkeys([*_FIRST_ON_SCREEN, *(column.title for column in table.columns)])).filled()


def _order_cells(order: Order, settings: Settings) -> dict[str, Cell]:
    """On a night shift, the window is put on the day on which the plan takes it to be."""
    first_window = Order(order.id, order.lat, order.lon, earliest=order.earliest, deadline=order.deadline)
    earliest, deadline = window_in_shift(first_window if order.more_windows else order, settings)
    return {
        "Order": order.id,
        "Name": order.name,
        "Window from": None if earliest is None else settings.day_start + earliest,
        "Window to": None if deadline is None else settings.day_start + deadline,
        "Weight (kg)": order.weight_kg,
        "Address": order.address,
        "Latitude": order.lat,
        "Longitude": order.lon,
        "Why unserved": "",
        "Approximate address": order.approximate,
    }


def _drop_cells(planned: PlannedDay, tour: Tour, drop: Drop) -> dict[str, Cell]:
    midnight, risk = planned.scenario.settings.day_start, risk_of(planned, drop)
    expect_from, expect_by = arrival_range(planned, drop)
    return {
        "Status": "Late" if drop.late else "On time",
        "Truck": drop.truck,
        "Delivered by": drop.carrier,
        "At the door": midnight + drop.times.arrive,
        "Delivered": midnight + drop.times.start,
        "Late (min)": drop.times.lateness,
        "From": drop.leaves.label,
        "Back at": drop.returns.label,
        "Robot distance (km)": drop.metres if drop.robot else None,
        "Vehicle": tour.label,
        "Round or trip": drop.subtour,
        "Compartment": drop.position if drop.robot and tour.kind.robot_parcels > 1 else None,
        "Outlook": risk.level.capitalize(),
        "Late risk (%)": risk.late,
        "Slack (min)": None if risk.slack is None else max(risk.slack, 0),
        "Expect from": expect_from,
        "Expect by": expect_by,
    }


def _rule_column(name: str, currency: str) -> Column:
    spec = ORDER_FIELDS[name]
    title = titled(_RULE_TITLES.get(name, spec.label), spec.unit.replace("{currency}", currency))
    return Column(title, "clock" if spec.type == "clock" else "any" if spec.type in ("whole", "number") else "text")


def _rule_cell(order: Order, name: str) -> Cell:
    if not has_rule(order, name):
        return None
    spec = ORDER_FIELDS[name]
    value: Cell = getattr(order, name)
    return value if spec.type in ("clock", "whole", "number") else spec.text(value)
