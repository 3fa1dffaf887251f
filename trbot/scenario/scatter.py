"""Made-up orders, for planners who only want to explore."""

from collections.abc import Iterator

import numpy as np

from trbot.errors import InputError
from trbot.model.fields import require_whole
from trbot.scenario.clock import HOUR
from trbot.scenario.definition import Scenario
from trbot.scenario.layout import network_of
from trbot.scenario.limits import MAX_ORDERS
from trbot.scenario.places import Order, Point, numbered_ids
from trbot.scenario.settings import Settings
from trbot.streets import Town

_MEDIAN_KG = 2.5
_WEIGHT_SPREAD = 0.75  # of the logarithm: about one parcel in thirty is over 10 kg
_HEAVIEST_KG = 25
_WINDOW = 2 * HOUR
_SHARE_WITH_WINDOWS = 0.6
_TRIES_PER_ORDER = 4


def scatter_orders(scenario: Scenario, count: int, *, seed: int = 0, windows: bool = True) -> tuple[Order, ...]:
    """`count` orders at addresses or buildings that robots and trucks can reach, with ids that are not yet in use."""
    require_whole(count, "The number of orders", high=MAX_ORDERS)
    require_whole(seed, "The seed", high=2**63)
    random = np.random.default_rng([seed, len(scenario.orders)])
    places = _reachable(scenario, count, random)
    ids = numbered_ids("R", {order.id for order in scenario.orders})
    orders = []
    for number in range(count):
        point, address = places[number % len(places)]
        weight = float(np.clip(random.lognormal(np.log(_MEDIAN_KG), _WEIGHT_SPREAD), 0.1, _HEAVIEST_KG))
        timed = windows and random.random() < _SHARE_WITH_WINDOWS
        earliest, deadline = _window(scenario.settings, random) if timed else (None, None)
        orders.append(Order(next(ids), *point, round(weight, 1), earliest, deadline, address=address))
    return tuple(orders)


def _reachable(scenario: Scenario, count: int, random: np.random.Generator) -> list[tuple[Point, str]]:
    network = network_of(scenario)
    if network.depot.problem:
        raise InputError(f"Place the depot first. {network.depot.problem.message}")
    kept: list[tuple[Point, str]] = []
    for candidates in _candidates(scenario.town, count, random):
        if len(kept) >= count:
            return kept
        points = [point for point, _ in candidates]
        checked = zip(candidates, network.snap_doors(points), network.door_stops(points), strict=True)
        kept += [place for place, door, door_stop in checked if not door.problem and not door_stop.problem]
    if not kept:
        raise InputError("No place on this map can be reached from the depot. Move the depot, or reopen a street.")
    return kept


def _candidates(town: Town, count: int, random: np.random.Generator) -> Iterator[list[tuple[Point, str]]]:
    """Batches of places in random order. Addresses come first if the map has plenty, then buildings, then kerbs."""
    wanted = _TRIES_PER_ORDER * count
    addresses = [((address.lat, address.lon), address.label) for address in town.addresses]
    unnamed = town.building_centres
    if len(addresses) >= max(count, len(unnamed) / 4):
        places = addresses
    else:
        points = unnamed if len(unnamed) >= count else town.street_points(wanted, int(random.integers(2**31)))
        places = [((lat, lon), "") for lat, lon in np.round(points, 6).tolist()]
    picked = random.permutation(len(places))[:wanted]
    for batch in np.array_split(picked, _TRIES_PER_ORDER):
        yield [places[index] for index in batch]


def _window(settings: Settings, random: np.random.Generator) -> tuple[float | None, float | None]:
    """Two hours from a full hour of the shift, closing an hour or more before its end."""
    openings = int((settings.shift_h * HOUR - _WINDOW) // HOUR)
    if openings < 1:
        return None, None
    earliest = settings.start + int(random.integers(openings)) * HOUR
    return earliest, earliest + _WINDOW
