"""Sweeps as tables, and as the lines and labels that their charts share."""

from collections.abc import Sequence
from dataclasses import dataclass

from trbot.errors import InputError
from trbot.report.formatting import counted, minutes, money, rounded, written
from trbot.report.pin_words import sweep_pin_note
from trbot.report.table import Cell, Column, Table, make_table, titled
from trbot.scenario import PlannedDay, format_clock
from trbot.study import AXES, Point, Sweep
from trbot.study.axes import TARGET
from trbot.study.choosing import comparable
from trbot.study.results import LEAST_GAIN
from trbot.study.words import on_time_words, share

APART_LABEL = "Leaves orders out, or late"
NOISE_LABEL = "Noise of the search"
MOST_LABELS = 10  # points on a curve up to which each is given its cost

_LEAST_SPAN = 0.05
_MOST_CAUSES = 2


@dataclass(frozen=True)
class Curve:
    """The finished points along the first axis, in rising order, at one value of the second axis."""

    label: str
    places: list[float]
    points: list[Point]
    costs: list[float | None]  # None for a point that stands apart


@dataclass(frozen=True)
class HeatCell:
    """`shade` runs from 0 for the cheapest point to 1 for the dearest. It is None for a point that stands apart."""

    column: int
    row: int
    shade: float | None
    point: Point


def curves(sweep: Sweep) -> list[Curve]:
    """A curve for each value of the second axis, or one if there is none."""
    first, *others = sweep.axes
    ordered = sorted(sweep.points, key=lambda point: point.values[first])
    groups = {"": ordered}
    if others:
        second = others[0]
        groups = {
            AXES[second].describe(value, sweep.currency): [point for point in ordered if point.values[second] == value]
            for value in axis_values(sweep, second)
        }
    apart = points_apart(sweep)
    return [
        Curve(label, [place_of(sweep, p) for p in points], points, [None if p in apart else p.cost for p in points])
        for label, points in groups.items()
    ]


def points_apart(sweep: Sweep) -> list[Point]:
    """The points that serve fewer orders than others, or serve them later. Their costs are on no curve."""
    alike = {id(point) for point in comparable(sweep.points, sweep.least_gain)}
    return [point for point in sweep.points if id(point) not in alike]


def noise_bar(sweep: Sweep, point: Point) -> float:
    """How far a point's bar reaches to either side, in money. Two costs whose bars overlap cannot be told apart."""
    is_apart = any(point is other for other in points_apart(sweep))
    return 0 if is_apart else point.cost * (sweep.noise or 0) / 2


def heat_cells(sweep: Sweep) -> list[HeatCell]:
    """Shaded by rank, so that one very dear corner does not wash out the rest."""
    if len(sweep.axes) != 2:
        raise InputError("A heat map needs a sweep over two settings.")
    places = [axis_values(sweep, name) for name in sweep.axes]
    apart = points_apart(sweep)
    costs = sorted({rounded(point.cost, "money") for point in sweep.points if point not in apart})
    cells = []
    for point in sweep.points:
        column, row = (values.index(point.values[name]) for name, values in zip(sweep.axes, places, strict=True))
        shade = None if point in apart else costs.index(rounded(point.cost, "money")) / max(len(costs) - 1, 1)
        cells.append(HeatCell(column, row, shade, point))
    return cells


def axis_values(sweep: Sweep, name: str) -> list[float]:
    """The values asked for on this axis, rising."""
    return sorted(set(sweep.axes[name]))


def axis_ticks(sweep: Sweep) -> dict[float, str]:
    """The place and the label of each value of the first axis. Targets are spaced evenly, as they crowd near 100."""
    first = next(iter(sweep.axes))
    values = axis_values(sweep, first)
    if first == TARGET:
        return {index: written(value, "any") if value else "none" for index, value in enumerate(values)}
    return {value: written(value, "any") for value in values}


def place_of(sweep: Sweep, point: Point) -> float:
    """Where a point lies along the first axis."""
    first = next(iter(sweep.axes))
    return axis_values(sweep, first).index(point.values[first]) if first == TARGET else point.values[first]


