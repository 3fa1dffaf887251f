"""Which keys came with version 2 of the instance format, and which of them an instance uses."""

from collections.abc import Iterable
from dataclasses import fields

from trbot.model.instance import Fleet, Instance

FIRST_FLEET_KEYS = (
    "trucks",
    "robots_per_truck",
    "capacity",
    "robot_payload",
    "robot_range",
    "stop_time",
    "shift",
    "late_start",
)
FLEET_KEYS = tuple(field.name for field in fields(Fleet) if field.name not in (*FIRST_FLEET_KEYS, "name"))
CUSTOMER_KEYS = ("volume", "latest", "lateness", "closed", "release", "skip_cost", "fleets")
LINKS = ("walk_out", "walk_between", "robot_between")


def keys_in_use(record: object, keys: Iterable[str]) -> list[str]:
    """Those of these fields of a dataclass that do not have their default."""
    kind = type(record)
    return [
        key
        for key in keys
        if (
            getattr(record, key) is not None
            if getattr(kind, key) is None
            else getattr(record, key) != getattr(kind, key)
        )
    ]


def later_keys(instance: Instance) -> list[str]:
    """The keys of version 2 that the instance uses, sorted, as its file spells them. Empty for version 1."""
    used = {key for fleet in instance.fleets for key in keys_in_use(fleet, FLEET_KEYS)}
    used |= {key for customer in instance.customers for key in keys_in_use(customer, CUSTOMER_KEYS)}
    used |= {key for key in LINKS if len(getattr(instance, key))} | {*keys_in_use(instance, ["same_door_service"])}
    if instance.other_fleets:
        used.add("fleets")
    return sorted("break" if key == "driver_break" else key for key in used)
