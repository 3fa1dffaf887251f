"""Which column of a fleet table holds which setting, and in which unit."""

import re
from difflib import get_close_matches

from trbot.errors import InputError
from trbot.scenario.places import DEPOT_FIELDS
from trbot.scenario.vehicles import KIND_FIELDS
from trbot.spreadsheets import qualifiers
from trbot.spreadsheets.amounts import M3_PER_UNIT, MINUTES_PER_UNIT, TIME_UNITS, VOLUME_UNITS, unit_tokens
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted
from trbot.spreadsheets.column_contents import fits, mostly
from trbot.spreadsheets.column_doubts import Doubt, ask_about
from trbot.spreadsheets.columns import Roles
from trbot.spreadsheets.fleet_vocabulary import FLEET_VOCABULARY
from trbot.spreadsheets.headers import KEYWORD, claims, says_weight
from trbot.spreadsheets.meanings import yes_or_no
from trbot.spreadsheets.numbers import KG_PER_UNIT, UNITS, is_number
from trbot.spreadsheets.source_table import SourceRow
from trbot.spreadsheets.terms import Terms, Tokens, tokens

FLEET_FIELDS = KIND_FIELDS | {name: DEPOT_FIELDS[name] for name in ("approach_min", "approach_km")}
DEPOT_PLACE_ROLES = {
    "lat": "Depot's latitude",
    "lon": "Depot's longitude",
    "latlon": "Depot's latitude, longitude",
    "address": "Depot's address",
}
FLEET_ROLES = {name: spec.label for name, spec in FLEET_FIELDS.items()} | {"shift_end": "End of the shift"}
FLEET_ROLES |= DEPOT_PLACE_ROLES

Measure = list[tuple[Terms, float]]  # the spellings of each unit of one quantity, with its size

_WEIGHTS: Measure = [(Terms(spelling), KG_PER_UNIT[unit]) for spelling, unit in UNITS.items()]
_VOLUMES: Measure = [(terms, M3_PER_UNIT[unit]) for unit, terms in VOLUME_UNITS.items()]
_TIMES: Measure = [(terms, MINUTES_PER_UNIT[unit]) for unit, terms in TIME_UNITS.items()]
_SPEEDS: Measure = [(Terms("km/h, kph, км/ч"), 1), (Terms("mph"), 1.609344), (Terms("m/s"), 3.6)]
_LENGTHS: Measure = [
    (Terms(spellings), metres)
    for spellings, metres in {
        "km, км": 1000,
        "mi, miles": 1609.344,
        "cm, см": 0.01,
        "mm, мм": 0.001,
        "ft, feet": 0.3048,
        "inches": 0.0254,
        "m, metres, meters, м": 1,
    }.items()
]
_MEASURES = {"kg": _WEIGHTS, "t": _WEIGHTS, "m³": _VOLUMES, "min": _TIMES, "h": _TIMES, "km/h": _SPEEDS}
_MEASURES |= {"m": _LENGTHS, "km": _LENGTHS}
_UNIT_WORDS = Terms(
    "in, kg, t, lb, lbs, m3, l, min, minutes, h, km/h, mph, km, mi, m, cm, mm, ft, eur, usd, gbp, кг, 吨"
)
_VEHICLE_WORDS = Terms("vehicle, truck, van, driver, max, maximum, of, the, vehicles, fahrzeug*, maximale")
_BRACKETS = re.compile(r"[(\[（].*?[)\]）]")
_NAMES = {
    role: Terms(f"{role}, {label.replace(',', ' ')}, {FLEET_VOCABULARY.get(role, '')}")
    for role, label in FLEET_ROLES.items()
    if role not in DEPOT_PLACE_ROLES
}
_IDENTITY = Terms("id, plate, registration, vin, phone, year, kennzeichen, matrícula, immatriculation, 车牌")
_ROUTE_END = Terms("end, finish, ende, fin")
_PIECES = Terms(
    "parcels, packages, pallets, boxes, pieces, items, units, stops, orders, pakete, paletten, colis, paquetes"
)
_IN_SERVICE = Terms(
    """active, available, in service, enabled, status, state, aktiv, verfügbar, einsatzbereit, actif, disponible,
    statut, état, activo, estado, attivo, stato, ativo, actief, käytössä, tila, активен, статус, 状态, 启用"""
)
_OUT_OF_SERVICE = Terms(
    """inactive, unavailable, not available, out of service, off road, vor, workshop, repair*, maintenance, broken,
    sold, retired, disabled, inaktiv, werkstatt, defekt, reparatur, außer betrieb, inactif, hors service, en panne,
    inactivo, taller, averiado, fuera de servicio, officina, huollossa, ремонт*, 维修, 停用"""
)


