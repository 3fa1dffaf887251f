"""A town as one kind of truck and robot finds it from one depot, on a day with some streets closed."""

from collections.abc import Iterable, Sequence

import numpy as np

from trbot.errors import InputError, TrbotError
from trbot.streets.closures import Closure
from trbot.streets.geo import Floats, LatLon, require_point
from trbot.streets.profiles import RobotProfile, TruckProfile
from trbot.streets.routing import suggest
from trbot.streets.routing.passable import for_robots
from trbot.streets.routing.reach import reach_of
from trbot.streets.routing.short_links import links_between
from trbot.streets.routing.walking_rounds import RoundWalks, straight_path
from trbot.streets.routing.walks import walks_of
from trbot.streets.snapped import Door, DoorStop, Kerb, Path
from trbot.streets.town import Town
from trbot.streets.town_limits import MAX_ORDERS, MAX_STOPS, TooLargeError
from trbot.streets.ways import MM


class NoWayError(TrbotError):
    """A path was asked for where the matrix has infinity."""


class Network:
    """Cheap to make again, since the graphs and the times already measured are kept behind it. Safe in threads.

    A place that cannot be used comes back with a `problem`, and has infinite times. Doors belong to the network
    that snapped them; a truck's times and paths may be asked for the kerbs of any network of the same town.
    """

    def __init__(
        self,
        town: Town,
        truck: TruckProfile,
        robot: RobotProfile,
        closures: Iterable[Closure],
        depot: LatLon,
        depot_flipped: bool = False,
    ) -> None:
        require_point(*depot)
        self.town, self.truck, self.robot = town, truck, robot
        self.closures = tuple(dict.fromkeys(closures))
        passable = for_robots(town, truck, robot)
        self._reach = reach_of(town, truck, passable, self.closures, (float(depot[0]), float(depot[1])), depot_flipped)

    @property
    def depot(self) -> Kerb:
        """The kerb at which the depot lies."""
        return self._reach.depot

    def snap_stop(self, lat: float, lon: float, flipped: bool = False) -> Kerb:
        """The nearest kerb that a truck can reach and leave, and robots too. It has the point on its kerb side."""
        require_point(lat, lon)
        return self._reach.snap_stop((float(lat), float(lon)), flipped)

    def snap_depot(self, lat: float, lon: float, flipped: bool = False) -> Kerb:
        """Where a further depot lands. Unlike a stop, it needs no footway for robots."""
        require_point(lat, lon)
        return self._reach.snap_depot((float(lat), float(lon)), flipped)

    def snap_doors(self, points: Iterable[LatLon]) -> list[Door]:
        """For each point, where robots leave the footways to reach it."""
        return self._reach.snap_doors(_checked(points))

    def door_stops(self, points: Iterable[LatLon]) -> list[DoorStop]:
        """For each point, where a driver parks and how they walk from there."""
        return walks_of(self._reach).door_stops(_checked(points))

    def truck_times(self, kerbs: Sequence[Kerb]) -> Floats:
        """Seconds from each kerb to each, leaving and arriving the way that they face."""
        _require_at_most(len(kerbs), MAX_ORDERS + MAX_STOPS + 1, "stops and doors")
        usable = [index for index, kerb in enumerate(kerbs) if kerb.problem is None]
        seconds = self._reach.trucks.seconds([kerbs[index] for index in usable])
        times = _spread(seconds, usable, usable, (len(kerbs), len(kerbs)))
        np.fill_diagonal(times, 0)
        return times

    def robot_times(self, kerbs: Sequence[Kerb], doors: Sequence[Door]) -> Floats:
        """Seconds between each kerb and each door, the same in both directions."""
        launches = {row: kerb.launch for row, kerb in enumerate(kerbs) if kerb.launch and kerb.problem is None}
        usable = [index for index, door in enumerate(doors) if door.problem is None]
        lengths = self._reach.robots.millimetres(list(launches.values()), [doors[index] for index in usable])
        lengths /= MM * self.robot.metres_per_second
        return _spread(lengths, list(launches), usable, (len(kerbs), len(doors)))

    def kerb_walks(
        self, kerbs: Sequence[Kerb], points: Iterable[LatLon], within_m: float, nearest: int | None = None
    ) -> Floats:
        """The driver's walks of at most `within_m`, as rows of [kerb, point, metres].

        With `nearest`, each point keeps only so many kerbs.
        """
        return RoundWalks(self._reach).from_kerbs(kerbs, _checked(points), within_m, nearest)

    def door_walks(self, points: Iterable[LatLon], within_m: float, nearest: int | None = None) -> Floats:
        """The driver's walks of at most `within_m` between points, as rows of [i, j, metres] with i < j.

        Only identical points are 0 m apart. With `nearest`, a walk is kept if it leads to one of so many nearest
        other points of either of its ends.
        """
        return RoundWalks(self._reach).between(_checked(points), within_m, nearest)

    def robot_links(self, doors: Sequence[Door], within_m: float, nearest: int | None = None) -> Floats:
        """As `door_walks`, for a robot."""
        return links_between(self._reach.robots, [() if door.problem else (door,) for door in doors], within_m, nearest)

    def walk_path(self, start: Kerb | LatLon, end: LatLon, metres_per_second: float) -> Path:
        """The driver's walk to a door, from the truck or from another door. Raises `NoWayError`."""
        if not (path := RoundWalks(self._reach).path(start, end, metres_per_second)):
            raise NoWayError("The driver cannot walk to this door from here. Plan the day again.")
        return path

    def robot_path_between(self, start: Door, end: Door) -> Path:
        """A robot's way from one door to another. Raises `NoWayError`."""
        speed = self.robot.metres_per_second
        if start.point == end.point:
            return straight_path(start.point, end.point, 0, speed)
        if start.problem or end.problem or not (path := self._reach.robots.shortest_path(start, [end], speed)):
            raise NoWayError("No robot can get from the one door to the other. Plan the day again.")
        return path

    def truck_path(self, start: Kerb, end: Kerb) -> Path:
        """The drive that `truck_times` timed. Raises `NoWayError`."""
        if start.problem or end.problem or not (path := self._reach.trucks.path(start, end)):
            raise NoWayError("No truck can drive between these two stops. Plan the day again.")
        return path

    def robot_path(self, kerb: Kerb, door: Door) -> Path:
        """The way that `robot_times` timed, from the kerb to the door. Raises `NoWayError`."""
        return self.robot_paths(kerb, [door])[0]

    def robot_paths(self, kerb: Kerb, doors: Sequence[Door]) -> list[Path]:
        """As `robot_path` to each door, and far quicker than one at a time."""
        launch = None if kerb.problem or any(door.problem for door in doors) else kerb.launch
        found = self._reach.robots.paths(launch, doors, self.robot.metres_per_second) if launch else []
        if len(paths := [path for path in found if path]) < len(doors):
            raise NoWayError("No robot can get from this stop to this door. Plan the day again.")
        return paths

    def suggest_stops(self, doors: Sequence[Door], count: int, *, existing: Sequence[Kerb] = ()) -> list[LatLon]:
        """Up to `count` stops to add to the depot and `existing`. A longer list begins with every shorter one."""
        _require_at_most(count, MAX_STOPS, "stops")
        if count <= 0:
            return []
        usable = tuple(door for door in doors if door.problem is None)
        taken = tuple(kerb for kerb in (self.depot, *existing) if kerb.problem is None)
        return list(suggest.suggestions(self._reach, usable, taken)[:count])

    def rank_stops(self, kerbs: Sequence[Kerb], doors: Sequence[Door]) -> list[int]:
        """Every index into `kerbs`: the most useful to robots first, and those with a problem last."""
        return suggest.ranking(self._reach, kerbs, [door for door in doors if door.problem is None])


def _checked(points: Iterable[LatLon]) -> Floats:
    array = np.array(list(points), dtype=float).reshape(-1, 2)
    _require_at_most(len(array), MAX_ORDERS, "orders")
    if not (np.abs(array) <= (90, 180)).all():
        raise InputError("A point is not on the globe. Give a latitude within ±90 and a longitude within ±180.")
    return array


def _require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(f"{count:,} {what} are more than the limit of {limit:,}. Split the day into areas.")


def _spread(block: Floats, rows: list[int], columns: list[int], shape: tuple[int, int]) -> Floats:
    if block.shape == shape:
        return block
    full = np.full(shape, np.inf)
    full[np.ix_(rows, columns)] = block
    return full
