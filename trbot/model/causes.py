"""The rules that can leave a customer unserved, with their figures."""

from dataclasses import dataclass
from typing import Literal

CauseRule = Literal[
    # Nobody on a truck of this fleet can deliver it.
    "no_trucks",
    "not_allowed",
    "capacity",  # its weight, against the truck's
    "volume",
    "never_open",  # its first opening, against its `latest`
    "depot_cut_off",
    # No robot can.
    "no_robots",
    "payload",
    "robot_cut_off",
    "range",  # the seconds of the shortest trip, against the range
    # The driver cannot.
    "no_driver",
    "driver_cut_off",
    # Either of them would be too late.
    "latest",  # the soonest start of its service, against its `latest`
    "shift",  # the soonest end of a route, against the shift's
    "longest",  # the least duration of a route, against the longest allowed
    # A plan might serve it, and this one does not.
    "skipped",  # its `skip_cost`
    "no_route",  # a truck is free
    "full_weight",  # its weight, against the most that a load has to spare
    "full_volume",
    "busy_window",  # the limit is its `latest`
    "busy_longest",
    "busy_shift",
    "no_room",
]


@dataclass(frozen=True)
class Cause:
    """A rule that is in the way: what the customer `needed`, and the rule's `limit`, in the instance's units."""

    rule: CauseRule
    needed: float = 0
    limit: float = 0


@dataclass(frozen=True)
class FleetCauses:
    """Why one fleet cannot serve a customer: a cause for the whole `truck`, or else for its `robot` and `driver`."""

    fleet: int
    truck: Cause | None = None
    robot: Cause | None = None
    driver: Cause | None = None

    @property
    def impossible(self) -> bool:
        """Whether every way of delivering is shut."""
        return self.truck is not None or (self.robot is not None and self.driver is not None)