def axis_range(sweep: Sweep) -> tuple[float, float]:
    """Room for every point asked for, so that the chart holds still as they come in."""
    values = list(axis_ticks(sweep))
    margin = 0.07 * (values[-1] - values[0]) or 1
    return values[0] - margin, values[-1] + margin


def cost_range(sweep: Sweep) -> tuple[float, float]:
    """With room above for labels, and never so narrow that a cent looks like a cliff."""
    costs = [point.cost + side * noise_bar(sweep, point) for point in sweep.points for side in (-1, 1)] or [0]
    span = max(max(costs) - min(costs), _LEAST_SPAN * max(costs)) or 1
    middle = (min(costs) + max(costs)) / 2
    return max(middle - 0.65 * span, 0), middle + 0.9 * span


def is_advised(sweep: Sweep, point: Point) -> bool:
    """Whether this is the point that the advice names."""
    return sweep.recommended is not None and sweep.recommended.values == point.values


def conclusions(sweep: Sweep, planned: PlannedDay | None = None) -> list[str]:
    """The advice, then what a reader should know about it, such as that it is not for this plan."""
    stopped = f"Stopped after {len(sweep.points)} of {sweep.size} points." if len(sweep.points) < sweep.size else ""
    sentences = [sweep.advice, *sweep_notes(sweep), stopped]
    studied = {sweep.scenario.fingerprint, *(point.scenario.fingerprint for point in sweep.points)}
    if planned and planned.scenario.fingerprint not in studied:
        sentences.append("This study was run on other inputs than this plan's.")
    return list(filter(None, sentences))


def sweep_notes(sweep: Sweep) -> list[str]:
    """What a reader needs beside the advice: why points stand apart, the noise, and what was varied."""
    notes = [*_causes(sweep), sweep_pin_note(sweep), _noise_note(sweep), sweep.note]
    kinds = sweep.scenario.settings.kinds
    if len(kinds) > 1 and any(AXES[name].per_kind for name in sweep.axes):
        notes.append(f"Only {kinds[sweep.kind].vehicle_name} is varied; the other kinds of vehicle stay as they are.")
    return list(filter(None, notes))


def _noise_note(sweep: Sweep) -> str:
    if sweep.noise is None:
        return ""
    differ = f"differ by about {share(sweep.noise, 1)}" if sweep.noise >= 0.0005 else "find the same cost"
    least = f"a saving under {LEAST_GAIN:.0%}" if sweep.noise < LEAST_GAIN else "a smaller saving"
    return f"Two searches of one point {differ}; {least} is not advised."


def _causes(sweep: Sweep) -> list[str]:
    """For the points that come nearest to serving everyone, why an order that other points serve is left out."""
    short = sorted((point for point in sweep.points if point.unserved), key=lambda point: point.unserved)
    left_out = [{left.customer for left in point.plan.unserved} for point in sweep.points]
    causes: dict[str, str] = {}
    for point in short:
        orders = point.scenario.orders
        lacking = [left for left in point.plan.unserved if orders[left.customer].courier_cost is None]
        left = min(lacking, key=lambda left: sum(left.customer in numbers for numbers in left_out))
        everywhere = all(left.customer in numbers for numbers in left_out)
        where = "At every point" if everywhere else f"With {point_label(sweep, point)}"
        others = "is" if point.unserved == 1 or everywhere else f"and {point.unserved - 1:,} more are"
        rule = left.reason.partition(":")[0]
        causes.setdefault(rule, f"{where}, order {orders[left.customer].id} {others} unserved. {left.reason}")
    return list(causes.values())[:_MOST_CAUSES]


def sweep_title(sweep: Sweep) -> str:
    """Such as "Cost against stops"."""
    return "Cost against " + " and ".join(AXES[name].label.lower() for name in sweep.axes)


def point_label(sweep: Sweep, point: Point) -> str:
    """Such as "3 trucks, 21 stops"."""
    return ", ".join(AXES[name].describe(value, sweep.currency) for name, value in point.values.items())


def cost_label(point: Point, currency: str) -> str:
    """Its cost, and how many orders it leaves unserved if any."""
    return money(point.cost, currency) + (f", {point.unserved:,} unserved" if point.unserved else "")


