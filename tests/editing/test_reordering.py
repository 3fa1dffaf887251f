"""Changing the order of a truck's stops."""

import re
from dataclasses import replace
from itertools import groupby, islice, permutations

from tests.small_day import small_day
from trbot import editing
from trbot.editing import rearranging
from trbot.editing.fixed_order import searched_in_order
from trbot.editing.promises import promises_of
from trbot.model.legs import load_contents
from trbot.scenario import TruckId, change_kind, plan_day
from trbot.scenario.clock import HOUR

QUICK = {"iterations": 300, "workers": 1}
FIRST = TruckId("Truck", 1)


def one_truck(orders, **fields):
    return plan_day(change_kind(replace(small_day(), orders=orders), 0, trucks=1, **fields), **QUICK)


def without_windows(count):
    return [replace(order, earliest=None, deadline=None, weight_kg=5) for order in small_day().orders[:count]]


def stops_with_orders(stops):
    """Two stays in a row at one stop count as one."""
    busy = groupby((stop for stop in stops if stop.orders), key=lambda stop: stop.stop_id)
    return [(stop_id, {order for stop in stays for order in stop.orders}) for stop_id, stays in busy]


def test_robots_get_other_trips_where_their_own_would_leave_them_waiting(monkeypatch):
    planned = plan_day(small_day(), iterations=600, workers=1)
    stops = {truck: editing.truck_card(planned, truck).stops for truck in editing.trucks_of(planned.scenario)}
    moves = [(truck, *places) for truck in stops for places in permutations(range(len(stops[truck])), 2)]
    with monkeypatch.context() as unsearched:
        unsearched.setattr(rearranging, "searched_in_order", lambda *_: None)
        hard = list(islice((move for move in moves if "waits too" in editing.move_stop(planned, *move).refusal), 3))
    assert hard
    for truck, position, new_position in hard:
        wanted = list(stops[truck])
        wanted.insert(new_position, wanted.pop(position))
        # A call at the depot that now comes first or last is part of the start or the return, which no card lists.
        wanted = wanted[wanted[0].stop_id == "Depot" : len(wanted) - (wanted[-1].stop_id == "Depot")]
        card = editing.truck_card(editing.move_stop(planned, truck, position, new_position).planned, truck)
        assert (stops_with_orders(card.stops), card.locked) == (stops_with_orders(wanted), True)


def test_the_search_keeps_a_reload_in_its_place():
    planned = one_truck(without_windows(16), truck_capacity_kg=45)
    (route,) = planned.plan.routes
    found = searched_in_order(planned.instance, route, promises_of(planned, planned.day))
    assert len(route.reloads) == 1
    assert list(map(set, load_contents(found).values())) == list(map(set, load_contents(route).values()))


def test_an_order_of_stops_that_no_trips_can_save_names_the_rule_and_the_wait():
    by_latitude = sorted(without_windows(60), key=lambda order: order.lat)
    last = replace(by_latitude[0], earliest=11.5 * HOUR, deadline=12 * HOUR)
    others = [replace(order, deadline=11 * HOUR) for order in by_latitude[-15:]]
    planned = one_truck([last, *others], shift_h=4, robots_per_truck=0, start=8 * HOUR)
    stops = editing.truck_card(planned, FIRST).stops
    assert stops[-1].orders == (last.id,)
    refusal = editing.move_stop(planned, FIRST, len(stops) - 1, 0).refusal
    assert re.fullmatch(r"In that order, Truck 1 would be back at 1\d:\d\d, and its shift ends at 12:00\. .*", refusal)
    assert refusal.endswith(f"min for the window of order {last.id}.")
