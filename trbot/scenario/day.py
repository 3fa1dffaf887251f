"""A scenario made ready to solve: its instance, and the way back from the instance's indices to the map."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trbot.model import Instance
from trbot.scenario.clock import format_clock
from trbot.scenario.definition import Scenario
from trbot.scenario.door_stops import Parking
from trbot.scenario.input_notes import input_notes
from trbot.scenario.layout import Layout
from trbot.scenario.sites import Site
from trbot.scenario.units import walk_speed
from trbot.streets import Door, DoorStop, Path, metres_between


@dataclass(frozen=True, eq=False)
class Day:
    """Customer i of the instance is `scenario.orders[i]`, fleet k is `scenario.settings.kinds[k]`, and stop j is
    `sites[j]`: the depots, the robots' stops, then the door stops. A path takes as long as the instance says.
    """

    scenario: Scenario
    instance: Instance
    layout: Layout
    sites: tuple[Site, ...]
    parking: Parking
    pin_notes: tuple[str, ...] = ()  # the pins and locks that cannot be kept

    @property
    def doors(self) -> tuple[Door, ...]:
        """Where robots leave the footways for each order."""
        return self.layout.doors

    @property
    def door_numbers(self) -> tuple[int, ...]:
        """For each order, the first order behind the same door."""
        return self.layout.door_numbers

    @property
    def depots(self) -> tuple[Site, ...]:
        """The first of `sites`."""
        return self.layout.depots

    @property
    def door_stops(self) -> dict[int, DoorStop]:
        """The kerb and the walk, or the problem, of each order that the driver may deliver, by its number."""
        return self.parking.by_order

    @property
    def driver_orders(self) -> frozenset[str]:
        """The ids of the orders that the driver may deliver."""
        return frozenset(self.scenario.orders[number].id for number in self.door_stops)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a planner should know about the inputs, though the day can be planned."""
        return (*self.pin_notes, *input_notes(self.scenario, self.layout))

    def clock(self, seconds: float) -> str:
        """The time of day, as HH:MM, at so many seconds of the instance."""
        return format_clock(self.scenario.settings.day_start + seconds)

    def truck_path(self, from_stop: int, to_stop: int, fleet: int = 0) -> Path:
        """A fleet's drive. From or to a depot outside the map, the first or last segment is the approach."""
        streets = self.layout.fleets[fleet]
        origin, destination = (
            streets.depot if stop == streets.depot_index else self.sites[stop] for stop in (from_stop, to_stop)
        )
        return streets.truck_path(origin, destination)

    def robot_path_out(self, stop: int, customer: int, fleet: int = 0) -> Path:
        """A robot's way from a stop to a door, at its fleet's pace."""
        return self.robot_paths_out(stop, [customer], fleet)[0]

    def robot_paths_out(self, stop: int, customers: Sequence[int], fleet: int = 0) -> list[Path]:
        """As `robot_path_out` to each of these customers, with one search."""
        paths = self.layout.network.robot_paths(self.sites[stop].kerb, [self.doors[number] for number in customers])
        return [self._paced(path, fleet) for path in paths]

    def robot_path_back(self, customer: int, stop: int, fleet: int = 0) -> Path:
        """A robot's way from a door to a stop, at its fleet's pace."""
        return self.robot_path_out(stop, customer, fleet).reversed()

    def robot_path_between(self, first: int, second: int, fleet: int = 0) -> Path:
        """A robot's way from one customer's door to another's, at its fleet's pace."""
        return self._paced(self.layout.network.robot_path_between(self.doors[first], self.doors[second]), fleet)

    def walk_path(self, stop: int, customer: int) -> Path:
        """The driver's walk from the truck to a door. With `walk_max_m` 0 the instance counts it in the service."""
        speed = walk_speed(self.scenario.settings)
        if door_stop := self.parking.walks.get((stop, customer)):
            return _walked(door_stop, speed)
        return self.layout.network.walk_path(self.sites[stop].kerb, self.doors[customer].point, speed)

    def walk_path_between(self, first: int, second: int) -> Path | None:
        """The driver's walk from one customer's door to another's; None where they go by way of the truck."""
        if (first, second) not in self.instance.walk_between_times:
            return None
        speed = walk_speed(self.scenario.settings)
        return self.layout.network.walk_path(self.doors[first].point, self.doors[second].point, speed)

    def _paced(self, path: Path, fleet: int) -> Path:
        pace = self.instance.fleets[fleet].robot_pace
        return path if pace == 1 else replace(path, times=path.times * pace)


def _walked(door_stop: DoorStop, metres_per_second: float) -> Path:
    points = np.array(door_stop.walk)
    along = np.append(0, np.cumsum(metres_between(points[:-1], points[1:])))
    seconds = door_stop.walk_metres / metres_per_second
    return Path(points, along * (seconds / along[-1] if along[-1] else 0), door_stop.walk_metres, ())
