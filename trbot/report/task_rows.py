"""The wording of a driver's tasks at one call, as the rows of their sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from trbot.report.formatting import counted, kilograms, written
from trbot.report.order_words import hours_text, position_text, size_text
from trbot.report.risk_words import is_at_risk
from trbot.report.text import one_line
from trbot.report.tours import Call, DriverTask, Drop, Tour
from trbot.scenario import PlannedDay, Point
from trbot.scenario.clock import MINUTE

_LONGEST_NAME = 70


class TaskRow(NamedTuple):
    """A parcel's row, or with no `parcel` a line whose `note` runs across the page."""

    time: str
    task: str
    note: str
    parcel: str = ""
    customer: str = ""
    position: str = ""
    door: Point | None = None  # where the driver walks to


def task_rows(planned: PlannedDay, tour: Tour, call: Call) -> Iterator[TaskRow]:
    """In the order in which the tasks are done. Robots that are taken in one after another share a row.

    A robot that is taken in and at once sent out again has one row, a relaunch.
    """
    for action, group in groupby(_with_relaunches(tour.tasks[call]), key=lambda task: task.action):
        if action == "collect":
            yield _collect_row(planned, list(group))
            continue
        for task in group:
            if action == "launch":
                yield from _launch_rows(planned, tour, task)
            elif action == "hand over":
                yield _handover_row(planned, task)
            else:
                yield _line(planned, tour, task)


def _with_relaunches(tasks: Sequence[DriverTask]) -> list[DriverTask]:
    joined: list[DriverTask] = []
    for task in tasks:
        before = joined[-1] if joined else task
        if (before.action, task.action) == ("collect", "launch") and before.drops[0].robot == task.drops[0].robot:
            joined[-1] = replace(task, title=f"Relaunch robot {task.drops[0].robot}")
        else:
            joined.append(task)
    return joined


def _collect_row(planned: PlannedDay, tasks: Sequence[DriverTask]) -> TaskRow:
    clock = planned.day.clock
    robots = ", ".join(f"robot {task.drops[0].robot} at {clock(task.time)}" for task in tasks)
    if len(tasks) == 1:
        return TaskRow(clock(tasks[0].time), tasks[0].title, f"Back from {tasks[0].order_ids}")
    return TaskRow(clock(tasks[0].time), f"Collect {len(tasks)} robots", robots.capitalize())


def _launch_rows(planned: PlannedDay, tour: Tour, task: DriverTask) -> Iterator[TaskRow]:
    assert task.subtour is not None
    clock, first = planned.day.clock, task.drops[0]
    where = "here" if first.returns is first.leaves else f"at {first.returns.label.lower()}"
    note = f"Back {where} at {clock(task.subtour.end)}"
    if task.end - task.time > (tour.kind.launch_min + 1) * MINUTE:
        note = f"Hold it until {clock(task.end)}. {note}"
    if tour.kind.robot_parcels == 1:
        yield _parcel_row(clock(task.time), task.title, first, note)
        return
    size = f"{counted(len(task.drops), 'parcel')}, {kilograms(task.subtour.times.weight)}"
    yield TaskRow(clock(task.time), task.title, f"{size}. {note}")
    for drop in task.drops:
        yield _parcel_row("", f"Compartment {drop.position}", drop, _parcel_facts(planned, drop))


def _handover_row(planned: PlannedDay, task: DriverTask) -> TaskRow:
    """With the planner's own columns, which may hold a door code or a phone number."""
    (drop,) = task.drops
    extra = drop.order.extra
    own = {title: value if isinstance(value, str) else written(value, "any") for title, value in extra.items()}
    notes = [_parcel_facts(planned, drop), "Driver only" * (drop.order.delivered_by == "driver")]
    notes += [f"{title}: {text}" for title, text in own.items() if text]
    title = "Same door" if drop.times.same_door else task.title
    return _parcel_row(planned.day.clock(task.time), title, drop, ". ".join(filter(None, notes)))


def _line(planned: PlannedDay, tour: Tour, task: DriverTask) -> TaskRow:
    start, end = planned.day.clock(task.time), planned.day.clock(task.end)
    if task.subtour:
        size = f"{counted(len(task.drops), 'parcel')}, {kilograms(task.subtour.times.weight)}"
        walk = f"Walk {round(task.subtour.metres, -1):,.0f} m; back at the truck at {end}"
        return TaskRow(start, task.subtour.label, f"Carry {size}: {task.order_ids}. {walk}")
    if task.action == "reload":
        reloads = enumerate(tour.times.loads[1:], 2)
        number, load = next((number, load) for number, load in reloads if load.ready == task.time)
        size = f"{counted(len(load.customers), 'parcel')}, {size_text(load.weight, load.volume)}"
        return TaskRow(start, "Reload", f"Take on load {number}: {size}, until {end}")
    return TaskRow(start, task.title, f"Until {end}")


def _parcel_facts(planned: PlannedDay, drop: Drop) -> str:
    warning = ". Will be late" if drop.late else ". Little slack" if is_at_risk(planned, drop) else ""
    return f"{size_text(drop.order.weight_kg, drop.order.volume_m3)}, {hours_text(drop.order)}{warning}"


def _parcel_row(time: str, title: str, drop: Drop, note: str) -> TaskRow:
    order = drop.order
    customer = ", ".join(one_line(text, _LONGEST_NAME) for text in (order.name, order.address) if text)
    position = position_text(order.point) + " (approximate)" * bool(order.approximate)
    return TaskRow(time, title, note, order.id, customer, position, None if drop.robot else order.point)
