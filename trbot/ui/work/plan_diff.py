"""What changed between two plans, for a map and for a table."""

from trbot.editing import PlanChanges
from trbot.report import Table
from trbot.report.table import Column, make_table


def changed_orders(changes: PlanChanges | None) -> dict[str, list[str]]:
    """The ids of the orders to ring on a map, by kind of change, as `static/picker.js` names them."""
    if changes is None:
        return {}
    other_truck = [change.order for change in changes.changed_truck]
    later_or_sooner = {change.order for change in changes.moved}.difference(other_truck)
    return {"truck": other_truck, "time": sorted(later_or_sooner), "added": [*changes.added, *changes.now_served]}


def change_table(changes: PlanChanges, before: str = "Before", after: str = "Now") -> Table:
    """A row for each order that changed, under the two plans' names."""
    what = dict.fromkeys((change.order for change in changes.moved), "Time moved")
    what |= dict.fromkeys((change.order for change in changes.changed_truck), "Changed truck")
    by_order = {change.order: change for change in (*changes.changed_truck, *changes.moved)}
    rows: list[list[str | float | None]] = [
        [order, what[order], c.truck_before.label, c.truck_after.label, c.time_before, c.time_after, c.shift / 60]
        for order, c in by_order.items()
    ]
    others = {
        "Now unserved": changes.now_unserved,
        "Now served": changes.now_served,
        "New": changes.added,
        "Removed": changes.removed,
    }
    rows[:0] = [[order, change, *[None] * 5] for change, orders in others.items() for order in orders]
    columns = [Column("Order"), Column("Change"), Column(f"{before}: truck"), Column(f"{after}: truck")]
    columns += [
        Column(f"{before}: time", "clock"),
        Column(f"{after}: time", "clock"),
        Column("Later by (min)", "count"),
    ]
    return make_table("What changed", columns, rows)
