"""What a driver does at each visit, in the order in which the schedule has it done."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from trbot.model.schedule import RoundTimes, RouteSchedule, TripTimes
from trbot.report.formatting import counted, kilograms, whole_minutes
from trbot.report.tour_parts import DriverTask, Subtour, TaskAction

_ORDER_AT_A_VISIT: dict[TaskAction, int] = {
    "load": 0,
    "reload": 0,
    "round": 1,
    "hand over": 1,
    "break": 2,
    "collect": 3,
    "launch": 4,
}


def tasks_by_visit(route: RouteSchedule, subtours: Sequence[Subtour]) -> dict[int, list[DriverTask]]:
    """The tasks at each visit's index. A visit with nothing to do gives an empty list."""
    found = [*_loads(route), *_break(route), *(task for subtour in subtours for task in _subtour_tasks(subtour))]
    tasks: dict[int, list[DriverTask]] = defaultdict(list)
    for visit, task in sorted(found, key=lambda entry: (_ORDER_AT_A_VISIT[entry[1].action], entry[1].time)):
        tasks[visit].append(task)
    return tasks


def _loads(route: RouteSchedule) -> Iterator[tuple[int, DriverTask]]:
    """The first load is on board at the start, so it is a task only if it must be waited for."""
    first, *reloads = route.loads
    if first.ready > first.start:
        yield first.visit, DriverTask(first.start, first.finish, "load", "Wait for the load")
    for load in reloads:
        title = f"Reload {counted(len(load.customers), 'parcel')}, {kilograms(load.weight)}"
        yield load.visit, DriverTask(load.ready, load.finish, "reload", title)


def _break(route: RouteSchedule) -> Iterator[tuple[int, DriverTask]]:
    if rest := route.driver_break:
        title = f"Break, {whole_minutes(rest.finish - rest.start)}"
        yield rest.visit, DriverTask(rest.start, rest.finish, "break", title)


def _subtour_tasks(subtour: Subtour) -> Iterator[tuple[int, DriverTask]]:
    times, drops = subtour.times, subtour.drops
    if isinstance(times, TripTimes):
        launch, collect = f"Launch robot {subtour.robot}", f"Collect robot {subtour.robot}"
        yield times.launch_visit, DriverTask(times.loading, times.launch, "launch", launch, drops, subtour)
        yield times.rejoin_visit, DriverTask(times.take_in, times.aboard, "collect", collect, drops, subtour)
    else:
        yield from ((times.visit, task) for task in _round_tasks(subtour, times))


def _round_tasks(subtour: Subtour, times: RoundTimes) -> Iterator[DriverTask]:
    if len(subtour.drops) > 1:
        title = f"{subtour.label}: carry {counted(len(subtour.drops), 'parcel')}, {kilograms(times.weight)}"
        yield DriverTask(times.start, times.end, "round", title, subtour.drops, subtour)
    for drop in subtour.drops:
        yield DriverTask(drop.times.start, drop.times.finish, "hand over", "Deliver on foot", (drop,), subtour)
