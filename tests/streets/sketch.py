"""Small towns drawn as text. A letter is a node and a digit is a place; a column is 25 m wide and a row 50 m high."""

import math
from functools import cached_property
from itertools import groupby
from xml.sax.saxutils import quoteattr

import numpy as np

from trbot.streets import Network, RobotProfile, TruckProfile, load_town_bytes, metres_between

METRES_PER_DEGREE = 111_195.08


def tags_of(text):
    """Tags from `key=value key=value`; a mapping is for values with spaces."""
    return dict(pair.split("=", 1) for pair in text.split()) if isinstance(text, str) else text


class Sketch:
    """`ways` maps each way's letters, which are also its name, to its tags. It is residential unless they say.

    A turn is (rule, from, via, to) with optional further tags. Its via is a node's letter or a list of ways.
    Any other relation is (tags, {a node's letter or a way's letters: its role}).
    """

    def __init__(self, picture, ways, *, nodes=None, turns=(), relations=(), origin=(50.0, 10.0)):
        self.ways, self.nodes, self.turns, self.relations = ways, nodes or {}, turns, relations
        east = 25 / METRES_PER_DEGREE / math.cos(math.radians(origin[0]))
        self.at = {
            mark: (round(origin[0] - row * 50 / METRES_PER_DEGREE, 7), round(origin[1] + column * east, 7))
            for row, line in enumerate(picture.splitlines())
            for column, mark in enumerate(line)
            if mark.isalnum()
        }

    @cached_property
    def elements(self):
        """As Overpass writes them."""
        way_ids = {letters: number for number, letters in enumerate(self.ways, 1)}
        elements = [
            {"type": "node", "id": ord(mark), "lat": lat, "lon": lon, "tags": tags_of(self.nodes.get(mark, ""))}
            for mark, (lat, lon) in sorted(self.at.items())
            if mark.isalpha()
        ]
        for letters, given in self.ways.items():
            tags = {"highway": "residential", "name": letters} | tags_of(given)
            tags = {key: value for key, value in tags.items() if value}
            elements.append({"type": "way", "id": way_ids[letters], "nodes": list(map(ord, letters)), "tags": tags})
        for number, (rule, start, via, end, *more) in enumerate(self.turns, 1):
            middle = [("node", ord(via))] if isinstance(via, str) else [("way", way_ids[way]) for way in via]
            roles = [("way", way_ids[start], "from"), *((*part, "via") for part in middle), ("way", way_ids[end], "to")]
            members = [{"type": kind, "ref": ref, "role": role} for kind, ref, role in roles]
            tags = {"type": "restriction"} | ({"restriction": rule} if rule else {}) | tags_of(*more or [""])
            elements.append({"type": "relation", "id": number, "members": members, "tags": tags})
        for number, (tags, roles) in enumerate(self.relations, 101):
            refs = {mark: ("way", way_ids[mark]) if mark in way_ids else ("node", ord(mark)) for mark in roles}
            members = [{"type": kind, "ref": ref, "role": roles[mark]} for mark, (kind, ref) in refs.items()]
            elements.append({"type": "relation", "id": number, "members": members, "tags": tags_of(tags)})
        return elements

    @cached_property
    def xml(self):
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *map(_xml, self.elements), "</osm>"]
        return "\n".join(lines).encode()

    @cached_property
    def town(self):
        return load_town_bytes(self.xml, "sketch.osm")

    def network(self, *closures, depot="0", robot=None, **truck):
        return Network(self.town, TruckProfile(**truck), robot or RobotProfile(), closures, self.at[depot])

    def closure(self, letters, *options):
        """The closure that a click halfway between two nodes makes."""
        return self.town.street_at(*np.mean([self.at[letter] for letter in letters], axis=0)).closure(*options)

    def drive(self, start, end, *closures, **truck):
        """The nodes that a truck passes from one place to another; None if there is no way."""
        network = self.network(*closures, **truck)
        kerbs = [network.snap_stop(*self.at[place]) for place in (start, end)]
        seconds = network.truck_times(kerbs)[0, 1]
        return self._passed(network.truck_path, kerbs, seconds)

    def roll(self, start, end, *closures, **profiles):
        """The same for a robot, from a stop to a door."""
        network = self.network(*closures, **profiles)
        kerb, (door,) = network.snap_stop(*self.at[start]), network.snap_doors([self.at[end]])
        return self._passed(network.robot_path, (kerb, door), network.robot_times([kerb], [door])[0, 0])

    def _passed(self, find_path, ends, seconds):
        if np.isinf(seconds):
            return None
        path = find_path(*ends)
        assert math.isclose(path.seconds, seconds)
        letters = [mark for mark in self.at if mark.isalpha()]
        gaps = metres_between(path.points[:, None], [self.at[letter] for letter in letters])
        return "".join(letter for letter, _ in groupby(letters[index] for index in np.nonzero(gaps < 0.01)[1]))


def _xml(element):
    def attributes(fields):
        return " ".join(f"{key}={quoteattr(str(value))}" for key, value in fields.items())

    own = {key: element[key] for key in ("id", "lat", "lon") if key in element}
    children = [f'<nd ref="{node}"/>' for node in element.get("nodes", [])]
    children += [f"<member {attributes(member)}/>" for member in element.get("members", [])]
    children += [f"<tag {attributes({'k': key, 'v': value})}/>" for key, value in element["tags"].items()]
    return f"<{element['type']} {attributes(own)}>{''.join(children)}</{element['type']}>"
