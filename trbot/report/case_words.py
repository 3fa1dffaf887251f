"""The case in sentences: the advice, what it rests on, and what a reader should hold against it."""

from trbot.case import Case
from trbot.case.day_search import ON_TIME_TOLERANCE
from trbot.case.ownership import refit_per_day, robot_cost
from trbot.case.working_ways import robots_on_offer
from trbot.money import money
from trbot.report.case_panels import brief, on_time_text
from trbot.report.formatting import counted
from trbot.report.notices import dropped_rows
from trbot.report.pin_words import case_pin_note
from trbot.scenario import SETTINGS
from trbot.study.similar_days import NEARBY_M, VOLUME_CV

_MOST_COUNTS_LISTED = 5
_LEANING = {
    "door time": ("robot_door_min", "driver_door_min"),
    "supervision": ("robots_per_supervisor", "supervisor_hour_cost"),
    "price": ("robot_price", "robot_day_cost"),
}


def basis(case: Case) -> str:
    """Which days the figures rest on, and whether they are all in."""
    count, orders = len(case.days), counted(case.days[0].orders, "order")
    if count == 1:
        text = f"Based on your one day of {orders}: the interval covers the search's noise, not other days."
    elif case.has_drawn_days:
        text = f"Based on your day of {orders} and {counted(count - 1, 'similar day')} that trbot drew from it."
    else:
        text = f"Based on {count} days from your order file."
    if case.stopped:
        missing = f"after {count} of {case.days_wanted} days" if count < case.days_wanted else "before the end"
        return f"{text} Stopped {missing}."
    return f"{text} The verdict may change as more days come in." if count < case.days_wanted else text


def fleet_text(case: Case, way: str) -> str:
    """The fleet with which a way covers nine days in ten, such as "2 trucks and 8 robots"."""
    need, kinds = case.fleet(way), case.scenario.settings.kinds
    trucks = counted(sum(need.trucks), "truck")
    if len(kinds) > 1 and 0 < len(used := [pair for pair in zip(need.trucks, kinds, strict=True) if pair[0]]) <= 3:
        trucks = ", ".join(f"{count} × {kind.vehicle_name}" for count, kind in used)
    return f"{trucks} and {counted(sum(need.robots), 'robot')}" if any(need.robots) else trucks


def advice(case: Case) -> str:
    """What to do, and with which fleet."""
    robots, drivers = fleet_text(case, "mix"), fleet_text(case, "drivers")
    on_time = f"On time with delays: {on_time_text(case, 'mix')} with robots, {on_time_text(case, 'drivers')} without."
    covered = "Your day takes" if len(case.days) == 1 else "Nine days in ten are covered by"
    if case.advised == "drivers":
        return f"Advice: keep to drivers. {covered} {drivers}, or with robots {robots}. {on_time}"
    opening = "Advice: carry robots. " if case.verdict.answer == "worth_it" else ""
    return f"{opening}{covered} {robots}, or with drivers only {drivers}. {on_time}"


def plan_sentence(case: Case, way: str) -> str:
    """A way's plan for day 1, as a map's caption."""
    day = case.days[0]
    result = day.way(way)
    robots = f" with {counted(result.robots_used, 'robot')}" if result.robots_used else ""
    by_robot = f", {result.by_robot:,} of them by robot," if result.robots_used else ""
    unserved = f" {result.unserved:,} are not served." if result.unserved else ""
    return (
        f"{counted(result.trucks_used, 'truck')}{robots}: {counted(day.orders - result.unserved, 'order')}{by_robot} "
        f"for {money(result.cost, case.currency)}.{unserved}"
    )


def counts_sentence(case: Case) -> str:
    """Day 1's cost with no robots, and with the cheapest few of the numbers that were tried."""
    tried = sorted(sorted(case.counts_tried, key=lambda entry: entry[1])[:_MOST_COUNTS_LISTED])
    costs = [f"{money(cost, case.currency)} with {'/'.join(map(str, robots))}" for robots, cost in tried]
    by_kind = ", kind by kind" if len(case.scenario.settings.kinds) > 1 else ""
    none = money(case.days[0].drivers.cost, case.currency)
    return f"Day 1 costs {none} with no robots, and {', '.join(costs)} a truck{by_kind}." if tried else ""


def leaning(case: Case) -> str:
    """That the defaults favour robots, naming those that are still in use."""
    settings = case.scenario.settings
    kept = [
        topic
        for topic, names in _LEANING.items()
        if all(getattr(settings, name) == SETTINGS[name].default for name in names)
    ]
    if not kept:
        return ""
    topics = " and ".join(filter(None, [", ".join(kept[:-1]), kept[-1]]))
    return f"trbot's defaults lean towards robots in {topics}. Put in your own figures before you sign."


def cautions(case: Case) -> list[str]:
    """What could make this case mislead, the gravest first."""
    pins = filter(None, [case_pin_note(case)])
    return [*_service_cautions(case), *pins, *_depot_cautions(case), *_setting_cautions(case)]


