"""One worker's solution and working space, as the kernel holds them.

A route is a row of events, each at a stop. A run of events at one stop is a stay. The place between two events is a
gap, numbered like the event before it. A robot's trip has a LAUNCH and a REJOIN, both in the name of its first
customer; the others follow by `Parcel.next`. A round is a run of linked HANDOVERs.
"""

from typing import NamedTuple

import numpy as np

from trbot.solver.kernel.records import Grid, Vector

# An event's kind. A visit of the model keeps this order, and so does a stay under the policy `moving`.
PASS, RELOAD, HANDOVER, BREAK, REJOIN, LAUNCH, END = range(7)
ANCHOR = -2  # as the customer of a PASS or RELOAD: it is kept, and paid for, until the routes are recreated
# How a handover follows one at the same stop. From LINKED on, the driver walks from door to door.
MAY_LINK, APART, LINKED, SAME_DOOR = range(4)
# In place of a customer's route.
UNSERVED, REMOVED, ABSENT, SKIPPED = -1, -2, -3, -4
# In place of the customer who makes a route illegal.
LAST_CUSTOMER, ANY_CUSTOMER = -2, -3
ANY_CARRIER, BY_DRIVER, BY_ROBOT = range(3)
JOINS_BEFORE, JOINS_AFTER = 1, 2  # bits: the rounds beside a gap that a new handover becomes part of


class RouteEvent:
    """The first four fields say what happens. The others are labels, which timing a route renews."""

    kind: int
    stop: int
    customer: int
    link: int
    robots_away: int  # after it
    leg: float  # the truck's time from the event before
    driving: float
    time: float  # when it ends, if the route starts as its fleet opens
    span: float  # how long after the start it ends, if nobody has to wait for a time of day
    work: float  # the driver's time on it, waits aside
    approach: float  # from its beginning to the door; for a REJOIN, the robot's way back
    tail: float  # the longest path from arriving here to the route's end
    latest: float  # the latest arrival that adds no lateness
    launch_gap: int  # the first gap after it in which a robot could leave; if there is none, the last event
    robot_tail: float  # `tail` and `latest` of the next event for which a robot that left now would have to be back
    robot_latest: float
    limit: float  # the latest arrival that keeps everyone in their opening hours, and the break in time
    kerb_slack: float  # no longer a delay after it lets the robots that are away meet the truck in time
    carried: float  # the weight of its round or trip; for the first event and a RELOAD, of the load
    volume: float  # of the load


class RouteState:
    fleet: int
    length: int
    stamp: int
    load: float  # all its parcels
    cost: float
    discount: float  # true cost less `cost`: see `paid_time` in `timing`, and `Parameters.checks_late`
    culprit: int  # NONE if the route is legal
    touched: int
    customers: int
    reloads: int
    has_break: int
    has_sorties: int
    end: float
    span: float
    slack: float  # the latest start that adds no lateness
    least_start: float  # the earliest start at which no robot waits too long
    waits_most: int  # the customer whose robot sets `least_start`
    start: float
    paid_time: float
    driving: float
    robot_travel: float
    lateness: float  # seconds at the fleet's price
    penalty: float  # all lateness, in money
    late_price: float  # of one more second for everyone who is late
    needs_break: int
    hidden_time: float  # what a delay or a later start could save at same doors and in the order of rejoins
    unsaved: int  # differs from the best solution's


class Parcel:
    """A customer's place on a trip. The fields from `stamp` on are working space for one pass along their route."""

    next: int  # on the same trip
    old_next: int
    best_next: int
    first: int  # of their trip; themselves if the driver serves them
    stamp: int
    last: int
    done: float  # when the robot leaves its last door
    done_span: float
    trip_time: float  # from reaching the first door until then, waits aside
    travel: float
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
    """A way to serve a customer: one new event in `gap`, and perhaps a second in `second_gap`.

    With no new event (`kind` is NONE), they join the trip that is launched just after `gap`, behind `previous`.
    """

    score: float
    cost: float
    route: int
    fleet: int
    kind: int
    gap: int
    stop: int
    second_kind: int
    second_gap: int
    second_stop: int
    joins: int
    previous: int


class Candidate:
    """The insertion that is being priced, and what it has done to the route so far."""

    customer: int
    route: int
    fleet: int
    kind: int
    gap: int
    stop: int
    second_kind: int
    joins: int
    previous: int
    # The same for every option in one load of the route:
    entry_cost: float  # for a new or larger truck, or an overload
    released_start: float  # waiting for the parcel's release is like starting the route at this time
    released_end: float
    released_push: float
    hidden_time: float  # the route's
    route_exact: int
    # Of one option:
    exact: int
    cost: float  # the entry cost, driving, and the customer's own lateness
    used: float  # the truck's time
    pushed: float  # the least lateness that it adds to others
    end: float
    span: float
    slack: float
    # Of one sortie:
    direct: float  # the truck's time across the gap under study, without the rejoin
    robot_share: float  # of the truck's robots, which one is
    wait_wages: float  # the least that a second's wait for the robot costs
    wait_lateness: float
    launched: float
    outward: float
    done: float
    done_span: float
    clock: float  # the truck's, in the gap under study
    clock_span: float
    parked: float  # when it came to the stop that it is at
    parked_span: float


class Status:
    random: np.uint64
    stamp: int
    trucks: int
    idle: int
    members: int
    cost: float  # with `skip_cost`
    skip_cost: float
    unserved: int
    best_cost: float
    best_penalty: float  # its part for lateness and skipped customers
    best_skip_cost: float
    best_unserved: int
    stalled: int
    # Of the iteration under way:
    touched: int
    removed: int
    retried: int  # unserved customers who get another try
    failed: int
    broken: int
    skip_change: float
    adopting: int
    skips_checks: int  # see `Parameters.checks_late`
    anchoring: int  # the stops of removed customers become anchors
    reordering: int  # also offer sorties that pay only once their stay is put in order
    moving_breaks: int
    trimming: int  # drop spare reloads and take the smallest truck that will do, before recreating
    upgrading: int  # a full truck may be traded for a larger twin
    carrier: int
    one_carrier: int  # so many customers are inserted by that carrier alone
    forced: int  # so many optional customers are served whatever it costs
    eagerness: float  # the others, for up to this many times their skip cost
    new_stops: int
    blink: float
    time_weight: float
    # Of the insertion under way:
    allowance: float  # the most that it may cost
    to_beat: float
    shortlisted: int
    tried_up_to: float  # bounded options with no higher score were timed already


class Search(NamedTuple):
    status: Status
    events: Grid[RouteEvent]
    routes: Vector[RouteState]
    old_events: Grid[RouteEvent]  # touched routes, as they were before this iteration
    old_routes: Vector[RouteState]
    best_events: Grid[RouteEvent]
    best_routes: Vector[RouteState]
    trial_events: Vector[RouteEvent]
    trial_route: RouteState
    check_events: Vector[RouteEvent]  # a route timed from its real start
    check_route: RouteState
    spare_trucks: Vector[int]  # by fleet, before this iteration
    fleet_limits: Vector[int]
    route_of: Vector[int]  # by customer
    parcels: Vector[Parcel]
    stops: Vector[StopNote]
    members: Vector[int]  # the customers to plan; the others are ABSENT
    unserved: Vector[int]
    removed: Vector[int]  # the customers taken out, to be put back
    touched: Vector[int]
    nearby: Vector[int]  # the routes to scan for one insertion
    frontier: Vector[int]
    candidate: Candidate
    choice: Option
    shortlist: Vector[Option]  # options whose price is only a lower bound, lowest first
