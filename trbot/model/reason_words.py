"""The causes of an unserved order as sentences: what shuts it out, and what would help."""

from collections.abc import Sequence
from dataclasses import dataclass

from trbot.model.causes import Cause, FleetCauses
from trbot.model.instance import Instance

_MOST_FLEETS_NAMED = 4


@dataclass(frozen=True)
class Explanation:
    """`cause` is a sentence. `remedies` are what the planner could do, each a phrase in lower case."""

    cause: str
    remedies: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.remedies:
            return self.cause
        *first, last = self.remedies
        listed = f"{', '.join(first)}, or {last}" if first else last
        return f"{self.cause} {listed[0].upper()}{listed[1:]}."


class ReasonWording:
    """Words in the instance's own units. A subclass that knows the map and the clock overrides what it knows better."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def clock(self, seconds: float) -> str:
        """A moment of the day, given in seconds from the start of its first shift."""
        return f"second {seconds:,.0f}"

    def robot_distance(self, seconds: float, fleet: int) -> str:
        """How far this fleet's robot travels in so many seconds."""
        return _duration(seconds)

    def money(self, amount: float) -> str:
        """An amount in the unit of the instance's prices."""
        return f"{amount:,.2f}".removesuffix(".00")

    def fleet_name(self, fleet: int) -> str:
        """What a sentence calls the fleet of this index."""
        return self.instance.fleets[fleet].name or f"Fleet {fleet}"

    def explain(self, cause: Cause, customer: int, fleet: int) -> Explanation:
        """One cause that keeps this fleet from this customer, with its remedies."""
        return (
            self._of_the_truck(cause)
            or self._of_the_way(cause, fleet)
            or self._of_the_time(cause, customer, fleet)
            or self._of_the_plan(cause)
        )

    def impossible(self, causes: Sequence[FleetCauses], customer: int) -> str:
        """Why no fleet can serve the customer. Fleets that fail for the same reason are named together."""
        allowed = [entry for entry in causes if entry.truck != Cause("not_allowed")] or causes
        in_use = [entry for entry in allowed if entry.truck != Cause("no_trucks")] or allowed
        fleets_by_reason: dict[str, list[int]] = {}
        for entry in in_use:
            fleets_by_reason.setdefault(self._for_one_fleet(entry, customer), []).append(entry.fleet)
        only = "" if len(allowed) == len(causes) else f"Only {self._names([e.fleet for e in allowed])} may take it. "
        if len(fleets_by_reason) == 1:
            return only + next(iter(fleets_by_reason))
        return only + " ".join(f"{self._names(fleets)}: {reason}" for reason, fleets in fleets_by_reason.items())

    def no_room(self, cause: Cause, customer: int, fleets: Sequence[int]) -> str:
        """Why the plan leaves out a customer whom these fleets might serve."""
        narrowed = cause.rule != "skipped" and len(fleets) < sum(fleet.trucks > 0 for fleet in self.instance.fleets)
        only = f"Only {self._names(fleets)} can take it. " if narrowed else ""
        return f"{only}{self.explain(cause, customer, fleets[0])}"

    def _names(self, fleets: Sequence[int]) -> str:
        names = [self.fleet_name(fleet) for fleet in fleets[:_MOST_FLEETS_NAMED]]
        *first, last = names if len(names) == len(fleets) else [*names, f"{len(fleets) - len(names)} more"]
        return f"{', '.join(first)} and {last}" if first else last

    def _for_one_fleet(self, causes: FleetCauses, customer: int) -> str:
        if causes.truck:
            return str(self.explain(causes.truck, customer, causes.fleet))
        assert causes.robot
        assert causes.driver
        robot, driver = (self.explain(cause, customer, causes.fleet) for cause in (causes.robot, causes.driver))
        if causes.driver.rule == "no_driver":
            opens = self.instance.customers[customer].next_opening(0)
            hopeless = causes.robot.rule == "shift" and opens >= causes.robot.limit
            return str(robot if hopeless else Explanation(robot.cause, (*robot.remedies, *driver.remedies)))
        if causes.robot.rule == "no_robots" or robot == driver:
            return str(driver)
        if causes.robot.rule == causes.driver.rule:
            return str(robot if causes.robot.needed < causes.driver.needed else driver)
        return f"{robot} Nor can a driver take it. {driver}"

    def _of_the_truck(self, cause: Cause) -> Explanation | None:
        needed, limit = f"{cause.needed:,g}", f"{cause.limit:,g}"
        match cause.rule:
            case "no_trucks":
                return Explanation("There are no trucks.", ("add one",))
            case "not_allowed":
                return Explanation("No kind of vehicle may take it.", ("allow one for this order",))
            case "capacity":
                text = f"Heavier than any truck: {needed} kg, and a truck carries {limit} kg."
                return Explanation(text, ("split the order", "raise the trucks' capacity"))
            case "volume":
                text = f"Bulkier than any truck: {needed} m³, and a truck holds {limit} m³."
                return Explanation(text, ("split the order", "raise the trucks' volume"))
            case "never_open":
                text = f"Never open in time: it must be served by {self.clock(cause.limit)}"
                return Explanation(f"{text}, and first opens at {self.clock(cause.needed)}.", ("correct its hours",))
            case "depot_cut_off":
                return Explanation("No truck can leave the depot and return.", ("move the depot", "reopen a street"))
        return None

    def _of_the_way(self, cause: Cause, fleet: int) -> Explanation | None:
        match cause.rule:
            case "no_robots":
                return Explanation("The trucks carry no robots.", ("add robots",))
            case "payload":
                text = f"Too heavy for a robot: {cause.needed:,g} kg, and a robot carries {cause.limit:,g} kg."
                return Explanation(text, ("raise the robots' payload",))
            case "robot_cut_off":
                return Explanation("Cut off: no footway leads here from a stop in use.", ("add a stop nearby",))
            case "range":
                trip, limit = (self.robot_distance(seconds, fleet) for seconds in (cause.needed, cause.limit))
                meeting = " to meet the truck at another stop" if self.instance.policy == "moving" else ""
                text = f"Out of range of every stop: a robot would travel {trip} there and back{meeting}"
                return Explanation(
                    f"{text}, and its range is {limit}.", ("add a stop nearby", "raise the robots' range")
                )
            case "no_driver":
                return Explanation("The driver may not deliver it.", ("let drivers deliver",))
            case "driver_cut_off":
                text = "Cut off: no truck can drive to a stop within a walk of the door, and back."
                return Explanation(text, ("reopen a street", "allow a longer walk"))
        return None

    def _of_the_time(self, cause: Cause, number: int, fleet: int) -> Explanation | None:
        customer, opens = self.instance.customers[number], self.instance.fleets[fleet].opens
        waits_for_parcel = customer.release > opens
        ready = f"it is ready at the depot at {self.clock(customer.release)}"
        limit = self.clock(cause.limit)
        match cause.rule:
            case "latest":
                text = f"its window closes at {limit}, and the soonest delivery is at {self.clock(cause.needed)}."
                sooner = "have it ready sooner" if waits_for_parcel else "start the shift earlier"
                text = f"Too late: {ready}, {text}" if waits_for_parcel else f"Too late: {text}"
                return Explanation(text, ("widen the window", sooner, "allow lateness"))
            case "shift":
                back, later = f"trucks must be back by {limit}.", ("lengthen the shift", "start it later")
                if (opening := customer.next_opening(opens)) > max(opens, customer.release):
                    text = f"Past the shift: its window opens at {self.clock(opening)}, and {back}"
                    return Explanation(text, (*later, "open the window earlier"))
                if waits_for_parcel:
                    return Explanation(f"Past the shift: {ready}, and {back}", (*later, "have it ready sooner"))
                text = f"Past the shift: even a truck with nothing else to do would not be back by {limit}."
                return Explanation(text, later[:1])
            case "longest":
                text = f"A route to it takes at least {_duration(cause.needed)}, and the longest allowed is"
                late_start = () if self.instance.fleets[fleet].late_start else ("let trucks start later",)
                return Explanation(f"{text} {_duration(cause.limit)}.", ("allow longer routes", *late_start))
        return None

    def _of_the_plan(self, cause: Cause) -> Explanation:
        stops = ("add stops",) if self.instance.policy == "moving" else ()
        once = ", for trucks that visit each stop only once" if stops else ""
        match cause.rule:
            case "skipped":
                return Explanation(f"Left out for {self.money(cause.needed)}: no cheaper way to deliver it was found.")
            case "no_route":
                policy = () if self.instance.policy == "flexible" else ("use the flexible policy",)
                text = "No route was found for it within the robots' range and the shift, though a truck is free."
                return Explanation(text, ("add a stop nearby", *policy, "search for longer"))
            case "full_weight":
                text = f"it weighs {cause.needed:,g} kg, and the emptiest has {round(cause.limit, 2):,g} kg to spare."
                return Explanation(
                    f"No room found on the trucks: {text}", ("add a truck", "allow a reload", "raise their capacity")
                )
            case "full_volume":
                text = f"it takes {cause.needed:,g} m³, and the emptiest has {round(cause.limit, 3):,g} m³ to spare."
                return Explanation(
                    f"No room found on the trucks: {text}", ("add a truck", "allow a reload", "raise their volume")
                )
            case "busy_window":
                text = f"No room found before its window closes at {self.clock(cause.limit)}{once}."
                return Explanation(text, ("add a truck", *stops, "widen the window", "allow lateness"))
            case "busy_longest":
                text = f"No room found in routes of at most {_duration(cause.limit)}{once}."
                return Explanation(text, ("add a truck", *stops, "allow longer routes", "search for longer"))
            case "busy_shift":
                text = f"No room found in the shift, which ends at {self.clock(cause.limit)}{once}."
                return Explanation(text, ("add a truck", *stops, "lengthen the shift", "search for longer"))
        return Explanation(f"No room found on the trucks' routes{once}.", ("add a truck", *stops, "search for longer"))


def _duration(seconds: float) -> str:
    return f"{seconds:,.0f} s" if seconds < 600 else f"{seconds / 60:,.0f} min"
