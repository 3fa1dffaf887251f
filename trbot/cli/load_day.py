"""From a day's options to a scenario."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from trbot.cli.day_files import with_fleet_file, with_order_file, with_stop_file
from trbot.cli.day_options import DayOptions
from trbot.cli.option_values import closure_of, depot_approach, naming, other_depots, setting_changes, tell
from trbot.cli.town_source import town_of
from trbot.demo import demo_scenario
from trbot.errors import InputError
from trbot.model import Plan
from trbot.scenario import Scenario, adopt_new_defaults, change_depot, new_defaults, open_scenario, with_depots
from trbot.scenario.clock import HOUR, format_clock
from trbot.scenario.vehicles import VehicleKind, name_key
from trbot.spreadsheets.typed_fields import parse_depot

ShowProgress = Callable[[str, float], None] | None

_SOURCES = "a scenario file, --demo, --streets FILE, --place NAME, --radius KM or --rectangle S,W,N,E"


def load_scenario(options: DayOptions, progress: ShowProgress) -> tuple[Scenario, Plan | None]:
    """The scenario that the options describe, and the plan that was saved with it. Says what was read, and how."""
    changes, approach = setting_changes(options), depot_approach(options)  # so that a slip need not wait for the map
    scenario, plan = _starting_point(options, progress)
    scenario = _with_depot_options(_with_todays_rules(scenario, options), options)
    scenario = _with_changes(with_fleet_file(scenario, options), changes)
    if options.fleet or scenario.settings.other_kinds:
        print("The fleet:", *(_kind_in_words(kind, scenario) for kind in scenario.settings.kinds), sep="\n  ")
    scenario = with_order_file(scenario, options)
    if _is_a_new_town(options) and not scenario.depot_confirmed:
        raise InputError("A map needs --depot LAT,LON too.")
    closures = [closure_of(text, options, scenario.town) for text in options.closures or ()]
    scenario = replace(change_depot(scenario, 0, **approach), closures=(*scenario.closures, *closures))
    return with_stop_file(scenario, options, keep_count="stop_count" in changes), plan


def _is_a_new_town(options: DayOptions) -> bool:
    return not (options.scenario or options.demo or options.demo_town is not None)


def _starting_point(options: DayOptions, progress: ShowProgress) -> tuple[Scenario, Plan | None]:
    demo = options.demo or options.demo_town is not None
    given = [options.scenario, demo, options.streets, options.place or options.radius, options.rectangle]
    if sum(map(bool, given)) != 1:
        raise InputError(f"Say where to plan with {'only ' if any(given) else ''}one of {_SOURCES}.")
    if options.centre and (options.place or not options.radius):
        raise InputError("--centre goes with --radius, and not with --place.")
    if options.scenario:
        return open_scenario(options.scenario)
    if demo:
        return demo_scenario(options.demo_town or "helsinki"), None
    if not options.orders:
        raise InputError(f"A map needs --orders FILE{'' if options.depot else ' and --depot LAT,LON'} too.")
    town = town_of(options, progress)
    return Scenario(town, town.bounds.centre, depot_confirmed=False), None


def _with_todays_rules(scenario: Scenario, options: DayOptions) -> Scenario:
    changes = new_defaults(scenario.settings)[1]
    if options.new_defaults:
        print(*(["New defaults:", *changes] if changes else ["The new defaults change nothing."]), sep="\n  ")
        return adopt_new_defaults(scenario)
    if scenario.predates_rules and changes:
        tell("This scenario predates walking rounds, breaks, reloads and more. Add --new-defaults to switch them on.")
    return scenario


def _with_depot_options(scenario: Scenario, options: DayOptions) -> Scenario:
    if options.depot is not None:
        with naming("--depot"):
            lat, lon = parse_depot(options.depot, scenario.town, options.gcj02)
        scenario = change_depot(scenario, 0, lat=lat, lon=lon, flipped=False, confirmed=True)
    depots = {name_key(depot.name): depot for depot in (*scenario.depots, *other_depots(options, scenario.town))}
    return with_depots(scenario, list(depots.values()))


def _with_changes(scenario: Scenario, changes: dict[str, Any]) -> Scenario:
    with naming("--set"):
        return replace(scenario, settings=replace(scenario.settings, **changes))


def _kind_in_words(kind: VehicleKind, scenario: Scenario) -> str:
    robots = f"{kind.robots_per_truck or 'no'} robot{'' if kind.robots_per_truck == 1 else 's'}"
    shift = f"{format_clock(kind.start)}-{format_clock(kind.start + kind.shift_h * HOUR)}"
    depot = scenario.depots[scenario.depot_of(kind)].name
    return f"{kind.trucks} × {kind.vehicle_name}: {kind.truck_capacity_kg:,g} kg, {robots}, {shift}, from {depot}"
