"""What every truck and robot does through the day: the lanes of the Gantt chart."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from trbot.model.instance import TOLERANCE
from trbot.model.route_times import ActivityKind
from trbot.model.schedule import TripTimes
from trbot.report.formatting import counted
from trbot.report.order_words import order_label
from trbot.report.palette import mixed, theme, truck_colour
from trbot.report.risk_words import is_at_risk
from trbot.report.tours import Drop, Subtour, Tour, tours
from trbot.scenario import PlannedDay
from trbot.scenario.clock import MINUTE

BarKind = Literal[
    "Driving",
    "At a stop",
    "Robot out",
    "Walking",
    "Delivering",
    "Handling",
    "Waiting",
    "Parking",
    "Reloading",
    "Break",
    "Riding",
    "Paid, idle",
]
BAR_KINDS: tuple[BarKind, ...] = get_args(BarKind)

# For each of the driver's activities, its bar and its note.
_DRIVER_BARS: dict[ActivityKind, tuple[BarKind, str]] = {
    "drive": ("Driving", "to {call}: {place}"),
    "park": ("Parking", "at {call}"),
    "release_wait": ("Waiting", "for parcels to be ready at the depot"),
    "reload": ("Reloading", "at the depot"),
    "walk": ("Walking", "to {order}"),
    "door_wait": ("Waiting", "for the window of {order}"),
    "service": ("Delivering", "{order}"),
    "break_wait": ("Waiting", "until the break may start"),
    "break": ("Break", "at {call}"),
    "robot_wait": ("Waiting", "for robot {robot} at {call}"),
    "rejoin": ("Handling", "taking robot {robot} in at {call}"),
    "launch": ("Handling", "loading robot {robot} at {call}"),
    "hold": ("Waiting", "to launch robot {robot}, which would stand too long at {order}"),
}
_WINDOW_LEVELS = 3
_MOST_IN_DETAIL = 100  # orders of several trucks, beyond which the lanes are an overview
_MOST_WITH_ROBOTS = 16  # trucks beyond which the overview has no lanes for robots
_ROBOTS_HEIGHT = 0.8  # the share of a lane that all its robots' lines take


@dataclass(frozen=True)
class Bar:
    """Times are seconds from the start of the first shift. `note` is plain text.

    Where robots share a lane, `track` holds this one's place among them, from 0, and how many they are.
    """

    activity: BarKind
    start: float
    end: float
    note: str = ""
    track: tuple[int, int] | None = None


@dataclass(frozen=True)
class WindowBracket:
    """The window of some of a lane's orders, cut to the chart. Windows that overlap lie on different levels."""

    start: float
    end: float
    level: int
    drops: tuple[Drop, ...]


@dataclass(frozen=True)
class Lane:
    """A row of the chart: a truck with its driver, or one of its robots. In an overview, `robot` 0 is all of them."""

    truck: int
    robot: int | None
    label: str
    bars: tuple[Bar, ...]
    windows: tuple[WindowBracket, ...]
    late: tuple[Drop, ...]
    at_risk: tuple[Drop, ...]

    @property
    def is_truck(self) -> bool:
        """Whether it is the truck's own lane."""
        return self.robot is None


def is_overview(planned: PlannedDay, truck: int | None = None) -> bool:
    """Whether the day is too busy to show each task and window of every truck."""
    used = tours(planned, truck)
    return len(used) > 1 and sum(len(tour.drops) for tour in used) > _MOST_IN_DETAIL


def lanes(planned: PlannedDay, truck: int | None = None) -> list[Lane]:
    """Each truck, followed by the robots that it carries; or an overview of them."""
    if is_overview(planned, truck):
        return [lane for tour in tours(planned) for lane in _overview(planned, tour)]
    found = []
    for tour in tours(planned, truck):
        found.append(_lane(planned, tour, None, _driver_bars(planned, tour)))
        robots = range(1, tour.kind.robots_per_truck + 1)
        found += [_lane(planned, tour, robot, _robot_bars(tour, tour.trips_of(robot))) for robot in robots]
    return found


