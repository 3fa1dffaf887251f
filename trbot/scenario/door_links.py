"""The instance's sparse times: walks from the truck, and the ways from door to door on foot and by robot.

Each is an array with rows of [index, index, seconds]. Only near neighbours are linked, so the lists grow with the
orders and not with their square. Two orders are 0 s apart only if they are behind the same door.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence, Set

import numpy as np

from trbot.model.instance import Matrix
from trbot.scenario.definition import Scenario
from trbot.scenario.door_stops import Parking
from trbot.scenario.layout import Layout
from trbot.scenario.sites import Site
from trbot.scenario.units import walk_speed
from trbot.streets import Network

_NEAREST_STOPS = 24
_NEAREST_DOORS = 16
_LINKED_AT_A_DOOR = 30  # each parcel is linked to so many further ones for the same door
_LINKED_ONWARDS = 12  # so many of a door's parcels are linked to other doors
_SHORTEST_LINK_S = 1


def walks_from_stops(
    scenario: Scenario, layout: Layout, sites: Sequence[Site], parking: Parking, needed: Set[int]
) -> Matrix:
    """Rows of [stop, order, seconds]: from each order's own door stop, and from the others within `walk_max_m`."""
    settings, metres = scenario.settings, dict(parking.shared_walks)
    for numbers in _walkable_groups(parking, needed) if settings.walk_max_m else ():
        group = set(numbers)
        stops = [
            index
            for index, site in enumerate(sites)
            if not site.approach and (site.kind != "door" or not group.isdisjoint(site.orders))
        ]
        kerbs, points = tuple(sites[stop].kerb for stop in stops), tuple(layout.doors[n].point for n in numbers)
        near = _measured(layout.network, Network.kerb_walks, kerbs, points, settings.walk_max_m, _NEAREST_STOPS)
        metres |= {(stops[int(kerb)], numbers[int(point)]): length for kerb, point, length in near.tolist()}
    metres |= {pair: door_stop.walk_metres for pair, door_stop in parking.walks.items()}
    speed = walk_speed(settings)
    return np.array([(*pair, length / speed) for pair, length in metres.items()]).reshape(-1, 3)


def walks_between_doors(scenario: Scenario, layout: Layout, parking: Parking, needed: Set[int]) -> Matrix:
    """Rows of [order, order, seconds] for the driver."""
    groups = [_walks_within(scenario, layout, numbers) for numbers in _walkable_groups(parking, needed)]
    links = np.vstack([np.zeros((0, 3)), *groups])
    firsts = np.unique(links[:, 0] * len(scenario.orders) + links[:, 1], return_index=True)[1]
    return np.asarray(links[np.sort(firsts)])


def _walks_within(scenario: Scenario, layout: Layout, numbers: Sequence[int]) -> Matrix:
    settings = scenario.settings
    if not settings.walk_max_m:
        return _same_door_links(layout, [] if settings.same_door_min is None else numbers)
    linked = _linked_onwards(layout, numbers)
    points = tuple(layout.doors[number].point for number in linked)
    near = _measured(layout.network, Network.door_walks, points, settings.walk_max_m, _NEAREST_DOORS)
    return np.vstack([_same_door_links(layout, numbers), _between_doors(layout, linked, near, walk_speed(settings))])


def robot_hops(scenario: Scenario, layout: Layout) -> Matrix:
    """Rows of [order, order, seconds] for robots with several compartments, at the speed of the layout's network."""
    kinds = [kind for kind in scenario.settings.kinds if kind.robots_per_truck and kind.robot_parcels > 1]
    if not kinds:
        return np.zeros((0, 3))
    payload = max(kind.robot_payload_kg for kind in kinds)
    numbers = [
        number
        for number, order in enumerate(scenario.orders)
        if order.delivered_by != "driver" and order.weight_kg <= payload and not layout.doors[number].problem
    ]
    linked = _linked_onwards(layout, numbers)
    doors, within_m = tuple(layout.doors[n] for n in linked), max(kind.robot_range_km for kind in kinds) * 1000 / 2
    near = _measured(layout.network, Network.robot_links, doors, within_m, _NEAREST_DOORS)
    speed = layout.network.robot.metres_per_second
    return np.vstack([_same_door_links(layout, numbers), _between_doors(layout, linked, near, speed)])


@functools.lru_cache(maxsize=8)
def _measured(network: Network, measure: Callable[..., Matrix], *arguments: object) -> Matrix:
    """Kept, since a slider or a study prepares the same places again and again."""
    return measure(network, *arguments)


def _walkable_groups(parking: Parking, needed: Set[int]) -> list[list[int]]:
    """The orders that a driver can reach; and again those that are `needed`, which keep the links they have alone."""
    numbers = [number for number, door_stop in parking.by_order.items() if not door_stop.problem]
    fewer = [number for number in numbers if number in needed]
    return [group for group in (numbers, fewer if fewer != numbers else []) if group]


def _linked_onwards(layout: Layout, numbers: Sequence[int]) -> list[int]:
    seen: Counter[int] = Counter()
    linked = []
    for number in numbers:
        seen[layout.door_numbers[number]] += 1
        if seen[layout.door_numbers[number]] <= _LINKED_ONWARDS:
            linked.append(number)
    return linked


def _same_door_links(layout: Layout, numbers: Sequence[int]) -> Matrix:
    earlier_at: dict[int, list[int]] = defaultdict(list)
    links: list[tuple[int, int, float]] = []
    for number in numbers:
        earlier = earlier_at[layout.door_numbers[number]]
        links += [(other, number, 0.0) for other in earlier[-_LINKED_AT_A_DOOR:]]
        earlier.append(number)
    return np.array(links).reshape(-1, 3)


def _between_doors(layout: Layout, numbers: Sequence[int], near: Matrix, metres_per_second: float) -> Matrix:
    """From rows of [i, j, metres] that index `numbers`, those that join two different doors."""
    pairs = np.array(numbers, dtype=np.int64)[near[:, :2].astype(np.int64)]
    doors = np.array(layout.door_numbers, dtype=np.int64)[pairs]
    seconds = np.maximum(near[:, 2] / metres_per_second, _SHORTEST_LINK_S)
    return np.asarray(np.column_stack([pairs, seconds])[doors[:, 0] != doors[:, 1]])
