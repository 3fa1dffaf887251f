"""Planning again after an edit, changing as little as the rules allow."""

import math
import threading
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from trbot.editing.finding import routes_by_truck, slot_for, trucks_of
from trbot.editing.promises import promises_of
from trbot.editing.refilling import Routes, mended, refilled, served_by, taken_out
from trbot.model import Plan
from trbot.model.assemble import assemble_plan
from trbot.model.decisions import TruckSlot, slot_of
from trbot.model.reasons import Reach
from trbot.model.rules import timed_if_valid
from trbot.model.schedule import RouteSchedule, schedule_route
from trbot.scenario import Day, PlannedDay, Scenario, on_time_target_of, plan_day, prepare
from trbot.scenario.clock import MINUTE
from trbot.streets import metres_between

_ATTEMPTS = 3  # insertions, each in another random order
_SEARCH_ITERATIONS = (200, 1500)
_LAST_SEARCH_ITERATIONS = 6000  # before orders may change truck
_TRUCK_CHANGE = 2  # counts as so many moved times
_CHANGE_PRICE = 1  # of a moved time, in what an order costs to deliver
_ON_TIME_LEEWAY = 0.01  # the on-time share may fall this far below the target before plans are changed for it
_SOONER_MINUTES = (4, 8, 13)
_MANY_MOVED = 0.05  # of the orders
_MOST_CHANGING_TRUCK, _MOST_MOVED = 0.05, 0.1  # of the orders, in a plan that counts as steady
_BEARABLE_LATE_MINUTES = 15  # in all; so little is not worth a plan that is not steady
_RELOCATED_M = 50


class _Standing(NamedTuple):
    """How good some routes are; lower is better. The first three count only what is worse than before the edit."""

    unserved: int
    late_minutes: int
    shortfall: int
    price: float  # the cost, and a price for each change

    @property
    def is_bearable(self) -> bool:
        """Whether the routes serve everyone, and at most a little worse than before."""
        return not self.unserved and self.late_minutes <= _BEARABLE_LATE_MINUTES and self.shortfall <= 1


def plan_steadily(
    scenario: Scenario | Day,
    before: PlannedDay,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    stop: threading.Event | None = None,
) -> PlannedDay:
    """Plan a scenario so that as few orders as possible change the truck or the time that they have in `before`.

    Routes that the edit does not touch stay as they are. Only if repairs leave more orders out or late than before,
    or lose the on-time target, is the whole day searched, with the options of `plan_day`. Its plan is not taken
    if it changes much to gain little.
    """
    day = scenario if isinstance(scenario, Day) else prepare(scenario)
    options: dict[str, Any] = {"seconds": seconds, "iterations": iterations, "workers": workers}
    repair = _Repair(day, before, seed)
    if len(served_by(repair.kept)) < len(repair.pending) - len(before.plan.unserved):
        return plan_day(day, start=before.plan, seed=seed, stop=stop, **options)  # most of it is another day
    for routes in repair.attempts():
        repair.consider(routes)
        if stop and stop.is_set():
            break
    if repair.is_wanting:
        start = assemble_plan(day.instance, repair.best.values())
        searched = plan_day(day, start=start, seed=seed, stop=stop, **options)
        if repair.is_worth_its_changes(routes := routes_by_truck(searched)):
            repair.consider(routes)
    return PlannedDay(day, assemble_plan(day.instance, repair.best.values()))


