"""Instances and plans as the dictionaries that their JSON files hold, format version 1."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, asdict, fields
from typing import Any

import numpy as np

from trbot.errors import InputError
from trbot.model.fields import require_number, require_whole, shown
from trbot.model.instance import Costs, Customer, Fleet, Instance, Matrix, Stop, matrix_shapes
from trbot.model.plan import Handover, Plan, Route, Sortie, Unserved

VERSION = 1
Document = dict[str, Any]
_WHOLE_FIELDS = {"trucks", "robots_per_truck", "door_stop", "customer", "robot", "launch", "rejoin", "visit"}


def instance_from_dict(document: object) -> Instance:
    document = _opened(document, "trbot-instance")
    stops = tuple(_place(Stop, entry, where, index) for index, where, entry in _entries(document, "stops"))
    customers = tuple(_place(Customer, entry, where, index) for index, where, entry in _entries(document, "customers"))
    fleet = Fleet(**_known(Fleet, document.get("fleet"), "fleet"))
    costs = Costs(**_known(Costs, _or(document.get("costs"), {}), "costs"))
    shapes = matrix_shapes(len(stops), len(customers))
    matrices: Document = dict.fromkeys(shapes)
    matrices |= {name: _matrix(document.get(name), name, shape) for name, shape in shapes.items() if stops}
    taken = {"format", "version", *(field.name for field in fields(Instance))} - {"extra"}
    return Instance(
        fleet=fleet,
        costs=costs,
        stops=stops,
        customers=customers,
        policy=_or(document.get("policy"), "flexible"),
        name=str(_or(document.get("name"), "")),
        extra={key: value for key, value in document.items() if key not in taken},
        **matrices,
    )


def instance_to_dict(instance: Instance) -> Document:
    return {
        "format": "trbot-instance",
        "version": VERSION,
        "name": instance.name,
        "policy": instance.policy,
        **instance.extra,
        "fleet": dict(list(asdict(instance.fleet).items())[:8]),
        "costs": asdict(instance.costs),
        "stops": [_place_to_dict(stop) for stop in instance.stops],
        "customers": [_place_to_dict(customer) for customer in instance.customers],
        **{name: _matrix_to_lists(getattr(instance, name)) for name in ("truck_time", "robot_out", "robot_back")},
    }


def plan_from_dict(document: object) -> Plan:
    document = _opened(document, "trbot-plan")
    require_number(document.get("cost"), "cost", high=math.inf)
    return Plan(
        routes=tuple(_route(entry, where) for _, where, entry in _entries(document, "routes")),
        unserved=tuple(_unserved(entry, where) for _, where, entry in _entries(document, "unserved", optional=True)),
        cost=document["cost"],
        stop_ids=tuple(str(entry) for _, _, entry in _entries(document, "stop_ids", optional=True)),
        customer_ids=tuple(str(entry) for _, _, entry in _entries(document, "customer_ids", optional=True)),
    )


def plan_to_dict(plan: Plan) -> Document:
    routes = [
        {
            "start": route.start,
            "visits": list(route.visits),
            "sorties": [asdict(sortie) for sortie in route.sorties],
            "handovers": [asdict(handover) for handover in route.handovers],
        }
        for route in plan.routes
    ]
    return {
        "format": "trbot-plan",
        "version": VERSION,
        "cost": plan.cost,
        "routes": routes,
        "unserved": [asdict(left) for left in plan.unserved],
        "stop_ids": list(plan.stop_ids),
        "customer_ids": list(plan.customer_ids),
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
    return kind(**_known(kind, {**entry, "id": str(_or(entry.get("id"), index))}, where), extra=extra)


def _place_to_dict(place: Stop | Customer) -> Document:
    known = {key: value for key, value in list(vars(place).items())[:9] if key != "extra" and value is not None}
    return {**place.extra, **known}


def _matrix(rows: object, name: str, shape: tuple[int, int]) -> Matrix:
    if 0 in shape and not rows:
        return np.zeros(shape)
    if not isinstance(rows, list) or len(rows) != shape[0]:
        found = f"{len(rows)} rows" if isinstance(rows, list) else shown(rows)
        raise InputError(f"{name} must be a list of {shape[0]} rows, not {found}.")
    matrix = np.empty(shape)
    for index, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != shape[1]:
            found = str(len(row)) if isinstance(row, list) else shown(row)
            raise InputError(f"{name}[{index}] must be a list of {shape[1]} times, not {found}.")
        if not _filled(matrix[index], row):
            for column, entry in enumerate(row):
                require_number(_or(entry, 0), f"{name}[{index}][{column}]")
            matrix[index] = row
    matrix[np.isnan(matrix)] = np.inf
    return matrix


def _filled(target: Matrix, row: list[Any]) -> bool:
    """Copy a row of plain finite numbers and nulls at speed; false if it holds anything else."""
    if not set(map(type, row)) <= {int, float, type(None)}:
        return False
    try:
        target[:] = row
    except OverflowError:
        return False
    return int(np.isfinite(target).sum()) + row.count(None) == len(row)


def _matrix_to_lists(matrix: Matrix) -> list[list[float | None]]:
    cells = matrix.astype(object)
    cells[np.isinf(matrix)] = None
    return cells.tolist()  # type: ignore[no-any-return]


def _job(kind: Any, value: object, where: str) -> Any:
    known = _known(kind, value, where)
    for name, index in known.items():
        require_whole(index, f"{where}.{name}")
    return kind(**known)


def _unserved(value: object, where: str) -> Unserved:
    entry: Mapping[str, Any] = _object(value, where)
    require_whole(entry.get("customer"), f"{where}.customer")
    return Unserved(entry["customer"], str(_or(entry.get("reason"), "")), bool(entry.get("impossible")))


def _route(value: object, where: str) -> Route:
    route, inside = _object(value, where), f"{where}."
    for _, at, stop in _entries(route, "visits", inside):
        require_whole(stop, at)
    start = _or(route.get("start"), 0)
    require_number(start, f"{inside}start")
    sorties = (_job(Sortie, entry, at) for _, at, entry in _entries(route, "sorties", inside, optional=True))
    handovers = (_job(Handover, entry, at) for _, at, entry in _entries(route, "handovers", inside, optional=True))
    return Route(tuple(route["visits"]), tuple(sorties), tuple(handovers), start)
