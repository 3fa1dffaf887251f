"""The paper's three neighbourhoods. Each lists, for one truck, the crews that could replace some of the fleet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from trbot.solver.methods.paper_crews import Crew, Crews, Numbers

Move = dict[int, Crew]


def swap_between_trucks(crews: Crews, fleet: Sequence[Crew], truck: int) -> Iterator[Move]:
    for robot, queue in enumerate(fleet[truck].queues):
        for other, crew in enumerate(fleet):
            for partner in _unlike_robots(crew) if other != truck else ():
                for mine, theirs in _swaps(queue, crew.queues[partner]):
                    yield {truck: fleet[truck].with_queue(robot, mine), other: crew.with_queue(partner, theirs)}


def swap_between_robots(crews: Crews, fleet: Sequence[Crew], truck: int) -> Iterator[Move]:
    crew = fleet[truck]
    for robot, queue in enumerate(crew.queues):
        for partner in _unlike_robots(crew):
            for mine, theirs in _swaps(queue, crew.queues[partner]) if partner != robot else ():
                yield {truck: crew.with_queue(robot, mine).with_queue(partner, theirs)}


def replace_stop(crews: Crews, fleet: Sequence[Crew], truck: int) -> Iterator[Move]:
    """Remove a stop and insert another in its place. Either may be none."""
    crew, stops = fleet[truck], fleet[truck].stops
    if not crew.customers:
        return
    others = [(stop,) for stop in np.flatnonzero(crews.roads.usable).tolist()[1:] if stop not in stops]
    for at in range(len(stops) + 1):
        for inserted in [(), *others] if at < len(stops) else ():
            yield {truck: replace(crew, stops=stops[:at] + inserted + stops[at + 1 :])}
        for inserted in others:
            yield {truck: replace(crew, stops=stops[:at] + inserted + stops[at:])}
    # On sparse roads a stop cannot go alone: the truck would still pass it on the way between its neighbours.
    passed = (crews.visits(stops) or ())[1:-1]
    for first, beyond in combinations(range(len(passed) + 1), 2):
        yield {truck: replace(crew, stops=passed[:first] + passed[beyond:])}


NEIGHBOURHOODS = (swap_between_trucks, swap_between_robots, replace_stop)


def _unlike_robots(crew: Crew) -> list[int]:
    """Idle robots are alike, so the first stands for all."""
    return [robot for robot, queue in enumerate(crew.queues) if queue not in crew.queues[:robot]]


def _swaps(mine: Numbers, theirs: Numbers) -> Iterator[tuple[Numbers, Numbers]]:
    """Each of my customers changes places with one of theirs, or with an empty place in their queue."""
    for here, customer in enumerate(mine):
        before, after = mine[:here], mine[here + 1 :]
        for there, other in enumerate(theirs):
            yield (*before, other, *after), (*theirs[:there], customer, *theirs[there + 1 :])
        for there in range(len(theirs) + 1):
            yield before + after, (*theirs[:there], customer, *theirs[there:])