class _Repair:
    """Tries ever larger changes, and keeps the best routes."""

    def __init__(self, day: Day, before: PlannedDay, seed: int) -> None:
        self._instance, self._seed, directions = day.instance, seed, day.instance.directions
        self._promises = promises_of(before, day)
        self._target = on_time_target_of(day.scenario.settings)
        locked = {slot_of(route): route for route in directions.locked}
        self._trucks = {slot_for(day.scenario, truck) for truck in trucks_of(day.scenario)} - locked.keys()
        unlocked = {slot: route for slot, route in self._promises.routes.items() if slot not in locked}
        leaving = _relocated(before, day).union(served_by(locked), *map(directions.misplaced, unlocked.values()))
        self.kept = mended(day.instance, taken_out(unlocked, leaving), self._promises) | locked
        self._wanted = {*np.flatnonzero(Reach(day.instance).may_serve.any(axis=0)).tolist()} - directions.held_back
        self.pending = self._wanted - served_by(self.kept)
        was_left = {before.scenario.orders[left.customer].id for left in before.unserved if not left.impossible}
        self._excused = {n for n in self.pending if day.scenario.orders[n].id in was_left}
        self._excused |= {n for n in self._wanted if day.scenario.orders[n].courier_cost is not None} - {
            *directions.pinned
        }
        self._lateness_first = day.scenario.settings.windows != "priced"
        self._lateness = before.schedule.lateness
        self._order_cost = before.money.total / max(1, len(before.schedule.deliveries))
        self._on_time = self._on_time_wanted(before)
        self.best: Routes = self.kept
        self._standing = self._standing_of(self.kept)

    @property
    def is_wanting(self) -> bool:
        """Whether the best routes serve worse than the plan before."""
        return any(self._standing[:3])

    def consider(self, routes: Routes) -> None:
        """Keep these routes if they are the best yet."""
        standing, gained = self._standing_of(routes), self._needed(routes) - self._needed(self.best)
        if (standing.unserved, -gained, *standing[1:]) < (self._standing.unserved, 0, *self._standing[1:]):
            self.best, self._standing = routes, standing

    def is_worth_its_changes(self, routes: Routes) -> bool:
        """Whether these routes are steady, or else the best so far are too poor to keep."""
        if not self._standing.is_bearable or self._needed(routes) > self._needed(self.best):
            return True
        moved = sum(map(self._promises.moved, self._schedules(routes).values()))
        changed, told = sum(map(self._promises.changed_truck, routes.values())), len(self._promises.times)
        return changed <= _MOST_CHANGING_TRUCK * told and moved <= _MOST_MOVED * told

    def attempts(self) -> Iterator[Routes]:
        """Routes to consider, each made from the best so far. The larger changes come only while they are needed."""
        for attempt in range(_ATTEMPTS if self.pending else 0):
            yield self._refill(self.kept, self._trucks, seed=attempt)
        if self._standing.unserved:
            yield self._refill(self.kept, self._trucks, anchored=False)
        for minutes in _SOONER_MINUTES:
            for slot in self._troubled() if self.is_wanting else ():
                yield from self._started_sooner(slot, minutes)
        for attempt in range(_ATTEMPTS):
            if self.is_wanting and (late := self._late()):
                rest = mended(self._instance, taken_out(self.best, late), self._promises)
                yield self._refill(rest, self._trucks, anchored=attempt < _ATTEMPTS - 1, seed=attempt)
        for iterations in _SEARCH_ITERATIONS:
            if self.is_wanting or self._has_moved_many():
                trucks = self._trucks if self._standing.unserved else self._troubled()
                yield self._refill(self.best, trucks, iterations=iterations)
        if not self._standing.is_bearable:
            yield self._refill(self.best, self._trucks, seed=1, iterations=_LAST_SEARCH_ITERATIONS)

    def _refill(self, routes: Routes, trucks: Collection[TruckSlot], seed: int = 0, **options: Any) -> Routes:
        pending = self._wanted - served_by(routes)
        return refilled(self._instance, routes, pending, trucks, self._promises, seed=self._seed + seed, **options)

    def _started_sooner(self, slot: TruckSlot, minutes: float) -> Iterator[Routes]:
        route = self.best[slot]
        start = self._promises.routes.get(slot, route).start - minutes * MINUTE
        sooner = replace(route, start=max(start, self._instance.fleets[route.fleet].opens))
        if sooner.start < route.start and timed_if_valid(self._instance, sooner):
            yield {**self.best, slot: sooner}

    def _schedules(self, routes: Routes) -> dict[TruckSlot, RouteSchedule]:
        return {slot: schedule_route(self._instance, route) for slot, route in routes.items()}

    def _troubled(self) -> list[TruckSlot]:
        """The unlocked trucks whose times are not quite those promised; all of them if there is none such."""
        times, timed = self._promises.times, self._schedules(self.best)
        free = [slot for slot in timed if slot in self._trucks]
        return [
            s for s in free if any(abs(d.start - times.get(d.customer, -1)) > 1 for d in timed[s].deliveries)
        ] or free

    def _late(self) -> set[int]:
        timed = self._schedules(self.best)
        return {d.customer for slot in self._troubled() for d in timed[slot].deliveries if d.lateness > 1}

    def _has_moved_many(self) -> bool:
        moved = sum(map(self._promises.moved, self._schedules(self.best).values()))
        return moved > _MANY_MOVED * len(self._promises.times)

    def _needed(self, routes: Routes) -> int:
        """How many of the routes' customers cannot be left to a courier."""
        return sum(self._instance.customers[number].skip_cost is None for number in served_by(routes))

    def _on_time_wanted(self, before: PlannedDay) -> float:
        """The target, or what the plan before reached if it missed that same target."""
        if self._target.share and self._target == on_time_target_of(before.scenario.settings):
            return min(self._target.share, before.replay.on_time) - _ON_TIME_LEEWAY
        return self._target.share - _ON_TIME_LEEWAY

    def _standing_of(self, routes: Routes) -> _Standing:
        from trbot.delays import judge_plan  # it imports the solver

        timed, left = self._schedules(routes).values(), self._wanted - served_by(routes)
        lateness = sum(delivery.lateness for route in timed for delivery in route.deliveries)
        changes = sum(map(self._promises.moved, timed))
        changes += _TRUCK_CHANGE * sum(map(self._promises.changed_truck, routes.values()))
        cost = sum(route.cost.total - route.cost.lateness * self._lateness_first for route in timed)
        cost += sum(self._instance.customers[number].skip_cost or 0 for number in left)
        on_time = judge_plan(self._instance, Plan(tuple(routes.values())), None).on_time if self._on_time > 0 else 1
        return _Standing(
            unserved=len(left - self._excused),
            late_minutes=int(max(0.0, lateness - self._lateness) // MINUTE) * self._lateness_first,
            shortfall=math.ceil(max(0.0, self._on_time - on_time) / _ON_TIME_LEEWAY),
            price=cost + changes * _CHANGE_PRICE * self._order_cost,
        )


def _relocated(before: PlannedDay, day: Day) -> set[int]:
    """The orders that now lie so far from where they did that their place in a route means nothing."""
    was = {order.id: order.point for order in before.scenario.orders}
    return {
        number
        for number, order in enumerate(day.scenario.orders)
        if was.get(order.id, order.point) != order.point and metres_between(was[order.id], order.point) > _RELOCATED_M
    }
