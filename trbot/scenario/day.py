"""A scenario made ready to solve: its instance, and the way back from the instance's indices to the map."""

from dataclasses import dataclass

from trbot.model import Instance
from trbot.scenario.clock import format_clock
from trbot.scenario.definition import Scenario
from trbot.scenario.layout import Layout, Site
from trbot.scenario.units import window_in_shift
from trbot.streets import Door, DoorStop, Path, distance_text

_NAMED = 5
_MOVED_METRES = 50  # further than from a building to its own street


@dataclass(frozen=True, eq=False)
class Day:
    """Customer i of the instance is `scenario.orders[i]`, and stop j is `sites[j]`: depot, robot stops, door stops.

    `door_stops` holds the kerb and the walk, or the problem, of each order that the driver may deliver.
    """

    scenario: Scenario
    instance: Instance
    layout: Layout
    sites: tuple[Site, ...]
    door_stops: dict[int, DoorStop]

    @property
    def doors(self) -> tuple[Door, ...]:
        return self.layout.doors

    @property
    def driver_orders(self) -> frozenset[str]:
        """The ids of the orders that the driver may deliver."""
        return frozenset(self.scenario.orders[number].id for number in self.door_stops)

    def truck_path(self, from_stop: int, to_stop: int) -> Path:
        return self.layout.network.truck_path(self.sites[from_stop].kerb, self.sites[to_stop].kerb)

    def robot_path_out(self, stop: int, customer: int) -> Path:
        return self.layout.network.robot_path(self.sites[stop].kerb, self.doors[customer])

    def robot_path_back(self, customer: int, stop: int) -> Path:
        return self.robot_path_out(stop, customer).reversed()

    def clock(self, seconds: float) -> str:
        """The time of day, as HH:MM, at so many seconds into the shift."""
        return format_clock(self.scenario.settings.start + seconds)

    @property
    def notes(self) -> tuple[str, ...]:
        """What a planner should know about the inputs, though the day can be planned."""
        layout, settings = self.layout, self.scenario.settings
        notes = [f"The depot: {layout.depot.problem}"] if layout.depot.problem else []
        notes += [f"Stop {site.label} is not used: {site.problem}" for site in layout.stops if site.problem]
        notes += [
            f"{what} was moved {distance_text(site.kerb.metres)}, to the nearest place where a truck may stop."
            for what, site in (("The depot", layout.depot), *((f"Stop {site.label}", site) for site in layout.stops))
            if not site.problem and site.kerb.metres > _MOVED_METRES
        ]
        if self.scenario.orders and len(layout.stops) < settings.stop_count:
            notes.append(f"Only {len(layout.stops)} of the {settings.stop_count} stops asked for were found.")
        missed = [order.id for order in self.scenario.orders if (window_in_shift(order, settings)[1] or 0) < 0]
        if missed:
            named = ", ".join(missed[:_NAMED]) + (f" and {len(missed) - _NAMED} more" if missed[_NAMED:] else "")
            notes.append(
                f"Due before the shift starts at {self.clock(0)}, and counted as late from then: {named}. "
                "Start the shift earlier."
            )
        return tuple(notes)
