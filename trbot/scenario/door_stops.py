"""Where drivers park for the orders that they may deliver."""

import functools
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from trbot.scenario.definition import Scenario
from trbot.scenario.layout import Layout
from trbot.scenario.places import Point, unused_id
from trbot.scenario.shared_stops import share_door_stops
from trbot.scenario.sites import Site
from trbot.streets import DoorStop, Network

_SAME_KERB_M = 2


@dataclass(frozen=True, eq=False)
class Parking:
    """The door stops, which follow the depots and the robots' stops in the instance.

    `by_order` holds the kerb and the walk, or the problem, of each order that a driver may deliver. `walks` holds
    them by (stop, order), where a door has a further stop for each kind of vehicle that must park elsewhere.
    `shared_walks` holds the metres by (stop, order) for the doors of a large day that have no stop of their own.
    """

    sites: tuple[Site, ...]
    by_order: dict[int, DoorStop]
    walks: dict[tuple[int, int], DoorStop]
    shared_walks: dict[tuple[int, int], float]


def find_parking(scenario: Scenario, layout: Layout, numbers: Sequence[int], needed: Collection[int]) -> Parking:
    """Door stops for the orders with these numbers. Those at one door share a stop, named after the door's first.

    The orders that are `needed` of a driver get the same stops, whatever other orders there are.
    """
    numbers_at: dict[int, list[int]] = defaultdict(list)
    for number in numbers:
        numbers_at[layout.door_numbers[number]].append(number)
    points = tuple(scenario.orders[door].point for door in numbers_at)
    networks = dict.fromkeys([layout.network, *(fleet.network for fleet in layout.fleets)])
    taken = {site.id for site in (*layout.depots, *layout.stops)}
    first_stop = len(layout.depots) + len(layout.stops)
    sites: list[Site] = []
    found_at = dict(zip(numbers_at, zip(*(_door_stops(n, points) for n in networks), strict=True), strict=True))
    for_every_kind = {
        door: (scenario.orders[door].point, found[0].kerb)
        for door, found in found_at.items()
        if not any(one.problem for one in found) and len(_usable(found)) == 1
    }
    needed_doors = {layout.door_numbers[number] for number in needed}
    shared = share_door_stops(layout.network, for_every_kind, needed_doors, scenario.settings.walk_max_m)
    by_order, walks, stop_of = {}, {}, {}
    for door, served in numbers_at.items():
        usable, stop_of[door] = _usable(found_at[door]), first_stop + len(sites)
        by_order.update(dict.fromkeys(served, (usable or found_at[door])[0]))
        for door_stop in () if door in shared else usable:
            walks.update({(first_stop + len(sites), number): door_stop for number in served})
            taken.add(site_id := unused_id(f"door:{scenario.orders[door].id}", taken))
            kerb, name = door_stop.kerb, f"Door of {scenario.orders[served[0]].id}"
            sites.append(Site("door", site_id, name, (kerb.lat, kerb.lon), kerb, tuple(served)))
    if robots_use_door_stops(scenario):
        sites = [_open_to_robots(site, layout.network) for site in sites]
    shared_walks = {(stop_of[at], n): metres for door, (at, metres) in shared.items() for n in numbers_at[door]}
    return Parking(tuple(sites), dict(sorted(by_order.items())), walks, shared_walks)


def _usable(found: Sequence[DoorStop]) -> list[DoorStop]:
    """One for each different kerb."""
    return list({(one.kerb.edge, one.kerb.offset_mm): one for one in found if not one.problem}.values())


def robots_use_door_stops(scenario: Scenario) -> bool:
    """Whether robots may leave and rejoin where a driver parks."""
    return scenario.settings.robots_at_doors and any(kind.robots_per_truck for kind in scenario.settings.kinds)


@functools.lru_cache(maxsize=4)
def _door_stops(network: Network, points: tuple[Point, ...]) -> tuple[DoorStop, ...]:
    return tuple(network.door_stops(points))


def _open_to_robots(site: Site, network: Network) -> Site:
    """The door stop with its way onto the footways, if it has one."""
    as_a_stop = network.snap_stop(*site.point)
    usable = as_a_stop.problem is None and as_a_stop.metres < _SAME_KERB_M
    return replace(site, kerb=replace(site.kerb, launch=as_a_stop.launch if usable else None))
