"""Which of the model's rules a method knows. A rule that it does not list is refused, and so is one added later."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, Field, fields
from typing import Any

import numpy as np

from trbot.errors import InputError
from trbot.model import Costs, Customer, Fleet, Instance, Stop

KnownFields = Mapping[type, str]  # for each part of an instance, the names of its fields, with spaces between

BASIC_RULES: KnownFields = {
    Instance: "fleet costs stops customers truck_time robot_out robot_back policy name extra",
    Fleet: "trucks robots_per_truck capacity robot_payload robot_range stop_time shift late_start name",
    Costs: "truck_driving truck_standing robot_driving lateness truck_fixed",
    Stop: "id lat lon extra",
    Customer: "id weight earliest deadline robot_service door_stop driver_service lat lon extra",
}
_KEYS_IN_FILES = {"other_fleets": "fleets", "driver_break": "break"}


def require_known_rules(instance: Instance, method: str, *known: KnownFields) -> None:
    """Raise an `InputError` that names each key that the instance uses and that is in none of `known`."""
    tables = [(kind, listed.split()) for table in known for kind, listed in table.items()]
    lacking: dict[tuple[type, str], str] = {}
    for part, where in _parts(instance):
        names = {name for kind, listed in tables if isinstance(part, kind) for name in listed}
        for field in fields(part):
            if field.name not in names and _is_set(field, getattr(part, field.name)):
                lacking.setdefault((type(part), field.name), where + _KEYS_IN_FILES.get(field.name, field.name))
    if lacking:
        raise InputError(
            f"The method '{method}' lacks rules that this instance uses: {', '.join(lacking.values())}. "
            "Use the method 'vns', take those keys out, or plan the day with those rules switched off by --set."
        )


def _parts(instance: Instance) -> Iterator[tuple[Any, str]]:
    """The instance and each record in it, with its place in the file."""
    yield instance, ""
    yield instance.costs, "costs."
    for index, fleet in enumerate(instance.fleets):
        where = f"fleets[{index}]." if instance.other_fleets else "fleet."
        yield fleet, where
        if fleet.costs:
            yield fleet.costs, f"{where}costs."
    for key in ("stops", "customers"):
        yield from ((part, f"{key}[{index}].") for index, part in enumerate(getattr(instance, key)))


def _is_set(field: "Field[Any]", value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.size > 0
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return bool((tuple(value) if isinstance(value, list) else value) != default)
