"""Every place of a scenario as the editor shows it, on the map and in the tables alike."""

from dataclasses import dataclass, field, replace

from trbot.report import kilograms, kilometres, minutes
from trbot.report.formatting import counted, window
from trbot.scenario import DEPOT_FIELDS, ORDER_FIELDS, Layout, Order, Point, Scenario, Site
from trbot.spreadsheets.typed_fields import number_text, typed_form
from trbot.streets import Closure, Door, Street, distance_text
from trbot.ui.work.fit import no_kind_for
from trbot.ui.work.place_ref import Ref, closure_ref, depot_ref
from trbot.ui.work.workspace import Workspace

CLOSED_TO = {"both": "Trucks and robots", "trucks": "Trucks", "robots": "Robots"}
ORDER_RULES = {name: spec for name, spec in ORDER_FIELDS.items() if spec.advanced}
PLACED_BY_TRBOT = "trbot placed this depot for you. Drag it to where yours is, type its place, or confirm it."
_PROBLEM = "Problem"
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


@dataclass(frozen=True)
class Mark:
    """A place as the editor shows it. `cells` are its editable values, under the names that `read_fields` reads."""

    ref: Ref
    title: str
    point: Point
    snapped: Point | None = None
    about: str = ""
    snap_note: str = ""
    problem: str = ""  # why it cannot be used
    doubt: str = ""  # why the planner should check where it is
    look: str = ""  # for a stop: own, suggested or spare; for a depot beyond the map: outside
    heading: float | None = None
    can_flip: bool = False
    street: Street | None = None
    standing: str = ""  # `snap_note` or `problem`, short enough for a table
    rules: tuple[str, ...] = ()  # an order's own, in words
    cells: dict[str, str | bool] = field(default_factory=dict)


def marks_of(workspace: Workspace) -> dict[Ref, Mark]:
    """The marks of the workspace's depots, stops, orders and closures."""
    scenario = workspace.scenario
    layout = workspace.layout_of(scenario)
    flipped = {stop.id for stop in scenario.stops if stop.flipped}
    doors = list(zip(scenario.orders, layout.doors, strict=True))
    left_to_drivers = _within_drivers_reach([order for order, door in doors if door.problem], scenario, layout)
    marks = [
        *(_depot_mark(index, site, scenario) for index, site in enumerate(layout.depots)),
        *(_site_mark(Ref("stop", site.id), site, site.kind, site.id in flipped) for site in layout.stops),
        *(_site_mark(Ref("stop", site.id), site, "spare", site.id in flipped) for site in layout.spare),
        *(_order_mark(order, door, scenario, order.id in left_to_drivers) for order, door in doors),
        *(_closure_mark(one, street) for one in scenario.closures if (street := scenario.town.street_of(one))),
    ]
    return {mark.ref: mark for mark in marks}


def directions(street: Street) -> dict[str, str]:
    """The ways in which a street can be closed to trucks, in words."""
    forward, backward = (f"Heading {compass(street.heading + turn)}" for turn in (0, 180))
    return {"both": "Both ways", "forward": forward, "backward": backward}


def compass(heading: float) -> str:
    """A heading in degrees clockwise from north, as a word such as "north-east"."""
    return _COMPASS[round(heading / 45) % len(_COMPASS)]


def _point_text(point: Point) -> str:
    return f"{point[0]:.6f}, {point[1]:.6f}"


def _weight_text(kg: float) -> str:
    """Pounds turn into kilograms with many decimals, which nobody wants to read."""
    return number_text(kg if kg == round(kg, 3) else round(kg, 2 if kg > 1 else 4))


def _site_mark(ref: Ref, site: Site, look: str, flipped: bool) -> Mark:
    kerb, usable = site.kerb, site.problem is None
    about = {"suggested": "Suggested", "own": "Your own", "spare": "Not in use: beyond the number of stops"}
    street = kerb.street or "An unnamed street"
    where = f"{street}, facing {compass(kerb.heading)}"
    return Mark(
        ref,
        f"Stop {site.label}",
        site.point,
        snapped=(kerb.lat, kerb.lon) if usable else None,
        about=about.get(look, ""),
        snap_note=(where + (f", {distance_text(kerb.metres)} away" if kerb.metres >= 1 else "")) if usable else "",
        problem=site.problem or "",
        look=look,
        heading=kerb.heading if usable else None,
        can_flip=kerb.can_flip,
        standing=_PROBLEM if not usable else "Not in use" if look == "spare" else street,
        cells={"id": site.id, "name": site.name, "where": _point_text(site.point), "flipped": flipped},
    )


