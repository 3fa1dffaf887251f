"""A kind of vehicle with its robots, shift and prices: one row of the fleet table, in a planner's units."""

from dataclasses import dataclass, replace
from functools import partial

from trbot.errors import InputError
from trbot.scenario.clock import DAY, HOUR
from trbot.scenario.declaration import DEAREST, check_fields, declared, declared_fields

MAX_KINDS = 20
NO_LIMIT = "no limit"

_truck = partial(declared, group="Trucks")
_robot = partial(declared, group="Robots")
_shift = partial(declared, group="The shift")
_price = partial(declared, group="Costs", high=DEAREST)
_SIZE = "Streets that are too low, narrow or weak for the truck are avoided."


@dataclass(frozen=True, kw_only=True)
class VehicleKind:
    """Trucks that are alike. Each name gives its unit; `start` is seconds from midnight, and None is no limit."""

    # fmt: off
    vehicle_name: str = _truck("Truck", "text", "Kind of vehicle", low=1, high=60, advanced=True,
        help="Orders that need this kind name it so.")
    trucks: int = _truck(3, "whole", "Trucks", high=1000, help="How many there are. The plan may use fewer.")
    depot_name: str = _truck("", "text", "Depot", high=60, advanced=True,
        help="Where they start, reload and end. Empty for the main depot.")
    truck_capacity_kg: float = _truck(400, "number", "Truck capacity", "kg", low=0.1, high=100_000)
    truck_volume_m3: float | None = _truck(None, "number", "Truck volume", "m³", low=0.001, high=1000,
        none_label=NO_LIMIT, help="Counts only where the orders have a volume.")
    reloads: int = _truck(1, "whole", "Reloads", high=20, version_1=0,
        help="How often a truck may come back to its depot for another load.")
    reload_min: float = _truck(20, "number", "Time to reload", "min", high=480, advanced=True)
    truck_weight_t: float = _truck(3.5, "number", "Truck weight", "t", low=0.1, high=100, advanced=True, help=_SIZE)
    truck_height_m: float = _truck(2.6, "number", "Truck height", "m", low=1, high=6, advanced=True, help=_SIZE)
    truck_width_m: float = _truck(2.1, "number", "Truck width", "m", low=0.5, high=4, advanced=True, help=_SIZE)
    truck_length_m: float = _truck(6, "number", "Truck length", "m", low=1, high=30, advanced=True, help=_SIZE)
    traffic_factor: float = _truck(0.7, "number", "Share of the speed limit that traffic allows", low=0.05, high=1.5,
        advanced=True, help="0.7 means that trucks reach 70% of the limit.")
    turn_round_min: float = _truck(0.75, "number", "Time to turn round", "min", high=60, advanced=True)

    robots_per_truck: int = _robot(4, "whole", "Robots per truck", high=100)
    robot_parcels: int = _robot(1, "whole", "Robot compartments", low=1, high=50,
        help="How many parcels a robot takes on one trip.")
    robot_payload_kg: float = _robot(10, "number", "Robot payload", "kg", high=1000,
        help="All the parcels of a trip together.")
    robot_speed_kmh: float = _robot(5, "number", "Robot speed", "km/h", low=0.5, high=50)
    robot_range_km: float = _robot(5, "number", "Robot range, out and back", "km", high=200,
        help="The longest trip. Robots are taken to charge on board.")
    launch_min: float = _robot(0.5, "number", "Time to load and launch a robot", "min", high=60, advanced=True,
        version_1=0, help="The driver's time, for each trip.")
    rejoin_min: float = _robot(0.25, "number", "Time to take a robot in", "min", high=60, advanced=True,
        version_1=0, help="The driver's time, for each trip.")
    robot_wait_min: float | None = _robot(10, "number", "Longest that a robot stands", "min", high=1440,
        none_label=NO_LIMIT, advanced=True, version_1=None, help="At a door, or at a kerb before its truck comes.")

    parking_min: float = declared(2, "number", "Time to park", "min", high=120, group="Drivers", version_1=1,
        help="At every stop, finding the place included.")
    carry_kg: float | None = declared(25, "number", "Most that a driver carries", "kg", high=1000, group="Drivers",
        none_label=NO_LIMIT, advanced=True, version_1=None, help="On one round. A heavier parcel goes by itself.")

    start: float = _shift(8 * HOUR, "clock", "Start of the shift", high=DAY - 1)
    shift_h: float = _shift(9, "number", "Length of the shift", "h", low=0.1, high=24,
        help="Every truck is back by its end, which may be after midnight.")
    paid_h: float = _shift(4, "number", "Hours paid at least", "h", high=24, version_1=0,
        help="A truck that goes out is paid for these, however short its route.")
    break_min: float = _shift(30, "number", "Driver's break", "min", high=240, version_1=0,
        help="0 for none. A route that spans all the hours in which it may start has one.")
    break_from_h: float = _shift(3, "number", "Break starts after", "h", high=24, advanced=True,
        help="Hours into the shift.")
    break_by_h: float = _shift(6, "number", "Break starts by", "h", high=24, advanced=True,
        help="Hours into the shift.")
    longest_h: float | None = _shift(None, "number", "Longest route", "h", low=0.1, high=24, none_label=NO_LIMIT,
        advanced=True, help="From leaving the depot to being back. Lower it to even out the work.")
    late_start: bool = _shift(True, "switch", "Trucks may start late", advanced=True,
        help="A truck is then paid only from when it leaves.")

    truck_hour_cost: float = _price(30, "number", "Truck and driver", "{currency}/h",
        help="For every hour from leaving the depot to being back.")
    driving_hour_cost: float = _price(5, "number", "Extra while driving", "{currency}/h",
        help="Fuel and wear, on top of the truck's rate.")
    truck_day_cost: float = _price(15, "number", "Truck day cost", "{currency}",
        help="For each truck that leaves the depot.")
    robot_hour_cost: float = _price(1, "number", "Robot travel", "{currency}/h",
        help="For every hour that a robot travels.")
    robot_day_cost: float = _price(5, "number", "Robot day cost", "{currency}",
        help="For each robot on a truck that leaves the depot.")
    # fmt: on

    def __post_init__(self) -> None:
        check_fields(self, KIND_FIELDS)
        if self.break_by_h < self.break_from_h:
            raise InputError(
                f"break_by_h ({self.break_by_h:g}) is less than break_from_h ({self.break_from_h:g}), "
                "so the break could never start. Raise the one, or lower the other."
            )


KIND_FIELDS = {name: replace(spec, per_kind=True) for name, spec in declared_fields(VehicleKind).items()}


def name_key(name: str) -> str:
    """The form in which the names of kinds and of depots are compared."""
    return " ".join(name.casefold().split())
