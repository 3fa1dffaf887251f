"""The orders that need a planner's eye: unserved, late, at risk, sent by courier, left out or only roughly placed."""

from trbot.model import Unserved
from trbot.report.formatting import counted, minutes, window
from trbot.report.order_words import customer_text, hours_text
from trbot.report.risk_words import arrival_range, drops_at_risk, risk_of
from trbot.report.table import Column, Table, make_table, titled
from trbot.report.tours import Drop, Tour, drops, tours
from trbot.scenario import PlannedDay

AT_RISK_TITLE = "Orders at risk"
LEFT_OUT_TITLE = "Rows left out"

_WHO = (Column("Order"), Column("Customer"))


def problem_tables(planned: PlannedDay) -> list[Table]:
    """Those of this module's tables that have rows, the gravest first."""
    makers = (unserved_table, left_out_table, late_table, risk_table, approximate_table, courier_table)
    return [table for make in makers if (table := make(planned)).rows]


def unserved_table(planned: PlannedDay) -> Table:
    """The orders that nobody delivers, with the reason for each."""
    orders = planned.scenario.orders
    columns = [*_WHO, Column("Weight (kg)", "kg"), Column("Verdict"), Column("Why")]
    rows = [
        (
            order.id,
            customer_text(order),
            order.weight_kg,
            verdict(left, order.id in planned.scenario.held_back),
            left.reason,
        )
        for left in planned.unserved
        for order in [orders[left.customer]]
    ]
    return make_table("Unserved orders", columns, rows)


def left_out_table(planned: PlannedDay) -> Table:
    """The rows of the order file that did not become orders. Those of other days share one row."""
    left_out = planned.scenario.left_out
    rows: list[tuple[str, str, int | None, str]] = [
        (row.id, row.file, row.row, row.cause) for row in left_out if row.kind != "other_day"
    ]
    if others := len(left_out) - len(rows):
        rows.append(("", "", None, f"{counted(others, 'row')} for other days."))
    columns = [Column("Order"), Column("File"), Column("Row", "count"), Column("Why")]
    return make_table(LEFT_OUT_TITLE, columns, rows)


def late_table(planned: PlannedDay) -> Table:
    """The orders that are late even with no delay, the latest first."""
    midnight, used = planned.scenario.settings.day_start, tours(planned)
    columns = [*_WHO, Column("Window"), Column("Delivered", "clock"), Column("Late (min)", "minutes"), Column("Why")]
    late = sorted((drop for drop in drops(planned) if drop.late), key=lambda drop: -drop.times.lateness)
    rows = [
        (*_who_and_when(drop), midnight + drop.times.start, drop.times.lateness, why)
        for drop in late
        for why in [_why_late(planned, used[drop.truck - 1], drop)]
    ]
    return make_table("Late orders", columns, rows)


def risk_table(planned: PlannedDay) -> Table:
    """The orders that are on time in the plan but not safe, the likeliest to be late first."""
    midnight, used = planned.scenario.settings.day_start, tours(planned)
    columns = [*_WHO, Column("Window"), Column("Planned", "clock"), Column("Late risk (%)", "percent")]
    columns += [Column("Expect it"), Column("Vehicle")]
    rows = [
        (*_who_and_when(drop), midnight + drop.times.start, risk_of(planned, drop).late, expected, vehicle)
        for drop in drops_at_risk(planned)
        for expected, vehicle in [(window(*arrival_range(planned, drop)), used[drop.truck - 1].label)]
    ]
    return make_table(AT_RISK_TITLE, columns, rows)


def approximate_table(planned: PlannedDay) -> Table:
    """The orders whose place is a guess, with the reason for each."""
    orders = [order for order in planned.scenario.orders if order.approximate]
    rows = [(order.id, order.name, order.address, order.approximate) for order in orders]
    return make_table("Approximate addresses", [*_WHO, Column("Address"), Column("Why")], rows)


def courier_table(planned: PlannedDay) -> Table:
    """The orders to hand to a courier, with the price of each."""
    price = Column(titled("Price", planned.scenario.settings.currency), "money")
    orders = [planned.scenario.orders[left.customer] for left in planned.by_courier]
    rows = [
        (order.id, order.name, order.address, hours_text(order), order.weight_kg, order.courier_cost)
        for order in orders
    ]
    columns = [*_WHO, Column("Address"), Column("Window"), Column("Weight (kg)", "kg"), price]
    return make_table("Sent by courier", columns, rows)


def verdict(left: Unserved, held_back: bool = False) -> str:
    """Whether the planner left the order out, no plan could serve it, or this one found no room."""
    return "Left out" if held_back else "Impossible" if left.impossible else "No room found"


def _who_and_when(drop: Drop) -> tuple[str, str, str]:
    return drop.order.id, customer_text(drop.order), hours_text(drop.order)


def _why_late(planned: PlannedDay, tour: Tour, drop: Drop) -> str:
    """What the schedule shows of the cause."""
    clock, deadline = planned.day.clock, drop.times.start - drop.times.lateness
    opens, ready = planned.instance.fleets[tour.times.fleet].opens, planned.instance.customers[drop.index].release
    if deadline <= opens:
        return f"Due by the time that the shift starts, {clock(opens)}. Start the shift earlier."
    if deadline <= ready:
        return f"Due by the time that it is ready at the depot, {clock(ready)}."
    before = sum(other.times.start < drop.times.start for other in tour.drops)
    busy = f" The truck serves {counted(before, 'order')} before this one." if before else ""
    if drop.robot:
        launch = tour.trips_of(drop.robot)[drop.subtour - 1].start
        away = minutes(drop.times.arrive - launch)
        return f"{drop.carrier} leaves {tour.label} at {clock(launch)}, {away} from the door.{busy}"
    return f"The driver of {tour.label} reaches the door at {clock(drop.times.arrive)}.{busy}"
