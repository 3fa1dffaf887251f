"""Which streets a truck takes, and how fast. Each case has a short way, to be used only if it is legal."""

import numpy as np
import pytest

from tests.streets.sketch import Sketch, tags_of
from trbot.streets import TruckProfile
from trbot.streets.tag_rules.conditions import RuleContext
from trbot.streets.tag_rules.truck_rules import speed_limit_kmh

SHORT, ROUND = "bmc", "bxyc"
HOUR = 3600


def with_short_cut(way="", node="", *, drawn="bmc"):
    picture = """
        a-------b---m---c-------d
          0 1   |       |   2
                |       |
                |       |
                |       |
                |       |
                x-------y
    """
    return Sketch(picture, {"ab": "", drawn: way, "cd": "", "bxyc": ""}, nodes={"m": node})


@pytest.mark.parametrize(
    ("tags", "with_it", "against_it"),
    [
        ("", SHORT, SHORT),
        ("oneway=yes", SHORT, ROUND),
        ("oneway=true", SHORT, ROUND),
        ("oneway=-1", ROUND, SHORT),
        ("oneway=reversible", ROUND, ROUND),
        ("junction=roundabout", SHORT, ROUND),
        ("junction=circular", SHORT, ROUND),
        ("highway=motorway", SHORT, ROUND),
        ("highway=motorway_link", SHORT, ROUND),
        ("highway=motorway oneway=no", SHORT, SHORT),
        ("oneway=yes oneway:bicycle=no", SHORT, ROUND),
        ("oneway:motor_vehicle=yes", SHORT, ROUND),
        ("motor_vehicle:backward=no", SHORT, ROUND),
        ({"oneway:conditional": "yes @ (Mo-Fr 07:00-10:00)"}, SHORT, ROUND),
    ],
)
def test_one_way_streets(tags, with_it, against_it):
    assert with_short_cut(tags).drive("1", "2") == with_it
    assert with_short_cut(tags, drawn="cmb").drive("1", "2") == against_it


@pytest.mark.parametrize(
    "tags",
    [
        *("access=no", "access=private", "vehicle=no", "motor_vehicle=no", "motorcar=no", "goods=no"),
        *("access=no psv=yes", "motor_vehicle=agricultural", "access=destination", "motor_vehicle=delivery"),
        *("highway=footway", "highway=pedestrian", "highway=cycleway", "highway=busway", "highway=construction"),
        *("maxheight=2.5", "maxheight=8'2\"", "maxheight:physical=2,4", "maxweight=3", "maxweight=2800kg"),
        *(
            "maxwidth=2",
            "width=1.8",
            "service=alley",
            "service=parking_aisle",
            "maxlength=5",
            {"maxweight": "3 st"},
            {"maxweight": "6,000 lbs"},
            {"maxheight": "2.3 m"},
        ),
        {"motor_vehicle:conditional": "no @ (Mo-Fr 07:00-09:00)"},
        {"access": "no", "access:conditional": "yes @ (06:00-11:00)"},
    ],
)
def test_a_van_goes_round(tags):
    assert with_short_cut(tags).drive("1", "2") == ROUND


@pytest.mark.parametrize(
    "tags",
    [
        *("access=no motor_vehicle=yes", "access=permissive", "hgv=no", "maxweight=3.5", "maxheight=2.6"),
        *("maxheight=default", "maxheight=none", "maxheight=9'", "maxweight=7.5t", "bridge=yes", "tunnel=yes"),
        {"motor_vehicle:conditional": "no @ (22:00-06:00)"},
        {"motor_vehicle:conditional": "no @ (weight>7.5)"},
    ],
)
def test_a_van_goes_through(tags):
    assert with_short_cut(tags).drive("1", "2") == SHORT


@pytest.mark.parametrize(
    ("tags", "truck"),
    [
        ("hgv=no", {"weight_t": 7.5}),
        ("maxweight=7", {"weight_t": 7.5}),
        ("maxweightrating:hgv=7", {"weight_t": 7.5}),
        ("maxheight=3", {"height_m": 3.2}),
        ({"motor_vehicle:conditional": "no @ (22:00-06:00)"}, {"hours": (5 * HOUR, 14 * HOUR)}),
    ],
)
def test_limits_are_held_against_the_trucks_own(tags, truck):
    sketch = with_short_cut(tags)
    assert sketch.drive("1", "2") == SHORT
    assert sketch.drive("1", "2", **truck) == ROUND


