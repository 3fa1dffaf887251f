"""Sweeps and comparisons as tables, and as the lines and labels that their charts share."""

from dataclasses import dataclass

from trbot.errors import InputError
from trbot.report.formatting import counted, minutes, money, rounded
from trbot.report.palette import mixed, theme
from trbot.report.table import Cell, Column, Table, make_table, titled
from trbot.scenario import PlannedDay, format_clock
from trbot.study import AXES, Comparison, Mode, Outcome, Point, Sweep

UNSERVED_NOTE = "Leaves orders unserved; drawn above any that serve more"
MOST_LABELS = 10  # points on a curve up to which each is given its cost

_LEAST_SPAN = 0.05


@dataclass(frozen=True)
class Curve:
    """The finished points along the first axis, in rising order, at one value of the second axis."""

    label: str
    places: list[float]
    points: list[Point]


@dataclass(frozen=True)
class HeatCell:
    """`shade` runs from 0 for the cheapest point to 1 for the dearest."""

    column: int
    row: int
    shade: float
    point: Point


def curves(sweep: Sweep) -> list[Curve]:
    first, *others = sweep.axes
    ordered = sorted(sweep.points, key=lambda point: point.values[first])
    groups = {"": ordered}
    if others:
        second = others[0]
        groups = {
            AXES[second].describe(value, sweep.currency): [point for point in ordered if point.values[second] == value]
            for value in axis_values(sweep, second)
        }
    return [Curve(label, [point.values[first] for point in points], points) for label, points in groups.items()]


def heat_cells(sweep: Sweep) -> list[HeatCell]:
    """Shaded by rank, so that one very dear corner does not wash out the rest."""
    if len(sweep.axes) != 2:
        raise InputError("A heat map needs a sweep over two settings.")
    places = [axis_values(sweep, name) for name in sweep.axes]
    costs = sorted({rounded(point.comparable_cost, "money") for point in sweep.points})
    cells = []
    for point in sweep.points:
        column, row = (values.index(point.values[name]) for name, values in zip(sweep.axes, places, strict=True))
        rank = costs.index(rounded(point.comparable_cost, "money"))
        cells.append(HeatCell(column, row, rank / max(len(costs) - 1, 1), point))
    return cells


def axis_values(sweep: Sweep, name: str) -> list[float]:
    return sorted(set(sweep.axes[name]))


def axis_range(sweep: Sweep) -> tuple[float, float]:
    """Room for every point asked for, so that the chart holds still as they come in."""
    values = axis_values(sweep, next(iter(sweep.axes)))
    margin = 0.07 * (values[-1] - values[0]) or 1
    return values[0] - margin, values[-1] + margin


def cost_range(sweep: Sweep) -> tuple[float, float]:
    """With room above for labels, and never so narrow that a cent looks like a cliff."""
    costs = [point.comparable_cost for point in sweep.points] or [0]
    span = max(max(costs) - min(costs), _LEAST_SPAN * max(costs)) or 1
    middle = (min(costs) + max(costs)) / 2
    return max(middle - 0.65 * span, 0), middle + (1 if any(point.unserved for point in sweep.points) else 0.85) * span


def is_advised(sweep: Sweep, point: Point) -> bool:
    return sweep.recommended is not None and sweep.recommended.values == point.values


def conclusions(study: Sweep | Comparison, planned: PlannedDay | None = None) -> list[str]:
    """The advice or the verdict, then what a reader should know about it, such as that it is not for this plan."""
    outcomes = study.points if isinstance(study, Sweep) else study.modes
    if isinstance(study, Sweep):
        stopped = f"Stopped after {len(outcomes)} of {study.size} points." if len(outcomes) < study.size else ""
        sentences = [study.advice, study.note, stopped]
    else:
        sentences = [study.verdict, _against_plan(study, planned) if planned else ""]
    studied = {study.scenario.fingerprint, *(outcome.scenario.fingerprint for outcome in outcomes)}
    if planned and planned.scenario.fingerprint not in studied:
        sentences.append("This study was run on other inputs than this plan's.")
    return list(filter(None, sentences))


