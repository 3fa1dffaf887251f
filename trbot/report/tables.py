"""A plan's tables."""

from collections.abc import Iterable

from trbot.model import Unserved
from trbot.report.formatting import apportion, counted, minutes, window
from trbot.report.key_figures import cost_parts
from trbot.report.table import Cell, Column, Table, make_table, titled
from trbot.report.tours import Call, Drop, Event, RobotDrop, Tour, drops, tours
from trbot.scenario import Order, PlannedDay

_ORDER_COLUMNS = (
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
)
_STOP_COLUMNS = (
    Column("Truck", "count"),
    Column("Stop"),
    Column("Place"),
    Column("Arrive", "clock"),
    Column("Leave", "clock"),
    Column("Robots leaving"),
    Column("Robots returning"),
    Column("Driver delivers"),
    Column("Drive (km)", "km"),
    Column("By way of"),
    Column("Latitude", "degrees"),
    Column("Longitude", "degrees"),
)


def cost_table(planned: PlannedDay) -> Table:
    total, served = planned.schedule.cost.total, len(planned.schedule.deliveries)
    currency = planned.scenario.settings.currency
    columns = [
        Column("Component"),
        Column(titled("Cost", currency), "money"),
        Column(titled("Per parcel", currency), "money"),
        Column("Share (%)", "percent"),
    ]
    parts = cost_parts(planned)
    each = _shares(parts.values(), total, served, columns[2])
    shares = _shares(parts.values(), total, total, columns[3])
    rows = zip([*parts, "Total"], [*parts.values(), total], each, shares, strict=True)
    return make_table("Cost by component", columns, rows)


def truck_table(planned: PlannedDay) -> Table:
    used, settings = tours(planned), planned.scenario.settings
    columns = [
        Column("Truck", "count"),
        Column("Leaves", "clock"),
        Column("Back", "clock"),
        *(Column(title, "count") for title in ("Stops", "By robot", "By driver", "Late")),
        Column("Load (kg)", "kg"),
        Column("Drives (km)", "km"),
        Column(titled("Cost", settings.currency), "money"),
    ]
    costs = apportion([tour.times.cost.total for tour in used], planned.schedule.cost.total, "money")
    rows = [
        (
            tour.number,
            settings.start + tour.times.start,
            settings.start + tour.times.end,
            tour.stop_count,
            len(tour.sorties),
            len(tour.handovers),
            sum(drop.late for drop in tour.drops),
            tour.times.load,
            tour.metres,
            cost,
        )
        for tour, cost in zip(used, costs, strict=True)
    ]
    return make_table("Trucks", columns, rows)


def order_table(planned: PlannedDay) -> Table:
    """A row for each order, in the planner's order, with their own columns at the end."""
    orders, start = planned.scenario.orders, planned.scenario.settings.start
    delivered = {drop.index: drop for drop in drops(planned)}
    reasons = {left.customer: left.reason for left in planned.plan.unserved}
    own = list(dict.fromkeys(title for order in orders for title in order.extra))
    rows = []
    for index, order in enumerate(orders):
        cells = _order_cells(order) | {"Why unserved": reasons.get(index, "")}
        cells |= _drop_cells(delivered[index], start) if index in delivered else {"Status": "Unserved"}
        rows.append([*(cells.get(column.title) for column in _ORDER_COLUMNS), *map(order.extra.get, own)])
    return make_table("Orders", [*_ORDER_COLUMNS, *(Column(title, "any") for title in own)], rows)


def stop_table(planned: PlannedDay, truck: int | None = None) -> Table:
    """A row for each place where a truck stands, in visiting order."""
    start = planned.scenario.settings.start
    rows = [_stop_row(tour, call, start) for tour in tours(planned, truck) for call in tour.calls]
    return make_table("Stops", _STOP_COLUMNS, rows)


def task_table(planned: PlannedDay) -> Table:
    """A row for each launch, collection and handover."""
    start = planned.scenario.settings.start
    columns = [Column("Truck", "count"), Column("Stop"), Column("Time", "clock")]
    columns += [Column("Task"), Column("Order"), Column("Customer")]
    rows = [
        (tour.number, call.label, start + event.time, task(event), event.drop.order.id, _customer(event.drop.order))
        for tour in tours(planned)
        for call in tour.calls
        for event in tour.events[call]
    ]
    return make_table("Tasks", columns, rows)