def time_span(planned: PlannedDay, truck: int | None = None) -> tuple[float, float]:
    """From a little before the first truck leaves to a little after the last is back, in seconds."""
    times = [time for tour in tours(planned, truck) for time in (tour.times.start, tour.times.end)] or [0, 3600]
    margin = max(0.015 * (max(times) - min(times)), 60)
    return min(times) - margin, max(times) + margin


def bar_look(activity: BarKind, truck: int, dark: bool = False) -> tuple[str, float]:
    """A bar's colour, and its height as a share of its lane. Each differs in lightness or height, not only in hue."""
    colours, own = theme(dark), truck_colour(truck, dark)
    looks = {
        "Driving": (own, 0.42),
        "At a stop": (mixed(colours.muted, colours.panel, 0.62), 0.42),
        "Robot out": (mixed(own, colours.panel, 0.45), 0.42),
        "Walking": (colours.walking, 0.2),
        "Delivering": (colours.ink, 0.6),
        "Handling": (colours.handling, 0.76),
        "Waiting": (mixed(own, colours.panel, 0.72), 0.42),
        "Parking": (mixed(colours.muted, colours.panel, 0.35), 0.26),
        "Reloading": (colours.muted, 0.6),
        "Break": (mixed(colours.warn, colours.panel, 0.35), 0.6),
        "Riding": (mixed(colours.muted, colours.panel, 0.72), 0.12),
        "Paid, idle": (mixed(colours.muted, colours.panel, 0.88), 0.42),
    }
    return looks[activity]


def bar_place(row: int, bar: Bar) -> tuple[float, float]:
    """A bar's middle and its height, in lanes."""
    if bar.track is None:
        return row, bar_look(bar.activity, 1)[1]
    return _track_height(row, *bar.track), min(0.7 * _ROBOTS_HEIGHT / bar.track[1], 0.2)


def drop_height(row: int, lane: Lane, drop: Drop) -> float:
    """Where a delivery is marked: on its robot's own line, if robots share the lane."""
    track = lane.bars[0].track if lane.bars else None
    return _track_height(row, drop.robot - 1, track[1]) if track and drop.robot else row


def _track_height(row: int, place: int, tracks: int) -> float:
    return row - 0.1 + _ROBOTS_HEIGHT * ((place + 0.5) / tracks - 0.5)


def window_height(row: int, window: WindowBracket) -> float:
    """Where a window's bracket lies, just below the bars of its row."""
    return row + 0.38 + 0.11 * window.level


def stems(row: int, window: WindowBracket) -> list[tuple[float, float, float]]:
    """Lines that tie each punctual delivery to its window: the time, and the heights of the two ends."""
    return [(drop.times.start, row, window_height(row, window)) for drop in window.drops if not drop.late]


def _lane(planned: PlannedDay, tour: Tour, robot: int | None, bars: Iterator[Bar]) -> Lane:
    drops = [drop for drop in tour.drops if drop.robot == robot]
    return Lane(
        truck=tour.number,
        robot=robot,
        label=f"Robot {robot}" if robot else tour.label,
        bars=tuple(bar for bar in bars if bar.end - bar.start > TOLERANCE),
        windows=_windows(planned, drops),
        late=tuple(drop for drop in drops if drop.late),
        at_risk=tuple(drop for drop in drops if is_at_risk(planned, drop)),
    )


def _overview(planned: PlannedDay, tour: Tour) -> Iterator[Lane]:
    """The truck's drives and stops, and under them a line for each robot's trips."""

    def lane(robot: int | None, label: str, bars: Iterator[Bar], drops: list[Drop]) -> Lane:
        late, at_risk = [drop for drop in drops if drop.late], [drop for drop in drops if is_at_risk(planned, drop)]
        shown = tuple(bar for bar in bars if bar.end - bar.start > TOLERANCE)
        return Lane(tour.number, robot, label, shown, (), tuple(late), tuple(at_risk))

    robots = bool(tour.trips) and len(tours(planned)) <= _MOST_WITH_ROBOTS
    yield lane(None, tour.label, _call_bars(tour), [drop for drop in tour.drops if not (robots and drop.robot)])
    if robots:
        yield lane(0, "Robots", _trip_bars(tour), [drop for drop in tour.drops if drop.robot])