def _against_plan(comparison: Comparison, planned: PlannedDay) -> str:
    """A reader would otherwise wonder how the plan can beat the "best mix"."""
    mixed_mode, plan = comparison.mode("mixed"), planned.plan
    if not mixed_mode or comparison.scenario.fingerprint != planned.scenario.fingerprint:
        return ""
    less = rounded(mixed_mode.cost, "money") - rounded(plan.cost, "money")
    if less <= 0 or len(plan.unserved) != mixed_mode.unserved:
        return ""
    return (
        f"Each way had an equal search; this plan had its own, and costs {money(less, comparison.currency)} less still."
    )


def sweep_title(sweep: Sweep) -> str:
    return "Cost against " + " and ".join(AXES[name].label.lower() for name in sweep.axes)


def point_label(sweep: Sweep, point: Point) -> str:
    return ", ".join(AXES[name].describe(value, sweep.currency) for name, value in point.values.items())


def cost_label(outcome: Outcome, currency: str) -> str:
    return ", ".join(_cost_lines(outcome, currency))


def _cost_lines(outcome: Outcome, currency: str) -> list[str]:
    """The cost of a plan that serves fewer orders than another would look a bargain, so it is left out."""
    cost = [] if outcome.comparable_cost > outcome.cost else [money(outcome.cost, currency)]
    return [*cost, f"{outcome.unserved:,} unserved"] if outcome.unserved else cost


def point_lines(point: Point, currency: str) -> list[str]:
    """A low cost may have been bought with lateness, so that is said too."""
    return [*_cost_lines(point, currency), *([f"{point.late_orders:,} late"] if point.late_orders else [])]


def cell_lines(sweep: Sweep, point: Point) -> list[str]:
    """A cell has room for two lines."""
    parts = point_lines(point, sweep.currency) + ["advised"] * is_advised(sweep, point)
    half = len(parts) // 2
    return [", ".join(line) for line in (parts[:half], parts[half:]) if line]


def outcome_lines(outcome: Outcome, currency: str) -> list[str]:
    cost = money(outcome.cost, currency)
    return [
        f"{outcome.unserved:,} unserved; {cost} for the rest" if outcome.unserved else cost,
        f"{counted(outcome.trucks_used, 'truck')} used",
        f"{outcome.by_robot:,} by robot, {outcome.by_driver:,} by drivers",
        f"{counted(outcome.late_orders, 'late order')}, {minutes(outcome.lateness)}",
        *([] if outcome.finish is None else [f"Last truck back at {format_clock(outcome.finish)}"]),
    ]


def sweep_table(sweep: Sweep) -> Table:
    """A row for each finished point, in the order given."""
    axes = [Column(AXES[name].title(sweep.currency), "count" if AXES[name].whole else "any") for name in sweep.axes]
    rows = [[*(point.values[name] for name in sweep.axes), *_cells(point)] for point in sweep.points]
    return make_table(sweep_title(sweep), [*axes, *_columns(sweep.currency).values()], rows)


def sweep_file_table(sweep: Sweep) -> Table:
    """The same table for a program to read: short headings, and the cost that the charts draw."""
    table = sweep_table(sweep)
    names = [*sweep.axes, *_columns("")]
    columns = [Column(name, column.kind) for name, column in zip(names, table.columns, strict=True)]
    drawn = make_table("", [Column("comparable_cost", "money")], [[point.comparable_cost] for point in sweep.points])
    rows = tuple(row + more for row, more in zip(table.rows, drawn.rows, strict=True))
    return Table(table.title, (*columns, *drawn.columns), rows)


def comparison_table(comparison: Comparison) -> Table:
    columns = [Column("Way of working"), *_columns(comparison.currency).values()]
    rows = [[mode.label, *_cells(mode)] for mode in comparison.modes]
    return make_table("Are robots worth it?", columns, rows).without("Time to best (s)")


def mode_colour(comparison: Comparison, mode: Mode, dark: bool = False) -> str:
    """The best way of working stands out from the rest."""
    colours = theme(dark)
    best = min(rounded(other.comparable_cost, "money") for other in comparison.modes)
    return (
        colours.accent if rounded(mode.comparable_cost, "money") == best else mixed(colours.muted, colours.panel, 0.5)
    )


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


def _cells(outcome: Outcome) -> list[Cell]:
    counts = [outcome.unserved, outcome.trucks_used, outcome.by_robot, outcome.by_driver, outcome.late_orders]
    return [outcome.cost, *counts, outcome.lateness, outcome.finish, outcome.seconds_to_best]
