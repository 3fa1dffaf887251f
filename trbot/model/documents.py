"""Instances and plans as the dictionaries that their JSON files hold, in versions 1 and 2."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING, asdict, fields, replace
from functools import partial
from typing import Any

import numpy as np

from trbot.errors import InputError
from trbot.model.fields import require_number, require_whole, shown
from trbot.model.instance import Break, Costs, Customer, Fleet, Instance, Matrix, Stop, matrix_shapes
from trbot.model.matrix_lists import links_from_lists, links_to_lists, matrix_from_lists, matrix_to_lists
from trbot.model.plan import Handover, Plan, Route, Sortie, Unserved
from trbot.model.versions import CUSTOMER_KEYS, FIRST_FLEET_KEYS, FLEET_KEYS, LINKS, keys_in_use, later_keys

VERSION = 2
SHORT_ROWS = "short_rows"
Document = dict[str, Any]
_WHOLE_FIELDS = {"trucks", "robots_per_truck", "depot", "reloads", "robot_parcels", "door_stop"}
_WHOLE_FIELDS |= {"customer", "robot", "launch", "rejoin", "visit"}


def instance_from_dict(document: object) -> Instance:
    """The instance that a parsed file describes. An `InputError` names the field at fault."""
    document = _opened(document, "trbot-instance")
    stops = tuple(_place(Stop, entry, where, index) for index, where, entry in _entries(document, "stops"))
    if not stops:  # before the matrices are measured against them
        raise InputError("stops is empty: list at least the depot.")
    customers = tuple(_place(Customer, entry, where, index) for index, where, entry in _entries(document, "customers"))
    costs = Costs(**_known(Costs, _or(document.get("costs"), {}), "costs"))
    listed = [(where, entry) for _, where, entry in _entries(document, "fleets", optional=True)]
    fleets = [_fleet(entry, where, costs, len(stops)) for where, entry in listed or [("fleet", document.get("fleet"))]]
    tables: Document = {name: links_from_lists(document.get(name), name) for name in LINKS}
    for name, shape in matrix_shapes(len(stops), len(customers)).items():
        no_robots = name != "truck_time" and document.get(name) in (None, [])
        read = partial(matrix_from_lists, short_rows=document.get(SHORT_ROWS) is True)
        tables[name] = np.full(shape, np.inf) if no_robots else read(document.get(name), name, shape)
    taken = {"format", "version", "fleets", SHORT_ROWS, *(field.name for field in fields(Instance))}
    taken -= {"extra", "other_fleets"}
    return Instance(
        fleet=fleets[0],
        other_fleets=tuple(fleets[1:]),
        costs=costs,
        stops=stops,
        customers=customers,
        policy=_or(document.get("policy"), "flexible"),
        name=str(_or(document.get("name"), "")),
        same_door_service=document.get("same_door_service"),
        extra={key: value for key, value in document.items() if key not in taken},
        **tables,
    )


def instance_to_dict(instance: Instance, written: Callable[[Matrix], Any] = matrix_to_lists) -> Document:
    """What an instance's file holds: version 1, unless it uses a key of version 2. Each matrix is `written`."""
    fleets = [_fleet_to_dict(fleet, written) for fleet in instance.fleets]
    later: Document = {name: links_to_lists(getattr(instance, name)) for name in LINKS if len(getattr(instance, name))}
    if instance.same_door_service is not None:
        later["same_door_service"] = instance.same_door_service
    version = 2 if later_keys(instance) else 1
    matrices = ["truck_time", "robot_out", "robot_back"]
    if version > 1 and np.isinf(instance.robot_out).all() and np.isinf(instance.robot_back).all():
        matrices = ["truck_time"]
    return {
        "format": "trbot-instance",
        "version": version,
        "name": instance.name,
        "policy": instance.policy,
        **instance.extra,
        **({"fleets": fleets} if instance.other_fleets else {"fleet": fleets[0]}),
        "costs": asdict(instance.costs),
        "stops": [{**stop.extra, **_given(stop, ())} for stop in instance.stops],
        "customers": [{**customer.extra, **_given(customer, CUSTOMER_KEYS)} for customer in instance.customers],
        **{name: written(getattr(instance, name)) for name in matrices},
        **later,
    }


