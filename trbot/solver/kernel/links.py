"""Looking up the instance's sparse times: walks, and robots' legs between doors."""

import math

from trbot.solver.kernel.jit import compiled
from trbot.solver.kernel.records import MOVING, NONE, WALK_BETWEEN, WALK_OUT, Problem


@compiled
def link_key(kind: int, origin: int, customer: int) -> int:
    """One number for a link. Like `first_slot`, it also works on arrays, with which Python fills the table."""
    return (origin << 26) + (customer << 2) + kind


@compiled
def first_slot(kind: int, origin: int, customer: int, mask: int) -> int:
    """Where a link's search through the table begins."""
    return ((origin * 2654435761 + customer * 2246822519 + kind * 3266489917) >> 13) & mask


@compiled
def link_time(problem: Problem, kind: int, origin: int, customer: int) -> float:
    """Seconds from a stop (WALK_OUT) or another customer to this customer; infinite if there is no such link."""
    key, slot = link_key(kind, origin, customer), first_slot(kind, origin, customer, problem.link_mask)
    while problem.links[slot].key != key:
        if problem.links[slot].key == NONE:
            return math.inf
        slot = (slot + 1) & problem.link_mask
    return problem.links[slot].time


@compiled
def walk_to_next(problem: Problem, stop: int, one: int, other: int) -> tuple[float, bool]:
    """Seconds between two customers of one round, and whether they are behind the same door.

    Going by way of the truck is as quick as beginning a new round, so it is needed only where a stop allows just one.
    """
    time = link_time(problem, WALK_BETWEEN, one, other)
    if time == math.inf and problem.policy == MOVING:
        return link_time(problem, WALK_OUT, stop, one) + link_time(problem, WALK_OUT, stop, other), False
    return time, time == 0 and problem.same_door_service < math.inf
