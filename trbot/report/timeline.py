"""What every truck and robot does through the day: the lanes of the Gantt chart."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from trbot.model.instance import TOLERANCE
from trbot.report.palette import mixed, theme, truck_colour
from trbot.report.tours import Drop, RobotDrop, Tour, order_label, tours
from trbot.scenario import PlannedDay

Activity = Literal["Driving", "Parking", "Riding", "Delivering", "Waiting"]
ACTIVITIES: tuple[Activity, ...] = ("Driving", "Delivering", "Waiting", "Parking", "Riding")

_WINDOW_LEVELS = 3


@dataclass(frozen=True)
class Bar:
    """Times are seconds from the start of the shift. `note` is plain text."""

    activity: Activity
    start: float
    end: float
    note: str = ""


@dataclass(frozen=True)
class Window:
    """The window of some of a lane's orders, cut to the chart. Windows that overlap lie on different levels."""

    start: float
    end: float
    level: int
    drops: tuple[Drop, ...]


@dataclass(frozen=True)
class Lane:
    truck: int
    robot: int | None
    bars: tuple[Bar, ...]
    windows: tuple[Window, ...]
    late: tuple[Drop, ...]

    @property
    def label(self) -> str:
        return f"Robot {self.robot}" if self.robot else f"Truck {self.truck}"


def lanes(planned: PlannedDay, truck: int | None = None) -> list[Lane]:
    """Each truck, followed by the robots that it carries."""
    found = []
    for tour in tours(planned, truck):
        found.append(_lane(planned, tour.number, None, _truck_bars(tour), list(tour.handovers)))
        for robot in range(1, planned.instance.fleet.robots_per_truck + 1):
            sorties = [sortie for sortie in tour.sorties if sortie.robot == robot]
            found.append(_lane(planned, tour.number, robot, _robot_bars(tour, sorties), list(sorties)))
    return found


def time_span(planned: PlannedDay, truck: int | None = None) -> tuple[float, float]:
    """From a little before the first truck leaves to a little after the last is back."""
    times = [time for tour in tours(planned, truck) for time in (tour.times.start, tour.times.end)] or [0, 3600]
    margin = max(0.015 * (max(times) - min(times)), 60)
    return min(times) - margin, max(times) + margin


def bar_look(activity: Activity, truck: int, dark: bool = False) -> tuple[str, float]:
    """A bar's colour, and its height as a share of its lane. Each differs in lightness or height, not only in hue."""
    colours, own = theme(dark), truck_colour(truck, dark)
    looks = {
        "Driving": (own, 0.42),
        "Delivering": (colours.ink, 0.6),
        "Waiting": (mixed(own, colours.panel, 0.72), 0.42),
        "Parking": (mixed(colours.muted, colours.panel, 0.35), 0.26),
        "Riding": (mixed(colours.muted, colours.panel, 0.72), 0.12),
    }
    return looks[activity]


def window_height(row: int, window: Window) -> float:
    """Where a window's bracket lies, just below the bars of its row."""
    return row + 0.38 + 0.11 * window.level


def stems(row: int, window: Window) -> list[tuple[float, float, float]]:
    """Lines that tie each punctual delivery to its window: the time, and the heights of the two ends."""
    return [(drop.times.start, row, window_height(row, window)) for drop in window.drops if not drop.late]


def _lane(planned: PlannedDay, truck: int, robot: int | None, bars: Iterator[Bar], drops: list[Drop]) -> Lane:
    lasting = tuple(bar for bar in bars if bar.end - bar.start > TOLERANCE)
    return Lane(truck, robot, lasting, _windows(planned, drops), tuple(drop for drop in drops if drop.late))


def _truck_bars(tour: Tour) -> Iterator[Bar]:
    for call in tour.calls:
        yield Bar("Driving", call.set_off, call.arrive, f"to {call.label.lower()}: {call.place}")
        yield Bar("Parking", call.arrive, call.visits[0].parked, f"at {call.label.lower()}")
        for visit in call.visits:
            yield Bar("Waiting", visit.handed_over, visit.leave, f"for robots at {call.label.lower()}")
    for handover in tour.handovers:
        yield from _door_bars(handover)


def _robot_bars(tour: Tour, sorties: list[RobotDrop]) -> Iterator[Bar]:
    on_board = tour.times.start
    for sortie in sorties:
        times = sortie.times
        yield Bar("Riding", on_board, times.launch, "on the truck")
        yield Bar("Driving", times.launch, times.arrive, f"to {order_label(sortie.order)}")
        yield from _door_bars(sortie)
        yield Bar("Driving", times.finish, times.back, f"back to {sortie.returns.label.lower()}")
        yield Bar("Waiting", times.back, times.rejoin, f"for the truck at {sortie.returns.label.lower()}")
        on_board = times.rejoin
    yield Bar("Riding", on_board, tour.times.end, "on the truck")


def _door_bars(drop: Drop) -> Iterator[Bar]:
    yield Bar("Waiting", drop.times.arrive, drop.times.start, f"for the window of {order_label(drop.order)}")
    yield Bar("Delivering", drop.times.start, drop.times.finish, order_label(drop.order))


def _windows(planned: PlannedDay, drops: list[Drop]) -> tuple[Window, ...]:
    first, last = time_span(planned)
    sharing: dict[tuple[float, float], list[Drop]] = {}
    for drop in drops:
        customer = planned.instance.customers[drop.index]
        if drop.order.earliest is not None or drop.order.deadline is not None:
            opens = first if drop.order.earliest is None else customer.earliest
            sharing.setdefault((opens, last if customer.deadline is None else customer.deadline), []).append(drop)
    free_from = [float("-inf")] * _WINDOW_LEVELS
    windows = []
    for (start, end), its_drops in sorted(sharing.items(), key=lambda item: item[0]):
        level = next((level for level, free in enumerate(free_from) if free < start), free_from.index(min(free_from)))
        free_from[level] = max(free_from[level], end)
        windows.append(Window(start, end, level, tuple(its_drops)))
    return tuple(windows)
