"""The tables of a plan's money, trucks, robots, stops, tasks and loads."""

from collections.abc import Iterable

from trbot.report.cost_lines import PENALTY_LABEL, PENALTY_NOTE, cost_lines
from trbot.report.formatting import apportion
from trbot.report.key_figures import busy_seconds
from trbot.report.order_words import customer_text
from trbot.report.table import Cell, Column, Table, make_table, titled
from trbot.report.tours import Call, DriverTask, Drop, Tour, tours
from trbot.scenario import PlannedDay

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
    Column("Vehicle"),
    Column("Reload or break"),
)
_TRUCK_COLUMNS = (
    Column("Truck", "count"),
    Column("Leaves", "clock"),
    Column("Back", "clock"),
    *(Column(title, "count") for title in ("Stops", "By robot", "By driver", "Late")),
    Column("Load (kg)", "kg"),
    Column("Drives (km)", "km"),
)
_DUTY_COLUMNS = (
    Column("Vehicle"),
    Column("Depot"),
    Column("Loads", "count"),
    Column("Break at", "clock"),
    Column("Walks (km)", "km"),
    Column("Worked (h)", "hours"),
    Column("Paid (h)", "hours"),
    Column("Overtime risk (%)", "percent"),
)


def cost_table(planned: PlannedDay) -> Table:
    """A row for each line of the cost and then the total. A penalty for lateness comes after the total."""
    spent, parcels = planned.money, len(planned.schedule.deliveries) + len(planned.by_courier)
    currency = planned.scenario.settings.currency
    columns = [
        Column("Component"),
        Column(titled("Cost", currency), "money"),
        Column(titled("Per parcel", currency), "money"),
        Column("Share (%)", "percent"),
        Column("For"),
    ]
    labels, amounts, pays_for = zip(*cost_lines(planned), strict=True)
    each = _shares(amounts, spent.total, parcels, columns[2])
    shares = _shares(amounts, spent.total, spent.total, columns[3])
    rows = list(zip([*labels, "Total"], [*amounts, spent.total], each, shares, [*pays_for, ""], strict=True))
    if spent.lateness_penalty:
        rows.append((PENALTY_LABEL, spent.lateness_penalty, None, None, PENALTY_NOTE))
    return make_table("Cost by component", columns, rows)


def truck_costs(planned: PlannedDay) -> list[float]:
    """The money of each truck that goes out, in cents that add up to the day's."""
    spent = planned.money
    return apportion([route.total for route in planned.route_money], spent.total - spent.couriers, "money")


def truck_table(planned: PlannedDay) -> Table:
    """A row for each truck that goes out. Its load is its heaviest, and its cost is money, its robots' included."""
    settings, costs = planned.scenario.settings, truck_costs(planned)
    rows = [
        [*_truck_cells(tour, settings.day_start), cost, *_duty_cells(planned, tour)]
        for tour, cost in zip(tours(planned), costs, strict=True)
    ]
    columns = [*_TRUCK_COLUMNS, Column(titled("Cost", settings.currency), "money"), *_DUTY_COLUMNS]
    return make_table("Trucks", columns, rows)


def robot_table(planned: PlannedDay, truck: int | None = None) -> Table:
    """A row for each robot on a truck that goes out, used or not, with its kilometres for the day."""
    columns = [Column("Vehicle"), *(Column(title, "count") for title in ("Robot", "Trips", "Parcels"))]
    columns += [Column(title, "km") for title in ("Distance (km)", "Longest trip (km)")]
    columns += [Column("Busy (h)", "hours"), Column("Charging")]
    rows = [
        _robot_row(tour, robot) for tour in tours(planned, truck) for robot in range(1, tour.kind.robots_per_truck + 1)
    ]
    return make_table("Robots", columns, rows)


def stop_table(planned: PlannedDay, truck: int | None = None) -> Table:
    """A row for each place where a truck stands, in visiting order."""
    rows = [_stop_row(planned, tour, call) for tour in tours(planned, truck) for call in tour.calls]
    return make_table("Stops", _STOP_COLUMNS, rows)