def point_lines(sweep: Sweep, point: Point) -> list[str]:
    """A point's label. A low cost may have been bought with orders left out or late, so that is said too."""
    lines = [money(point.cost, sweep.currency)]
    if point.unserved:
        return [*lines, f"{point.unserved:,} unserved"]
    if point.on_time is not None and (TARGET in sweep.axes or (point.misses_target and not point.late_orders)):
        return [*lines, on_time_words(point.on_time)]
    return [*lines, f"{point.late_orders:,} late"] if point.late_orders else lines


def cell_lines(sweep: Sweep, point: Point) -> list[str]:
    """A cell has room for two lines."""
    parts = point_lines(sweep, point) + ["advised"] * is_advised(sweep, point)
    half = len(parts) // 2
    return [", ".join(line) for line in (parts[:half], parts[half:]) if line]


def hover_lines(point: Point, currency: str) -> list[str]:
    """What a point tells when the pointer is on it."""
    cost = money(point.cost, currency)
    return [
        f"{point.unserved:,} unserved; {cost} for the rest" if point.unserved else cost,
        f"{counted(point.trucks_used, 'truck')} used",
        f"{point.by_robot:,} by robot, {point.by_driver:,} by drivers",
        f"{counted(point.late_orders, 'late order')}, {minutes(point.lateness)}",
        *([] if point.on_time is None else [f"{on_time_words(point.on_time)} with delays"]),
        *([] if point.finish is None else [f"Last truck back at {format_clock(point.finish)}"]),
    ]


def sweep_table(sweep: Sweep) -> Table:
    """A row for each finished point, in the order given."""
    axes = [Column(AXES[name].title(sweep.currency), "count" if AXES[name].whole else "any") for name in sweep.axes]
    rows = [[*(point.values[name] for name in sweep.axes), *_cells(point), point.on_time] for point in sweep.points]
    return make_table(
        sweep_title(sweep), [*axes, *_columns(sweep.currency).values(), Column("On time (%)", "percent")], rows
    )


def sweep_file_table(sweep: Sweep) -> Table:
    """The same table for a program to read, with short headings and a few more columns."""
    axes = [Column(name, "count" if AXES[name].whole else "any") for name in sweep.axes]
    columns = [*axes, *(Column(name, column.kind) for name, column in _columns("").items())]
    columns += [Column("comparable_cost", "money"), Column("on_time", "any"), Column("noise", "money")]
    rows = [
        [
            *(point.values[name] for name in sweep.axes),
            *_cells(point),
            sort_key,
            None if point.on_time is None else round(point.on_time, 4),
            None if sweep.noise is None else sweep.noise * point.cost,
        ]
        for point, sort_key in zip(sweep.points, _sorting_costs(sweep.points), strict=True)
    ]
    return make_table(sweep_title(sweep), columns, rows)


def _sorting_costs(points: Sequence[Point]) -> list[float]:
    """For a program that sorts by one number: each cost, raised above those of all points that serve more orders."""
    costs, floor = [point.cost for point in points], 0.0
    for unserved in sorted({point.unserved for point in points}):
        alike = [index for index, point in enumerate(points) if point.unserved == unserved]
        for index in alike:
            costs[index] += floor
        floor = max(costs[index] for index in alike) + 1
    return costs


def _columns(currency: str) -> dict[str, Column]:
    return {
        "cost": Column(titled("Cost", currency), "money"),
        "unserved": Column("Unserved", "count"),
        "trucks_used": Column("Trucks used", "count"),
        "by_robot": Column("By robot", "count"),
        "by_driver": Column("By driver", "count"),
        "late_orders": Column("Late orders", "count"),
        "lateness_min": Column("Lateness (min)", "minutes"),
        "finish": Column("Last truck back", "clock"),
        "seconds_to_best": Column("Time to best (s)", "seconds"),
    }


def _cells(point: Point) -> list[Cell]:
    counts = [point.unserved, point.trucks_used, point.by_robot, point.by_driver, point.late_orders]
    return [point.cost, *counts, point.lateness, point.finish, point.seconds_to_best]