def _depot_mark(index: int, site: Site, scenario: Scenario) -> Mark:
    depot = scenario.depots[index]
    trucks = sum(kind.trucks for kind in scenario.settings.kinds if scenario.depot_of(kind) == index)
    mark = _site_mark(depot_ref(index), site, "", depot.flipped)
    drive = {name: typed_form(DEPOT_FIELDS[name], getattr(depot, name)) for name in ("approach_min", "approach_km")}
    mark = replace(
        mark,
        title=depot.name,
        about=f"{counted(trucks, 'truck')} available" if trucks else "No trucks start here",
        doubt="" if depot.confirmed else PLACED_BY_TRBOT,
        cells={"name": depot.name, "where": _point_text(depot.point), "flipped": depot.flipped, **drive},
    )
    if not (approach := site.approach) or mark.problem:
        return mark
    stretch = f"{minutes(approach.seconds)} and {kilometres(approach.metres)}"
    note = f"Outside the map: {'an estimated ' if approach.estimated else ''}{stretch} to its edge"
    standing = "Outside, estimated" if approach.estimated else "Outside the map"
    return replace(mark, look="outside", heading=None, can_flip=False, snap_note=note, standing=standing)


def _rules_of(order: Order, currency: str) -> list[str]:
    """Those of the order's own rules that differ from the default, in words."""
    return [
        f"{spec.label}: {spec.text(value, currency)}"
        for name, spec in ORDER_RULES.items()
        if (value := getattr(order, name)) != spec.default
    ]


def _within_drivers_reach(orders: list[Order], scenario: Scenario, layout: Layout) -> set[str]:
    """The ids of those of the orders that a driver may deliver, and can park for."""
    carriers = ("driver",) if scenario.settings.driver_delivers == "never" else ("driver", "any")
    if not (allowed := [order for order in orders if order.delivered_by in carriers]):
        return set()
    door_stops = layout.network.door_stops([order.point for order in allowed])
    return {order.id for order, door_stop in zip(allowed, door_stops, strict=True) if not door_stop.problem}


def _order_mark(order: Order, door: Door, scenario: Scenario, left_to_driver: bool) -> Mark:
    """A door that no robot can reach is no problem if it is `left_to_driver`."""
    snap_note, standing, problem = f"{distance_text(door.metres)} from the footway", distance_text(door.metres), ""
    if left_to_driver:
        snap_note, standing = "No robot can get here, so a driver delivers it", "Driver"
    elif door.problem:
        snap_note, standing, problem = "", _PROBLEM, door.problem.message
    # A rule that is off shows as an empty cell.
    rules = {
        name: "" if (value := getattr(order, name)) == spec.default else typed_form(spec, value)
        for name, spec in ORDER_RULES.items()
    }
    return Mark(
        Ref("order", order.id),
        f"Order {order.id}" + (f": {order.name}" if order.name else ""),
        order.point,
        snapped=None if door.problem else (door.lat, door.lon),
        about=f"{kilograms(order.weight_kg)}, due {window(order.earliest, order.deadline)}",
        snap_note=snap_note,
        problem=problem or no_kind_for(order, scenario.settings),
        doubt=order.approximate and f"Its place is approximate. {order.approximate}",
        rules=tuple(_rules_of(order, scenario.settings.currency)),
        standing=standing,
        cells={
            "id": order.id,
            "name": order.name,
            "weight_kg": _weight_text(order.weight_kg),
            "earliest": typed_form(ORDER_FIELDS["earliest"], order.earliest),
            "deadline": typed_form(ORDER_FIELDS["deadline"], order.deadline),
            "where": order.address or _point_text(order.point),
            **rules,
        },
    )


def _closure_mark(closure: Closure, street: Street) -> Mark:
    before, after = street.points[(len(street.points) - 1) // 2], street.points[len(street.points) // 2]
    way = "" if closure.direction == "both" else f" {directions(street)[closure.direction].lower()}"
    whom = {"both": f"trucks{way}, and robots" if way else "trucks and robots", "trucks": f"trucks{way}"}
    return Mark(
        closure_ref(closure),
        street.name,
        ((before[0] + after[0]) / 2, (before[1] + after[1]) / 2),
        about=f"Closed to {whom.get(closure.closed_to, 'robots')}",
        heading={"forward": street.heading, "backward": street.heading + 180}.get(closure.direction),
        street=street,
        cells={"closed_to": closure.closed_to, "direction": closure.direction},
    )