def task_table(planned: PlannedDay) -> Table:
    """A row for each parcel that is launched, collected or handed over, and for each round, reload and break."""
    midnight = planned.scenario.settings.day_start
    columns = [Column("Truck", "count"), Column("Stop"), Column("Time", "clock"), Column("Task")]
    columns += [Column("Order"), Column("Customer"), Column("Vehicle"), Column("Goes by")]
    rows = [
        (tour.number, call.label, midnight + task.time, task.title, order, customer, tour.label, carrier)
        for tour in tours(planned)
        for call in tour.calls
        for task in tour.tasks[call]
        for order, customer, carrier in _parcel_cells(tour, task)
    ]
    return make_table("Tasks", columns, rows)


def load_table(planned: PlannedDay, truck: int | None = None) -> Table:
    """The loading lists: a row for each parcel of each load, in the order in which they leave the truck."""
    midnight = planned.scenario.settings.day_start
    columns = [Column("Vehicle"), Column("Load", "count"), Column("Loaded by", "clock"), Column("Order")]
    columns += [Column("Weight (kg)", "kg"), Column("Volume (m³)", "m3"), Column("Leaves at"), Column("Goes by")]
    rows = [
        (tour.label, number, midnight + load.finish, *_cargo_cells(tour, drop))
        for tour in tours(planned, truck)
        for number, (load, its_drops) in enumerate(tour.loads, 1)
        for drop in its_drops
    ]
    return make_table("Loads", columns, rows)


def _shares(parts: Iterable[float], total: float, divisor: float, column: Column) -> list[Cell]:
    """Each part and then the total, over the divisor."""
    divided = [part / (divisor or 1) for part in parts]
    if not divisor:
        return [None] * (len(divided) + 1)
    return [*apportion(divided, total / divisor, column.kind), total / divisor]


def _truck_cells(tour: Tour, midnight: float) -> list[Cell]:
    times = tour.times
    counts = [tour.stop_count, len(times.sorties), len(times.handovers), sum(drop.late for drop in tour.drops)]
    return [tour.number, midnight + times.start, midnight + times.end, *counts, times.load, tour.metres]


def _duty_cells(planned: PlannedDay, tour: Tour) -> list[Cell]:
    rest = tour.times.driver_break
    return [
        tour.label,
        tour.calls[0].site.label,
        len(tour.times.loads),
        planned.scenario.settings.day_start + rest.start if rest else None,
        sum(walked.metres for walked in tour.rounds),
        tour.times.duration,
        tour.paid_seconds,
        planned.replay.routes[tour.number - 1].overtime,
    ]


def _robot_row(tour: Tour, robot: int) -> list[Cell]:
    trips = tour.trips_of(robot)
    lengths, parcels = [trip.metres for trip in trips], sum(len(trip.drops) for trip in trips)
    busy = sum(busy_seconds(trip) for trip in tour.times.trips if trip.robot + 1 == robot)
    return [tour.label, robot, len(trips), parcels, sum(lengths), max(lengths, default=0), busy, "on board (assumed)"]


def _stop_row(planned: PlannedDay, tour: Tour, call: Call) -> list[Cell]:
    def done(*actions: str) -> list[DriverTask]:
        return [task for task in tour.tasks[call] if task.action in actions]

    midnight, clock = planned.scenario.settings.day_start, planned.day.clock
    times = [midnight + call.arrive, midnight + call.leave]
    leaving, returning = (
        ", ".join(f"{task.drops[0].carrier} ({task.order_ids})" for task in done(action))
        for action in ("launch", "collect")
    )
    on_foot = ", ".join(task.order_ids for task in done("hand over"))
    drive: list[Cell] = [call.drive.metres, " → ".join(call.drive.streets)] if call.drive else [None, ""]
    pauses = "; ".join(f"{clock(task.time)} {task.title}" for task in done("load", "reload", "break"))
    where: list[Cell] = [tour.number, call.label, call.place]
    return [*where, *times, leaving, returning, on_foot, *drive, *call.point, tour.label, pauses]


def _parcel_cells(tour: Tour, task: DriverTask) -> list[tuple[str, str, str]]:
    """The order, customer and carrier of each of a task's rows. A round's parcels have rows of their own."""
    parcels = () if task.action == "round" else task.drops
    return [(drop.order.id, customer_text(drop.order), tour.goes_by(drop)) for drop in parcels] or [("", "", "")]


def _cargo_cells(tour: Tour, drop: Drop) -> list[Cell]:
    order = drop.order
    return [order.id, order.weight_kg, order.volume_m3 or None, drop.leaves.label, tour.goes_by(drop)]
