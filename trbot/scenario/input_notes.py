"""What a planner should know about a day's inputs, though it can be planned."""

from collections.abc import Iterator, Sequence

from trbot.scenario.clock import MINUTE, format_clock
from trbot.scenario.definition import Scenario
from trbot.scenario.layout import Layout
from trbot.scenario.places import MAIN_DEPOT, Depot
from trbot.scenario.sites import Site
from trbot.scenario.time_windows import window_in_shift
from trbot.scenario.vehicles import name_key
from trbot.streets import distance_text

_NAMED = 5
_MOVED_METRES = 50  # further than from a building to its own street


def input_notes(scenario: Scenario, layout: Layout) -> tuple[str, ...]:
    """A sentence or two for each thing that was assumed, moved or left out."""
    return (
        *(note for pair in zip(scenario.depots, layout.depots, strict=True) for note in _depot_notes(*pair, layout)),
        *_fleet_notes(scenario, layout),
        *_stop_notes(scenario, layout),
        *_order_notes(scenario),
    )


def depot_title(depot: Site, layout: Layout) -> str:
    """What a sentence that begins with this depot calls it."""
    if len(layout.depots) == 1:
        return "The depot"
    return "The main depot" if depot.name == MAIN_DEPOT else f"The depot {depot.name}"


def _depot_notes(given: Depot, depot: Site, layout: Layout) -> Iterator[str]:
    title = depot_title(depot, layout)
    if not depot.approach and not depot.problem and (given.approach_min or given.approach_km):
        yield f"{title} lies on the map, so the drive to the town's edge that was given for it is not used."
    if not depot.confirmed:
        yield f"{title} was placed by trbot. Move it to where it really is, or confirm it."
    if depot.problem:
        yield f"{title}: {depot.problem}"
    elif approach := depot.approach:
        drive = f"{approach.seconds / MINUTE:.0f} min and {distance_text(approach.metres)}"
        source = ", by an estimate from the distance. Give the real figures if you know them" * approach.estimated
        yield f"{title} lies outside the map: {drive} each way to the town's edge{source}."
    elif depot.kerb.metres > _MOVED_METRES:
        yield _moved(title, depot)


def _fleet_notes(scenario: Scenario, layout: Layout) -> Iterator[str]:
    settings = scenario.settings
    for kind, streets in zip(settings.kinds, layout.fleets, strict=True):
        if streets.depot.problem and not layout.depots[streets.depot_index].problem:
            yield f"{kind.vehicle_name} cannot leave its depot. {streets.depot.problem}"
    for index, depot in enumerate(layout.depots):
        if all(streets.depot_index != index for streets in layout.fleets):
            yield f"{depot_title(depot, layout)} is not used: no kind of vehicle starts there."
    if settings.driver_delivers == "needed" and len({not k.robots_per_truck for k in settings.kinds if k.trucks}) > 1:
        yield "Some trucks carry no robots, so drivers may deliver any order, and do where that is cheaper."


def _stop_notes(scenario: Scenario, layout: Layout) -> Iterator[str]:
    for site in layout.stops:
        if site.problem:
            yield f"Stop {site.label} is not used: {site.problem}"
        elif site.kerb.metres > _MOVED_METRES:
            yield _moved(f"Stop {site.label}", site)
    if scenario.orders and len(layout.stops) < scenario.settings.stop_count:
        yield f"Only {len(layout.stops)} of the {scenario.settings.stop_count} stops asked for were found."


def _order_notes(scenario: Scenario) -> Iterator[str]:
    settings, orders = scenario.settings, scenario.orders
    if missed := [order.id for order in orders if (window_in_shift(order, settings)[1] or 0) < 0]:
        outcome = "so not served" if settings.windows == "hard" else "counted as late from then"
        yield (
            f"Due before the shift starts at {format_clock(settings.day_start)}, and {outcome}: {_some(missed)}. "
            "Start the shift earlier."
        )
    named = {name_key(name): name for order in orders for name in order.vehicles}
    known = {name_key(kind.vehicle_name) for kind in settings.kinds}
    if unknown := [name for key, name in named.items() if key not in known]:
        yield f"Orders ask for kinds of vehicle that the fleet lacks: {_some(unknown)}. Add or rename a kind."
    if any(order.volume_m3 for order in orders) and all(kind.truck_volume_m3 is None for kind in settings.kinds):
        yield "Orders have a volume, but the trucks have no limit on it. Give the truck volume to have it count."
    if approximate := [order.id for order in orders if order.approximate]:
        yield f"Placed only approximately: {_some(approximate)}. Check them on the map."
    if rows := [str(row.row) for row in scenario.left_out if row.kind != "other_day"]:
        counted = "1 row of the order file is" if len(rows) == 1 else f"{len(rows):,} rows of the order file are"
        yield f"{counted} left out of this plan: {'row' if len(rows) == 1 else 'rows'} {_some(rows)}."


def _moved(title: str, site: Site) -> str:
    return f"{title} was moved {distance_text(site.kerb.metres)}, to the nearest place where a truck may stop."


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if names[_NAMED:] else "")
