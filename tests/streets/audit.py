"""Checks routes against the raw OpenStreetMap file. It shares no code with trbot, and knows only the plainest tags."""

import re
from collections import Counter, defaultdict
from itertools import groupby, pairwise

import osmium

NOT_FOR_TRUCKS = {"footway", "path", "steps", "cycleway", "bridleway", "platform", "construction", "proposed", "busway"}


class Audit:
    """`seen` counts what the routes met, so that a test can tell that they met anything."""

    def __init__(self, file):
        self.tags, self.nodes, self.node_tags, self.seen = {}, {}, {}, Counter()
        self.links = defaultdict(list)  # (from, to) -> [(way, whether that is its own direction)]
        self.neighbours = defaultdict(set)
        self.restrictions = defaultdict(list)  # by `from` way
        self.places = {}
        for node in osmium.FileProcessor(str(file), osmium.osm.NODE):
            self.places[node.id] = (node.location.y, node.location.x)
            if len(node.tags):
                self.node_tags[node.id] = dict(node.tags)
        for element in osmium.FileProcessor(str(file), osmium.osm.WAY | osmium.osm.RELATION):
            if element.is_way() and "highway" in element.tags:
                self._add_way(element)
            elif element.is_relation() and "restriction" in element.tags and "except" not in element.tags:
                roles = defaultdict(list)
                for member in element.members:
                    roles[member.role + ":" + member.type].append(member.ref)
                for way in roles["from:w"]:
                    self.restrictions[way].append((element.id, element.tags["restriction"], roles))
        self.on_streets = {self.places.get(node) for nodes in self.nodes.values() for node in nodes}

    def _add_way(self, way):
        self.tags[way.id], self.nodes[way.id] = dict(way.tags), [node.ref for node in way.nodes]
        for a, b in pairwise(map(self.places.get, self.nodes[way.id])):
            self.links[a, b].append((way.id, True))
            self.links[b, a].append((way.id, False))
            if way.tags["highway"] not in NOT_FOR_TRUCKS:
                self.neighbours[a].add(b)
                self.neighbours[b].add(a)

    def _corners(self, points):
        """The mapped nodes that a line passes, each as its place."""
        places = [(round(lat * 1e7), round(lon * 1e7)) for lat, lon in points]
        return [place for place, _ in groupby(place for place in places if place in self.on_streets)]

    def truck_faults(self, points):
        """`points` may run through stops, which checks that the truck left each the way it was facing."""
        corners, faults, steps = self._corners(points), [], []
        for a, b in pairwise(corners):
            options = [(_truck_fault(self.tags[way], forward), way) for way, forward in self.links[a, b]]
            fault, way = min(options, default=("off the streets", None))
            faults += [(fault, way)] if fault else []
            steps.append((way, a, b))
            self.seen["one-way"] += way is not None and self.tags[way].get("oneway") == "yes"
        for index, ((way, a, b), (_, _, c)) in enumerate(pairwise(steps)):
            for node in (node for node in self.nodes.get(way, []) if self.places.get(node) == b):
                if a != c and _bars_trucks(self.node_tags.get(node, {})):
                    faults.append(("barrier", node))
            self.seen["turning round"] += a == c
            for relation, rule, roles in self.restrictions[way]:
                if self._breaks(rule, roles, steps[index:]):
                    faults.append((rule, relation))
        return faults

    def _breaks(self, rule, roles, steps):
        (way, a, b), via, to = steps[0], roles["via:w"], roles["to:w"]
        if not via:
            if b not in map(self.places.get, roles["via:n"]):
                return False
            self.seen["via node"] += 1
            onward, _, c = steps[1]
            follows = onward in to and (onward != way or (a == c) != rule.endswith("straight_on"))
            meets = any(node in self.nodes.get(target, [node]) for target in to for node in roles["via:n"])
            return follows if rule.startswith("no_") else meets and not follows
        if b not in {self.places.get(node) for part in via for node in self.nodes.get(part, [])}:
            return False
        self.seen["via way"] += 1
        driven = [onward for onward, _ in groupby(step[0] for step in steps[1:])][: len(via) + 1]
        follows = set(driven[:-1]) == set(via) and driven[-1] in to
        return follows if rule.startswith("no_") else len(driven) > len(via) and not follows

    def robot_faults(self, points):
        faults = []
        for a, b in pairwise(self._corners(points)):
            self.seen["robot step"] += 1
            if self.links[a, b] and all(_bars_robots(self.tags[way]) for way, _ in self.links[a, b]):
                faults.append(self.links[a, b][0][0])
        return faults


def _first(tags, *keys):
    return next((tags[key] for key in keys if key in tags), None)


def _truck_access(tags):
    return _first(tags, "goods", "motorcar", "motor_vehicle", "vehicle", "access")


def _truck_fault(tags, forward):
    implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway"
    oneway = tags.get("oneway", "yes" if implied else "no")
    if oneway == ("-1" if forward else "yes"):
        return "against a one-way street"
    if tags["highway"] in NOT_FOR_TRUCKS or _truck_access(tags) in ("no", "private"):
        return "no access"
    for key, own in (("maxheight", 2.6), ("maxweight", 3.5)):
        if re.fullmatch(r"[\d.]+", tags.get(key, "")) and float(tags[key]) < own:
            return key
    return ""


def _bars_trucks(tags):
    access = _truck_access(tags)
    return "barrier" in tags and (
        access in ("no", "private") or (not access and tags["barrier"] in ("bollard", "block"))
    )


def _bars_robots(tags):
    return tags["highway"] in ("steps", "motorway", "motorway_link") or _first(tags, "foot", "access") in (
        "no",
        "private",
    )
