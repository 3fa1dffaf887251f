"""Where a driver may walk, and where a robot may roll."""

import math

from trbot.streets.tag_rules.conditions import VISITORS
from trbot.streets.tag_rules.measures import CLASS_SPEEDS_KMH, Tags, metres, speed_kmh
from trbot.streets.tag_rules.truck_rules import FAST_ROADS, MAIN_ROADS, PERMITTED

FOOTWAYS = frozenset({"footway", "pedestrian", "path", "steps", "platform", "cycleway", "bridleway", "track"})

_ROBOT_WIDTH_M = 0.7
_TOWN_SPEED_KMH = 50
_NO_PAVEMENT = frozenset({"no", "none", "separate"})
_TOO_SOFT = frozenset({"sand", "mud", "grass", "snow", "ice", "rock", "stepping_stones", "woodchips"})
_TOO_ROUGH = frozenset({"very_bad", "horrible", "very_horrible", "impassable"})
_WALLS = frozenset({"wall", "fence", "hedge", "retaining_wall", "city_wall", "ditch"})
_NOT_FOR_WHEELS = _WALLS | {
    *("stile", "horse_stile", "turnstile", "full-height_turnstile", "kissing_gate", "ticket_barrier", "step"),
    *("cattle_grid", "motorcycle_barrier", "log", "debris", "chain", "rope", "guard_rail", "handrail"),
}


def driver_may_walk(tags: Tags) -> bool:
    """A driver with a parcel may take steps, and the private way that leads to the door."""
    kind = tags.get("highway")
    if tags.get("foot") in ("no", "use_sidepath") or tags.get("motorroad") == "yes":
        return False
    if kind in ("motorway", "motorway_link") or (tags.get("access") == "no" and "foot" not in tags):
        return False
    invited = tags.get("foot") in PERMITTED or bool(_pavements(tags) - _NO_PAVEMENT)
    # In Britain, Japan and elsewhere many a high street is a trunk road.
    is_high_street = kind == "trunk" and (speed_kmh(tags.get("maxspeed", "")) or math.inf) <= _TOWN_SPEED_KMH
    if (kind in FAST_ROADS and not is_high_street) or (kind in MAIN_ROADS and tags.get("tunnel") == "yes"):
        return invited
    if kind in ("cycleway", "bridleway"):
        return invited or "segregated" in tags
    return kind in FOOTWAYS or kind in CLASS_SPEEDS_KMH


def driver_may_pass(node_tags: Tags) -> bool:
    return node_tags.get("barrier") not in _WALLS and node_tags.get("foot") != "no"


def robot_may_use(tags: Tags) -> bool:
    if not driver_may_walk(tags) or not _is_public(tags) or not _suits_wheels(tags):
        return False
    if tags["highway"] == "steps" or tags.get("conveying", "no") != "no" or tags.get("indoor", "no") != "no":
        return False
    # On a main road without a pavement a robot would be among the traffic.
    pavements = _pavements(tags)
    return not (tags["highway"] in MAIN_ROADS and pavements and pavements <= _NO_PAVEMENT)


def robot_may_pass(node_tags: Tags) -> bool:
    if node_tags.get("highway") in ("elevator", "steps") or node_tags.get("locked") == "yes":
        return False
    stepped = node_tags.get("barrier") in _NOT_FOR_WHEELS or node_tags.get("kerb") == "raised"
    if stepped and node_tags.get("wheelchair") != "yes":
        return False
    return _is_public(node_tags) and _suits_wheels(node_tags)


def _pavements(tags: Tags) -> set[str]:
    found = {tags[key] for key in ("sidewalk", "sidewalk:both") if key in tags}
    if "sidewalk:left" in tags or "sidewalk:right" in tags:
        found |= {tags.get("sidewalk:left", "no"), tags.get("sidewalk:right", "no")}
    return found


def _is_public(tags: Tags) -> bool:
    values = tags.get("foot", tags.get("access", "yes")).split(";")
    return any(value.strip() in PERMITTED or value.strip() in VISITORS for value in values)


def _suits_wheels(tags: Tags) -> bool:
    if tags.get("wheelchair") == "no" or tags.get("ford", "no") != "no" or tags.get("sac_scale", "hiking") != "hiking":
        return False
    if tags.get("surface") in _TOO_SOFT or tags.get("smoothness") in _TOO_ROUGH:
        return False
    widths = (metres(tags[key]) for key in ("width", "maxwidth:physical") if key in tags)
    return all(width is None or width >= _ROBOT_WIDTH_M for width in widths)
