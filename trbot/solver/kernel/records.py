"""The problem as the kernel reads it. Each plain class describes a record, and a `Vector` or `Grid` is a NumPy array.

Times are seconds, and a missing limit is infinite or `NO_LIMIT`. Each depot is two stops: the instance's own, from
which a route leaves and at which it reloads, and a `home` stop at which it ends.
"""

from typing import Any, NamedTuple, Protocol, TypeVar, get_type_hints

import numpy as np

T = TypeVar("T")

NONE = -1
NO_LIMIT = 1e300  # below infinity, which means no way through
EPSILON = 1e-9
MARGIN = 5e-7  # by which a limit may be passed: half the model's tolerance
FLEXIBLE, MOVING, WAITING = range(3)
WALK_OUT, WALK_BETWEEN, ROBOT_BETWEEN = range(3)  # kinds of link


class Vector(Protocol[T]):
    def __getitem__(self, index: int, /) -> T: ...
    def __setitem__(self, index: int, value: T, /) -> None: ...


class Grid(Protocol[T]):
    def __getitem__(self, index: int, /) -> Vector[T]: ...


def new_records(kind: type, *shape: int) -> Any:
    """A zeroed array of the records that `kind` describes."""
    return np.zeros(shape, np.dtype((np.record, list(get_type_hints(kind).items())), align=True))


class TruckLeg:
    time: float  # driving and parking
    driving: float  # 0 where there is no road


class RobotLegs:
    """A robot's travel between one stop and one customer, at pace 1."""

    outward: float
    back: float


class Link:
    """One slot of the hash table of walks and of robots' legs between doors."""

    key: int  # NONE if the slot is empty
    time: float


class ClosedSpan:
    closes: float
    reopens: float


class CustomerData:
    weight: float
    earliest: float
    deadline: float
    latest: float
    robot_service: float
    driver_service: float
    first_closed: int  # their spans in `Problem.closed`
    last_closed: int
    door: int  # the stop with the shortest walk, or NONE
    door_walk: float
    walk_stops: int  # how many stops the driver can walk from
    near_stops: int  # how many stops a robot can serve them from
    shortest_out: float
    shortest_back: float
    remoteness: float  # from the nearest depot
    volume: float
    release: float
    lateness_price: float  # below 0 if the fleet's applies
    skip_cost: float


class FleetData:
    """A kind of vehicle. The fields named as in the model mean the same."""

    depot: int
    home: int
    roads: int  # its first row in the tables of legs and of linked stops
    twin: int  # the next fleet, in a ring, that differs only in capacity and in its fixed and driving prices
    robots: int
    capacity: float
    volume: float
    free_load: float  # infinite except in a relaxation, where more is allowed at `Problem.overload_price`
    opens: float
    shift: float
    longest: float
    paid: float
    late_start: int
    has_terms: int  # paid hours, a longest route or a break
    fixed_price: float
    driving_price: float  # what a second of driving costs beyond one of standing
    standing_price: float
    robot_price: float
    lateness_price: float
    least_lateness_price: float  # of any customer
    carry: float
    robot_payload: float
    robot_range: float
    robot_parcels: int
    robot_pace: float
    robot_wait: float
    launch_time: float
    rejoin_time: float
    launches_delay: int  # a launch may keep the truck, so it matters where in a stay it comes
    reloads: int
    reload_time: float
    break_time: float
    break_earliest: float
    break_latest: float


class Parameters:
    """How the search behaves. A `share` is of the iterations."""

    ruin_size: float
    longest_string: float
    split_string_share: float
    same_route_chance: float
    patience: float  # iterations without a gain over which the ruin grows, before it starts small again
    blink: float  # the chance that an insertion option is overlooked
    time_weight: float  # the most that a second of the truck's or a robot's time adds to an option's score
    anchor_share: float
    reorder_share: float
    new_stops: int
    new_stop_share: float
    near_customers: int
    longest_sortie: int  # in drives of the truck
    shortlist_size: int
    clear_cut_chance: float
    follow_up_size: float
    packing: int  # in twelfths of the iterations: light and remote parcels go first, which keeps the trucks few
    heavy_first: float  # a further share in which heavy parcels go first; if above 0, so they do in a first plan
    upgrade_share: float
    carrier_share: float
    eager_share: float
    builds_by_area: int  # whether a first plan takes its customers in the order of their stops' numbers
    checks_late: int  # whether a route is timed from its real start only once its iteration is about to be accepted
    make_way_chance: float  # that a stay gets another stop when a shake takes its own


class Problem(NamedTuple):
    """Never changes, so all workers share it. Each `has_` flag is off where no plan could depend on its rules."""

    policy: int
    sparse: bool  # the kernel must find the truck's way from stop to stop
    short_cuts: bool  # some road is slower than a way through other stops
    few_links: bool  # so few that new stops are sought along them, and not round the customer
    has_rounds: bool  # walks, or a limit on what the driver carries
    has_trips: bool  # robots with several parcels
    has_loads: bool  # reloads, volumes or release times
    only_weight: bool  # no volumes or release times, so a route with one load need not be weighed beforehand
    has_limits: bool  # latest times, closed spans or breaks
    has_optional: bool  # customers with a skip cost
    has_kerb_limit: bool  # robots may stand only so long at a door or a kerb
    often_bounded: bool  # many options can be priced only by a full timing
    fleet_count: int
    first_home: int  # the home stops come after all others
    most_robots: int  # on any truck
    most_load: float  # that any route can deliver
    same_door_service: float
    overload_price: float
    width: int  # most events in a route
    neighbour_count: int
    stop_neighbour_count: int
    link_mask: int
    parameters: Parameters
    shake_odds: Vector[float]  # cumulative
    fleets: Vector[FleetData]
    customers: Vector[CustomerData]
    may_serve: Grid[int]  # by customer, then fleet
    closed: Vector[ClosedSpan]
    links: Vector[Link]
    legs: Grid[TruckLeg]
    legs_into: Grid[TruckLeg]  # the transpose, which is kinder to the cache
    robot_legs: Grid[RobotLegs]  # by customer, then stop
    # All nearest first.
    near_stops: Grid[int]  # of a customer, for a robot
    walk_stops: Grid[int]  # of a customer, for the driver
    neighbours: Grid[int]  # of a customer, who is the first of them
    stop_customers: Grid[int]
    stop_neighbours: Grid[int]
    linked_stops: Grid[int]  # where a road leads from a stop, ended by NONE
