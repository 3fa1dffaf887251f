"""Where a driver may walk, and where a robot may roll."""

import math

from trbot.streets.profiles import RobotProfile
from trbot.streets.tag_rules.conditions import VISITORS, RuleContext, possible_values
from trbot.streets.tag_rules.measures import CLASS_SPEEDS_KMH, Tags, centimetres, metres, slope_percent, speed_kmh
from trbot.streets.tag_rules.truck_rules import FAST_ROADS, MAIN_ROADS, PERMITTED, is_crossing

FOOTWAYS = frozenset({"footway", "pedestrian", "path", "steps", "platform", "cycleway", "bridleway", "track"})

_ROBOT_WIDTH_M = 0.7
_TOWN_SPEED_KMH = 50
_FAST_TRAFFIC_KMH = 70
_SPEED_KEYS = ("maxspeed", "maxspeed:forward", "maxspeed:backward")
_IMPLIED_SPEED_KEYS = ("zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic")
# Our assumptions, for a kerb whose height is not mapped.
_KERB_CM = {"lowered": 3, "rolled": 8, "raised": 12, "regular": 12, "normal": 12, "high": 12}
_KERB_KEYS = ("kerb", "kerb:both", "kerb:left", "kerb:right")
_ROUGH_TRAILS = tuple("23456")  # on `mtb:scale`: roots, rocks and steps
_NO_PAVEMENT = frozenset({"no", "none", "separate"})
_WELCOME = PERMITTED | VISITORS | {"default"}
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


def driver_may_use(tags: Tags, context: RuleContext) -> bool:
    """Whether the driver may walk a way throughout the shift."""
    return driver_may_walk(tags) and not _is_shut_by_the_clock(tags, context)


def driver_may_pass(node_tags: Tags, context: RuleContext) -> bool:
    """Whether the driver may walk through a node throughout the shift."""
    is_barred = node_tags.get("barrier") in _WALLS or node_tags.get("foot") == "no"
    return not is_barred and not _is_shut_by_the_clock(node_tags, context)


def robot_may_use(tags: Tags, robot: RobotProfile, context: RuleContext) -> bool:
    """Whether a robot may use a way throughout the shift."""
    if not driver_may_walk(tags) or not _is_public(tags, context) or not _suits_wheels(tags):
        return False
    if not context.old_rules and (_is_among_fast_traffic(tags) or not _can_climb(tags, robot)):
        return False
    if tags["highway"] == "steps" or tags.get("conveying", "no") != "no" or tags.get("indoor", "no") != "no":
        return False
    # On a main road without a pavement a robot would be among the traffic.
    pavements = _pavements(tags)
    return not (tags["highway"] in MAIN_ROADS and pavements and pavements <= _NO_PAVEMENT)


def robot_may_pass(node_tags: Tags, robot: RobotProfile, context: RuleContext) -> bool:
    """Whether a robot may pass through a node throughout the shift."""
    if node_tags.get("highway") in ("elevator", "steps") or node_tags.get("locked") == "yes":
        return False
    stepped = node_tags.get("barrier") in _NOT_FOR_WHEELS or (context.old_rules and node_tags.get("kerb") == "raised")
    if stepped and node_tags.get("wheelchair") != "yes":
        return False
    can_climb = context.old_rules or _can_climb(node_tags, robot)
    return can_climb and _is_public(node_tags, context) and _suits_wheels(node_tags)


def _is_among_fast_traffic(tags: Tags) -> bool:
    """A fast road or a road tunnel, with no pavement mapped."""
    if tags["highway"] in FOOTWAYS or _pavements(tags) - _NO_PAVEMENT:
        return False
    keys = [key for key in _SPEED_KEYS if key in tags] or _IMPLIED_SPEED_KEYS
    is_fast = any((speed_kmh(tags.get(key, "")) or 0) >= _FAST_TRAFFIC_KMH for key in keys)
    return is_fast or tags.get("tunnel", "no") not in ("no", "building_passage")


def _can_climb(tags: Tags, robot: RobotProfile) -> bool:
    """No steps, and no kerb or slope beyond the robot's."""
    if tags.get("step_count", "0") not in ("0", "no", "none") or tags.get("mtb:scale", "").startswith(_ROUGH_TRAILS):
        return False
    return (
        _kerb_cm(tags) <= robot.highest_kerb_cm and slope_percent(tags.get("incline", "")) <= robot.steepest_slope_pct
    )


def _kerb_cm(tags: Tags) -> float:
    """The highest kerb in the way. That of a road or a pavement runs along it, and is in nobody's way."""
    is_road_or_pavement = tags.get("highway") in CLASS_SPEEDS_KMH or tags.get("footway") == "sidewalk"
    if is_road_or_pavement and not is_crossing(tags):
        return 0
    keys = [f"{key}:height" for key in _KERB_KEYS] + ["height"] * (tags.get("barrier") == "kerb")
    if heights := [height for key in keys if (height := centimetres(tags.get(key, ""))) is not None]:
        return max(heights)
    kinds = [kind.strip() for key in _KERB_KEYS for kind in tags.get(key, "").split(";")]
    highest = max(_KERB_CM.get(kind, 0) for kind in kinds)
    return min(highest, _KERB_CM["lowered"]) if tags.get("wheelchair") == "yes" else highest


def _is_shut_by_the_clock(tags: Tags, context: RuleContext) -> bool:
    """An `access:conditional` on a road is meant for its traffic, so it keeps no driver from the door."""
    keys = ("foot",) if tags.get("highway") in CLASS_SPEEDS_KMH else ("access", "foot")
    if context.old_rules or not any(f"{key}:conditional" in tags for key in keys):
        return False
    return "no" in possible_values(tags, keys, context, visiting=True)


def _pavements(tags: Tags) -> set[str]:
    found = {tags[key] for key in ("sidewalk", "sidewalk:both") if key in tags}
    if "sidewalk:left" in tags or "sidewalk:right" in tags:
        found |= {tags.get("sidewalk:left", "no"), tags.get("sidewalk:right", "no")}
    return found


def _is_public(tags: Tags, context: RuleContext) -> bool:
    values = [tags.get("foot", tags.get("access", "yes"))]
    if not context.old_rules:
        values = possible_values(tags, ("access", "foot"), context, visiting=True)
    return all(not _WELCOME.isdisjoint(map(str.strip, value.split(";"))) for value in values)


def _suits_wheels(tags: Tags) -> bool:
    if tags.get("wheelchair") == "no" or tags.get("ford", "no") != "no" or tags.get("sac_scale", "hiking") != "hiking":
        return False
    if tags.get("surface") in _TOO_SOFT or tags.get("smoothness") in _TOO_ROUGH:
        return False
    widths = (metres(tags[key]) for key in ("width", "maxwidth:physical") if key in tags)
    return all(width is None or width >= _ROBOT_WIDTH_M for width in widths)
