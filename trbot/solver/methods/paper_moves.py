"""The paper's three neighbourhoods. Each lists the moves that change one truck's route in a solution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from trbot.solver.methods.paper_encoding import EncodedRoute, Indices, RouteDecoder

Move = dict[int, EncodedRoute]  # the new route of each truck that it changes


def swap_between_trucks(decoder: RouteDecoder, solution: Sequence[EncodedRoute], truck: int) -> Iterator[Move]:
    """Swap one of this truck's customers with a customer of another truck, or hand one over."""
    for robot, queue in enumerate(solution[truck].queues):
        for other, encoded in enumerate(solution):
            for partner in _unlike_robots(encoded) if other != truck else ():
                for own_queue, other_queue in _swaps(queue, encoded.queues[partner]):
                    yield {
                        truck: solution[truck].with_queue(robot, own_queue),
                        other: encoded.with_queue(partner, other_queue),
                    }


def swap_between_robots(decoder: RouteDecoder, solution: Sequence[EncodedRoute], truck: int) -> Iterator[Move]:
    """Swap customers between two of this truck's robots, or hand one over."""
    encoded = solution[truck]
    for robot, queue in enumerate(encoded.queues):
        for partner in _unlike_robots(encoded):
            for own_queue, other_queue in _swaps(queue, encoded.queues[partner]) if partner != robot else ():
                yield {truck: encoded.with_queue(robot, own_queue).with_queue(partner, other_queue)}


def replace_stop(decoder: RouteDecoder, solution: Sequence[EncodedRoute], truck: int) -> Iterator[Move]:
    """Remove a stop and insert another in its place. Either may be none."""
    encoded, stops = solution[truck], solution[truck].stops
    if not encoded.customers:
        return
    others = [(stop,) for stop in np.flatnonzero(decoder.roads.usable).tolist()[1:] if stop not in stops]
    for at in range(len(stops) + 1):
        for inserted in [(), *others] if at < len(stops) else ():
            yield {truck: replace(encoded, stops=stops[:at] + inserted + stops[at + 1 :])}
        for inserted in others:
            yield {truck: replace(encoded, stops=stops[:at] + inserted + stops[at:])}
    # On sparse roads a stop cannot go alone: the truck would still pass it on the way between its neighbours.
    passed = (decoder.visits(stops) or ())[1:-1]
    for first, beyond in combinations(range(len(passed) + 1), 2):
        yield {truck: replace(encoded, stops=passed[:first] + passed[beyond:])}


NEIGHBOURHOODS = (swap_between_trucks, swap_between_robots, replace_stop)


def _unlike_robots(encoded: EncodedRoute) -> list[int]:
    """Idle robots are alike, so the first stands for all."""
    return [robot for robot, queue in enumerate(encoded.queues) if queue not in encoded.queues[:robot]]


def _swaps(own_queue: Indices, other_queue: Indices) -> Iterator[tuple[Indices, Indices]]:
    """The two queues after a customer of the first has changed places with one of the second, or joined it."""
    for here, customer in enumerate(own_queue):
        before, after = own_queue[:here], own_queue[here + 1 :]
        for there, other in enumerate(other_queue):
            yield (*before, other, *after), (*other_queue[:there], customer, *other_queue[there + 1 :])
        for there in range(len(other_queue) + 1):
            yield before + after, (*other_queue[:there], customer, *other_queue[there:])