def _call_bars(tour: Tour) -> Iterator[Bar]:
    for call in tour.calls:
        yield Bar("Driving", call.set_off, call.arrive, f"to {call.label.lower()}: {call.place}")
        parcels = sum(len(task.drops) for task in tour.tasks[call] if task.action in ("launch", "hand over"))
        yield Bar("At a stop", call.arrive, call.leave, f"{call.label}, {counted(parcels, 'parcel')}: {call.place}")
        for task in tour.tasks[call]:
            if task.action in ("reload", "break"):
                yield Bar("Break" if task.action == "break" else "Reloading", task.time, task.end, task.title)
    yield _paid_idle(tour)


def _trip_bars(tour: Tour) -> Iterator[Bar]:
    for trip in tour.trips:
        note = f"{trip.label}: {', '.join(order_label(drop.order) for drop in trip.drops)}"
        yield Bar("Robot out", trip.start, trip.end, note, ((trip.robot or 1) - 1, tour.kind.robots_per_truck))


def _driver_bars(planned: PlannedDay, tour: Tour) -> Iterator[Bar]:
    call_at, orders = [call for call in tour.calls for _ in call.visits], planned.scenario.orders
    for activity in tour.times.activities:
        (kind, note), call = _DRIVER_BARS[activity.kind], call_at[activity.visit]
        order = "the truck" if activity.customer is None else order_label(orders[activity.customer])
        words = {"call": call.label.lower(), "place": call.place, "order": order, "robot": (activity.robot or 0) + 1}
        yield Bar(kind, activity.start, activity.end, note.format(**words))
    yield _paid_idle(tour)


def _paid_idle(tour: Tour) -> Bar:
    end = tour.times.end
    return Bar("Paid, idle", end, end + tour.times.paid_idle, f"{tour.kind.paid_h:g} h are paid at least")


def _robot_bars(tour: Tour, trips: list[Subtour]) -> Iterator[Bar]:
    on_board = tour.times.start
    for trip in trips:
        times, meeting = trip.times, trip.drops[0].returns.label.lower()
        assert isinstance(times, TripTimes)
        loaded = min(times.loading + tour.kind.launch_min * MINUTE, times.launch)
        yield Bar("Riding", on_board, times.loading, "on the truck")
        yield Bar("Handling", times.loading, loaded, "being loaded")
        yield Bar("Waiting", loaded, times.launch, "to be launched")
        clock = times.launch
        for drop in trip.drops:
            yield Bar("Driving", clock, drop.times.arrive, f"to {order_label(drop.order)}")
            yield Bar("Waiting", drop.times.arrive, drop.times.start, f"for the window of {order_label(drop.order)}")
            yield Bar("Delivering", drop.times.start, drop.times.finish, order_label(drop.order))
            clock = drop.times.finish
        yield Bar("Driving", clock, times.back, f"back to {meeting}")
        yield Bar("Waiting", times.back, times.take_in, f"for the driver at {meeting}")
        yield Bar("Handling", times.take_in, times.aboard, "being taken in")
        on_board = times.aboard
    yield Bar("Riding", on_board, tour.times.end, "on the truck")


def _windows(planned: PlannedDay, drops: list[Drop]) -> tuple[WindowBracket, ...]:
    first, last = time_span(planned)
    sharing: dict[tuple[float, float], list[Drop]] = {}
    for drop in drops:
        customer = planned.instance.customers[drop.index]
        if drop.order.windows:
            closes = next((time for time in (customer.deadline, customer.latest) if time is not None), last)
            # Of several windows, the one that the delivery falls in.
            opens = max([customer.earliest or first, *(end for _, end in customer.closed if end <= drop.times.start)])
            closes = min([closes, *(begin for begin, _ in customer.closed if begin >= drop.times.start)])
            sharing.setdefault((min(opens, closes), closes), []).append(drop)
    free_from = [float("-inf")] * _WINDOW_LEVELS
    windows = []
    for (start, end), its_drops in sorted(sharing.items(), key=lambda item: item[0]):
        level = next((level for level, free in enumerate(free_from) if free < start), free_from.index(min(free_from)))
        free_from[level] = max(free_from[level], end)
        windows.append(WindowBracket(start, end, level, tuple(its_drops)))
    return tuple(windows)
