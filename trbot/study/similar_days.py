"""The days that a study plans: those of the planner's order file, or else days drawn to be like their only one.

The draws have a seed of their own, so every search, at any seed, is judged on the same days.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np
from scipy.spatial import KDTree

from trbot.scenario import MAX_ORDERS, Order, OrderDay, Point, Scenario, StopSite, locate, without_pins
from trbot.scenario.layout import network_of
from trbot.scenario.places import unused_id
from trbot.streets import Town, same_doors
from trbot.streets.geo import Floats, Plane

VOLUME_CV = 0.15  # how much the number of doors varies from day to day: our assumption
NEARBY_M = 150
_NEARBY_PLACES = 8
_SAME_PLACE_M = 1


def days_of(scenario: Scenario, count: int) -> list[OrderDay]:
    """Up to `count` days, the planner's own first. A file with more days gives a sample, evenly spread."""
    own = OrderDay(str(scenario.settings.date or "Your day"), tuple(scenario.orders))
    if others := [day for day in scenario.other_days if day.orders]:
        wanted = min(count - 1, len(others))
        return [own, *(others[(2 * index + 1) * len(others) // (2 * wanted)] for index in range(wanted))]
    if count == 1 or not scenario.orders:
        return [own]
    sampler = DaySampler(scenario)
    drawn = (sampler.similar(_volume(number), seed=number) for number in range(2, count + 1))
    return [own, *(OrderDay(f"Drawn day {number}", orders) for number, orders in enumerate(drawn, 2))]


def on_day(scenario: Scenario, orders: Sequence[Order]) -> Scenario:
    """The scenario with other orders and the same stops, since a city does not grant new kerbs every morning."""
    if len(scenario.stops) != scenario.settings.stop_count:
        own = {stop.id: stop for stop in scenario.stops}
        stops = [own.get(site.id) or StopSite(site.id, *site.point) for site in locate(scenario).stops]
        scenario = replace(scenario, stops=stops, settings=replace(scenario.settings, stop_count=len(stops)))
    if tuple(orders) != scenario.orders:  # another day's ids mean other parcels
        scenario = without_pins(scenario)
    return replace(scenario, orders=orders, other_days=(), left_out=())


class DaySampler:
    """Draws days door by door: a door keeps its parcels, with their weights and windows, and moves to a place nearby.

    Resampling the orders themselves would pile parcels up at a third of the doors, which flatters the drivers.
    """

    def __init__(self, scenario: Scenario) -> None:
        orders = scenario.orders
        at_door: dict[int, list[Order]] = defaultdict(list)
        entrances = same_doors([order.point for order in orders], [order.address for order in orders])
        for entrance, order in zip(entrances, orders, strict=True):
            at_door[entrance].append(order)
        self._doors = list(at_door.values())
        self._nearby = _nearby_places(scenario, [door[0].point for door in self._doors])

    def similar(self, volume: float, *, seed: int) -> tuple[Order, ...]:
        """Another day, with `volume` times as many doors."""
        return self._draw(volume, seed, staying=0)

    def scaled(self, volume: float) -> tuple[Order, ...]:
        """The same day with doors taken away or added in the same area. The others stay where they are."""
        return self._draw(volume, 0, staying=len(self._doors))

    def _draw(self, volume: float, seed: int, staying: int) -> tuple[Order, ...]:
        random = np.random.default_rng(seed)
        picked = np.resize(random.permutation(len(self._doors)), max(1, round(volume * len(self._doors))))
        orders: dict[str, Order] = {}
        ids = {order.id for door in self._doors for order in door}
        taken: set[Point] = set()
        for turn, index in enumerate(picked):
            door = self._doors[index]
            if turn >= staying:
                places = [place for place in self._nearby[index] if place not in taken] or self._nearby[index]
                lat, lon = places[random.integers(len(places))]
                door = [replace(order, lat=lat, lon=lon, name="", address="", approximate="") for order in door]
            taken.add(door[0].point)
            for order in door:
                order_id = unused_id(order.id, ids) if order.id in orders else order.id
                ids.add(order_id)
                orders[order_id] = order if order_id == order.id else replace(order, id=order_id)
        return tuple(orders.values())[:MAX_ORDERS]


def _volume(day: int) -> float:
    """Quiet and busy days take turns, at quantiles that fill the range evenly: a few days then stand for a year."""
    pair = f"{day // 2:b}"
    quantile = int(pair[::-1], 2) / 2 ** len(pair) / 2
    return NormalDist(1, VOLUME_CV).inv_cdf(1 - quantile if day % 2 else quantile)


def _nearby_places(scenario: Scenario, doors: list[Point]) -> list[list[Point]]:
    """For each door, its own place and the nearest others that a driver can get to."""
    plane = Plane(doors[0])
    flat = plane.flatten(doors)
    places = _places_like(scenario.town, plane, flat)
    gaps, nearest = KDTree(plane.flatten(places)).query(flat, _NEARBY_PLACES, distance_upper_bound=NEARBY_M)
    points = {int(index): (float(places[index, 0]), float(places[index, 1])) for index in nearest[np.isfinite(gaps)]}
    stops = network_of(scenario).door_stops(list(points.values()))
    usable = {index for index, stop in zip(points, stops, strict=True) if not stop.problem}
    return [
        [door, *(points[index] for index in indices[metres > _SAME_PLACE_M] if index in usable)]
        for door, metres, indices in zip(doors, gaps, nearest, strict=True)
    ]


def _places_like(town: Town, plane: Plane, doors: Floats) -> Floats:
    """The town's addresses, or else its buildings, if most doors have several nearby; else points on its streets."""
    addresses = np.array([(address.lat, address.lon) for address in town.addresses]).reshape(-1, 2)
    for places in (np.unique(addresses, axis=0), town.building_centres):
        if len(places):
            nearby = KDTree(plane.flatten(places)).query_ball_point(doors, NEARBY_M, return_length=True)
            if np.median(nearby) >= _NEARBY_PLACES / 2:
                return places
    return town.street_points(max(10 * len(doors), round(400 * town.bounds.area_km2)))
