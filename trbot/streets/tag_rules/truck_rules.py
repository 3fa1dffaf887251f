"""Where a truck may drive and stop, and how fast."""

import math
from enum import IntEnum
from typing import Literal

from trbot.streets.tag_rules.conditions import VISITORS, RuleContext, possible_values
from trbot.streets.tag_rules.measures import CLASS_SPEEDS_KMH, Tags, metres, speed_kmh, tonnes

Side = Literal["forward", "backward"]

FAST_ROADS = frozenset({"motorway", "motorway_link", "trunk", "trunk_link"})
MAIN_ROADS = FAST_ROADS | {"primary", "primary_link", "secondary", "secondary_link"}
ROUNDABOUTS = frozenset({"roundabout", "circular"})
PERMITTED = frozenset({"yes", "designated", "permissive", "official", "public", "unknown", "discouraged"})
GATES = frozenset({"gate", "lift_gate", "swing_gate", "sliding_gate", "hampshire_gate", "bump_gate"})
OPEN_BARRIERS = frozenset(
    {"no", "entrance", "toll_booth", "border_control", "height_restrictor", "sally_port", "arch", "kerb"}
)

_HEAVY_ABOVE_T = 3.5
_TOP_SPEED_KMH = {False: 110, True: 85}  # by whether the truck is heavy
_NO_STOPPING_FROM_KMH = 80
_ONLY_BY_PERMISSION = frozenset({"pedestrian", "track"})
_BACK_WAYS = frozenset({"driveway", "drive-through", "alley"})
_NO_SHORTCUTS = _BACK_WAYS | {"parking_aisle"}
_KERBSIDE_PARKING = frozenset({"yes", "lane", "street_side", "parallel", "diagonal", "perpendicular", "marked"})
_VEHICLES = ("vehicle", "motor_vehicle", "motorcar", "goods")


class Access(IntEnum):
    """How far a road or a node is open to a truck."""

    SHUT = 0
    LOCAL = 1  # only to reach or leave a stop there
    OPEN = 2


def is_road(tags: Tags) -> bool:
    """Whether any truck might drive here; `way_access` decides for a given one."""
    kind = tags.get("highway")
    if kind in _ONLY_BY_PERMISSION and not any(key.partition(":")[0] in (*_VEHICLES, "hgv") for key in tags):
        return False
    return kind in CLASS_SPEEDS_KMH and tags.get("area") != "yes"


def with_delivery_access(tags: dict[str, str]) -> dict[str, str]:
    """On a pedestrian street, `access=delivery` can only be meant for vehicles. Returns tags that say so."""
    access = {key: value for key, value in tags.items() if key in ("access", "access:conditional")}
    if tags.get("highway") != "pedestrian" or not any(who in value for who in VISITORS for value in access.values()):
        return tags
    if access.get("access") in PERMITTED:  # that is for those on foot
        del access["access"]
    return {key.replace("access", "vehicle"): value for key, value in access.items()} | tags


def is_crossing(tags: Tags) -> bool:
    """Whether people cross a road or a railway at this node, or on this way."""
    return "crossing" in (tags.get("highway"), tags.get("footway")) or tags.get("crossing", "no") != "no"


