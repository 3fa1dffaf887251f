"""GeoJSON points, as a grid: a header, then a row for each feature."""

import json
import math
from typing import Any

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, Grid
from trbot.spreadsheets.file_limits import MAX_CELLS
from trbot.spreadsheets.headers import KEYWORD, claims

_PLACE_ROLES = ("lat", "lon", "latlon", "lonlat")


def read_features(text: str) -> Grid:
    features = _features(text)
    records: list[dict[str, Any]] = [
        feature["properties"] if isinstance(feature.get("properties"), dict) else {} for feature in features
    ]
    # The geometry is where a GIS shows the point, so it counts before any coordinates among the properties.
    keys = [key for key in dict.fromkeys(key for record in records for key in record) if not _names_a_place(key)]
    if len(keys) * len(features) > MAX_CELLS:
        raise InputError(f"it has over {MAX_CELLS:,} values. Keep one day's orders only.")
    grid: Grid = [["Latitude", "Longitude", *keys]]
    for feature, record in zip(features, records, strict=True):
        grid.append([*_position(feature.get("geometry")), *(_cell(record.get(key)) for key in keys)])
    if any("id" in feature for feature in features) and not any(claims(key).get("id", 0) >= KEYWORD for key in keys):
        for row, feature_id in zip(grid, ["id", *(feature.get("id") for feature in features)], strict=True):
            row.insert(0, _cell(feature_id))
    return grid


def _features(text: str) -> list[dict[str, Any]]:
    try:
        document = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid GeoJSON ({error}). Export it again.") from error
    if isinstance(document, dict):
        document = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(document, list) or not all(isinstance(entry, dict) and "geometry" in entry for entry in document):
        raise InputError("it is JSON, but no list of features with a geometry. Export the points as GeoJSON.")
    return document


def _names_a_place(key: str) -> bool:
    return any(claims(key).get(role, 0) >= KEYWORD for role in _PLACE_ROLES)


def _position(geometry: object) -> list[Cell]:
    if not isinstance(geometry, dict):
        return ["", ""]
    kind, position = geometry.get("type"), geometry.get("coordinates")
    if kind == "MultiPoint" and isinstance(position, list) and len(position) == 1:
        kind, position = "Point", position[0]
    if str(kind).casefold() != "point" or not isinstance(position, list) or len(position) < 2:
        return [f"{kind}, not a point"] * 2
    return [_cell(position[1]), _cell(position[0])]


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, str):
        return value or ""
    if (isinstance(value, float) and math.isfinite(value)) or (type(value) is int and abs(value) < 10**15):
        return float(value)
    return json.dumps(value, ensure_ascii=False)