def plan_from_dict(document: object) -> Plan:
    """The plan that a parsed file describes. An `InputError` names the field at fault."""
    document = _opened(document, "trbot-plan")
    require_number(document.get("cost"), "cost", high=math.inf)
    return Plan(
        routes=tuple(_route(entry, where) for _, where, entry in _entries(document, "routes")),
        unserved=tuple(_unserved(entry, where) for _, where, entry in _entries(document, "unserved", optional=True)),
        cost=document["cost"],
        stop_ids=tuple(str(entry) for _, _, entry in _entries(document, "stop_ids", optional=True)),
        customer_ids=tuple(str(entry) for _, _, entry in _entries(document, "customer_ids", optional=True)),
        fleet_names=tuple(str(entry) for _, _, entry in _entries(document, "fleet_names", optional=True)),
    )


def plan_to_dict(plan: Plan) -> Document:
    """What a plan's file holds: version 1, unless it uses a key or a trip of version 2."""
    later = any(
        route.fleet or route.reloads or route.break_visit is not None or len(route.trips) < len(route.sorties)
        for route in plan.routes
    )
    return {
        "format": "trbot-plan",
        "version": 2 if later or any(left.skipped for left in plan.unserved) else 1,
        "cost": plan.cost,
        "routes": [_route_to_dict(route) for route in plan.routes],
        "unserved": [_given(left, ("skipped",)) for left in plan.unserved],
        "stop_ids": list(plan.stop_ids),
        "customer_ids": list(plan.customer_ids),
        **({"fleet_names": list(plan.fleet_names)} if plan.fleet_names else {}),
    }


def _or(value: Any, default: Any) -> Any:
    return default if value is None else value


def _object(value: object, where: str) -> Document:
    if not isinstance(value, dict):
        raise InputError(f"{where} must be an object in braces, not {shown(value)}.")
    return value


def _opened(value: object, kind: str) -> Document:
    document = _object(value, "The file")
    if document.get("format") != kind:
        raise InputError(f'format must be "{kind}", not {shown(document.get("format"))}. Is this the right file?')
    require_whole(document.get("version"), "version", low=1)
    if document["version"] > VERSION:
        raise InputError(f"version {document['version']} is newer than this trbot reads ({VERSION}). Upgrade trbot.")
    return document


def _entries(parent: Document, key: str, inside: str = "", *, optional: bool = False) -> Iterator[tuple[int, str, Any]]:
    entries = _or(parent.get(key), [] if optional else None)
    if not isinstance(entries, list):
        raise InputError(f"{inside}{key} must be a list, not {shown(entries)}.")
    return ((index, f"{inside}{key}[{index}]", entry) for index, entry in enumerate(entries))


def _known(kind: Any, value: object, where: str) -> Document:
    """The entries of `value` that are fields of the dataclass `kind`. Null counts as absent."""
    given, known = _object(value, where), {}
    for field in fields(kind):
        entry = given.get(field.name)
        if entry is not None and field.name != "extra":
            whole = field.name in _WHOLE_FIELDS and isinstance(entry, float) and entry.is_integer()
            known[field.name] = int(entry) if whole else entry
        elif field.default is MISSING and field.default_factory is MISSING:
            raise InputError(f"{where}.{field.name} is missing. Add it.")
    return known


def _place(kind: Any, value: object, where: str, index: int) -> Any:
    entry = _object(value, where)
    names = {field.name for field in fields(kind)} - {"extra"}
    extra = {key: item for key, item in entry.items() if key not in names}
    known = _known(kind, {**entry, "id": str(_or(entry.get("id"), index))}, where)
    return kind(**known | {name: _tuples(known[name]) for name in ("closed", "fleets") if name in known}, extra=extra)