def sides(tags: Tags) -> tuple[Side, ...]:
    """The directions in which traffic runs along a way."""
    keys = ("oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
    implied = tags.get("junction") in ROUNDABOUTS or tags.get("highway") in ("motorway", "motorway_link")
    return _sides_of(next((tags[key] for key in keys if key in tags), "yes" if implied else "no"))


def _sides_of(oneway: str) -> tuple[Side, ...]:
    match oneway.strip().lower():
        case "yes" | "true" | "1":
            return ("forward",)
        case "-1" | "reverse":
            return ("backward",)
        case "no" | "false" | "0" | "alternating" | "default":
            return ("forward", "backward")
    return ()  # reversible or garbled: neither direction can be relied on


def way_access(tags: Tags, side: Side, context: RuleContext) -> Access:
    """How the truck may use a road in one direction, throughout its shift."""
    oneway_keys = ["oneway", *(f"oneway:{mode}" for mode in _modes(context))]
    if any(side not in _sides_of(value) for value in possible_values(tags, oneway_keys, context)):
        return Access.SHUT
    if tags.get("service") == "emergency_access" or tags.get("smoothness") == "impassable":
        return Access.SHUT
    if (metres(tags.get("width", "")) or math.inf) < context.truck.width_m:
        return Access.SHUT
    by_permission = tags["highway"] in _ONLY_BY_PERMISSION
    if by_permission and not _names_the_truck(tags, context):
        return Access.SHUT
    access = _access(tags, context, ("", f":{side}"))
    return min(access, Access.LOCAL) if by_permission or tags.get("service") in _NO_SHORTCUTS else access


def node_access(tags: Tags, context: RuleContext) -> Access:
    """A barrier is shut unless its tags open it: nobody will unlock a gate for a plan."""
    barrier = tags.get("barrier", "no")
    if barrier not in OPEN_BARRIERS and barrier != "cattle_grid":
        opened = _names_the_truck(tags, context) or (barrier in GATES and "access" in tags)
        if not opened or tags.get("locked") == "yes":
            return Access.SHUT
    if barrier == "no" and "entrance" not in tags and tags.get("highway") == "crossing":
        return Access.OPEN  # access tags on a crossing are about those who cross
    if barrier in ("no", "kerb") and is_crossing(tags) and not context.old_rules:
        return Access.OPEN  # and so is its kerb
    return Access.SHUT if barrier == "kerb" and tags.get("kerb") == "raised" else _access(tags, context, ("",))


def _modes(context: RuleContext) -> tuple[str, ...]:
    """The access keys that bind this truck, from the general to the specific. A van is no heavy goods vehicle."""
    return (*_VEHICLES, "hgv") if context.truck.weight_t > _HEAVY_ABOVE_T else _VEHICLES


def _names_the_truck(tags: Tags, context: RuleContext) -> bool:
    values = possible_values(tags, _modes(context), context, visiting=True)
    return bool(values) and "default" not in values


def _access(tags: Tags, context: RuleContext, suffixes: tuple[str, ...]) -> Access:
    for visiting, access in ((False, Access.OPEN), (True, Access.LOCAL)):
        if _is_permitted(tags, context, suffixes, visiting) and _fits(tags, context, suffixes, visiting):
            return access
    return Access.SHUT


def _is_permitted(tags: Tags, context: RuleContext, suffixes: tuple[str, ...], visiting: bool) -> bool:
    keys = [mode + suffix for mode in ("access", *_modes(context)) for suffix in suffixes]
    allowed = PERMITTED | {"default"} | (VISITORS if visiting else frozenset())
    values = possible_values(tags, keys, context, visiting=visiting)
    return all(allowed.intersection(map(str.strip, value.lower().split(";"))) for value in values)


def _fits(tags: Tags, context: RuleContext, suffixes: tuple[str, ...], visiting: bool) -> bool:
    limits = (
        (("maxweight", "maxweightrating", "maxgcweight"), tonnes, context.truck.weight_t),
        (("maxheight", "maxheight:physical"), metres, context.truck.height_m),
        (("maxwidth", "maxwidth:physical"), metres, context.truck.width_m),
        (("maxlength",), metres, context.truck.length_m),
    )
    if not any(key.startswith(("maxw", "maxg", "maxh", "maxl")) for key in tags):
        return True
    modes = ("", *(f":{mode}" for mode in _modes(context)), *(f":{who}" for who in sorted(VISITORS) if visiting))
    for names, read, own in limits:
        for name in names:
            keys = [name + mode + suffix for mode in modes for suffix in suffixes]
            if any(own > (read(value) or own) for value in possible_values(tags, keys, context, visiting=visiting)):
                return False
    return True


def speed_limit_kmh(tags: Tags, side: Side, context: RuleContext) -> float:
    """The lowest limit that may be in force during the shift, or else the usual speed on such a road."""
    heavy = "hgv" in _modes(context)
    keys = ("maxspeed:hgv",) * heavy + (f"maxspeed:{side}", "maxspeed", "zone:maxspeed", "maxspeed:type")
    signed = next(filter(None, (speed_kmh(tags[key]) for key in keys if key in tags)), None)
    limit = signed or CLASS_SPEEDS_KMH[tags["highway"]]
    if not context.old_rules and any(f"{key}:conditional" in tags for key in keys):
        values = possible_values(tags, reversed(keys), context)
        limit = min((speed_kmh(value) or limit for value in values), default=limit)
    return min(limit, _TOP_SPEED_KMH[heavy])


def is_at_ground_level(tags: Tags) -> bool:
    """False on a bridge, in a tunnel or under ground."""
    return tags.get("bridge", "no") == "no" and tags.get("tunnel", "no") == "no" and not _is_underground(tags)


def _is_underground(tags: Tags) -> bool:
    return tags.get("location") == "underground" or tags.get("level", "").startswith("-")


def may_stop(tags: Tags, side: Side, context: RuleContext, *, left_hand: bool) -> bool:
    """Whether the truck may stand at the kerb of a road, facing one way."""
    kind = tags["highway"]
    # A trunk road with no limit mapped may be an expressway.
    is_slow_trunk = kind == "trunk" and (speed_kmh(tags.get("maxspeed", "")) or math.inf) < _NO_STOPPING_FROM_KMH
    if (kind in FAST_ROADS and not is_slow_trunk) or kind.endswith("_link"):
        return False
    if tags.get("motorroad") == "yes" or tags.get("junction") in ROUNDABOUTS or not is_at_ground_level(tags):
        return False
    own_kerb = "left" if left_hand == (side == "forward") else "right"
    kerbs = (own_kerb,) if len(sides(tags)) == 2 else ("left", "right")
    return not all(_bans_stopping(tags, kerb, context) for kerb in kerbs)


def _bans_stopping(tags: Tags, kerb: str, context: RuleContext) -> bool:
    schemes = ("parking:lane:{}", "parking:condition:{}", "parking:{}:restriction")
    return any(
        {"no_stopping", "fire_lane"}.intersection(possible_values(tags, map(scheme.format, ("both", kerb)), context))
        for scheme in schemes
    )


def has_kerbside_parking(tags: Tags) -> bool:
    """Whether parking is mapped on either side of a road."""
    keys = (scheme + side for scheme in ("parking:", "parking:lane:") for side in ("both", "left", "right"))
    return any(tags.get(key) in _KERBSIDE_PARKING for key in keys)


def is_signed_for_access(tags: Tags, side: Side, context: RuleContext) -> bool:
    """Whether a sign, and not just the kind of way, keeps through traffic out."""
    return tags["highway"] in _ONLY_BY_PERMISSION or _access(tags, context, ("", f":{side}")) == Access.LOCAL


def is_back_way(tags: Tags) -> bool:
    """Whether this is a driveway or an alley."""
    return tags.get("service") in _BACK_WAYS


def turn_rules(tags: Tags, context: RuleContext) -> set[str]:
    """What a restriction relation demands of this truck, such as `no_left_turn`; empty if it is exempt."""
    modes = _modes(context)
    own_class = {"vehicle", "motor_vehicle", modes[-1]}
    if own_class.intersection(map(str.strip, tags.get("except", "").replace(",", ";").split(";"))):
        return set()
    only_for = tags.get("type", "").partition(":")[2]
    if only_for and only_for not in modes:
        return set()
    values = possible_values(tags, ["restriction", *(f"restriction:{mode}" for mode in modes)], context)
    return {value for value in values if value.startswith(("no_", "only_")) and not value.endswith("_on_red")}