def late_table(planned: PlannedDay) -> Table:
    """The latest first."""
    start = planned.scenario.settings.start
    columns = [Column("Order"), Column("Customer"), Column("Window"), Column("Delivered", "clock")]
    columns += [Column("Late (min)", "minutes"), Column("Why")]
    late = sorted((drop for drop in drops(planned) if drop.late), key=lambda drop: -drop.times.lateness)
    rows = [
        (
            drop.order.id,
            _customer(drop.order),
            window(drop.order.earliest, drop.order.deadline),
            start + drop.times.start,
            drop.times.lateness,
            _why_late(planned, drop),
        )
        for drop in late
    ]
    return make_table("Late orders", columns, rows)


def unserved_table(planned: PlannedDay) -> Table:
    orders = planned.scenario.orders
    columns = [Column("Order"), Column("Customer"), Column("Weight (kg)", "kg"), Column("Verdict"), Column("Why")]
    rows = [
        (order.id, _customer(order), order.weight_kg, verdict(left), left.reason)
        for left in planned.plan.unserved
        for order in [orders[left.customer]]
    ]
    return make_table("Unserved orders", columns, rows)


def task(event: Event) -> str:
    if event.action == "hand over":
        return "Deliver on foot"
    return f"{event.action.capitalize()} robot {event.drop.robot}"


def verdict(left: Unserved) -> str:
    return "Impossible" if left.impossible else "No room found"


def _customer(order: Order) -> str:
    return order.name or order.address


def _shares(parts: Iterable[float], total: float, divisor: float, column: Column) -> list[Cell]:
    """Each part and then the total, over the divisor."""
    divided = [part / (divisor or 1) for part in parts]
    if not divisor:
        return [None] * (len(divided) + 1)
    return [*apportion(divided, total / divisor, column.kind), total / divisor]


def _order_cells(order: Order) -> dict[str, Cell]:
    return {
        "Order": order.id,
        "Name": order.name,
        "Window from": order.earliest,
        "Window to": order.deadline,
        "Weight (kg)": order.weight_kg,
        "Address": order.address,
        "Latitude": order.lat,
        "Longitude": order.lon,
    }


def _drop_cells(drop: Drop, start: float) -> dict[str, Cell]:
    return {
        "Status": "Late" if drop.late else "On time",
        "Truck": drop.truck,
        "Delivered by": drop.courier,
        "At the door": start + drop.times.arrive,
        "Delivered": start + drop.times.start,
        "Late (min)": drop.times.lateness,
        "From": drop.leaves.label,
        "Back at": drop.returns.label,
        "Robot distance (km)": drop.metres if isinstance(drop, RobotDrop) else None,
    }


def _stop_row(tour: Tour, call: Call, start: float) -> list[Cell]:
    def listed(action: str) -> str:
        done = [event.drop for event in tour.events[call] if event.action == action]
        return ", ".join(f"{drop.courier} ({drop.order.id})" if drop.robot else drop.order.id for drop in done)

    drive = [call.drive.metres, " → ".join(call.drive.streets)] if call.drive else [None, ""]
    times = [start + call.arrive, start + call.leave]
    tasks = [listed("launch"), listed("collect"), listed("hand over")]
    return [tour.number, call.label, call.place, *times, *tasks, *drive, *call.point]


def _why_late(planned: PlannedDay, drop: Drop) -> str:
    """What the schedule shows of the cause."""
    clock, deadline = planned.day.clock, drop.times.start - drop.times.lateness
    if deadline <= 0:
        return f"Due by the time that the shift starts, {clock(0)}. Start the shift earlier."
    before = sum(other.times.start < drop.times.start for other in tours(planned)[drop.truck - 1].drops)
    busy = f" The truck serves {counted(before, 'order')} before this one." if before else ""
    if isinstance(drop, RobotDrop):
        trip = f"leaves truck {drop.truck} at {clock(drop.times.launch)}, {minutes(drop.out.seconds)} from the door"
        return f"Robot {drop.robot} {trip}.{busy}"
    return f"Truck {drop.truck} reaches the door at {clock(drop.leaves.arrive)}.{busy}"