def _depot_cautions(case: Case) -> list[str]:
    """The drive to and from the depot is part of every shift, so a guess at it can decide how many vans go out."""
    scenario, notes = case.scenario, []
    used = [scenario.depots[scenario.depot_of(kind)] for kind in scenario.settings.kinds if kind.trucks]
    if not all(depot.confirmed for depot in used):
        notes.append("A depot was placed by trbot, and is not confirmed.")
    outside = [depot for depot in used if not scenario.town.bounds.contains(depot.lat, depot.lon)]
    if any(None in (depot.approach_min, depot.approach_km) for depot in outside):
        notes.append("The drive from a depot outside the map is an estimate from its distance.")
    return notes


def _service_cautions(case: Case) -> list[str]:
    notes, target = [], case.scenario.settings.on_time_target / 100
    if case.is_rushed:
        notes.append("The searches were too short for so many orders, or the machine was busy. Search for longer.")
    by_hand = [order for order in case.scenario.orders if order.id in case.scenario.held_back]
    if held_back := sum(order.courier_cost is None for order in by_hand):
        notes.append(f"Day 1 is without the {counted(held_back, 'order')} that you left out by hand.")
    if unserved := sum(min(day.drivers.unserved, day.mix.unserved) for day in case.days) - held_back:
        over = f" over the {len(case.days)} days" if len(case.days) > 1 else ""
        notes.append(
            f"Either way, {counted(unserved, 'order')} cannot be served{over}, and no cost is counted for that."
        )
    shares = {side: case.mean_on_time(way) or 0 for side, way in (("drivers only", "drivers"), ("robots", "mix"))}
    worse = min(shares, key=shares.__getitem__)
    if short := [side for side, share in shares.items() if share < target - ON_TIME_TOLERANCE]:
        notes.append(f"The on-time target of {target:.0%} is missed with {' and with '.join(short)}.")
    elif not target and max(shares.values()) - shares[worse] > 2 * ON_TIME_TOLERANCE:
        notes.append(f"With no on-time target, {worse} are late more often, and no cost is counted for that.")
    if extra := max(day.extra_trucks for day in case.days):
        notes.append(f"Drivers ran short of trucks, so every way was allowed up to {extra} more than your fleet.")
    if case.fewer_vans and case.sources.vans_dropped > 0:
        vans, cost = case.fewer_vans
        more = brief(cost - case.days[0].drivers.cost, case)
        notes.append(
            f"Drivers alone could do your day with {counted(vans, 'truck')} too, for {more} more; "
            "their cheaper plan is the one compared."
        )
    if left_out := len(dropped_rows(case.scenario)):
        notes.append(f"The days leave out {counted(left_out, 'row')} of the order file.")
    return notes


def _setting_cautions(case: Case) -> list[str]:
    settings = case.scenario.settings
    kinds = [kind for kind in settings.kinds if kind.trucks]
    robot_only = sum(order.delivered_by == "robot" for order in case.scenario.orders)
    notes = {
        "No hours are paid at least, so every minute saved counts as money.": not any(kind.paid_h for kind in kinds),
        "Robots are not supervised at any cost.": not settings.supervisor_hour_cost,
        "No truck may reload, in any way of working.": not any(kind.reloads for kind in kinds),
        f"Your drivers park at every door; here they walk rounds within {SETTINGS['walk_max_m'].default} m.": (
            not settings.walk_max_m
        ),
        f"With drivers only, the driver takes the {counted(robot_only, 'order')} marked for robots.": robot_only,
        f"Your fleet carries no robots, so up to {max(robots_on_offer(settings))} a truck were tried.": not any(
            kind.robots_per_truck for kind in kinds
        ),
    }
    return [note for note, applies in notes.items() if applies]


def method(case: Case) -> list[str]:
    """How the case was made, for a reader who wants to check it."""
    settings = case.scenario.settings
    kind = next(kind for kind, robots in zip(settings.kinds, robots_on_offer(settings), strict=True) if robots)
    robot, refit = (
        money(cost, case.currency) for cost in (robot_cost(settings, kind).per_day, refit_per_day(settings))
    )
    noise = "Repeated searches of day 1 moved its saving by" if case.noise == case.measured_noise else "It is taken as"
    drawn = (
        f"In a drawn day each door keeps its parcels and windows and moves up to {NEARBY_M} m, and the number of "
        f"doors varies by about {VOLUME_CV:.0%}. Real days differ more: an order file with several is better."
    )
    return [
        "Every way has the same orders, windows, wages, paid hours and on-time target, and its drivers park and walk. "
        f"Each solve had {case.effort}. The best mix starts from the others' plans, so drivers only got a second "
        "solve too.",
        *([drawn] if case.has_drawn_days else []),
        "The saving compares the two sides day by day, with robots on board every day. Its interval is Student's, "
        f"widened by the search's noise. {noise} about {brief(case.noise, case)}.",
        f"A robot costs {robot} a day and a refit {refit}, written off with no interest. The year also pays for "
        f"robots that stay in on quiet days ({money(case.year.idle_per_day, case.currency)} a day). "
        "Payback is the investment divided by the cash saved, before write-off and tax.",
        "For the tornado chart and the break-evens, day 1 is planned again at every value, and its change is added to "
        "the mean saving. One assumption changes at a time.",
        "Not counted: failed deliveries, theft and damage, charging, permits, training and weather.",
    ]