def _tuples(value: object) -> object:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def _fleet(value: object, where: str, shared_costs: Costs, stops: int) -> Fleet:
    entry = _object(value, where)
    known = _known(Fleet, {**entry, "name": str(_or(entry.get("name"), "")), "driver_break": entry.get("break")}, where)
    if "truck_time" in known:
        known["truck_time"] = matrix_from_lists(known["truck_time"], f"{where}.truck_time", (stops, stops))
    own_costs = _known(Costs, known.get("costs", {}), f"{where}.costs")
    pause = _known(Break, known["driver_break"], f"{where}.break") if "driver_break" in known else None
    try:
        known["costs"] = replace(shared_costs, **own_costs) if own_costs else None
        known["driver_break"] = Break(**pause) if pause else None
        return Fleet(**known)
    except InputError as error:  # the classes do not know their place in the file
        raise InputError(f"{where}.{str(error).removeprefix('fleet.')}") from error


def _fleet_to_dict(fleet: Fleet, written: Callable[[Matrix], Any]) -> Document:
    entry = {key: getattr(fleet, key) for key in FIRST_FLEET_KEYS} | _given(fleet, (*FLEET_KEYS, "name"))
    if fleet.driver_break is not None:
        entry["break"] = asdict(entry.pop("driver_break"))
    if fleet.costs is not None:
        entry["costs"] = asdict(fleet.costs)
    if fleet.truck_time is not None:
        entry["truck_time"] = written(fleet.truck_time)
    return entry


def _given(record: Any, optional: Iterable[str]) -> Document:
    """A dataclass's fields without those that are None, and without the `optional` ones that have their default."""
    unused = {"extra", *optional} - set(keys_in_use(record, optional))
    return {key: value for key, value in vars(record).items() if value is not None and key not in unused}


def _job(kind: Any, value: object, where: str) -> Any:
    known = _known(kind, value, where)
    for name, index in known.items():
        require_whole(index, f"{where}.{name}")
    return kind(**known)


def _unserved(value: object, where: str) -> Unserved:
    entry: Mapping[str, Any] = _object(value, where)
    require_whole(entry.get("customer"), f"{where}.customer")
    reason = str(_or(entry.get("reason"), ""))
    return Unserved(entry["customer"], reason, bool(entry.get("impossible")), bool(entry.get("skipped")))


def _route(value: object, where: str) -> Route:
    route, inside = _object(value, where), f"{where}."
    for _, at, index in (*_entries(route, "visits", inside), *_entries(route, "reloads", inside, optional=True)):
        require_whole(index, at)
    for key in ("fleet", "break", "truck"):
        require_whole(_or(route.get(key), 0), f"{inside}{key}")
    start = _or(route.get("start"), 0)
    require_number(start, f"{inside}start")
    sorties = (_job(Sortie, entry, at) for _, at, entry in _entries(route, "sorties", inside, optional=True))
    handovers = (_job(Handover, entry, at) for _, at, entry in _entries(route, "handovers", inside, optional=True))
    return Route(
        visits=tuple(route["visits"]),
        sorties=tuple(sorties),
        handovers=tuple(handovers),
        start=start,
        fleet=_or(route.get("fleet"), 0),
        reloads=tuple(_or(route.get("reloads"), ())),
        break_visit=route.get("break"),
        truck=route.get("truck"),
        start_unset=route.get("start") is None,
    )


def _route_to_dict(route: Route) -> Document:
    optional = {
        "fleet": route.fleet or None,
        "truck": route.truck,
        "reloads": list(route.reloads) or None,
        "break": route.break_visit,
    }
    return {
        **({} if route.start_unset and not route.start else {"start": route.start}),
        "visits": list(route.visits),
        **{key: value for key, value in optional.items() if value is not None},
        "sorties": [asdict(sortie) for sortie in route.sorties],
        "handovers": [asdict(handover) for handover in route.handovers],
    }
