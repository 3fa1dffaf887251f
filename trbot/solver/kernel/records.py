"""The kernel's data. Each plain class describes a record; a `Row` or `Table` of them is a NumPy array.

A route is a row of events, each at a stop. A run of events at one stop is a stay, and the place between two events
is a gap, numbered like the event before it. The depot is two stops: 0 to leave, and `Problem.home` to return.
"""

from typing import Any, NamedTuple, Protocol, TypeVar, get_type_hints

import numpy as np

T = TypeVar("T")


class Row(Protocol[T]):
    def __getitem__(self, index: int, /) -> T: ...
    def __setitem__(self, index: int, value: T, /) -> None: ...


class Table(Protocol[T]):
    def __getitem__(self, index: int, /) -> Row[T]: ...


# An event's kind. Under the policy `moving`, a stay keeps this order.
PASS, HANDOVER, REJOIN, LAUNCH, END = range(5)
NONE = -1
ANCHOR = -2  # as the customer of a PASS: the stop is paid for while the route is rebuilt
# In place of a parcel's route.
UNSERVED, TAKEN, ABSENT = -1, -2, -3
FLEXIBLE, MOVING, WAITING = range(3)
EPSILON = 1e-9


def new_records(kind: type, *shape: int) -> Any:
    """A zeroed array of the records that `kind` describes."""
    return np.zeros(shape, np.dtype((np.record, list(get_type_hints(kind).items())), align=True))


class Leg:
    time: float  # driving and parking
    toll: float  # what the drive costs beyond standing for as long


class Trip:
    """A robot's times between one customer and one stop."""

    out: float
    back: float


class Customer:
    weight: float
    earliest: float
    deadline: float
    robot_service: float
    driver_service: float
    door: int
    near_stops: int  # how many stops a robot can serve them from
    shortest_back: float
    remoteness: float  # from the depot


class Tuning:
    """The search's habits. A `share` is of the iterations."""

    ruin_size: float
    longest_string: float
    split_string_share: float
    same_route_chance: float
    patience: float
    blink: float
    thrift: float
    anchor_share: float
    ripple_share: float
    new_stops: int
    new_stop_share: float
    near_customers: int
    longest_flight: int
    trials: int
    clear_cut_chance: float
    follow_up_size: float
    packing: int  # in twelfths of the rebuilds: light and remote parcels go first, which keeps the trucks few


class Problem(NamedTuple):
    """Never changes, so all workers share it."""

    policy: int
    sparse: bool  # the kernel must find the truck's way from stop to stop
    few_links: bool  # so few that new stops are sought along them, and not round the customer
    late_start: bool
    home: int
    robots: int
    capacity: float
    robot_range: float
    shift: float
    truck_price: float
    standing_price: float
    robot_price: float
    lateness_price: float
    free_load: float  # infinite except in a slant, where more is allowed at the `load_price`
    load_price: float
    width: int  # most events in a route
    neighbour_count: int
    stop_neighbour_count: int
    tuning: Tuning
    shake_odds: Row[float]  # cumulative
    customers: Row[Customer]
    legs: Table[Leg]
    legs_into: Table[Leg]  # the transpose, which is kinder to the cache
    trips: Table[Trip]  # by customer, then stop
    # All nearest first.
    near_stops: Table[int]  # of a customer
    neighbours: Table[int]  # of a customer, who is the first of them
    stop_customers: Table[int]
    stop_neighbours: Table[int]
    links: Table[int]  # where a road leads from a stop, ended by NONE


class Event:
    kind: int
    stop: int
    customer: int
    out: int  # robots away after it
    leg: float  # from the event before
    toll: float
    time: float  # when it ends, if the route starts at 0
    span: float  # the same, if nobody had to wait for a window
    tail: float  # the longest path from arriving here to the route's end
    latest: float  # the latest arrival that adds no lateness


class Route:
    length: int
    customers: int
    load: float
    end: float
    span: float
    slack: float  # the latest start that adds no lateness
    duration: float
    cost: float
    touched: int
    unsaved: int  # differs from the best plan's
    stamp: int


class Parcel:
    """Where a customer is, and working space for a pass along their route."""

    route: int
    stamp: int
    done: float
    done_span: float
    tail: float
    latest: float
    launch_stay: int
    rejoin_stay: int
    rejoin_stop: int
    priority: float


class StopNote:
    """Working space for one stop."""

    stamp: int
    reached: int
    distance: float
    previous: int


class Option:
    """A way to serve a customer: a handover or launch in `gap`, and for a sortie its rejoin."""

    score: float
    cost: float
    route: int
    gap: int
    stop: int
    rejoin_gap: int
    rejoin_stop: int


class Flight:
    """An insertion being priced, and what it has done to the route so far."""

    customer: int
    route: int
    gap: int
    stop: int
    exact: int
    entry_fee: float  # for a new truck, or an overload
    cost: float  # that fee, tolls, and the customer's own lateness
    used: float  # the truck's time
    pushed: float  # the least lateness that it adds to others
    end: float
    span: float
    slack: float
    launched: float
    out: float
    done: float
    done_span: float
    clock: float  # the truck's, in the gap under study
    clock_span: float


class Status:
    random: np.uint64
    stamp: int
    trucks: int
    idle: int
    members: int
    cost: float
    unserved: int
    best_cost: float
    best_unserved: int
    stalled: int
    # Of the iteration under way:
    touched: int
    pooled: int
    retried: int
    failed: int
    broken: int
    anchoring: int
    rippling: int
    new_stops: int
    blink: float
    thrift: float
    room: float  # the most that an insertion may cost
    doubtful: int


class Search(NamedTuple):
    """One worker's plans and working space."""

    status: Status
    events: Table[Event]
    routes: Row[Route]
    old_events: Table[Event]  # touched routes, as they were before this iteration
    old_routes: Row[Route]
    best_events: Table[Event]
    best_routes: Row[Route]
    trial_events: Row[Event]
    trial_route: Route
    parcels: Row[Parcel]
    stops: Row[StopNote]
    members: Row[int]  # the customers to plan; the others are ABSENT
    unserved: Row[int]
    pool: Row[int]  # the customers TAKEN out, to be put back
    touched: Row[int]
    frontier: Row[int]
    flight: Flight
    choice: Option
    doubtful: Row[Option]  # options with only a bound, lowest first
