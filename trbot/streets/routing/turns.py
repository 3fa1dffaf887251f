"""Which edge a truck may take after which, and what the turn costs."""

from dataclasses import dataclass

import numpy as np

from trbot.streets.geo import Flags, Floats, Ints, angle_between, bearing, ranges
from trbot.streets.profiles import TruckProfile
from trbot.streets.routing.restrictions import Run, banned_runs
from trbot.streets.tag_rules.truck_rules import (
    FAST_ROADS,
    MAIN_ROADS,
    ROUNDABOUTS,
    Access,
    is_at_ground_level,
    node_access,
)
from trbot.streets.town import Town

MS = 1000

_BEND_DEGREES = 40
_HAIRPIN_DEGREES = 155
_KERBSIDE_TURN_SECONDS = 3
_CROSSING_TURN_SECONDS = 6
_SIGHT_MM = 8000  # a street's direction is taken over this distance, as its last segment may be a kink
_TURNING_PLACES = frozenset({"turning_circle", "turning_loop", "mini_roundabout"})


@dataclass(frozen=True)
class Turns:
    """Moves between states.

    A state is an edge, and the first states are the edges themselves. An edge inside a restriction that spans several
    edges has a further state for each way of being partway through it.
    """

    edge_of: Ints  # per state
    before: Ints  # per move
    after: Ints
    cost_ms: Ints


def legal_turns(town: Town, truck: TruckProfile, is_open: Flags, node_rules: Ints, is_through: Flags) -> Turns:
    """The moves between the open edges. `is_through` marks the edges that are not for access only."""
    roads = town.roads
    edges = np.flatnonzero(is_open)
    by_tail = edges[np.argsort(roads.tail[edges], kind="stable")]
    first_exit = np.searchsorted(roads.tail[by_tail], np.arange(len(roads.nodes) + 1))
    exits = np.diff(first_exit)[roads.head[edges]]
    before, after = np.repeat(edges, exits), by_tail[ranges(first_exit[roads.head[edges]], exits)]

    node = roads.head[before]
    doubles_back = (roads.first[before] == roads.last[after]) & (roads.last[before] == roads.first[after])
    goes_on = ~doubles_back & (node_rules[node] != Access.SHUT)
    # A through road also ends where only a street for access goes on.
    leads_on = goes_on & (is_through[after] | ~is_through[before] | town.has_old_rules)
    dead_end = np.bincount(before[leads_on], minlength=len(roads)) == 0
    allowed = goes_on | (doubles_back & _may_turn_round(town, is_open, dead_end)[before])

    seconds = _turning_seconds(town, truck, before, after) * (_arms(town, is_open)[node] > 2)
    cost_ms = np.rint(np.where(doubles_back, truck.u_turn_seconds, seconds) * MS).astype(np.int64)
    turns = Turns(np.arange(len(roads)), before[allowed], after[allowed], cost_ms[allowed])
    return _without(turns, banned_runs(town, truck))


def node_rules(town: Town, truck: TruckProfile) -> Ints:
    """The `Access` at each node of the truck graph."""
    tagged, context = town.contents.node_tags, town.rule_context(truck)
    nodes = town.roads.nodes.tolist()
    return np.array([node_access(tagged[node], context) if node in tagged else Access.OPEN for node in nodes])


def _arms(town: Town, chosen: Flags) -> Ints:
    """How many of the chosen streets meet at each node, whichever way they run."""
    roads = town.roads
    pieces = np.unique(np.minimum(roads.first, roads.last)[chosen], return_index=True)[1]
    ends = np.concatenate([roads.tail[chosen][pieces], roads.head[chosen][pieces]])
    return np.bincount(ends, minlength=len(roads.nodes))


def _may_turn_round(town: Town, is_open: Flags, dead_end: Flags) -> Flags:
    """For each edge, whether a truck may turn round at its end. Signs that ban it come on top of this."""
    roads, contents = town.roads, town.contents

    def of_edges(flags: list[bool]) -> Flags:
        return np.array(flags)[roads.tag_index]

    def at_head(kinds: frozenset[str]) -> Flags:
        nodes = [node for node, tags in contents.node_tags.items() if tags.get("highway") in kinds]
        return np.isin(roads.nodes, nodes)[roads.head]

    tag_sets = contents.ways.tag_sets
    fast = of_edges([tags["highway"] in FAST_ROADS for tags in tag_sets])
    main = of_edges([tags["highway"] in MAIN_ROADS for tags in tag_sets])
    service = of_edges([tags["highway"] == "service" for tags in tag_sets])
    confined = of_edges([not is_at_ground_level(tags) for tags in tag_sets])
    circling = of_edges([tags.get("junction") in ROUNDABOUTS for tags in tag_sets])
    # A driveway makes no junction on a main road.
    arms = np.where(main, _arms(town, is_open & ~service)[roads.head], _arms(town, is_open)[roads.head])
    busy = np.isin(roads.head, roads.tail[fast | circling]) | at_head(frozenset({"traffic_signals"}))
    junction = (arms > 2) & ~busy & ~confined
    on_the_map = ~np.isin(roads.nodes, contents.border_nodes)[roads.head]
    return at_head(_TURNING_PLACES) | (~fast & (junction | (dead_end & on_the_map)))


def _turning_seconds(town: Town, truck: TruckProfile, before: Ints, after: Ints) -> Floats:
    roads, ways = town.roads, town.contents.ways
    sight = np.minimum(roads.length_mm, _SIGHT_MM) * np.where(roads.forward, 1, -1)
    ahead = ways.plane.flatten(ways.points_at(ways.along_mm[roads.first] + sight)) - ways.flat[roads.first]
    behind = ways.flat[roads.last] - ways.plane.flatten(ways.points_at(ways.along_mm[roads.last] - sight))
    angle = angle_between(bearing(behind)[before], bearing(ahead)[after])
    return np.select(
        [np.abs(angle) < _BEND_DEGREES, np.abs(angle) > _HAIRPIN_DEGREES, (angle < 0) == town.left_hand],
        [0, truck.u_turn_seconds, _KERBSIDE_TURN_SECONDS],
        _CROSSING_TURN_SECONDS,
    ).astype(float)


def _without(turns: Turns, banned: set[Run]) -> Turns:
    """Take out the banned runs. A state remembers the longest beginning of one that the truck has just driven."""
    edges = len(turns.edge_of)
    beginnings = sorted({run[:length] for run in banned for length in range(2, len(run))})
    touched = sorted({run[0] for run in banned})
    state_of: dict[Run, int] = {run: edges + index for index, run in enumerate(beginnings)}
    moves = []
    for history in (*((edge,) for edge in touched), *beginnings):
        low, high = np.searchsorted(turns.before, [history[-1], history[-1] + 1])
        for onward, cost in zip(turns.after[low:high].tolist(), turns.cost_ms[low:high].tolist(), strict=True):
            endings = [(*history[start:], onward) for start in range(len(history))]
            if banned.isdisjoint(endings):
                state = next((state_of[ending] for ending in endings if ending in state_of), onward)
                moves.append((state_of.get(history, history[0]), state, cost))
    untouched = ~np.isin(turns.before, touched)
    kept = np.column_stack([turns.before, turns.after, turns.cost_ms])[untouched]
    before, after, cost_ms = np.concatenate([kept, np.array(moves, dtype=np.int64).reshape(-1, 3)]).T
    edge_of = np.concatenate([turns.edge_of, np.array([run[-1] for run in beginnings], dtype=np.int64)])
    return Turns(edge_of, before, after, cost_ms)