def match_fleet_columns(roles: Roles) -> None:
    """Settle the columns of a fleet table. One of numbers that is not understood is put to the planner."""
    claimed = {column: _claim(roles.headers[column], roles.samples[column]) for column in roles.free()}
    for role in dict.fromkeys(filter(None, claimed.values())):
        columns = [column for column in claimed if claimed[column] == role]
        filled = [column for column in columns if roles.samples[column]]
        if role not in roles and len(filled) > 1 and role != "vehicle_name":
            roles.ask_for(role, filled)
        elif role not in roles:
            roles.set((filled or columns)[0], role)
    if not roles.columns(*FLEET_FIELDS.keys() - {"vehicle_name"}):
        found = ", ".join(map(quoted, roles.headers[:12]))
        raise InputError(f"it has no setting of a vehicle among {found}. Start from the fleet's template.")
    for column in roles.free():
        header, has_numbers = (
            roles.headers[column],
            mostly(roles.samples[column], lambda cell: plain(cell)[0].isdigit()),
        )
        if _IDENTITY.occur_in(tokens(header)) and "vehicle_name" not in roles and roles.samples[column]:
            roles.set(column, "vehicle_name")
        elif has_numbers and not _IDENTITY.occur_in(tokens(header)) and not _is_about_service(header):
            ask_about(roles, column, Doubt("a setting", _likely_roles(header)))


def why_out_of_service(row: SourceRow, roles: Roles) -> str | None:
    """The cause, if a column such as "Active" or "Status" says that the row's vehicles cannot go out."""
    for column in roles.free():
        header, cell = roles.headers[column], row.cells[column]
        says_no = not is_empty(cell) and (yes_or_no(cell) is False or _OUT_OF_SERVICE.occur_in(tokens(cell)))
        if says_no and _is_about_service(header):
            return f"Its {quoted(header)} says {quoted(cell)}."
    return None


def _is_about_service(header: str) -> bool:
    return _IN_SERVICE.match(_VEHICLE_WORDS.removed_from(tokens(header)))


def unit_factor(text: Cell, unit: str) -> float | None:
    """How many of a setting's `unit` make the unit that a header or a cell names. None if it names none that fits."""
    sizes = [
        next((size for terms, size in _MEASURES.get(unit, ()) if terms.occur_in(form)), None)
        for form in (unit_tokens(text)[-3:], tokens(unit))
    ]
    return sizes[0] / sizes[1] if sizes[0] and sizes[1] else None


def _claim(header: str, cells: list[Cell]) -> str | None:
    core = _UNIT_WORDS.removed_from(tokens(_BRACKETS.sub(" ", header)))
    forms: list[Tokens] = [tokens(header), core, _VEHICLE_WORDS.removed_from(core)]
    role = next((role for form in forms for role, names in _NAMES.items() if names.match(form)), None)
    if role == "truck_capacity_kg" and unit_factor(header, "m³"):
        return "truck_volume_m3"
    if role == "truck_capacity_kg" and _PIECES.occur_in(tokens(header)):
        return None
    if role == "trucks" and cells and not any(map(is_number, cells)):
        return None if _is_about_service(header) else "vehicle_name"
    if role or qualifiers.TO.occur_in(core) or _ROUTE_END.occur_in(core):
        return role
    scores = claims(header)
    return next(
        (role for role in DEPOT_PLACE_ROLES if scores.get(role, 0) >= KEYWORD and fits(role, cells, KEYWORD)), None
    )


def _likely_roles(header: str) -> tuple[str, ...]:
    if says_weight(header):
        return "truck_capacity_kg", "truck_weight_t", "robot_payload_kg"
    by_name = {text.casefold(): role for role, label in FLEET_ROLES.items() for text in (role, label)}
    return tuple(dict.fromkeys(by_name[text] for text in get_close_matches(header.casefold(), by_name, 4, 0)))