@pytest.mark.parametrize(
    ("tags", "route"),
    [
        ("barrier=bollard", ROUND),
        ("barrier=gate", ROUND),
        ("barrier=lift_gate access=private", ROUND),
        ("barrier=gate access=yes locked=yes", ROUND),
        ("barrier=bus_trap", ROUND),
        ("barrier=kerb kerb=raised", ROUND),
        ("barrier=height_restrictor maxheight=2.1", ROUND),
        ("barrier=height_restrictor maxheight=3", SHORT),
        ("barrier=gate access=yes", SHORT),
        ("barrier=bollard motor_vehicle=yes", SHORT),
        ("highway=crossing barrier=kerb kerb=raised", SHORT),
        ("highway=traffic_signals crossing=traffic_signals barrier=kerb kerb=raised", SHORT),
        ("barrier=toll_booth", SHORT),
        ("highway=crossing motor_vehicle=no", SHORT),
    ],
)
def test_barriers(tags, route):
    assert with_short_cut(node=tags).drive("1", "2") == route


@pytest.mark.parametrize(
    ("way", "node"),
    [
        ("", ""),
        ("highway=service service=driveway", "highway=turning_circle"),
        ("access=destination", "highway=turning_circle"),
    ],
)
def test_a_street_for_access_only_is_no_way_through_from_a_stop_next_to_it(way, node):
    picture = """
        a-------b-1-m---c-------d
          0     |       |   2
                |       |
                x-------y
    """
    ways = {"ab": "", "cd": "", "bxyc": "", "bm": way, "mc": "motor_vehicle=destination"}
    sketch = Sketch(picture, ways, nodes={"m": node})
    assert sketch.drive("1", "2") == "mbxyc"


def test_no_stop_is_suggested_in_a_street_for_access_only():
    network = (sketch := with_short_cut("motor_vehicle=destination")).network()
    points = network.suggest_stops(network.snap_doors([sketch.at["m"]]), 5)
    assert {network.snap_stop(*point).street for point in points} <= {"ab", "cd", "bxyc"}
    assert points


def test_a_kerb_that_was_snapped_for_a_van_is_out_of_reach_of_a_lorry():
    sketch = with_short_cut("hgv=no")
    kerbs = [sketch.network().snap_stop(*sketch.at[place]) for place in "12m"]
    reached = np.isfinite(sketch.network(weight_t=12).truck_times(kerbs))
    assert reached.tolist() == [[True, True, False], [True, True, False], [False, False, True]]


def test_a_street_for_access_only_leads_to_a_stop_in_it():
    network = (sketch := with_short_cut("motor_vehicle=destination")).network()
    stop = network.snap_stop(*sketch.at["m"])
    assert (stop.street, stop.problem) == ("bmc", None)
    assert network.truck_times([network.depot, stop]).max() < 300


@pytest.mark.parametrize(
    ("maxspeed", "kmh"),
    [
        *(("50", 50), ("40 km/h", 40), ("20 mph", 32.19), ("20mph", 32.19), ("50;20", 20), ("60|40", 40)),
        *(("walk", 7), ("none", 110), ("CN:urban", 50), ("DE:zone:20", 20), ("DE:zone20", 20), ("GB:nsl_single", 80)),
        *(("RU:living_street", 10), ("5 knots", 9.26), ("40-60", 40), ("130", 110), ("7,5", 7.5)),
        *(("0", 30), ("-50", 30), ("signals", 30), ("", 30), ("5000", 30), ("nan", 30), ("inf", 30)),
    ],
)
def test_every_spelling_of_a_speed_limit_gives_a_sane_speed(maxspeed, kmh):
    tags = {"highway": "residential", "maxspeed": maxspeed}
    assert speed_limit_kmh(tags, "forward", RuleContext(TruckProfile())) == pytest.approx(kmh, abs=0.01)


def test_a_speed_limit_may_differ_by_direction_and_for_lorries():
    tags = tags_of("highway=primary maxspeed=80 maxspeed:backward=60 maxspeed:hgv=50")
    assert [speed_limit_kmh(tags, side, RuleContext(TruckProfile())) for side in ("forward", "backward")] == [80, 60]
    assert speed_limit_kmh(tags, "forward", RuleContext(TruckProfile(weight_t=12))) == 50


def test_a_leg_takes_its_length_at_the_speed_limit_times_the_traffic_factor():
    sketch = with_short_cut("maxspeed=60")
    network = sketch.network(traffic_factor=0.5)
    path = network.truck_path(*(network.snap_stop(*sketch.at[place]) for place in "12"))
    assert path.metres == pytest.approx(400, abs=0.1)
    assert path.seconds == pytest.approx(200 / (15 / 3.6) + 200 / (30 / 3.6), abs=0.05)
    assert path.streets == ("ab", "bmc", "cd")
