"""Reading the order, stop and fleet files that a day's options name, and saying what was understood."""

import re
import shlex
from dataclasses import replace
from typing import Any, TypeVar

from trbot.cli.day_options import DayOptions
from trbot.cli.option_values import naming, pairs, stops_file, tell
from trbot.errors import InputError
from trbot.scenario import Scenario, change_depot, with_stops
from trbot.spreadsheets import (
    ColumnMemory,
    Imported,
    describe,
    order_context,
    read_fleet,
    read_orders,
    read_stops,
    require_rows,
    with_fleet,
)

T = TypeVar("T")


def files_without_town(options: DayOptions) -> list[Imported[Any]]:
    """The orders and then the stops, as far as they can be read before there is a map.

    The fleet is read too, so that its questions need not wait for the map.
    """
    if options.fleet and (fleet := read_fleet(options.fleet, **_fleet_options(options))).questions:
        _accepted(fleet, "--fleet-answer")
    files: list[Imported[Any]] = [read_orders(options.orders or "", **_order_options(options))]
    if path := stops_file(options):
        files.append(read_stops(path, **_stop_options(options)))
    return files


def with_order_file(scenario: Scenario, options: DayOptions) -> Scenario:
    """The scenario with the orders of `--orders`; and with the file's depot and date, where none is given."""
    if not options.orders:
        return scenario
    reading = _order_options(options)
    imported = read_orders(options.orders, town=scenario.town, **order_context(scenario) | reading)
    orders = _accepted(imported, "--answer")
    reading["memory"].remember(imported)
    if imported.depot and scenario.depot_confirmed and imported.depot != scenario.depot:
        tell(f"{imported.name} has a row for the depot, which is not used: the day has its depot already.")
    elif imported.depot:
        lat, lon = imported.depot
        print(f"The depot is the one in {imported.name}, at {lat:.5f}, {lon:.5f}.")
        scenario = change_depot(scenario, 0, lat=lat, lon=lon, flipped=False, confirmed=True)
    if imported.day and options.date is None and "date" not in dict(pairs("--set", options.settings)):
        scenario = replace(scenario, settings=replace(scenario.settings, date=imported.day))
    return replace(scenario, orders=orders, stop_demand=(), left_out=imported.left_out, other_days=imported.other_days)


def with_stop_file(scenario: Scenario, options: DayOptions, *, keep_count: bool) -> Scenario:
    """The scenario with the stops of `--stops FILE`: only those, unless its stop count is to be kept."""
    if not (path := stops_file(options)):
        return scenario
    imported = read_stops(path, town=scenario.town, **_stop_options(options))
    stops = _accepted(imported, "--stop-answer")
    return replace(scenario, stops=stops) if keep_count else with_stops(scenario, stops)


def with_fleet_file(scenario: Scenario, options: DayOptions) -> Scenario:
    """The scenario with the kinds of vehicle of `--fleet`, and their depots."""
    if not options.fleet:
        return scenario
    imported = read_fleet(options.fleet, town=scenario.town, **_fleet_options(options))
    for bad_row in imported.bad_rows:
        if bad_row.kind == "fault":  # a smaller fleet would pass for the planner's own
            raise InputError(f"{imported.name}: {bad_row}")
    rows = _accepted(imported, "--fleet-answer")
    with naming(imported.name):
        return with_fleet(scenario, rows)


def _order_options(options: DayOptions) -> dict[str, Any]:
    return _reading_options("--", options.columns, options.answers, options) | {"memory": ColumnMemory.of_user()}


def _stop_options(options: DayOptions) -> dict[str, Any]:
    return _reading_options("--stop-", options.stop_columns, options.stop_answers, options)


def _fleet_options(options: DayOptions) -> dict[str, Any]:
    return _reading_options("--fleet-", options.fleet_columns, options.fleet_answers, options)


def _reading_options(
    prefix: str, columns: list[str] | None, answers: list[str] | None, options: DayOptions
) -> dict[str, Any]:
    return {
        "columns": {header: None if role == "none" else role for role, header in pairs(f"{prefix}column", columns)},
        "answers": dict(pairs(f"{prefix}answer", answers)),
        "gcj02": options.gcj02,
    }


def _accepted(imported: Imported[T], option: str) -> tuple[T, ...]:
    """The rows. Those left out are named on stderr. An open question is an error that says how to answer it."""
    causes = {re.sub(r'".*"|[\d.,]+', "", bad_row.cause) for bad_row in imported.bad_rows}
    if imported.rows or len(causes) > 1:  # if every row fails in one way, the error's own line says it all
        for line in (*imported.notes, *imported.bad_rows):
            tell(f"{imported.name}: {line}")
    rows = require_rows(imported, lambda key, answer: f"{option} {shlex.quote(f'{key}={answer}')}")
    if imported.bad_rows:
        tell(f"{imported.name}: {len(imported.bad_rows)} row(s) left out, {len(rows)} kept.")
    print(*describe(imported), sep="\n  ")
    return rows
