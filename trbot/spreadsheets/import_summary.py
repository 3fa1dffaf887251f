"""What was understood of a file, in words that can be checked at a glance."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from trbot.scenario.clock import format_clock
from trbot.scenario.places import Order, StopSite, Window
from trbot.scenario.vehicles import KIND_FIELDS
from trbot.spreadsheets.imported import ColumnReading, Imported, PlaceToCheck

_WINDOWS_SHOWN = 4
_ORDERS_SHOWN = 3
_PLACES_SHOWN = 10
_LEFT_OUT = {
    "fault": "with a fault",
    "status": "for their status",
    "pickup": "as pick-ups",
    "other_day": "for other days",
}
_RULES: dict[str, Callable[[Order], object]] = {
    "by a driver only": lambda order: order.delivered_by == "driver",
    "by a robot only": lambda order: order.delivered_by == "robot",
    "in certain vehicles only": lambda order: order.vehicles,
    "with closed hours": lambda order: order.closed,
    "with a time at which it is ready": lambda order: order.ready is not None,
    "with a priority": lambda order: order.priority,
    "with a courier's price": lambda order: order.courier_cost is not None,
    "placed only approximately": lambda order: order.approximate,
}


def describe(imported: Imported[Any]) -> list[str]:
    """Lines for the command line: the summary, the first orders, each column's reading and the addresses to check."""
    used = ", ".join(_reading(column) for column in imported.columns if column.role)
    first = [f"  {order_text(row)}" for row in imported.rows[:_ORDERS_SHOWN] if isinstance(row, Order)]
    first += [f"  {kind_text(row)}" for row in imported.rows if isinstance(row, dict)]
    places = [
        _place_text(place) for place in imported.places_to_check[:_PLACES_SHOWN] if place.point or place.candidates
    ]
    return [
        f"Read {imported.name}: {used}",
        *summary(imported),
        *first,
        *places,
    ]


def summary(imported: Imported[Any]) -> list[str]:
    """Sentences on what the file gave: how many rows, their weight, windows and rules, and what was not used."""
    rows = imported.rows
    orders = [row for row in rows if isinstance(row, Order)]
    what = "row" if not rows else "stop" if isinstance(rows[0], StopSite) else "kind"
    lines = (
        [_totals(orders, imported), _windows(orders), _rules(orders)] if orders else [f"{_counted(len(rows), what)}."]
    )
    if imported.left_out:
        kinds = Counter(row.kind for row in imported.left_out)
        why = ", ".join(f"{count:,} {_LEFT_OUT[kind]}" for kind, count in kinds.items())
        lines.append(f"{_counted(len(imported.left_out), 'row')} left out: {why}.")
    if unused := [column.header for column in imported.columns if not column.role]:
        lines.append(f"Not used{' for planning' * bool(orders)}: {', '.join(unused)}.")
    return [line for line in lines if line]


def order_text(order: Order) -> str:
    """One order on one line: its id, where it goes, its weight and its windows."""
    where = order.address or f"{order.lat:.5f}, {order.lon:.5f}"
    when = " or ".join(map(_window_text, order.windows)) or "any time"
    return f"{order.id}: {', '.join(filter(None, (order.name, where)))}, {_kilograms(order.weight_kg)}, {when}"


def kind_text(row: Mapping[str, Any], currency: str = "") -> str:
    """One row of a fleet table on one line, with each setting that it gives."""
    given = [name for name in KIND_FIELDS if name in row and name != "vehicle_name"]
    settings = (f"{KIND_FIELDS[name].label.lower()} {KIND_FIELDS[name].text(row[name], currency)}" for name in given)
    return f"{row['vehicle_name']}: {'; '.join(settings)}"


def _totals(orders: Sequence[Order], imported: Imported[Any]) -> str:
    weights = [order.weight_kg for order in orders]
    day = f" for {imported.day:%A} {imported.day.day} {imported.day:%B %Y}" if imported.day else ""
    spread = f" (from {_kilograms(min(weights))} to {_kilograms(max(weights))} each)" if len(set(weights)) > 1 else ""
    volume = sum(order.volume_m3 for order in orders)
    bulk = f" and {volume:,.3g} m³" if volume else ""
    return f"{_counted(len(orders), 'order')}{day}, {_kilograms(sum(weights))}{bulk} in all{spread}."


def _windows(orders: Sequence[Order]) -> str:
    counts = Counter(" or ".join(map(_window_text, order.windows)) for order in orders if order.windows)
    if not counts:
        return "No order has a time window."
    listed = [f"{text} ({count:,})" for text, count in counts.most_common(_WINDOWS_SHOWN)]
    if len(counts) > _WINDOWS_SHOWN:
        times = [time for order in orders for window in order.windows for time in window if time is not None]
        listed.append(f"and {len(counts) - _WINDOWS_SHOWN} more, all within {_window_text((min(times), max(times)))}")
    return f"{counts.total():,} with a time window: {', '.join(listed)}."


def _rules(orders: Sequence[Order]) -> str:
    counts = {text: sum(bool(test(order)) for order in orders) for text, test in _RULES.items()}
    parts = [f"{count:,} {text}" for text, count in counts.items() if count]
    if minutes := [order.door_min for order in orders if order.door_min is not None]:
        spread = f"{min(minutes):.3g}" + (f" to {max(minutes):.3g}" if len(set(minutes)) > 1 else "")
        parts.append(f"{len(minutes):,} with {spread} min at the door")
    return f"{'; '.join(parts)}." if parts else ""


def _window_text(window: Window) -> str:
    opens, closes = (None if time is None else format_clock(time) for time in window)
    return f"{opens}-{closes}" if opens and closes else f"from {opens}" if opens else f"by {closes}"


def _reading(column: ColumnReading) -> str:
    role = f" as {column.role}" if column.role != column.header else ""
    return f"{column.header}{role}{f' ({column.note})' if column.note else ''}"


def _place_text(place: PlaceToCheck) -> str:
    if place.point:
        return f"Row {place.row} ({place.id}) is placed only approximately. {place.reason}"
    choices = ", ".join(f"{number} ({found.label})" for number, found in enumerate(place.candidates, 1))
    return f"Row {place.row} ({place.id}) can be placed by answering {place.key} with {choices}, or LAT,LON."


def _kilograms(weight: float) -> str:
    return f"{round(weight, 1 if weight >= 100 else 3):,.10g} kg"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
